"""The largest [stress](#railway_stresses) in the concrete of the [round section](#round_section).

≤ the case's factor × fc / 2
"""

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import EVERY
from pileline.rules.numbers import EXAM, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.railway_stresses import allowed_concrete, print_stresses, stresses
from pileline.rules.shared.round_section import LoadedSections
from pileline.rules.worksheet import Check

NUMBERS = (
    Number(
        "bending_safety",
        "fc over the allowed stress in bending",
        "fc 与弯曲受压容许应力之比",
        railway={"C30": PRINTED(2), "other": EXAM(2)},
    ),
)


def concrete(loaded: LoadedSections) -> Check:
    found = stresses(loaded)
    sheet = found.sheet.continued().rule("rail_concrete", loaded.sections.has_rule)
    allowed = allowed_concrete(sheet, "bending_safety", loaded)[1]
    return loaded.check(sheet, found.demand(sheet, found.concrete), allowed)


def working(page: Printer) -> None:
    if print_stresses(page):
        page.take(gamma_R="factor", f_c="fc_mpa")
        page.demand("sigma_b = sigma_c")
        page.allowed(f"sigma_b_allowed = gamma_R * (f_c / {page.terms['concrete_safety']})")


ITEM = Item(
    name="concrete",
    title=Text("concrete stress", "混凝土压应力"),
    unit="MPa",
    kinds={"railway": EVERY["railway"]},
    on_sections=concrete,
    working=working,
)
