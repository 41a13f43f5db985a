"""The [movement of the pier's top](#pier_top) along the bridge.

The shaft's bending is `shaft_move_mm`, or else H / `shaft_stiffness_kn_m`. Without either, it can fail but not pass.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.bents import is_bent
from pileline.rules.shared.pier_top import KINDS, print_top, top_against_limit
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check
from pileline.solvers.group.cap import SWAYS

NUMBERS = (
    Number(
        "shaft_bending", "the pier shaft's bending from its stiffness", "由墩身线刚度求墩身弹性位移", railway=MEMORY()
    ),
)


def top_movement(forces: Forces) -> Check:
    sheet, h_long = forces.site.sheet().rule("top_movement"), forces.batch.loads[:, [SWAYS[0]]]
    given, stiffness = (forces.site.piers[name][forces.pier] for name in ("shaft_move_mm", "shaft_stiffness_kn_m"))
    from_stiffness = sheet.where(np.isnan(given) & ~np.isnan(stiffness))
    from_stiffness.cite("shaft_bending")
    from_stiffness.note(h_long=h_long, shaft_stiffness=stiffness)
    shaft = np.where(np.isnan(given), 1000 * np.abs(h_long) / stiffness, given)
    sheet.lack("shaft_move_mm", np.isnan(shaft) & ~is_bent(forces.site)[forces.pier])
    return top_against_limit(sheet, forces, 0, shaft)


def working(page: Printer) -> None:
    if "shaft_stiffness" in page.terms:
        page.take(H_x="h_long", K_d="shaft_stiffness")
        page.work("Delta_d = 1000 * abs(H_x) / K_d", "shaft_mm")
    print_top(page, "x")


ITEM = Item(
    name="top_movement",
    title=Text("pier-top movement", "墩顶纵向位移"),
    unit="mm",
    kinds=KINDS,
    needs=KINDS,
    early=True,
    on_forces=top_movement,
    working=working,
)
