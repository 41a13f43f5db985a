"""The least area of the main bars, as a share of the [round section](#round_section)."""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import NO_LOAD
from pileline.rules.numbers import PRINTED, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.round_section import RoundSections, print_section, sections_of
from pileline.rules.site.site import Site
from pileline.rules.site.stretches import stretches_of
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places, Worksheet, column
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("least_steel_pct", "the least steel ratio", "最小配筋率", PRINTED.by_word(below_C50=0.5, from_C50=0.6)),
)


def least_steel_pct(sheet: Worksheet, sections: RoundSections) -> Floats:
    blank = sections.material.among("")
    sheet.lack("material", blank)
    grade = Words.either(sections.material.among("C25", "C30", "C35", "C40", "C45"), "below_C50", "from_C50")
    return np.where(blank, np.nan, sheet.by("least_steel_pct", grade))


def steel_ratio(site: Site) -> Check:
    stretches = stretches_of(site)
    sections, pile = sections_of(site)[0][:, None, None], column(stretches.pile)
    sheet = sections.sheet(site.sheet(), ring=False).rule("steel_ratio")
    places = Places(site.piles.pier[pile], pile, depth=column(stretches.top))
    return Check(sheet, least_steel_pct(sheet, sections), 100 * sections.bar_area / sections.area, places)


def working(page: Printer) -> None:
    print_section(page)
    page.allowed("rho_s = 100 * (A_s / A)")
    page.demand("rho_s_allowed", FROM_TABLE)


ITEM = Item(
    name="steel_ratio",
    title=Text("least steel", "最小配筋率"),
    unit="%",
    kinds=NO_LOAD,
    by_length=False,
    least=True,
    on_site=steel_ratio,
    working=working,
)
