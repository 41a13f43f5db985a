"""The input, as it was read."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from pileline.catalogue import say
from pileline.reports.book.chapters.cap import matrix_table
from pileline.reports.book.chapters.input_cells import column_title, filled_columns, input_cell, input_rows, table_title
from pileline.reports.book.document.model import Block, Heading, Math, Number, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import as_entered
from pileline.reports.book.figures.foundation import foundation_figure
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import FREEDOMS, LOADS, PARTS, headed
from pileline.reports.pier import Row
from pileline.solvers.group.cap import springs_at_origin
from pileline.solvers.ragged import Floats
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.structure import SPRING_TERMS

COLUMNS_PER_TABLE = 10
LONGEST_SHORT_NAME = 10


def input_chapter(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    yield Heading(1, say("book.input"))
    for name, rows in input_rows(foundation).items():
        yield Heading(2, table_title(name))
        yield from _tables(filled_columns(name, rows), rows)
        if name == "piers":
            yield foundation_figure(foundation)
        if name == "pile_types" and any(row["material"] for row in rows):
            yield Paragraph(say("book.modulus_from_material"), "note")
    if parts := pier.rows("load_parts"):
        yield from _load_parts(parts)
    if springs := pier.rows("cap_springs"):
        yield Heading(2, table_title("cap_springs"))
        for number, row in enumerate(springs, 1):
            yield Paragraph(say("book.cap_spring", name=row["spring_id"] or number, x=row["x_m"], z=row["z_m"]), "lead")
            yield matrix_table(_spring_matrix(row), LOADS, FREEDOMS)


def _spring_matrix(spring: Row) -> Floats:
    """About the spring's own point."""
    terms = np.array([[spring[name] for name in SPRING_TERMS]], dtype=float)
    return springs_at_origin(np.zeros(1), np.zeros(1), terms)[0]


def _load_parts(parts: list[Row]) -> Iterator[Block]:
    """Each part once, then each case as its sum."""
    yield Heading(2, say("book.load_parts"))
    yield Paragraph(Prose(say("book.about_load_parts")), "lead")
    given = {row["part_id"]: [row[name] or 0.0 for name in (*LOAD_NAMES, "height_m")] for row in parts}
    body = [[part, *(Number(as_entered(value)) for value in values)] for part, values in given.items()]
    yield Table([[say("book.part"), *map(headed, (*PARTS, "H_a"))]], body)
    if any(row["part_id"] != row["case_id"] for row in parts):
        sums: dict[str, list[str]] = {}
        for row in parts:
            sums.setdefault(row["case_id"], []).append(
                f"{'−' if row['factor'] < 0 else '+'} {abs(row['factor']):g} × {row['part_id']}"
            )
        built = [[case, " ".join(terms).removeprefix("+ ")] for case, terms in sums.items()]
        widths = (2, 3) if max(map(len, sums)) > LONGEST_SHORT_NAME else (1, 5)
        yield Table([[say("book.case"), (Math("gamma_f"), " × ", say("book.part"))]], built, "words", widths)


def _tables(filled: list[Column], rows: list[Row]) -> Iterator[Table]:
    """In groups that fit the page's width."""
    if len(rows) == 1:
        yield _listing(filled, rows[0])
        return
    first, *rest = filled
    width = math.ceil(len(rest) / math.ceil(len(rest) / (COLUMNS_PER_TABLE - 1)))
    # Layers are numbered down each borehole, as in the figure.
    numbered = first.name == "borehole_id"
    numbers = [str(n) for _, hole in groupby(rows, lambda row: row[first.name]) for n, _ in enumerate(hole, 1)]
    for start in range(0, len(rest), width):
        group = [first, *rest[start : start + width]]
        head = [*[say("book.number")] * numbered, *map(column_title, group)]
        body = [
            [*[n] * numbered, *(input_cell(c, row[c.name]) for c in group)]
            for n, row in zip(numbers, rows, strict=True)
        ]
        yield Table([head], body)


def _listing(columns: list[Column], row: Row) -> Table:
    """A single row reads better as names and values, three to a line."""
    cells = [part for column in columns for part in (column_title(column), input_cell(column, row[column.name]))]
    cells += [""] * (-len(cells) % 6)
    return Table([], [cells[start : start + 6] for start in range(0, len(cells), 6)], "words", (7, 5) * 3)
