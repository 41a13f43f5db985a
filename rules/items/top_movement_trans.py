"""The [movement of the pier's top](#pier_top) across the bridge.

Without the shaft's bending there is a row only where the foundation's share alone exceeds the limit, and
`not_covered` names the item.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.shared.bents import is_bent
from pileline.rules.shared.pier_top import KINDS, print_top, shaft_bending, top_against_limit
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import LIMIT, Check

NUMBERS = (
    Number(
        "top_limit_across", "the same limit holds across the bridge", "墩顶横向位移取与纵向相同的限值", railway=MEMORY()
    ),
)


def top_movement_trans(forces: Forces) -> Check:
    sheet = forces.site.sheet().rule("top_movement_trans")
    shaft = shaft_bending(sheet, forces, 1)
    sheet.cite("top_limit_across")
    check = top_against_limit(sheet, forces, 1, shaft)
    return check._replace(applies=~np.isnan(shaft) | is_bent(forces.site)[forces.pier] | (check.ratio > LIMIT))


ITEM = Item(
    name="top_movement_trans",
    title=Text("pier-top movement across", "墩顶横向位移"),
    unit="mm",
    kinds=KINDS,
    early=True,
    on_forces=top_movement_trans,
    working=lambda page: print_top(page, "z"),
)
