"""New rows at the end of a user's plain table, in its columns, units and signs. No cell that is there changes."""

import codecs
import csv
import io
import math
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pileline.warehouse.errors import InputError
from pileline.warehouse.intake.config import Config, InputOptions
from pileline.warehouse.intake.reading.files import TEXT_SUFFIXES, sheets_of
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.likeness import PIER_DEFAULTS
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.table import ReadOptions, read_table
from pileline.warehouse.intake.reading.text import as_id, as_utf8, squashed
from pileline.warehouse.intake.writing.existing import Place, rows_of
from pileline.warehouse.intake.writing.layout import REMARK, Row, cell, inert, language_of
from pileline.warehouse.intake.writing.xlsx_rows import xlsx_with_rows
from pileline.warehouse.schema.columns import Table


def appended(data: bytes, place: Place, reader: HeaderReader, rows: Sequence[Row], config: Config) -> bytes | None:
    """The file with the rows. None unless the table is plain, and then reads back as its old rows and these."""
    try:
        grid, before = read_back(data, place, reader, config.input)
        header, headings = reader.read(grid), dict(before.parts[0].headings)
        height = before.columns["_row"][-1].as_py() if len(before) else header.first_body_row
        if any(cells.filled[height:].any() for cells in grid.columns) or any(m.last_row >= height for m in grid.merges):
            return None
        for stack in header.stacks:
            if squashed(stack.text) in (REMARK.name, REMARK.chinese):
                headings[REMARK.name] = Heading(stack.text, REMARK, index=stack.index)
        language = language_of(heading.text for heading in headings.values())
        cells = [{h.index: _written(h, row.get(name), language) for name, h in headings.items()} for row in rows]
        if place.file.suffix.lower() in TEXT_SUFFIXES:
            data = _csv_with_rows(data, grid, cells, config.input)
        else:
            data = xlsx_with_rows(data, place.sheet or "", height, cells, like_last=bool(len(before)))
        _, after = read_back(data, place, reader, config.input)
    except (InputError, ValueError):
        return None
    # The new rows take the last one's formats.
    is_struck = any(problem.code == "struck_out" and (problem.row or 0) > height for problem in after.problems)
    return None if is_struck or not same_rows(reader.table, [*rows_of(before), *rows], rows_of(after)) else data


def read_back(data: bytes, place: Place, reader: HeaderReader, options: InputOptions) -> tuple[Grid, Given]:
    with tempfile.TemporaryDirectory(prefix="pileline-") as scratch:
        (path := Path(scratch, place.file.name)).write_bytes(data)
        sheets = sheets_of(path, options.encoding, reader.score)
        grid = next(sheet for sheet in sheets if place.sheet in (None, sheet.name)).load()
    return grid, read_table(grid, reader, ReadOptions(options.decimal, excused=frozenset(PIER_DEFAULTS)))


def same_rows(table: Table, wanted: Sequence[Row], found: Sequence[Row]) -> bool:
    def same(one: Any, other: Any) -> bool:
        if isinstance(one, float) and isinstance(other, float):
            return math.isclose(one, other, rel_tol=1e-10)
        return one == other or as_id("" if one is None else str(one)) == as_id("" if other is None else str(other))

    absent = {column.name: 0.0 if column.zero_if_absent else None for column in table.columns}
    return len(wanted) == len(found) and all(
        same(want.get(name, default), got[name])
        for want, got in zip(wanted, found, strict=True)
        for name, default in absent.items()
    )


def _written(heading: Heading, value: Any, language: str) -> Any:
    if value is None and heading.column.zero_if_absent:
        return 0.0
    if heading.column.kind != "number" or value is None:
        return cell(heading.column, value, language)
    value = heading.sign * value
    if heading.is_ratio or heading.ratio_only:
        return f"{'-' if value < 0 else ''}1:{1 / math.tan(math.radians(abs(value))):.12g}" if value else None
    return float(f"{value / float(heading.factor or 1):.15g}") + 0.0


def _csv_with_rows(data: bytes, grid: Grid, rows: Sequence[Mapping[int, Any]], options: InputOptions) -> bytes:
    """In the file's own code page, separator, decimal mark and line ends."""
    content, encoding = as_utf8(data, grid.source, options.encoding)
    text, delimiter = content.decode(), grid.delimiter or ","
    commas, points = (len(re.findall(rf"\d{mark}\d", text)) for mark in (",", r"\."))
    decimal = options.decimal or ("," if delimiter != "," and commas > points else ".")
    line_end = next((end for end in ("\r\n", "\n", "\r") if end in text), "\n")
    lines = io.StringIO()
    lines.write("" if text.endswith(line_end) else line_end)
    csv.writer(lines, delimiter=delimiter, lineterminator=line_end).writerows(
        [_as_text(row.get(column), decimal) for column in range(len(grid.columns))] for row in rows
    )
    added = lines.getvalue().encode(encoding).removeprefix("".encode(encoding))  # without a second mark
    # The mark lets Excel see that a file which was plain ASCII is now UTF-8.
    needs_mark = encoding == "utf-8" and data.isascii() and not added.isascii()
    return codecs.BOM_UTF8 * needs_mark + data + added


def _as_text(value: Any, decimal: str) -> str:
    if isinstance(value, float):
        text = f"{value:.15g}"
        # 1.234 and 1,234 could both be taken for thousands.
        return (f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text).replace(".", decimal)
    return "" if value is None else str(inert(value))
