"""A unit in a cell's comment. It is hidden and may be out of date, so it is never applied, but can refuse a table."""

from collections.abc import Iterator, Mapping

from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import Header
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.noted_units import states_no_unit, unit_problem
from pileline.warehouse.intake.reading.notes import FORCES, Note, statements
from pileline.warehouse.schema.units import factor_of


def denied_by_comments(grid: Grid, header: Header, headings: Mapping[str, Heading], table: str) -> Iterator[Problem]:
    """`headings` have the units that will be used. A comment speaks of its own column, or on a title of all."""
    stated = [
        (column if row >= header.first_row else None, statement)
        for (row, column), text in grid.comments.items()
        for statement in statements(Note(" ".join(text.split()), row + 1))
    ]
    for heading in headings.values():
        suffix = heading.column.suffix
        if not suffix or heading.unit_mapped or heading.factor is None:
            continue
        # The template's comments give the standard unit, and stay when its user changes a header.
        agreeing = (None, 1, heading.factor)
        against = [
            statement
            for column, statement in stated
            if column in (None, heading.index)
            and factor_of(statement.unit, suffix) not in agreeing
            and (states_no_unit(heading) or (suffix in FORCES and statement.outright))
        ]
        if against:
            yield unit_problem("refused_by_comment", against, heading, grid.source, table)
