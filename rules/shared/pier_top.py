"""The movement of a railway pier's top, in one plane.

    |the cap's sway + its rotation × pier_height_m| + the shaft's own bending ≤ 5 √L mm

The shaft's bending is the first of these that the pier has:

- `shaft_move_mm`, or `shaft_move_trans_mm` across the bridge;
- the case's own, [from its parts](loads.md#the-shafts-bending) on the pier's `shaft_id`;
- H over `shaft_stiffness_kn_m`, or over `shaft_stiffness_trans_kn_m`.

A pier marked `nonlinear` takes the worse of its two solutions.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import MECHANICS, MEMORY, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.bents import print_top_height, top_height
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import NONE, Check, Places, Worksheet
from pileline.solvers.group.cap import ROTATIONS, SWAYS
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "top_movement_factor", "the limit on the pier top's movement, per √span", "墩顶位移限值系数", railway=PRINTED(5)
    ),
    Number(
        "shaft_bending", "the pier shaft's bending from its stiffness", "由墩身线刚度求墩身弹性位移", railway=MEMORY()
    ),
    Number(
        "shaft_cantilever", "the pier shaft's bending as a cantilever", "按悬臂梁求墩身弹性位移", railway=MECHANICS()
    ),
)
# By plane.
SHAFT_MOVE = ("shaft_move_mm", "shaft_move_trans_mm")
SHAFT_BEND = ("shaft_bend_long_mm", "shaft_bend_trans_mm")
SHAFT_STIFFNESS = ("shaft_stiffness_kn_m", "shaft_stiffness_trans_kn_m")
FROM_PARTS = Text("the factored sum of the parts' own", "各分项的墩身位移乘以系数后之和")
KINDS = {"railway": ("main", "additional")}


def shaft_bending(sheet: Worksheet, forces: Forces, plane: int) -> Floats:
    """[pier, 1, case], in mm; NaN where the pier has nothing to tell it from."""
    site, force = forces.site, forces.batch.loads[:, [SWAYS[plane]]]
    given, stiffness = (site.piers[names[plane]][forces.pier] for names in (SHAFT_MOVE, SHAFT_STIFFNESS))
    own = np.abs(site.loads[SHAFT_BEND[plane]][forces.case])
    from_parts = sheet.where(np.isnan(given) & ~np.isnan(own))
    from_parts.cite("shaft_cantilever")
    from_parts.note(from_parts=np.ones(1))
    known = np.where(np.isnan(given), own, given)
    from_stiffness = sheet.where(np.isnan(known) & ~np.isnan(stiffness))
    from_stiffness.cite("shaft_bending")
    from_stiffness.note(shaft_stiffness=stiffness, **{("h_long", "h_trans")[plane]: force})
    return np.where(np.isnan(known), 1000 * np.abs(force) / stiffness, known)


def top_against_limit(sheet: Worksheet, forces: Forces, plane: int, shaft_mm: Floats) -> Check:
    """A blank `shaft_mm` counts nothing."""
    height = sheet.need("pier_height_m", top_height(sheet, forces.site, forces.pier))
    span = sheet.need("span_m", forces.site.piers["span_m"][forces.pier])
    freedoms = [SWAYS[plane], ROTATIONS[plane]]

    def at_top(cap: Floats) -> Floats:
        return 1000 * np.abs(cap[:, :1] + cap[:, 1:] * height)

    cap, nonlinear = forces.flexibility[:, freedoms] @ forces.batch.loads, np.array(False)
    if (on_springs := forces.movement_on_springs()) is not None:
        nonlinear = at_top(on_springs[:, freedoms]) > at_top(cap)
        cap = np.where(nonlinear, on_springs[:, freedoms], cap)
    span, factor = sheet.at_least("least_span_m", span), sheet["top_movement_factor"]
    sheet.note(sway_mm=1000 * cap[:, :1], rotation_rad=cap[:, 1:], height=height, shaft_mm=shaft_mm)
    sheet.note(span=span, limit_factor=factor)
    places = Places(forces.pier, NONE, forces.case, forces.kind.codes, nonlinear=nonlinear)
    return Check(sheet, at_top(cap) + np.nan_to_num(shaft_mm), factor * np.sqrt(span), places)


def print_top(page: Printer, axis: str) -> None:
    page.let(**{f"a_{axis}": page.terms["sway_mm"] / 1000, f"beta_{axis}": page.terms["rotation_rad"]})
    page.take(H_p="height", L="span")
    if "height_assumed" in page.terms:
        print_top_height(page)
    if "shaft_stiffness" in page.terms:
        page.take(K_d="shaft_stiffness", **{f"H_{axis}": "h_long" if axis == "x" else "h_trans"})
        page.work(f"Delta_d = 1000 * abs(H_{axis}) / K_d", "shaft_mm")
    elif "shaft_mm" in page.terms:
        page.given(
            "Delta_d", page.terms["shaft_mm"], FROM_PARTS if "from_parts" in page.terms else Text("given", "给定值")
        )
    page.demand(f"Delta_t = 1000 * abs(a_{axis} + beta_{axis} * H_p)" + " + Delta_d" * ("shaft_mm" in page.terms))
    page.allowed(f"Delta_t_allowed = {page.terms['limit_factor']} * sqrt(L)")
