"""The largest [stress](#railway_stresses) in a bar, of either sign.

The allowed stress goes by the grade and the kind of case. A `dead` case takes that of `main`, and a `seismic` one that
of `special`.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import EVERY
from pileline.rules.numbers import EXAM, MEMORY, PRINTED, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.railway_stresses import print_bar_stresses, print_stresses, stresses
from pileline.rules.shared.round_section import LoadedSections
from pileline.rules.worksheet import Check

NUMBERS = (
    Number(
        "bar_allowed_mpa",
        "the bars' allowed stress",
        "钢筋容许应力",
        railway={"Q235_main": MEMORY(130), "Q235_additional": PRINTED(160), "Q235_special": PRINTED(195)}
        | EXAM.by_word(HPB300_main=160, HPB300_additional=210, HPB300_special=240)
        | EXAM.by_word(HRB400_main=210, HRB400_additional=270, HRB400_special=315),
    ),
)
BAR_KINDS = {"dead": "main", "main": "main", "additional": "additional"}


def steel(loaded: LoadedSections) -> Check:
    found, grade = stresses(loaded), loaded.sections.bar_grade
    sheet = found.sheet.continued().rule("rail_steel", loaded.sections.has_rule)
    sheet.lack("bar_grade", grade.among(""))
    allowed = sheet.by("bar_allowed_mpa", grade.paired(loaded.kind.renamed(BAR_KINDS, "special")))
    return loaded.check(sheet, found.demand(sheet, np.maximum(found.bar_compression, found.bar_tension)), allowed)


def working(page: Printer) -> None:
    if print_stresses(page):
        print_bar_stresses(page)
        page.demand("sigma_s_max = max(sigma_s, sigma_s_prime)")
        page.allowed("sigma_s_allowed", FROM_TABLE)


ITEM = Item(
    name="steel",
    title=Text("bar stress", "钢筋应力"),
    unit="MPa",
    kinds={"railway": EVERY["railway"]},
    on_sections=steel,
    working=working,
)
