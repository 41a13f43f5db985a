"""A corner pile [punching](#punching) up through its cap (JTG 3362-2018, 8.5.5).

    γ0 N ≤ 0.6 ftd h0 [αx (bz + az / 2) + αz (bx + ax / 2)]

b runs from the cap's edge to the pile's inner edge. Off a grid, a pile is a corner pile unless another stands as far
out in both directions, within 0.4 D.
"""

from typing import Any

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import HIGHWAY
from pileline.rules.shared.loaded_caps import loaded_caps
from pileline.rules.shared.punching import CITED, Punching, print_punching
from pileline.rules.site.cap_plan import Plan
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check

# Each corner's sides, along and across the bridge.
ALONG, ACROSS = np.array([0, 0, 1, 1]), np.array([2, 3, 2, 3])


def _corners(plan: Plan) -> tuple[Any, ...]:
    """By pile and corner that it stands in: the pile, the corner, true, and then a and b along and across."""
    as_far = (plan.x[:, None] > plan.x[:, :, None] - plan.square.min() / 2) & ~np.eye(plan.x.shape[1], dtype=bool)
    corner, pile = np.nonzero(~(as_far[ALONG] & as_far[ACROSS]).any(axis=2))
    sizes = (values[side[corner], pile] for values in (plan.near, plan.inner) for side in (ALONG, ACROSS))
    return pile, corner, ~plan.under_shaft[pile], *sizes


def cap_corner(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)):
        return None
    pile, corner, outside, near_x, near_z, bx, bz = (values[..., None] for values in caps.plans.each(_corners))
    sheet, (n, places) = caps.sheet("cap_corner"), caps.of_piles(pile)
    punching = Punching(caps, sheet, "pile")
    (ax, alpha_x), (az, alpha_z) = punching.span(near_x), punching.span(near_z)
    sheet.note(n=n, span_long=ax, span_trans=az, inner_long=bx, inner_trans=bz)
    sheet.note(side_long=ALONG[corner], side_trans=ACROSS[corner])
    allowed = punching.per_metre * (alpha_x * (bz + az / 2) + alpha_z * (bx + ax / 2))
    return Check(sheet, caps.gamma0 * np.maximum(n, 0.0), allowed, places, punching.applies & outside)


def working(page: Printer) -> None:
    start = print_punching(page, p_x="span_long", p_z="span_trans")
    page.show(b_e_x="inner_long", b_e_z="inner_trans", N_i="n")
    page.demand("F_d = gamma_0 * max(N_i, 0)")
    page.allowed(f"{start} * (alpha_p_x * (b_e_z + a_p_z / 2) + alpha_p_z * (b_e_x + a_p_x / 2))", CITED)


ITEM = Item(
    name="cap_corner",
    title=Text("punching by a corner pile", "角桩冲切承台"),
    unit="kN",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_corner,
    working=working,
)
