"""Each design check, worked at its governing place."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from pileline.catalogue import say
from pileline.reports.book.chapters.cap_checks import cap_section, least_steel_tables
from pileline.reports.book.chapters.cases import FORCES, movement_of
from pileline.reports.book.chapters.check_tables import checks_by_item, item_table, reinforcement_section
from pileline.reports.book.chapters.check_workings import capitalised, place_of, worked
from pileline.reports.book.chapters.citations import rule_notes
from pileline.reports.book.document.model import Block, Cells, Heading, Number, Paragraph, Prose, Step, Steps, Table
from pileline.reports.book.document.numbers import fixed, significant
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import FREEDOMS, headed
from pileline.reports.pier import Row
from pileline.warehouse.schema.check_names import items_text, missing_text

NO_DEMAND = 1e-9


def check_chapter(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    if not (items := checks_by_item(pier)):
        return
    workings = defaultdict(list)
    for row in pier.rows("check_workings"):
        workings[row["item"], row["combination"]].append(row)
    yield Heading(1, say("book.design_checks"))
    yield Paragraph(Prose(say("book.about_checks")))
    yield from _governing_forces(foundation, [row for rows in items.values() for row in rows])
    printed = _Printed()
    for item, rows in items.items():
        if item == "cap_size":
            yield from cap_section(foundation, items, workings)
        yield Heading(2, capitalised(items_text(item)))
        yield item_table(rows)
        yield from rule_notes(rows, pier.settings)
        checked = sorted(
            (row for row in rows if row["status"] != "not_checked"), key=lambda row: -round(row["ratio"], 9)
        )
        for row in checked:
            if row is checked[0] or row["ratio"] > NO_DEMAND:
                yield Heading(3, place_of(row))
                yield from _worked(row, workings[item, row["combination"]], printed)
            if row["missing"]:
                yield Paragraph(say("book.also_lacks", missing=missing_text(row["missing"])), "note")
    yield from reinforcement_section(pier)
    yield from least_steel_tables(pier)


def _governing_forces(foundation: Foundation, checks: list[Row]) -> Iterator[Block]:
    """Where the forces of the checks come from, in cases that the book does not work."""
    places = dict.fromkeys((row["case_id"], row["pile_id"]) for row in checks if row["case_id"] and row["pile_id"])
    body: list[Cells] = []
    for case_id, pile_id in sorted(places):
        (moved,) = foundation.pier.rows("cap_movement", case_id=case_id, method="two_way")
        forces = foundation.forces("two_way", case_id)[pile_id]
        numbers = (Number(significant(value)) for value in movement_of(moved).values())
        body.append([case_id, pile_id, *numbers, *(fixed(forces[name], n) for name, n in FORCES.values())])
    if body:
        yield Paragraph(say("book.check_forces"), "lead")
        yield Table([[say("book.case"), say("book.pile"), *map(headed, (*FREEDOMS, *FORCES))]], body, "dense")


class _Printed:
    """Keeps a chapter from repeating itself. A step is left out if it is its symbol's latest, or was at this place."""

    def __init__(self) -> None:
        self._latest: dict[str, Step | Table] = {}
        self._by_place: dict[tuple[object, ...], list[Step]] = defaultdict(list)

    def fresh(self, blocks: list[Block], check: Row, always: set[str]) -> Iterator[Block]:
        here = (
            self._by_place[check["case_id"], check["pile_id"], check["depth_m"]] if check["depth_m"] is not None else []
        )
        for block in blocks:
            if isinstance(block, Table) and self._latest.get(key := f"{check['item']} {block.head}") != block:
                self._latest[key] = block
                yield block
            elif isinstance(block, Steps):
                steps = [
                    step
                    for step in block.steps
                    if step.symbol in always or not (self._latest.get(step.symbol) == step or step in here)
                ]
                self._latest |= {step.symbol: step for step in steps}
                here += block.steps
                yield Steps(steps)


def _worked(row: Row, workings: list[Row], printed: _Printed) -> Iterable[Block]:
    if not (working := worked(row, workings)):
        return [Paragraph(say("book.not_worked"))]
    return printed.fresh(working.blocks, row, {"U_c", *(step.symbol for step in working.sides)})
