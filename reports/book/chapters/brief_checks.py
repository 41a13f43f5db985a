"""The checks of a brief book: each item once, at its governing case, with its last steps."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pileline.catalogue import say
from pileline.reports.book.chapters.cases import FORCES
from pileline.reports.book.chapters.check_tables import (
    case_marks,
    checks_by_item,
    marked_status,
    ratio_text,
    with_mark,
    worst_of,
)
from pileline.reports.book.chapters.check_workings import Worked, capitalised, place_of, worked
from pileline.reports.book.chapters.citations import clauses
from pileline.reports.book.document.formulas import formula
from pileline.reports.book.document.linear import step_content, step_text
from pileline.reports.book.document.model import Block, Cells, Content, Heading, Linear, Marked, Paragraph, Step, Table
from pileline.reports.book.document.numbers import fixed
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import headed, meaning
from pileline.reports.pier import Row
from pileline.rules.printer import FROM_TABLE
from pileline.warehouse.schema.check_names import items_text, missing_text

# The lines that all items may take, which is a page and a half. An item's two sides are given in any case.
MOST_LINES = 74
LETTERS_PER_LINE = 112


def brief_checks(foundation: Foundation, symbols: list[Step]) -> Iterator[Block]:
    """The steps that are printed join `symbols`."""
    pier = foundation.pier
    if not (checks := [worst_of(rows) for rows in checks_by_item(pier).values()]):
        return
    workings, marks = {}, case_marks(pier)
    for row in checks:
        terms = pier.rows("check_workings", item=row["item"])
        if row["status"] != "not_checked":
            workings[row["item"]] = worked(row, [term for term in terms if term["combination"] == row["combination"]])
    chosen = _steps_that_fit({item: working for item, working in workings.items() if working}, MOST_LINES - len(checks))
    yield Heading(1, say("book.design_checks"))
    yield from _forces(foundation, checks)
    yield Paragraph(say("volume.about_checks"), "note")
    for row in checks:
        steps, working = chosen.get(row["item"], []), workings.get(row["item"])
        symbols += [*steps, *(working.sides if working else ())]
        parts: list[Content] = [Marked(capitalised(items_text(row["item"]))), place_of(with_mark(row, marks))]
        if row["status"] != "not_checked":
            parts += [_comparison(row, working) if working else say("book.not_worked")]
            parts += [say("volume.ratio", ratio=ratio_text(row["ratio"]))]
        parts += [marked_status(row["status"]), clauses(row, pier.settings)]
        parts += [say("book.lacks", missing=missing_text(row["missing"]))] if row["missing"] else []
        yield Paragraph(tuple((part, "\u3000") for part in parts if part), "item")
        yield from (Paragraph(step_content(step), "worked") for step in steps)


def _forces(foundation: Foundation, checks: list[Row]) -> Iterator[Block]:
    places = sorted({(row["case_id"], row["pile_id"]) for row in checks if row["case_id"] and row["pile_id"]})
    body: list[Cells] = []
    for case_id, pile_id in places:
        forces = foundation.forces("two_way", case_id)[pile_id]
        body.append([case_id, pile_id, *(fixed(forces[name], digits) for name, digits in FORCES.values())])
    if body:
        yield Paragraph(say("volume.forces"), "item")
        yield Table([[say("book.case"), say("book.pile"), *map(headed, FORCES)]], body, "dense")


def _comparison(row: Row, working: Worked) -> Content:
    sign = ("≥<" if working.is_least else "≤>")[row["status"] != "pass"]
    return Linear(f" {sign} ".join(step_text(replace(side, formula="", numbers=None)) for side in working.sides))


def _steps_that_fit(workings: dict[str, Worked], room: int) -> dict[str, list[Step]]:
    """The two sides of every item, then the steps that these use, and so on back. None is printed twice."""
    steps = {item: working.steps for item, working in workings.items()}
    depths = {item: _depths(working) for item, working in workings.items()}
    ranked = sorted((depth, n, item, index) for n, item in enumerate(depths) for index, depth in depths[item].items())
    kept: dict[str, tuple[int, str, int]] = {}  # by its text: the first item that needs the step
    for depth, order, item, index in ranked:
        text = step_text(step := steps[item][index])
        lines = math.ceil((len(text) + 2 * len(meaning(step.symbol).zh)) / LETTERS_PER_LINE)
        if text in kept or depth == 0 or lines <= room:
            room -= lines * (text not in kept)
            kept[text] = min(kept.get(text, (order, item, index)), (order, item, index))
        else:
            room = 0
    return {item: [steps[item][index] for _, own, index in sorted(kept.values()) if own == item] for item in steps}


def _depths(working: Worked) -> dict[int, int]:
    """By a step's place: how many steps lie between it and a side. A stated value shows where it is used."""
    needed, depths = {step.symbol: 0 for step in working.sides}, {}
    for index, step in reversed(list(enumerate(working.steps))):
        if (depth := needed.pop(step.symbol, None)) is None:
            continue
        if step.formula or (not depth and step.note not in ("", FROM_TABLE)):
            depths[index] = depth
        for name in formula(step.formula).names if step.formula else ():
            # A step without arithmetic, such as max(σs, σs′), tells nothing by itself.
            needed[name] = min(needed.get(name, depth + 1), depth + any(sign in step.formula for sign in "+-*/"))
    return depths
