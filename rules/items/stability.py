"""The foundation and its pier against [sway](#sway).

    K V or γ0 V ≤ Vcr

Without `pier_height_m`, a single row or piles with a free length can fail but not pass. Any other pier then has V at
its cap. A [bent](#bents) is checked without it too.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import STRENGTH
from pileline.rules.printer import Printer
from pileline.rules.shared.bents import print_top_height, top_height
from pileline.rules.shared.sway import critical_load, free_to_sway, sway_demand
from pileline.rules.site.forces import Forces
from pileline.rules.site.layout import single_row
from pileline.rules.worksheet import NONE, Check, Places

EIGENVALUE = Text(
    "the least eigenvalue of the foundation, with $V$ at the pier's top", "基础的最小屈曲特征值，$V$ 作用于墩顶"
)
HELD = {
    "held_long": Text("; the deck holds the top along the bridge", "；墩顶纵向受梁体约束，不计该方向"),
    "held_trans": Text("; the deck holds the top across the bridge", "；墩顶横向受梁体约束，不计该方向"),
}


def stability(forces: Forces) -> Check:
    site, pier, sheet = forces.site, forces.pier, forces.site.sheet().rule("stability")
    sheet.cite("sway_load")
    height, free = top_height(sheet, site, pier), free_to_sway(site)[:, pier]
    sheet.where((single_row(site) | site.any_pile(site.piles.free > 0))[pier]).need("pier_height_m", height)
    sheet.note(height=height)
    sheet.where(free[0] & (height > 0)).note(shaft_stiffness=site.piers["shaft_stiffness_kn_m"][pier])
    sheet.where(free[1] & (height > 0)).note(shaft_stiffness_trans=site.piers["shaft_stiffness_trans_kn_m"][pier])
    for name, is_free in zip(HELD, free, strict=True):
        sheet.where(~is_free).note(**{name: np.ones(1)})
    places = Places(pier, NONE, forces.case, forces.kind.codes)
    return Check(sheet, sway_demand(sheet, forces), critical_load(forces), places, free.any(axis=0))


def working(page: Printer) -> None:
    if "height" in page.terms:
        print_top_height(page)
    if "shaft_stiffness" in page.terms:
        page.show(K_d="shaft_stiffness")
    if "shaft_stiffness_trans" in page.terms:
        page.show(K_d_z="shaft_stiffness_trans")
    notes = [EIGENVALUE, *(text for name, text in HELD.items() if name in page.terms)]
    page.allowed("V_cr", Text("".join(text.en for text in notes), "".join(text.zh for text in notes)))
    page.take(V="v", gamma_V="factor")
    page.demand("V_d = gamma_V * max(V, 0)")


ITEM = Item(
    name="stability",
    title=Text("stability against sway", "基础整体稳定性"),
    unit="kN",
    kinds=STRENGTH,
    on_forces=stability,
    working=working,
)
