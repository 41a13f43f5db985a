"""The [movement of the pier's top](#pier_top) along the bridge.

Without the shaft's bending, it can fail but not pass.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.shared.bents import is_bent
from pileline.rules.shared.pier_top import KINDS, print_top, shaft_bending, top_against_limit
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check


def top_movement(forces: Forces) -> Check:
    sheet = forces.site.sheet().rule("top_movement")
    shaft = shaft_bending(sheet, forces, 0)
    sheet.lack("shaft_move_mm", np.isnan(shaft) & ~is_bent(forces.site)[forces.pier])
    return top_against_limit(sheet, forces, 0, shaft)


ITEM = Item(
    name="top_movement",
    title=Text("pier-top movement", "墩顶纵向位移"),
    unit="mm",
    kinds=KINDS,
    needs=KINDS,
    early=True,
    on_forces=top_movement,
    working=lambda page: print_top(page, "x"),
)
