"""The input of a brief book: what all rows share is said once, and long tables are left to the full book."""

import math
from collections import Counter
from collections.abc import Iterator

from pileline.catalogue import listed, say
from pileline.reports.book.chapters.check_tables import checks_by_item, worst_of
from pileline.reports.book.chapters.input_cells import column_title, filled_columns, input_cell, input_rows, table_title
from pileline.reports.book.document.model import Block, Cells, Content, Heading, Marked, Paragraph, Table
from pileline.reports.book.figures.foundation import foundation_figure
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.reading import EXTREMES
from pileline.reports.pier import Row
from pileline.warehouse.schema.columns import Column

MOST_COLUMNS, MOST_ABREAST = 16, 12
# Printed lines, after a narrow table's rows are set side by side.
MOST_LINES = {"layers": 18, "loads": 12, "piles": 10}
USUAL_MOST_LINES = 4
ONLY_IN_FULL = ("decks", "slices")


def brief_input(foundation: Foundation) -> Iterator[Block]:
    pier, tables = foundation.pier, input_rows(foundation)
    governing = [worst_of(rows) for rows in checks_by_item(pier).values()]
    extremes = foundation.envelope["two_way"]
    cases = {row["case_id"] for row in governing} | {extremes[f"{name}_case"] for name in EXTREMES}
    # Where each pile has a borehole of its own, that of the most loaded one must not be cut off.
    first = pier.piles[extremes["n_max_pile"]]["borehole_id"]
    tables["layers"] = sorted(tables["layers"], key=lambda layer: layer["borehole_id"] != first)
    tables["loads"] = [row for row in tables["loads"] if row["case_id"] in cases]
    yield Heading(1, say("book.input"))
    yield foundation_figure(foundation)
    for name, rows in (tables | {"cap_springs": pier.rows("cap_springs")}).items():
        if rows and name not in ONLY_IN_FULL:
            is_chosen = name == "loads" and len(rows) < len(pier.rows("loads"))
            yield from _table(name, rows, say("volume.other_cases", count=len(pier.rows("loads"))) if is_chosen else "")
    others = [table_title(name) for name in ONLY_IN_FULL if name in tables]
    others += [say("book.load_parts")] * bool(pier.rows("load_parts")) + [say("book.slope")] * ("slopes" in tables)
    if others:
        yield Paragraph(say("volume.in_full_book", tables=listed(others)), "note")


def _table(name: str, rows: list[Row], note: Content) -> Iterator[Block]:
    columns = filled_columns(name, rows)
    shared = [column for column in columns if len({row[column.name] for row in rows}) == 1]
    stated = [(column_title(c), "\u00a0", input_cell(c, rows[0][c.name]), "\u3000") for c in shared]
    own = [column for column in columns if column not in shared]
    lead = (say("volume.in_all_rows"), " ") if shared and len(rows) > 1 else ""
    yield Paragraph((Marked(table_title(name)), "  ", note, " ", lead, *stated), "item" if own else "note")
    if not own:
        return
    head, body = _cells(own, rows, is_numbered=name == "layers")
    abreast = min(max(MOST_ABREAST // len(head), 1), math.ceil(len(rows) / 2))
    pieces = math.ceil(len(head) / MOST_COLUMNS)
    shown = body[: abreast * MOST_LINES.get(name, USUAL_MOST_LINES) // pieces]
    height, width = math.ceil(len(shown) / abreast), math.ceil((len(head) - 1) / pieces)
    padded = shown + [[""] * len(head)] * (-len(shown) % height)
    for start in range(1, max(len(head), 2), max(width, 1)):
        top, *cut = ([cells[0], *cells[start : start + width]] for cells in [head, *padded])
        lines: list[Cells] = [[cell for cells in cut[line::height] for cell in cells] for line in range(height)]
        yield Table([top * (len(padded) // height)], lines, "dense")
    if len(shown) < len(rows):
        yield Paragraph(say("volume.more_rows", count=len(rows) - len(shown)), "note")


def _cells(columns: list[Column], rows: list[Row], is_numbered: bool) -> tuple[list[Content], list[list[Content]]]:
    """Layers are numbered down each borehole, as in the figure."""
    head: list[Content] = [*[say("book.number")] * is_numbered, *map(column_title, columns)]
    body, met = [], Counter[str | None]()
    for row in rows:
        met[hole := row.get("borehole_id")] += 1
        body.append([*[str(met[hole])] * is_numbered, *(input_cell(c, row[c.name]) for c in columns)])
    return head, body
