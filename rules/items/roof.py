"""What lies between a tip and the first void or softness below it.

    at least 3 d and 5 m

Under a tip in rock, whatever is not rock ends the roof: soil, a filled cave or a cavity. Where the log ends first, it
is `not_checked`. Under a tip in soil, a cavity ends it.

Step: a tip that leaves the rock, up or down, no longer asks for a roof of rock.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import NO_LOAD
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.site.site import Site
from pileline.rules.worksheet import NONE, Check, Places, column
from pileline.solvers.pile.states import SAME_DEPTH_M

NUMBERS = (
    Number("roof_factor", "the least rock under a tip, in diameters", "桩底以下顶板最小厚度（桩径倍数）", MEMORY(3)),
    Number("least_roof_m", "the least rock under a tip", "桩底以下顶板最小厚度", MEMORY(5)),
)


def roof(site: Site) -> Check | None:
    logs, piles, sheet = site.logs, site.piles, site.sheet().rule("roof")
    own, tip, d = column(piles.tips.layer), column(piles.tip_elevation), column(piles.sizes.max(axis=0)[piles.tip])
    in_rock, factor, least = logs.rock[own], sheet["roof_factor"], sheet["least_roof_m"]
    (soft, has_soft), (cavity, has_cavity) = logs.first_below(own, ~logs.rock), logs.first_below(own, logs.cavity)
    under, ends = np.where(in_rock, soft, cavity), np.where(in_rock, has_soft, has_cavity)
    needed, thickness = np.maximum(factor * d, least), np.where(ends, np.maximum(tip - logs.top[under], 0.0), np.nan)
    known = logs.last_known[own]
    unknown = in_rock & ~(ends & (under <= known)) & (logs.bottom[known] > tip - needed + SAME_DEPTH_M)
    if not (ends | unknown).any():
        return None
    sheet.lack_log(unknown, tip - needed)
    sheet.lack("rock_strength_kpa", column(piles.on_rock) & ~in_rock)
    sheet.note(roof_factor=factor, least_roof=least, d=d, tip_elev=tip, cavity_elev=logs.top[under])
    places = Places(column(piles.pier), column(np.arange(len(piles))), layer=np.where(ends, under, NONE))
    return Check(sheet, needed, thickness, places, ends | unknown)


def working(page: Printer) -> None:
    page.show(Z_t="tip_elev", Z_v="cavity_elev")
    page.take(xi_d="roof_factor", d="d")
    page.demand(f"t_r_allowed = max(xi_d * d, {page.terms['least_roof']})")
    page.allowed("t_r")


ITEM = Item(
    name="roof",
    title=Text("rock under the tip", "桩底顶板厚度"),
    unit="m",
    kinds=NO_LOAD,
    early=True,
    least=True,
    on_site=roof,
    working=working,
)
