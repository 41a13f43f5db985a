"""The shaft [punching](#punching) down through its cap (JTG 3362-2018, 8.5.5).

    γ0 (V − the piles inside the cone) ≤ 0.6 ftd h0 [2 αx (bz + az) + 2 αz (bx + ax)]

b are the shaft's sides, and V is the load at the cap's underside. On each side a cone is tried to each row, in every
combination; where opposite sides differ, each has its own α, and their a are averaged. No cone is flatter than 45°,
which is also its slope on a side without a row. A pile is inside if its centre is.
"""

from itertools import product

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
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats


def _cones(plan: Plan) -> tuple[Floats, Bools, Bools]:
    """[cone, side]: how far its base lies beyond the face; [cone, pile]: those inside; [cone]: true."""
    reaches = [
        sorted({min(max(near[band].max(), 0.0), plan.h0) for band in bands} or {plan.h0})
        for near, bands in zip(plan.near, plan.bands, strict=True)
    ]
    base = np.array(list(product(*reaches)))
    inside = (plan.x < np.maximum(base - SAME_DEPTH_M, SAME_DEPTH_M)[:, :, None]).all(axis=1)
    return base, inside, np.ones(len(base), dtype=bool)


def cap_punching(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)):
        return None
    sheet, (base, inside, is_cone) = caps.sheet("cap_punching"), caps.plans.each(_cones)
    punching, shaft = Punching(caps, sheet, "shaft"), (caps["shaft_long_m"], caps["shaft_trans_m"])
    a, alpha = zip(*(punching.span(base[:, :, side, None]) for side in range(4)), strict=True)
    along, across = shaft[0] + (a[0] + a[1]) / 2, shaft[1] + (a[2] + a[3]) / 2
    allowed = punching.per_metre * ((alpha[0] + alpha[1]) * across + (alpha[2] + alpha[3]) * along)
    vertical = (forces.worst_axial(-1)[0] * forces.site.piles.down[forces.pile])[caps.chosen]
    v, held = forces.batch.loads[caps.chosen, :1], inside @ vertical
    sheet.note(v=v, inside_n=held, shaft_long=shaft[0], shaft_trans=shaft[1])
    sheet.note(**{f"span_{side}": a[side] for side in range(4)})
    demand = caps.gamma0 * np.maximum(v - held, 0.0)
    return Check(sheet, demand, allowed, caps.places, punching.applies & is_cone[..., None])


def working(page: Printer) -> None:
    terms = page.terms
    if abs(terms["span_0"] - terms["span_1"]) + abs(terms["span_2"] - terms["span_3"]) < SAME_DEPTH_M:
        start = print_punching(page, p_x="span_0", p_z="span_2")
        sides = "2 * alpha_p_x * (b_c_z + a_p_z) + 2 * alpha_p_z * (b_c_x + a_p_x)"
    else:
        start = print_punching(page, p_x="span_0", q_x="span_1", p_z="span_2", q_z="span_3")
        sides = " + ".join(
            f"(alpha_p_{own} + alpha_q_{own}) * (b_c_{other} + (a_p_{other} + a_q_{other}) / 2)"
            for own, other in ("xz", "zx")
        )
    page.show(b_c_x="shaft_long", b_c_z="shaft_trans", V="v", SigmaN_p="inside_n")
    page.demand("F_d = gamma_0 * max(V - SigmaN_p, 0)")
    page.allowed(f"{start} * ({sides})", CITED)


ITEM = Item(
    name="cap_punching",
    title=Text("punching by the shaft", "墩身冲切承台"),
    unit="kN",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_punching,
    working=working,
)
