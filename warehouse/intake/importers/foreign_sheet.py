"""A sheet of another program's file as plain rows, and reading one as a declared table."""

import csv
import io
import re
import tempfile
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile, zip_longest
from pathlib import Path

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import InputError, Problem, refusal
from pileline.warehouse.intake.reading.files import sheets_of
from pileline.warehouse.intake.reading.grid import Cells, Grid, check_size
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.table import read_table
from pileline.warehouse.intake.writing.existing import rows_of
from pileline.warehouse.intake.writing.layout import Row, column_name

HEADER_ROWS = 40
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass
class ForeignSheet:
    label: str  # the file, with the sheet in brackets
    name: str
    grid: Grid
    hidden: bool = False

    @cached_property
    def rows(self) -> list[list[str]]:
        return [self.grid.row(index) for index in range(len(self.grid))]

    @cached_property
    def top(self) -> list[list[str]]:
        return [self.grid.row(index) for index in range(min(len(self.grid), HEADER_ROWS))]

    def names(self, reader: HeaderReader) -> set[str]:
        """The table's columns that the sheet's header names."""
        return set(reader.read(self.grid).headings)

    def read(self, reader: HeaderReader) -> tuple[list[Row], list[Problem]]:
        """The rows and the warnings. Raises InputError for any error."""
        try:
            given = read_table(self.grid, reader)
        except InputError as error:
            raise InputError(list(map(_without_mapping, error.problems))) from None
        problems = list(map(_without_mapping, given.problems))
        if errors := [problem for problem in problems if problem.severity == "error"]:
            raise InputError(errors)
        rows = rows_of(given)
        for column in (column for column in reader.table.columns if column.required):
            # A cell that holds only a line separator is not reported as blank, yet gives no id.
            if blank := [row["_row"] for row in rows if row[column.name] is None]:
                raise refusal("blank", say("import.blank", column=column_name(column)), self.label, blank[0])
        return rows, problems


def _without_mapping(problem: Problem) -> Problem:
    """A project's mappings speak of its own tables, so the advice to write one gives way to mending the file."""
    if "[columns." not in problem.message:
        return problem
    en, zh = (re.split(r"(?<=\. )|(?<=。)", text) for text in (problem.text.en, problem.text.zh))
    kept = Text(*("".join(takewhile(lambda sentence: "[columns." not in sentence, part)) for part in (en, zh)))
    text = listed([kept, say("import.mend_header")], "", "")
    return replace(problem, message=text.en, message_zh=text.zh)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def foreign_sheets(path: Path, data: bytes, text: str) -> list[ForeignSheet]:
    """By content, whatever the file is called: MIDAS saves text as .xls."""
    if not is_workbook(data):
        return (
            [ForeignSheet(path.name, path.stem, _text_grid(text, path.name))]
            if text.strip() and "\0" not in text
            else []
        )
    with tempfile.TemporaryDirectory(prefix="pileline-") as scratch:
        if path.suffix.lower() not in (".xlsx", ".xlsm", ".xls", ".ods"):
            path = Path(scratch, f"{path.name}.xlsx")
            path.write_bytes(data)
        return [ForeignSheet(sheet.label, sheet.name, sheet.load(), sheet.hidden) for sheet in sheets_of(path)]


def _text_grid(text: str, name: str) -> Grid:
    """A footer may be shorter than the rows above it, and a stray quote must not swallow lines."""
    delimiter = max("\t,;", key=text[:100_000].count)
    lines = io.StringIO(text, newline=None).readlines()
    check_size(name, len(lines), max(line.count(delimiter) for line in lines))
    if long := [number for number, line in enumerate(lines, 1) if len(line) > csv.field_size_limit()]:
        raise refusal("limit", say("import.long_line"), name, long[0])
    rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) for line in lines]
    return Grid(name, [Cells.of_values(column) for column in zip_longest(*rows, fillvalue="")], delimiter=delimiter)
