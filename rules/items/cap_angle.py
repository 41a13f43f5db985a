"""The railway's rigid [cap](#caps): the line from the shaft's face on its top to the outer pile's outer edge below.

    at most 45° from the vertical

The edge is the pile's true one, not that of its square.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.caps import SIDES, caps_of, head_sizes, side_text
from pileline.rules.site.site import Site
from pileline.rules.worksheet import Check, Places

NUMBERS = (Number("cap_most_angle_deg", "a rigid cap's greatest angle", "承台刚性角限值", railway=MEMORY(45)),)


def cap_angle(site: Site) -> Check | None:
    if not (caps := caps_of(site)):
        return None
    sheet, reach = caps.sheet("cap_angle", SIDES), np.maximum(caps.beyond_faces(head_sizes(site)[0] / 2), 0.0)
    sheet.note(reach=reach, thickness=caps.thickness)
    return Check(sheet, np.degrees(np.arctan(reach / caps.thickness)), sheet["cap_most_angle_deg"], Places(caps.pier))


def working(page: Printer) -> None:
    page.given("x_e", page.terms["reach"], side_text(page))
    page.take(t_c="thickness")
    page.demand("theta_a = arctan(x_e / t_c)")
    page.allowed("theta_a_allowed", FROM_TABLE)


ITEM = Item(
    name="cap_angle",
    title=Text("cap's angle", "承台刚性角"),
    unit="°",
    kinds={"railway": ()},
    by_length=False,
    early=True,
    follows="cap_tie",
    on_site=cap_angle,
    working=working,
)
