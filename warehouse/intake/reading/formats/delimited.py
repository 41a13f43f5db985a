"""CSV and its relatives."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import islice, takewhile, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.csv

from pileline.catalogue import say
from pileline.warehouse.errors import InputError, Problem, refusal
from pileline.warehouse.intake.reading.grid import STARTS_AS_NUMBER, Cells, Grid, check_size
from pileline.warehouse.intake.reading.header import HEADER_ROWS, STACKED_ROWS
from pileline.warehouse.intake.reading.text import PIECE, SPACES, as_utf8, looks_garbled
from pileline.warehouse.memory import release_memory

DELIMITERS = ",\t;|"
# Titles and footers lie within so many bytes of a file's ends.
EDGE_BYTES = 100_000
Score = Callable[[list[str]], int]


def read_delimited(data: bytes, source: str, encoding: str | None, score: Score, whole: bool = True) -> Grid:
    """`score` says how many known columns a row names, which finds the delimiter."""
    data, found = as_utf8(data, source, encoding)
    if b"\0" in data:
        raise refusal("truncated", say("files.nul_bytes"), source, retry=True)
    whole = whole or len(data) <= EDGE_BYTES
    data = data if whole else data[: data.rfind(b"\n", 0, EDGE_BYTES) + 1]
    start = data[:EDGE_BYTES].decode("utf-8-sig", errors="ignore")
    present = [mark for mark in DELIMITERS if mark in start] or [","]
    delimiter = present[0] if len(present) == 1 else max(present, key=lambda m: max(map(score, _first_rows(start, m))))
    width = max(map(len, _first_rows(start, delimiter)), default=0)
    check_size(source, _count_lines(data) - 1, width)
    notes: list[Problem] = []
    if not encoding and found.startswith("gb") and looks_garbled(start):
        notes.append(Problem.of("warning", "encoding", say("files.garbled"), source))
    columns = (
        _read_even(data, delimiter, width, 0, len(data))
        or _read_around_edges(data, delimiter, width, source, score, notes)
        or _read_uneven(data, delimiter, source, score, notes)
    )
    if columns and not data[-200:].rstrip(b" \t\x1a").endswith((b"\n", b"\r")):
        notes.append(Problem.of("warning", "truncated", say("files.no_line_end"), source, len(columns[0])))
    # A long file is held once, not three times over.
    del data
    cells = []
    while columns:
        cells.append(Cells.of_text(columns.pop(0).combine_chunks()))
        release_memory()
    return Grid(source, cells, notes=notes, delimiter=delimiter, whole=whole)


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    return list(islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), HEADER_ROWS))


def _count_lines(data: bytes, start: int = 0, end: int | None = None) -> int:
    stretch = np.frombuffer(data, np.uint8)[start:end]
    # numpy counts several times faster than `bytes.count`, and piece by piece it needs little memory.
    pieces = np.split(stretch, range(PIECE, len(stretch), PIECE))
    ends = max(sum(np.count_nonzero(piece == mark) for piece in pieces) for mark in b"\n\r")
    return int(ends) + (not data.endswith((b"\n", b"\r"), start, end))


def _read_even(data: bytes, delimiter: str, width: int, start: int, end: int) -> list[pa.ChunkedArray] | None:
    """The quick way, for a stretch in which each line is one row of the full width."""
    if not width or (b'"' in data and (data.count(b'"', start, end) % 2 or f'{delimiter} "'.encode() in data)):
        return None
    names = [str(index) for index in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[start:end]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    return table.columns if table.num_rows == _count_lines(data, start, end) else None


def _read_around_edges(
    data: bytes, delimiter: str, width: int, source: str, score: Score, notes: list[Problem]
) -> list[pa.ChunkedArray] | None:
    """The quick way for all but the two ends of a long file."""
    start, end = data.find(b"\n", EDGE_BYTES) + 1, data.rfind(b"\n", 0, -EDGE_BYTES) + 1
    if not 0 < start < end or b'"' in data[:start] + data[end:]:
        return None
    middle, found = _read_even(data, delimiter, width, start, end), list[Problem]()
    try:
        edges = _read_uneven(data[:start] + data[end:], delimiter, source, score, found) if middle else []
    except InputError:
        return None  # the slow way knows the row
    if not middle or len(edges) != width:
        return None
    above = _count_lines(data, 0, start)
    notes += [replace(note, row=note.row + len(middle[0]) * (note.row > above)) for note in found if note.row]
    return [
        pa.chunked_array([*edge[:above].chunks, *inner.chunks, *edge[above:].chunks])
        for edge, inner in zip(edges, middle, strict=True)
    ]


def _read_uneven(data: bytes, delimiter: str, source: str, score: Score, notes: list[Problem]) -> list[pa.ChunkedArray]:
    rows: list[list[str]] = []
    text = data.removeprefix(codecs.BOM_UTF8).decode()
    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n)', '"', text) if '" ' in text else text
    try:
        rows.extend(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error as error:
        raise refusal(
            "truncated", say("files.open_quote", reason=str(error)), source, len(rows) + 1, retry=True
        ) from None
    check_size(source, len(rows) - 1, max(map(len, rows), default=0))
    header = max(range(min(len(rows), HEADER_ROWS)), key=lambda index: score(rows[index]), default=0)
    body = {n: row for n, row in enumerate(rows[header:], header + 1) if "".join(row).strip(SPACES)}
    if body:
        notes += _uneven_rows(body, source, ends_in_row=not text.endswith(("\n", "\r")))
    return [pa.chunked_array([pa.array(column, pa.string())]) for column in zip_longest(*rows, fillvalue="")]


def _uneven_rows(body: dict[int, list[str]], source: str, ends_in_row: bool) -> list[Problem]:
    """Rows whose cells may have slipped into the wrong columns; `body` starts with the header."""
    first, *below = islice(body.values(), STACKED_ROWS)
    stacked = [first, *takewhile(lambda row: not any(re.match(STARTS_AS_NUMBER, cell) for cell in row), below)]
    header, last = max(stacked, key=len), max(body)
    width = max(index + 1 for row in stacked for index, name in enumerate(row) if name.strip(SPACES))
    widths = Counter(len(row) for row in body.values())
    remark = len(body[last]) == 1 and re.search(r"[\s:：]", body[last][0].strip())
    if ends_in_row and len(body[last]) < width and widths[len(body[last])] == 1 and not remark:
        raise refusal(
            "truncated", say("files.ends_in_row", count=len(body[last]), width=width), source, last, retry=True
        )
    notes = []
    usual = max(len(header), widths.most_common(1)[0][0])
    for number, row in body.items():
        if 1 < len(row) < width:
            text = say("files.short_row", count=len(row), width=width)
            notes.append(Problem.of("warning", "uneven_row", text, source, number))
        elif "".join(row[len(header) :]).strip(SPACES) or len(row) > usual:
            notes.append(Problem.of("error", "uneven_row", say("files.long_row"), source, number))
    return notes
