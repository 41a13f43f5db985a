"""A unit in a title or a footnote serves the columns that state none. Where it is in doubt, the table is refused."""

import re
from dataclasses import replace
from typing import Literal

from pileline.catalogue import listed, say
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.header import Header, mapping_line
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.notes import FORCES, Note, Statement, statements
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.units import NO_UNIT, factor_of, is_unit, spelling_of

# What becomes of the statements that bear on a column, and those statements. With none, there is nothing to say.
Outcome = tuple[Literal["applied", "refused", "passed_over"], list[Statement]]
NOTHING: Outcome = ("passed_over", [])
LEVEL_WORDS = ("标高", "高程", "elevation", "level")
OF_CHAINAGES = ("km", "公里", "千米")


def apply_units(header: Header, notes: list[Note], source: str, table: str) -> tuple[dict[str, Heading], list[Problem]]:
    stated = [statement for note in dict.fromkeys(notes) for statement in statements(note)]
    headings, problems = dict(header.headings), []
    for name, heading in header.headings.items():
        column = heading.column
        if not stated or not column.suffix or heading.unit_mapped or heading.factor is None:
            continue
        outcome, found = _outcome(heading, stated, [other.column for other in headings.values()])
        if outcome == "applied":
            headings[name] = replace(heading, unit=found[0].unit)
        if found:
            problems.append(unit_problem(outcome, found, heading, source, table))
    # A note that speaks of forces has settled them all.
    if not any(factor_of(statement.unit, suffix) for statement in stated for suffix in FORCES):
        problems += _bare_beside_tonnes(headings, source, header.row, table)
    return headings, problems


def unit_problem(outcome: str, found: list[Statement], heading: Heading, source: str, table: str) -> Problem:
    column = heading.column
    unit = spelling_of(heading.unit, column.suffix) or column.unit
    text = say(
        f"reading.note_{outcome}",
        note=found[0].note.text[:80],
        units=listed(dict.fromkeys(statement.unit for statement in found)),
        own=column.unit,
        line=mapping_line(heading.text, f"{'-' * (heading.sign < 0)}{column.name} ({unit})"),
        table=table,
    )
    severity = "error" if outcome.startswith("refused") else "warning"
    return Problem.of(severity, "unit", text, source, found[0].note.row, column.name, heading.text)


def states_no_unit(heading: Heading) -> bool:
    return heading.unit in NO_UNIT and not heading.has_standard_name


def _bare_beside_tonnes(headings: dict[str, Heading], source: str, row: int | None, table: str) -> list[Problem]:
    """Who writes 竖向力(t) and no unit over the other loads hardly means them in kN."""
    loads = [heading for heading in headings.values() if heading.column.is_load and heading.column.suffix in FORCES]
    stated = [heading for heading in loads if not states_no_unit(heading)]
    if not stated or any(heading.factor in (1, None) for heading in stated):
        return []
    problems = []
    for heading in filter(states_no_unit, loads):
        name = heading.column.name
        line = mapping_line(heading.text, f"{'-' * (heading.sign < 0)}{name} ({heading.column.unit})")
        text = say("reading.bare_beside", other=stated[0].text, line=line, table=table)
        problems.append(Problem.of("error", "unit", text, source, row, name, heading.text))
    return problems


def _outcome(heading: Heading, stated: list[Statement], columns: list[Column]) -> Outcome:
    column, is_force = heading.column, heading.column.suffix in FORCES
    fitting = [statement for statement in stated if factor_of(statement.unit, column.suffix)]
    if not is_force:
        fitting = [s for s in fitting if s.outright or not s.note.over or heading.index in s.note.over]
        # The metre of "kN, m" is not meant for a bar's diameter.
        fitting = [s for s in fitting if _names(s, column) or factor_of(s.unit, "m") != 1 or column.suffix == "m"]
    named = [statement for statement in fitting if _names(statement, column)]
    unclaimed = [s for s in fitting if not any(_names(s, other) for other in columns)]
    chosen = named or [statement for statement in unclaimed if statement.general]
    sizes = {factor_of(statement.unit, column.suffix) for statement in chosen}
    if heading.unit not in NO_UNIT or heading.has_standard_name:
        # 除注明外: unless stated otherwise.
        outright = [statement for statement in chosen if statement.outright and "除" not in statement.note.text]
        return ("refused", outright) if is_force and heading.factor not in sizes else NOTHING
    if not chosen:
        return _by_other_units(column, stated, [s for s in unclaimed if factor_of(s.unit, column.suffix) != 1])
    if sizes == {1}:
        return NOTHING
    # Levels are in metres whatever a drawing's note says of its dimensions.
    is_level = column.name.endswith("elev_m") and not named
    is_doubtful = len(sizes) > 1 or is_level or any(statement.note.among_records for statement in chosen)
    return "refused" if is_doubtful else "applied", chosen


def _by_other_units(column: Column, stated: list[Statement], about_others: list[Statement]) -> Outcome:
    """For a column of whose own unit nothing is said: moments beside forces in tonnes are not in kN·m."""
    is_force = column.suffix in FORCES
    foreign = [s for s in stated if (s.outright or is_force) and not is_unit(s.unit) and s.unit not in OF_CHAINAGES]
    forces = [s for s in stated if any(factor_of(s.unit, suffix) for suffix in FORCES) and (is_force or s.general)]
    odd = [s for s in forces if column.suffix.startswith("k") and 1 not in (factor_of(s.unit, f) for f in FORCES)]
    lengths = [s for s in stated if column.suffix == "knm" and s.general and factor_of(s.unit, "m") not in (None, 1)]
    sizes = {factor_of(statement.unit, "kn") for statement in forces}
    is_plain = len(sizes) == 1 and all(sizes) and all(s.general and not s.note.among_records for s in odd)
    if column.suffix == "knm" and odd and is_plain and not lengths + foreign:
        return "applied", [replace(odd[0], unit=f"{spelling_of(odd[0].unit, 'kn')}·m")]
    doubts = foreign + odd + lengths
    return ("refused", doubts) if doubts else ("passed_over", about_others)


def _names(statement: Statement, column: Column) -> bool:
    names = [*column.aliases.split(), column.name, *LEVEL_WORDS * column.name.endswith("elev_m")]
    # The soil's m goes by its symbol: "m: t/m⁴".
    by_symbol = column.stem == "m" and re.search(r"(?<![a-z])m\W*$", statement.subject)
    return bool(by_symbol) or any(name.casefold() in statement.subject for name in names)
