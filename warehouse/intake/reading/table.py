"""One grid to one typed table in standard units, with the account of each of its columns."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.reading.commented_units import denied_by_comments
from pileline.warehouse.intake.reading.given import Given, Part, Source
from pileline.warehouse.intake.reading.grid import Cells, Grid
from pileline.warehouse.intake.reading.header import Header, HeaderReader, mapping_line
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.noted_units import apply_units
from pileline.warehouse.intake.reading.notes import Note, loads_above_the_cap, titles
from pileline.warehouse.intake.reading.numbers import DecimalStyle, decimal_style
from pileline.warehouse.intake.reading.rows import record_rows, report_unseen
from pileline.warehouse.intake.reading.totals import skip_totals
from pileline.warehouse.intake.reading.unread import remarks_on_units, unread_columns
from pileline.warehouse.intake.reading.values import chainages, numbers_of, report_blanks, words_of
from pileline.warehouse.memory import release_memory
from pileline.warehouse.parquet import ARROW_TYPES
from pileline.warehouse.schema.columns import NUMERIC
from pileline.warehouse.schema.units import NO_UNIT, spelling_of


@dataclass(frozen=True)
class ReadOptions:
    decimal: str | None = None
    excused: frozenset[str] = frozenset()  # required columns that another table can supply
    unused: frozenset[str] = frozenset()  # columns that no result of this run depends on
    blank_loads_are_zero: bool = False


def read_table(grid: Grid, reader: HeaderReader, options: ReadOptions = ReadOptions()) -> Given:
    """Raises InputError if no row of the table can be trusted."""
    given, cells, style = _lay_out(grid, reader, options)
    headings, ordered_by = given.parts[0].headings, grid.ordered_by
    del grid  # each column of a long table is let go as soon as it is converted
    blanks: dict[str, NDArray[np.bool_]] = {}
    for column in reader.table.columns:
        kind = ARROW_TYPES[column.kind]
        if column.name in cells:
            values, blanks[column.name] = _convert(
                given, cells.pop(column.name), headings[column.name], style, options, ordered_by != ""
            )
            release_memory()
        else:
            values = pa.array(np.zeros(len(given))) if column.zero_if_absent else _nulls(len(given), kind)
        given.columns[column.name] = values.cast(kind)
    _settle_blanks(given, blanks, options)
    given.columns |= {column.name: _nulls(len(given), ARROW_TYPES[column.kind]) for column in given.table.derived}
    given.columns |= {column.name: _nulls(len(given), ARROW_TYPES[column.kind]) for column in reader.table.derived}
    if "chainage" in given.columns:
        stated = headings.get("chainage")
        metres_per_unit = 1000 if stated and stated.unit in ("km", "公里", "千米") else 1
        given.columns["chainage_m"] = chainages(given, metres_per_unit, style)
    if ordered_by is not None and reader.table.name == "layers":
        _require_order(given, ordered_by)
    return given


def _nulls(count: int, kind: pa.DataType) -> pa.Array:
    """On zeros that the system lends only once they are written to."""
    zeros = pa.py_buffer(np.zeros(count + 1))
    return pa.Array.from_buffers(kind, count, [zeros] * kind.num_buffers, null_count=count)


def _lay_out(grid: Grid, reader: HeaderReader, options: ReadOptions) -> tuple[Given, dict[str, Cells], DecimalStyle]:
    """Finds the header and the records, and judges all that lies outside them."""
    table, header = reader.table, _without_unused_faults(reader.read(grid, options.excused), options.unused)
    if not header.headings:
        raise InputError(header.problems)
    records = record_rows(grid, header, reader)
    numeric = [grid.columns[h.index].take(records.rows) for h in header.headings.values() if h.column.kind in NUMERIC]
    style = decimal_style(numeric, options.decimal, semicolons=grid.delimiter == ";")
    del numeric
    skip_totals(grid, header, records, style)
    report_unseen(grid, header, records)
    rows, read = records.rows, {heading.index for heading in header.headings.values()}
    others = {index: cells.take(rows) for index, cells in enumerate(grid.columns) if index not in read}
    notes = [*titles(grid, header), *records.notes, *remarks_on_units(header, others)]
    headings, problems = apply_units(header, notes, grid.source, table.name)
    problems += denied_by_comments(grid, header, headings, table.name)
    filled = {name for name, heading in headings.items() if others and grid.columns[heading.index].filled[rows].any()}
    unread = unread_columns(
        header, reader, others, grid.source, {c.name for c in table.columns} - filled - options.unused
    )
    problems = [*header.problems, *problems, *unread, *records.problems]
    if any(problem.severity == "error" for problem in problems):
        raise InputError(problems)
    cells = {name: grid.columns[heading.index].take(rows) for name, heading in headings.items()}
    if table.name == "loads" and not ("height_m" in cells and cells["height_m"].filled.any()):
        problems += loads_above_the_cap([*notes, *(Note(h.text, header.row) for h in headings.values())], grid.source)
    problems += [
        note
        for note in grid.notes
        if note.code != "uneven_row" or records.kept[(note.row or 0) - 1] or note.severity == "error"
    ]
    part = Part(grid.source, headings, len(grid), grid.delimiter)
    account = [Source(grid.source, None, table.name, None, None, len(rows), "read")]
    named = {heading.index: heading for heading in headings.values()}
    for stack in header.stacks:
        if heading := named.get(stack.index):
            name, count = heading.column.name, int(cells[heading.column.name].filled.sum())
            account.append(Source(grid.source, heading.text, table.name, name, _unit(heading), count, "read"))
        elif (count := int(others[stack.index].filled.sum())) or stack.parts:
            use = "ignored" if stack.ignored else "unread"
            account.append(Source(grid.source, stack.label, table.name, None, None, count, use))
    columns = {"_row": pa.array(rows + 1, pa.int64())}
    return Given(table, grid.source, columns, part.headers, problems, [part], account), cells, style


def _without_unused_faults(header: Header, unused: frozenset[str]) -> Header:
    """A column that nothing uses cannot stop the run. With a fault in its header, it is not read."""
    faulty = {
        p.field for p in header.problems if p.code in ("unit", "duplicate_column") and p.severity == "error"
    } & unused
    return replace(
        header,
        headings={name: heading for name, heading in header.headings.items() if name not in faulty},
        problems=[problem for problem in header.problems if problem.field not in faulty],
    )


def _unit(heading: Heading) -> str | None:
    stated = heading.unit not in NO_UNIT and heading.column.kind == "number"
    return spelling_of(heading.unit, heading.column.suffix) if stated else heading.column.unit or None


def _convert(
    given: Given, cells: Cells, heading: Heading, style: DecimalStyle, options: ReadOptions, has_order: bool
) -> tuple[pa.Array, NDArray[np.bool_]]:
    column, before = heading.column, len(given.problems)
    if column.kind in NUMERIC:
        values, blank = numbers_of(given, cells, heading, style)
    else:
        values, blank = words_of(given, cells, column, fill_down=has_order)
    errors = [problem for problem in given.problems[before:] if problem.severity == "error"]
    if errors and not (column.required or column.zero_if_absent):
        # It may be the user's own column, which only happens to bear one of our names.
        is_foreign = values.null_count == len(values)
        if column.name in options.unused or (is_foreign and not heading.exact and not column.ratio_alias):
            text = say("reading.left_out", text=errors[0].text, count=len(errors))
            given.problems[before:] = [replace(errors[0], severity="warning", message=text.en, message_zh=text.zh)]
        elif is_foreign:
            text = say(
                "reading.or_ignore", text=errors[0].text, ignore=mapping_line(heading.text, ""), table=given.table.name
            )
            given.problems[given.problems.index(errors[0], before)] = replace(
                errors[0], message=text.en, message_zh=text.zh
            )
    return values, blank


def _settle_blanks(given: Given, blanks: dict[str, NDArray[np.bool_]], options: ReadOptions) -> None:
    loads = [name for name in blanks if given.table[name].is_load]
    # A row of `loads` with no load at all was not filled in, whatever the setting.
    is_empty = np.all([blanks[name] for name in loads], axis=0) & (given.table.name == "loads")
    for name, blank in blanks.items():
        column = given.table[name]
        if options.blank_loads_are_zero and column.is_load:
            given.columns[name] = pc.if_else(blank & ~is_empty, 0.0, given.columns[name])
            report_blanks(given, replace(column, is_load=False), blank & is_empty)
        elif (column.required and name not in options.excused) or column.zero_if_absent:
            report_blanks(given, column, blank)


def _require_order(layers: Given, ordered_by: str) -> None:
    """PostgreSQL returns rows in any order, and thicknesses would be stacked in it."""
    own_terms = {term.strip(' "').casefold() for term in re.sub(r"(?i)\b(asc|desc)\b|\w+\.", "", ordered_by).split(",")}
    if own_terms - {"", layers.headers["borehole_id"].casefold()}:
        return
    placed = np.zeros(len(layers), dtype=bool)
    for name in ("layer_no", "top_elev_m", "bottom_elev_m", "top_depth_m", "bottom_depth_m"):
        placed |= layers.columns[name].is_valid().to_numpy(zero_copy_only=False)
    holes = layers.columns["borehole_id"]
    if len(holes.unique()) < len(holes) and len(holes.filter(~placed).drop_null()):
        raise InputError([Problem.of("error", "no_order", say("reading.no_order"), layers.source, None, "layer_no")])
