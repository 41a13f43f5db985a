"""What lies between a tip and the first cavity below it.

    at least 3 d and 5 m

Under a tip in rock, only rock counts.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import NO_LOAD
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.site.site import Site
from pileline.rules.worksheet import Check, Places, column
from pileline.solvers.ragged import total

NUMBERS = (
    Number("roof_factor", "the least rock over a cavity, in diameters", "溶洞顶板最小厚度（桩径倍数）", MEMORY(3)),
    Number("least_roof_m", "the least rock over a cavity", "溶洞顶板最小厚度", MEMORY(5)),
)


def roof(site: Site) -> Check | None:
    logs, piles = site.logs, site.piles
    if not logs.cavity.any():
        return None
    owner, layer = logs.down_from(piles.tips.layer)
    tip, cavity = piles.tip_elevation, np.full(len(piles), -np.inf)
    np.maximum.at(cavity, owner, np.where(logs.cavity[layer], logs.top[layer], -np.inf))
    upper, lower = np.minimum(logs.top[layer], tip[owner]), np.maximum(logs.bottom[layer], cavity[owner])
    in_rock = piles.rock[piles.tip]
    thickness = total(owner, np.maximum(upper - lower, 0.0) * (logs.rock[layer] | ~in_rock[owner]))
    sheet, d = site.sheet().rule("roof"), column(piles.sizes.max(axis=0)[piles.tip])
    sheet.lack("rock_strength_kpa", column(piles.on_rock & ~in_rock))
    factor, least = sheet["roof_factor"], sheet["least_roof_m"]
    sheet.note(roof_factor=factor, least_roof=least, d=d, tip_elev=column(tip), cavity_elev=column(cavity))
    places = Places(column(piles.pier), column(np.arange(len(piles))))
    return Check(sheet, np.maximum(factor * d, least), column(thickness), places, column(np.isfinite(cavity)))


def working(page: Printer) -> None:
    page.show(Z_t="tip_elev", Z_v="cavity_elev")
    page.take(xi_d="roof_factor", d="d")
    page.demand(f"t_r_allowed = max(xi_d * d, {page.terms['least_roof']})")
    page.allowed("t_r")


ITEM = Item(
    name="roof",
    title=Text("rock over a cavity", "溶洞顶板厚度"),
    unit="m",
    kinds=NO_LOAD,
    early=True,
    on_site=roof,
    working=working,
)
