"""The movement of a railway pier's top, in one plane.

    |the cap's sway + its rotation × pier_height_m| + the shaft's own bending ≤ 5 √L mm

A pier marked `nonlinear` takes the worse of its two solutions.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import PRINTED, Number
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
)
KINDS = {"railway": ("main", "additional")}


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
    if "shaft_mm" in page.terms and "Delta_d" not in page.values:
        page.given("Delta_d", page.terms["shaft_mm"], Text("given", "给定值"))
    page.demand(f"Delta_t = 1000 * abs(a_{axis} + beta_{axis} * H_p)" + " + Delta_d" * ("shaft_mm" in page.terms))
    page.allowed(f"Delta_t_allowed = {page.terms['limit_factor']} * sqrt(L)")
