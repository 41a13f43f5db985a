"""Whether a pier marked `nonlinear` has an equilibrium on its p-y springs, in every case.

The demand is 1 for a case that has none, and none is allowed, so the ratio is 0 or 999.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import EVERY
from pileline.rules.numbers import MECHANICS, Number
from pileline.rules.printer import Printer
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import NONE, Check, Places

NUMBERS = (Number("py_equilibrium", "equilibrium on the p-y springs", "p-y 弹簧上的平衡", MECHANICS()),)


def equilibrium(forces: Forces) -> Check | None:
    marked = forces.site.piers["nonlinear"][forces.pier]
    if forces.on_springs is None or not marked.any():
        return None
    sheet, failed = forces.site.sheet().rule("equilibrium"), np.isin(forces.case, forces.on_springs.failed_cases)
    sheet.cite("py_equilibrium")
    return Check(
        sheet, failed * 1.0, 0.0, Places(forces.pier, NONE, forces.case, forces.kind.codes, nonlinear=True), marked
    )


def working(page: Printer) -> None:
    failed = Text("the soil cannot hold this case", "该工况超出土的承载能力，无平衡解")
    page.demand("n_e", failed if page.check["demand"] else Text("every case has an equilibrium", "各工况均有平衡解"))


ITEM = Item(
    name="equilibrium",
    title=Text("equilibrium on p-y springs", "非线性土抗力平衡"),
    unit="1",
    kinds=EVERY,
    on_forces=equilibrium,
    working=working,
)
