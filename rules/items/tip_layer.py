"""[`axial`](#axial) again, as if the tip bore on the weakest layer near it.

That is the layer, between 1 d above the tip and 3 d below it, which allows the least load. A pile on rock looks at rock
only, from 0.5 m above. So a pile passes neither on a thin crust, nor by a good layer that it barely enters.

There is a row only where that is not the tip's own layer. It is `not_checked` where the log ends sooner, or where a
layer lacks tip values, except rock beside a friction pile's tip.

Step: a layer counts in full as soon as it comes within that reach.
"""

from typing import NamedTuple

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.items import axial
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import MECHANICS, Number
from pileline.rules.site.forces import Forces
from pileline.rules.site.piles import Tips
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import NONE, Check
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Ints, places

NUMBERS = (
    Number(
        "tip_reach",
        "how far from a tip a layer counts, in diameters",
        "桩底上下计入较弱土层的范围（桩径倍数）",
        MECHANICS.by_word(above=1, below=3),
        may_be_zero=True,
    ),
    Number(
        "tip_reach_in_rock_m",
        "how far above a tip weaker rock counts",
        "桩底以上计入较弱岩层的范围",
        MECHANICS(0.5),
        may_be_zero=True,
    ),
)
# A layer that allows the same load but for rounding is no weaker.
WEAKER = 1 - 1e-9


class Weakest(NamedTuple):
    """[pile]"""

    capacity: axial.Capacity
    layer: Ints  # NONE where none is weaker than the tip's own
    applies: Bools


@worked_once
def _weakest(site: Site) -> Weakest | None:
    piles, logs, own, sheet = site.piles, site.logs, site.piles.tips.layer, site.sheet()
    d, reach = piles.sizes.max(axis=0)[piles.tip], sheet.by_words("tip_reach", "above", "below")
    above = np.where(piles.on_rock, sheet.where(piles.on_rock)["tip_reach_in_rock_m"], reach[0] * d)
    upper = piles.tip_elevation + np.minimum(above, piles.embedded * piles.down)
    lower = piles.tip_elevation - reach[1] * d
    doubtful = logs.bottom[logs.last_known[own]] > lower + SAME_DEPTH_M
    sheet.lack_log(doubtful, lower)

    pile, layer = logs.down_from(logs.first[own])
    near = (logs.bottom[layer] < upper[pile] - SAME_DEPTH_M) & (logs.top[layer] > lower[pile] + SAME_DEPTH_M)
    near &= (layer != own[pile]) & (logs.rock[layer] | ~piles.on_rock[pile])
    pile, layer, turn = pile[near], layer[near], places(pile[near])
    least, weakest = axial.capacity(site).allowed, own
    for number in range(turn.max(initial=-1) + 1):
        tried, of_layer = own.copy(), site.sheet()
        tried[pile[turn == number]] = layer[turn == number]
        allowed = axial.allowed_load(of_layer, piles, Tips(logs, tried))
        blank = np.isnan(allowed) & (tried != own) & (piles.on_rock | ~logs.rock[tried])
        for name, lacking in of_layer.lacks():
            sheet.lack(name, lacking & blank)
        weaker, doubtful = allowed < WEAKER * least, doubtful | blank
        least, weakest = np.where(weaker, allowed, least), np.where(weaker, tried, weakest)
    other = weakest != own
    if not (other | doubtful).any():
        return None
    found = axial.capacity_on(site, Tips(logs, weakest))
    sheet.include(found.sheet)
    capacity = axial.Capacity(np.where(other, found.allowed, np.nan), found.carried, sheet)
    return Weakest(capacity, np.where(other, weakest, NONE), other | doubtful)


def tip_layer(forces: Forces) -> Check | None:
    weakest = _weakest(forces.site)
    if weakest is None or not weakest.applies[forces.pile].any():
        return None
    check = axial.against(forces, weakest.capacity)
    return check._replace(
        places=check.places._replace(layer=weakest.layer[forces.pile]), applies=weakest.applies[forces.pile]
    )


ITEM = Item(
    name="tip_layer",
    title=Text("weaker layer near the tip", "桩底较弱层单桩承载力"),
    unit="kN",
    kinds=BEARING,
    follows="axial",
    early=True,
    on_forces=tip_layer,
    working=axial.working,
)
