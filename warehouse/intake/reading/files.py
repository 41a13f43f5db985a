"""Files and databases as lists of sheets. A CSV or Parquet file is one sheet, and so is a database's table."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from pileline.catalogue import say
from pileline.warehouse.errors import refusal
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.intake.reading.formats.delimited import Score, read_delimited
from pileline.warehouse.intake.reading.formats.workbook import Workbook
from pileline.warehouse.intake.reading.grid import FIRST_ROWS, Grid, arrow_grid, check_size
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema import limits

TEXT_SUFFIXES = {".csv", ".tsv"}
WORKBOOK_SUFFIXES = {".xlsx", ".xlsm", ".xls", ".ods"}
DATABASE_SUFFIXES = {".sqlite", ".sqlite3", ".db", ".duckdb"}
TABLE_SUFFIXES = {*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".parquet"}
# These may hold tables too, but cannot be read.
OTHER_SUFFIXES = {".txt", ".dat", ".prn", ".xlsb", ".et", ".fods", ".numbers", ".json", ".mdb", ".accdb", ".dbf"}


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    name: str
    label: str  # as findings and the view `sources` name it
    load: Callable[..., Grid]  # `load(whole=False)` may stop after the first rows
    hidden: bool = False
    headers: Callable[[], list[str]] = list  # where they can be had though the rows cannot


def matches(patterns: Iterable[str], *names: str) -> bool:
    """Whether the user's list names one of these. `*` stands for any text."""
    return any(
        re.fullmatch(".*".join(map(re.escape, plain(pattern).split("*"))), plain(name))
        for pattern in patterns
        for name in names
    )


def data_files(folder: Path) -> list[Path]:
    """Those that could hold a table. Excel's lock files and subfolders do not."""
    suffixes = TABLE_SUFFIXES | DATABASE_SUFFIXES | OTHER_SUFFIXES
    return [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in suffixes and path.is_file() and not path.name.startswith(("~$", "."))
    ]


def is_database(path: Path) -> bool:
    """Windows leaves a Thumbs.db, which is none."""
    if path.suffix.lower() not in DATABASE_SUFFIXES:
        return False
    try:
        with path.open("rb") as file:
            start = file.read(12)
    except OSError:
        return True  # opening it will say why not
    return start.startswith(b"SQLite") or start.endswith(b"DUCK")


def sheets_of(path: Path, encoding: str | None = None, score: Score = len) -> list[Sheet]:
    """None in a workbook of Pileline's results. `score` says how well a row reads as a header."""
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        book = Workbook(_content(path), path.name)
        return [
            Sheet(path.name, name, f"{path.name}[{name}]", partial(book.grid, name), hidden)
            for name, hidden in book.hidden.items()
            if not book.holds_results
        ]

    def load(whole: bool = True) -> Grid:
        if path.suffix.lower() == ".parquet":
            return _parquet(path, whole)
        return read_delimited(_content(path), path.name, encoding, score, whole)

    return [Sheet(path.name, path.stem, path.name, load)]


def _parquet(path: Path, whole: bool) -> Grid:
    try:
        file = pq.ParquetFile(pa.BufferReader(_content(path)))
        if not whole and file.metadata.num_rows > FIRST_ROWS:
            first = pa.Table.from_batches([next(file.iter_batches(FIRST_ROWS))])
            return replace(arrow_grid(path.name, first), whole=False)
        check_size(path.name, file.metadata.num_rows, file.metadata.num_columns)
        return arrow_grid(path.name, file.read())
    except (pa.ArrowException, OSError) as error:
        raise refusal("truncated", say("files.no_parquet", reason=str(error)), path.name, retry=True) from None


def _content(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise refusal("limit", say("files.file_too_large", megabytes=limits.FILE_BYTES // 10**6), path.name)
        data = path.read_bytes()
    except OSError as error:
        raise refusal("unreadable", say("files.cannot_read", reason=cause_of(error)), path.name, retry=True) from None
    if not data:
        raise refusal("truncated", say("files.empty"), path.name, retry=True)
    return data
