"""A bent: each pile carries a column, under a rigid cap beam.

Column and pile are solved as one beam, so the free length l0, the buckling length and [sway](#sway) take the columns
in. Each stretch is checked with the bars of its own type. Spacing, skin friction, the socket, the block's spread and
the depth of the tip go by the pile alone, also where the column's foot lies below the ground.

`pier_height_m` counts from the cap beam's underside, and where it is blank 3 m are taken, which is more than a usual
cap beam and its bearings. A blank movement of the shaft is 0 and a blank stiffness is rigid, since the columns bend in
the model. The tie beam is left out.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import MECHANICS, Number
from pileline.rules.printer import Printer
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Bools, Floats, Ints

TOP_HEIGHT = Number(
    "bent_top_m",
    "a bent's top above its cap beam's underside, where none is given",
    "桩柱式墩台未填高度时，墩顶至盖梁底的高度",
    MECHANICS(3),
)
NUMBERS = (TOP_HEIGHT,)
ASSUMED = Text("not given, so taken high", "未填写，偏安全取值")


@worked_once
def is_bent(site: Site) -> Bools:
    """[pier]"""
    return site.any_pile(site.piles.column > 0)


def top_height(sheet: Worksheet, site: Site, pier: Ints) -> Floats:
    """Of the pier's top above the cap's underside; NaN where it is not known."""
    given = site.piers["pier_height_m"][pier]
    blank = np.isnan(given) & is_bent(site)[pier]
    sheet.where(blank).note(height_assumed=np.ones(1))
    return np.where(blank, sheet.where(blank)["bent_top_m"], given)


def print_top_height(page: Printer) -> None:
    page.given("H_p", page.terms["height"], ASSUMED if "height_assumed" in page.terms else "")
