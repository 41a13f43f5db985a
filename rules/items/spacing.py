"""The least distance between piles' centres, in diameters.

Bored friction piles and piles on rock are checked wherever they come closest, and driven piles at the cap and at the
tips. A pile counts as vibrated if it is `vibrated` through sand, or through soil of no `soil_class`. Where that is
blank, a `driving_factor` other than 1 in sand counts as true.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import NO_LOAD
from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.site.layout import distances
from pileline.rules.site.piles import PilesInSoil
from pileline.rules.site.site import Site
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places, column
from pileline.solvers.ragged import Bools, total

SPACINGS = {"bored": 2.5, "rock": 2, "driven_cap": 1.5, "driven_tips": 3, "vibrated_tips": 4}
BORED, ROCK, DRIVEN_CAP, DRIVEN_TIPS, VIBRATED_TIPS = range(len(SPACINGS))
NUMBERS = (
    Number(
        "spacing",
        "the least spacing",
        "最小桩中心距",
        railway=MEMORY.by_word(**SPACINGS),
        highway=DIGEST.by_word(**SPACINGS),
    ),
)
SANDS = ("silty_sand", "fine_sand", "medium_sand", "coarse_sand")
LEVELS = {"spacing_cap": Text("at the cap", "承台底处"), "spacing_tips": Text("at the tips", "桩底处")}


def spacing(site: Site) -> Check:
    piles, sheet, nearest = site.piles, site.sheet(), distances(site)
    driven = piles.bearing.among("driven_friction")
    other = np.where(piles.on_rock, ROCK, BORED)
    at_tips = np.where(_vibrated_into_sand(piles), VIBRATED_TIPS, DRIVEN_TIPS)
    kinds = np.stack([np.where(driven, DRIVEN_CAP, other), np.where(driven, at_tips, other)], axis=1)
    factor = sheet.by("spacing", Words(kinds[..., None], tuple(SPACINGS)))
    size = piles.sizes.max(axis=0)
    d = np.stack([size[piles.own_head], size[piles.tip]], axis=1)[..., None]
    apart = np.stack([nearest.at_cap, np.where(driven, nearest.at_tips, nearest.closest)], axis=1)[..., None]
    sheet.rule("spacing_cap").rule("spacing_tips", np.array([[False], [True]]))
    sheet.note(spacing_factor=factor, d=d)
    return Check(
        sheet, factor * d, apart, Places(column(piles.pier), column(np.arange(len(piles)))), np.isfinite(apart)
    )


def _vibrated_into_sand(piles: PilesInSoil) -> Bools:
    stated, factor = piles.given["vibrated"][piles.pile], np.nan_to_num(piles.soil["driving_factor"], nan=1.0)
    shown = np.isnan(stated) & (factor != 1) & piles.soil_class.among(*SANDS)
    return total(piles.pile, piles.buried * (shown | (stated == 1) & piles.soil_class.among(*SANDS, ""))) > 0


def working(page: Printer) -> None:
    page.take(xi_d="spacing_factor", d="d")
    page.demand("s_p_allowed = xi_d * d")
    page.allowed("s_p", LEVELS[page.check["rule"]])


ITEM = Item(
    name="spacing",
    title=Text("pile spacing", "桩中心距"),
    unit="m",
    kinds=NO_LOAD,
    early=True,
    least=True,
    on_site=spacing,
    working=working,
)
