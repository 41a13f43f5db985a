"""The movement of the pier's top along the bridge.

    |the cap's sway + its rotation × pier_height_m| + the shaft's own bending ≤ 5 √L mm

The shaft's bending is `shaft_move_mm`, or else H / `shaft_stiffness_kn_m`. Without either, it can fail but not pass.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import NONE, Check, Places
from pileline.solvers.group.cap import ROTATIONS, SWAYS

NUMBERS = (
    Number(
        "top_movement_factor", "the limit on the pier top's movement, per √span", "墩顶位移限值系数", railway=PRINTED(5)
    ),
    Number(
        "shaft_bending", "the pier shaft's bending from its stiffness", "由墩身线刚度求墩身弹性位移", railway=MEMORY()
    ),
)
KINDS = {"railway": ("main", "additional")}


def top_movement(forces: Forces) -> Check:
    site, loads = forces.site, forces.batch.loads
    sheet = site.sheet().rule("top_movement")
    height, span, given, stiffness = (
        site.piers[name][forces.pier] for name in ("pier_height_m", "span_m", "shaft_move_mm", "shaft_stiffness_kn_m")
    )
    sway, rotation = (forces.flexibility[:, [freedom]] @ loads for freedom in (SWAYS[0], ROTATIONS[0]))
    h_long, from_stiffness = loads[:, [SWAYS[0]]], sheet.where(np.isnan(given) & ~np.isnan(stiffness))
    from_stiffness.cite("shaft_bending")
    from_stiffness.note(h_long=h_long, shaft_stiffness=stiffness)
    shaft = sheet.need("shaft_move_mm", np.where(np.isnan(given), 1000 * np.abs(h_long) / stiffness, given))
    span, factor = sheet.at_least("least_span_m", sheet.need("span_m", span)), sheet["top_movement_factor"]
    sheet.note(
        sway_mm=1000 * sway, rotation_rad=rotation, height=height, shaft_mm=shaft, span=span, limit_factor=factor
    )
    demand = 1000 * np.abs(sway + rotation * sheet.need("pier_height_m", height)) + np.nan_to_num(shaft)
    return Check(sheet, demand, factor * np.sqrt(span), Places(forces.pier, NONE, forces.case, forces.kind.codes))


def working(page: Printer) -> None:
    page.let(a_x=page.terms["sway_mm"] / 1000)
    page.take(beta_x="rotation_rad", H_p="height", L="span")
    if "shaft_stiffness" in page.terms:
        page.take(H_x="h_long", K_d="shaft_stiffness")
        page.work("Delta_d = 1000 * abs(H_x) / K_d", "shaft_mm")
    elif "shaft_mm" in page.terms:
        page.given("Delta_d", page.terms["shaft_mm"], Text("given", "给定值"))
    page.demand("Delta_t = 1000 * abs(a_x + beta_x * H_p)" + " + Delta_d" * ("shaft_mm" in page.terms))
    page.allowed(f"Delta_t_allowed = {page.terms['limit_factor']} * sqrt(L)")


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
