"""A pile that is pulled at its head.

    the pull − the pile's buoyant weight ≤ 0.3 U Σ a f l

The case puts no factor on it. The railway allows no pull at the head in `dead` and `main` cases. A pier marked
`nonlinear` takes the larger pull of its two solutions.

Step: in those cases, the least pull fails at 999.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import CALLA, DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.friction import print_skin_friction, skin_friction
from pileline.rules.shared.weights import holding_weight
from pileline.rules.site.forces import NO_FORCE_KN, Forces
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Check, Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "uplift_factor",
        "the share of skin friction that resists a pull",
        "抗拔侧阻力系数",
        railway=DIGEST(0.3),
        highway=CALLA(0.3),
    ),
    Number(
        "pull_allowed_share",
        "no pull under main loads",
        "主力作用下桩不得受拉",
        railway=MEMORY.by_word(dead=0, main=0),
        may_be_zero=True,
    ),
)


@worked_once
def _hold(site: Site) -> tuple[Worksheet, Floats, Floats]:
    """[pile]: the weight that acts against a pull, and the friction."""
    sheet = site.sheet()
    factor = sheet["uplift_factor"]
    sheet.note(uplift_factor=factor)
    return sheet, holding_weight(sheet, site.piles), factor * skin_friction(sheet, site.piles)


def uplift(forces: Forces) -> Check | None:
    sheet, (n, places) = forces.site.sheet(), forces.worst_axial(-1)
    if not (pulled := n < -NO_FORCE_KN).any():
        return None
    of_piles, weight, resistance = _hold(forces.site)
    share = np.nan_to_num(sheet.by("pull_allowed_share", forces.kind), nan=1.0)
    sheet.note(n=n)
    sheet.rule("no_pull", share == 0)
    permitted = sheet.rule("uplift", share > 0)
    permitted.include(of_piles, forces.pile)
    permitted.where(share != 1).note(pull_share=share)
    demand = np.where(share > 0, np.maximum(-n - weight[forces.pile], 0.0), -n)
    return Check(sheet, demand, np.where(share > 0, share * resistance[forces.pile], 0.0), places, pulled)


def working(page: Printer) -> None:
    page.take(N_i="n")
    if page.check["rule"] == "no_pull":
        page.demand("P_t = -N_i")
        page.allowed("P_t_allowed", Text("no pull is allowed in this combination", "该组合下桩不得受拉"))
        return
    print_skin_friction(page)
    page.given("W_p", page.terms["own_weight"], Text("less buoyancy", "已扣除浮力"))
    page.take(gamma_t="uplift_factor")
    page.demand("P_t = max(-N_i - W_p, 0)")
    share = f"{page.terms['pull_share']} * " if "pull_share" in page.terms else ""
    page.allowed(f"P_t_allowed = {share}gamma_t * R_s")


ITEM = Item(
    name="uplift", title=Text("uplift", "单桩抗拔"), unit="kN", kinds=BEARING, on_forces=uplift, working=working
)
