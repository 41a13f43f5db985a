"""The input, as it was read."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from pileline.catalogue import Text, say
from pileline.reports.book.chapters.cap import matrix_table
from pileline.reports.book.document.model import Block, Content, Heading, Math, Number, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import as_entered
from pileline.reports.book.figures.foundation import foundation_figure
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import FREEDOMS, LOADS, PARTS, headed
from pileline.reports.pier import Pier, Row
from pileline.solvers.group.cap import springs_at_origin
from pileline.solvers.ragged import Floats
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.structure import SPRING_TERMS

COLUMNS_PER_TABLE = 10
# These are already in the elevations, in the moments, or in the pier's own row.
LEFT_OUT = {
    "layers": ("collar_elev_m", "top_depth_m", "bottom_depth_m", "thickness_m", "layer_no"),
    "loads": ("height_m",),
    "decks": ("deck_id",),
}


def input_chapter(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    yield Heading(1, say("book.input"))
    tables = {
        "piers": [pier.record],
        "caps": _named(pier, "caps", "cap_id"),
        "shafts": _named(pier, "shafts", "shaft_id"),
        "decks": _named(pier, "decks", "deck_id"),
        "pile_types": list(foundation.types.values()),
        "pile_sections": foundation.sections,
        "piles": pier.rows("piles"),
        "layers": foundation.layers,
        "slopes": pier.rows("slopes"),
        "slices": sorted(pier.rows("slices"), key=lambda row: row["slice"]),
        "loads": pier.rows("loads"),
    }
    for name, rows in tables.items():
        if rows:
            yield _table_heading(name)
            left_out = (*LEFT_OUT.get(name, ()), "bridge", "pier_id")  # the title block has these two
            yield from _tables([column for column in INPUTS[name].columns if column.name not in left_out], rows)
        if name == "piers":
            yield foundation_figure(foundation)
        if name == "pile_types" and any(row["material"] for row in rows):
            yield Paragraph(say("book.modulus_from_material"), "note")
    if parts := pier.rows("load_parts"):
        yield from _load_parts(parts)
    if springs := pier.rows("cap_springs"):
        yield _table_heading("cap_springs")
        for number, row in enumerate(springs, 1):
            yield Paragraph(say("book.cap_spring", name=row["spring_id"] or number, x=row["x_m"], z=row["z_m"]), "lead")
            yield matrix_table(_spring_matrix(row), LOADS, FREEDOMS)


def _named(pier: Pier, table: str, key: str) -> list[Row]:
    return pier.shared(table, key, {pier.record[key]}) if pier.record[key] else []


def _table_heading(name: str) -> Heading:
    return Heading(2, Text(name.replace("_", " ").capitalize(), INPUTS[name].aliases.split()[0]))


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
        yield Table([[say("book.case"), (Math("gamma_f"), " × ", say("book.part"))]], built, "words", (1, 5))


def _tables(columns: list[Column], rows: list[Row]) -> Iterator[Table]:
    """The columns that hold something, in groups that fit the page's width."""
    filled = [c for c in columns if any(row[c.name] is not None for row in rows)]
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
        head = [*[say("book.number")] * numbered, *map(_title, group)]
        body = [
            [*[n] * numbered, *(_cell(c, row[c.name]) for c in group)] for n, row in zip(numbers, rows, strict=True)
        ]
        yield Table([head], body)


def _listing(columns: list[Column], row: Row) -> Table:
    """A single row reads better as names and values, three to a line."""
    cells = [part for column in columns for part in (_title(column), _cell(column, row[column.name]))]
    cells += [""] * (-len(cells) % 6)
    return Table([], [cells[start : start + 6] for start in range(0, len(cells), 6)], "words", (7, 5) * 3)


def _title(column: Column) -> Text:
    unit = f" ({column.unit})" if column.unit and not column.ratio_alias else ""
    return Text(column.stem.replace("_", " ") + unit, column.chinese + unit)


def _cell(column: Column, value: object) -> Content:
    if value is None:
        return ""
    if isinstance(value, bool):
        return say("book.yes" if value else "book.no")
    if isinstance(value, float):
        return batter(value) if column.ratio_alias else Number(as_entered(value))
    if column.name == "combination" and any(value in kinds for kinds in COMBINATIONS.values()):
        return say(f"checks.kind_{value}")
    aliases = column.choices.get(str(value), "").split()
    is_grade = str(value)[:1].isupper()
    return Text(str(value).replace("_", " "), aliases[0]) if aliases and not is_grade else str(value)


def batter(degrees: float) -> str:
    """As 1:n where that is how it must have been given."""
    run = 1 / math.tan(math.radians(abs(degrees))) if degrees else 0.0
    if run and round(degrees, 3) != degrees and math.isclose(run, round(run, 2), rel_tol=1e-6):
        return f"{'-' * (degrees < 0)}1:{round(run, 2):g}"
    return f"{round(degrees, 4) + 0.0:g}°"
