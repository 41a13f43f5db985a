"""An edge pile [punching](#punching) up through its cap, where 0.8 D + 2 h0 fits that edge (JTG 3362-2018, 8.5.5).

    γ0 N ≤ 0.6 ftd h0 [α (0.8 D + h0) + 0.667 (2 b + a)]

b runs from the cap's edge to the pile's inner edge. An edge pile has no other between itself and that edge, and is not
outermost both along and across the bridge.
"""

from typing import Any

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import HIGHWAY, clause, side_text
from pileline.rules.shared.loaded_caps import loaded_caps
from pileline.rules.shared.punching import CITED, Punching, print_punching
from pileline.rules.site.cap_plan import AXIS, SIGN, Plan
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check
from pileline.solvers.pile.states import SAME_DEPTH_M

NUMBERS = (
    Number(
        "punching_flank_factor",
        "α of the flanks of an edge pile's cone",
        "边桩冲切锥体侧面的系数",
        highway=clause("8.5.5")(0.667),
    ),
)


def _edges(plan: Plan) -> tuple[Any, ...]:
    """By pile and edge that it stands at: the pile, the side, whether it counts, a, b and the square's side."""
    out, beside, square = SIGN[:, None] * plan.head[AXIS], plan.head[1 - AXIS], plan.square[1 - AXIS]
    abreast = np.abs(beside[:, None] - beside[:, :, None]) < square[:, :, None]
    side, pile = np.nonzero(~(abreast & (out[:, None] > out[:, :, None])).any(axis=2))
    outermost = out > out.max(axis=1, keepdims=True) - plan.square.min() / 2
    in_corner = outermost[:2].any(axis=0) & outermost[2:].any(axis=0)
    fits = square + 2 * plan.h0 <= plan.cap[1 - AXIS, None] + SAME_DEPTH_M
    counts = fits & ~in_corner & ~plan.under_shaft
    return pile, side, *(values[side, pile] for values in (counts, plan.near, plan.inner, square))


def cap_edge(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)):
        return None
    pile, side, counts, near, b, square = (values[..., None] for values in caps.plans.each(_edges))
    if not counts.any():
        return None
    sheet, (n, places) = caps.sheet("cap_edge", side), caps.of_piles(pile)
    punching, flank = Punching(caps, sheet, "pile"), sheet["punching_flank_factor"]
    a, alpha = punching.span(near)
    sheet.note(n=n, span=a, inner=b, square=square, flank_factor=flank)
    allowed = punching.per_metre * (alpha * (square + punching.h0) + flank * (2 * b + a))
    return Check(sheet, caps.gamma0 * np.maximum(n, 0.0), allowed, places, punching.applies & counts)


def working(page: Printer) -> None:
    start = print_punching(page, p="span")
    page.given("b_e", page.terms["inner"], side_text(page))
    page.show(b_p="square", N_i="n")
    page.demand("F_d = gamma_0 * max(N_i, 0)")
    page.allowed(f"{start} * (alpha_p * (b_p + h_0) + {page.terms['flank_factor']} * (2 * b_e + a_p))", CITED)


ITEM = Item(
    name="cap_edge",
    title=Text("punching by an edge pile", "边桩冲切承台"),
    unit="kN",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_edge,
    working=working,
)
