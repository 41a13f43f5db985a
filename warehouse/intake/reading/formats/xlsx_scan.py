"""The cells of an xlsx sheet's XML, such as `<c r="B7" s="2" t="s"><v>15</v></c>`.

No library gives values and formats together at a useful speed. So a sheet in the form that every common program
writes is cut up at its `<` signs, many cells at a time. Any other goes through an XML parser, with the same result.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.rich_text import Run
from pileline.warehouse.intake.reading.formats.xlsx_styles import TRUE, is_rich, runs_of, text_of

BLOCK_BYTES = 1 << 21
CELLS_PER_BLOCK = 50_000
ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*["']([^"']*)["']""")
HIDDEN_ROW = re.compile(rb"""<row r="(\d+)"[^>]*? (?:hidden=["'](?:1|true)|ht=["']0)["']""")
ARRAY_FORMULA = re.compile(rb"""<f (?=[^>]*t=["']array)[^>]*ref=["']([^"']+)""")


class UnusualXmlError(Exception):
    """The sheet needs the XML parser."""


@dataclass(frozen=True)
class Block:
    """Some whole rows. The arrays have one entry for each cell."""

    rows: NDArray[np.int32]
    columns: NDArray[np.int32]
    kinds: NDArray[np.int32]  # its place in `attributes`
    attributes: list[dict[str, str]]
    values: pa.Array  # as text; empty where there is none
    formulas: NDArray[np.bool_]
    hidden_rows: list[int]
    array_ranges: list[str]  # only the first cell of an array formula holds it
    runs: dict[int, list[Run]] = field(default_factory=dict)  # of the cells with rich text


def place_of(address: str) -> tuple[int, int]:
    """The row and column of `B7`, from 0."""
    letters = address.replace("$", "").rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))
    return int(address.replace("$", "")[len(letters) :]) - 1, column - 1


def scanned_blocks(xml: IO[bytes]) -> Iterator[Block | ElementTree.Element]:
    """The blocks, and last the sheet without its cells, which holds its columns and merges."""
    start, found, rest = xml.read(BLOCK_BYTES).partition(b"<sheetData>")
    if not found or re.search(rb"""encoding=["'](?!utf-8)""", start, re.IGNORECASE):
        raise UnusualXmlError
    while True:
        more = xml.read(BLOCK_BYTES)
        end = rest.rfind(b"</row>")
        if end >= 0:
            yield _scan(rest[: end + len(b"</row>")])
            rest = rest[end + len(b"</row>") :]
        if not more:
            break
        rest += more
    yield ElementTree.fromstring(start + found + rest)


def _scan(xml: bytes) -> Block:
    data = np.frombuffer(xml + bytes(16), np.uint8)
    signs = np.flatnonzero(data == ord("<")).astype(np.int32)
    opening = np.flatnonzero(data[signs + 1] != ord("/"))
    # Where each opening tag starts, where the next tag does, and the first letter of its name.
    starts, ends = signs[opening], signs[opening + 1]
    letters = data[starts + 1]
    is_row, is_cell, is_formula, is_inline = (letters == ord(letter) for letter in "rcfi")
    is_value = (letters == ord("v")) | (letters == ord("t"))
    row_starts, cell_starts = starts[is_row], starts[is_cell]
    owners = np.cumsum(is_cell, dtype=np.int32) - 1
    valued = owners[is_value]
    _require((is_row | is_cell | is_value | is_formula | is_inline).all() and (valued[1:] > valued[:-1]).all())
    _require(_start_with(data, row_starts, b'<row r="') and _start_with(data, cell_starts, b'<c r="'))

    row_numbers, row_digits = _numerals(data, row_starts + len(b'<row r="'), "0", "9", base=10)
    cells_per_row = np.diff(np.searchsorted(cell_starts, row_starts), append=len(cell_starts))
    addresses = cell_starts + len(b'<c r="')
    columns, column_letters = _numerals(data, addresses, "A", "Z", base=26)
    address_ends = addresses + column_letters + np.repeat(row_digits, cells_per_row)
    _require(_start_with(data, address_ends, b'"'))
    attributes = _slices(xml, address_ends + 1, ends[is_cell]).dictionary_encode()

    value_starts, value_ends = ends[is_cell], ends[is_cell]
    value_starts[valued], value_ends[valued] = starts[is_value] + len(b"<v>"), ends[is_value]
    for cell in valued[data[value_starts[valued] - 1] != ord(">")].tolist():
        value_starts[cell] = xml.index(b">", value_starts[cell] - 1) + 1
    values = _slices(xml, value_starts, value_ends)
    if b"&" in xml:
        encoded = values.dictionary_encode()
        values = pa.array(map(html.unescape, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)
    formulas = np.zeros(len(cell_starts), dtype=bool)
    formulas[owners[is_formula]] = True
    return Block(
        np.repeat(row_numbers - 1, cells_per_row),
        columns - 1,
        attributes.indices.to_numpy(),
        [dict(ATTRIBUTE.findall(text)) for text in attributes.dictionary.to_pylist()],
        values,
        formulas,
        [int(row) - 1 for row in HIDDEN_ROW.findall(xml)] if b"h" in xml else [],
        [cells.decode() for cells in ARRAY_FORMULA.findall(xml)] if formulas.any() else [],
    )


def _require(condition: bool | np.bool_) -> None:
    if not condition:
        raise UnusualXmlError


def _start_with(data: NDArray[np.uint8], starts: NDArray[np.int32], text: bytes) -> bool:
    windows = np.ndarray(len(data) - len(text), f"S{len(text)}", data, strides=(1,))
    return windows[starts].tobytes() == text * len(starts)


def _numerals(
    data: NDArray[np.uint8], starts: NDArray[np.int32], first: str, last: str, base: int
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The value and the length of the row number or column letters at each start. A is 1."""
    values, lengths = np.zeros_like(starts), np.zeros_like(starts)
    while True:
        signs = data[starts + lengths]
        going = (signs >= ord(first)) & (signs <= ord(last))
        if not going.any():
            return values, lengths
        values = np.where(going, values * base + signs - ord(first) + first.isalpha(), values)
        lengths += going


def _slices(xml: bytes, starts: NDArray[np.int32], ends: NDArray[np.int32]) -> pa.Array:
    """Each `xml[start:end]`: the XML is cut at all these places, and every other piece is kept."""
    cuts = np.append(np.column_stack([starts, ends]), np.int32(len(xml)))
    pieces = pa.Array.from_buffers(pa.string(), len(cuts) - 1, [None, pa.py_buffer(cuts), pa.py_buffer(xml)])
    return pieces.take(np.arange(0, len(pieces), 2, dtype=np.int32))


def parsed_blocks(xml: IO[bytes]) -> Iterator[Block | ElementTree.Element]:
    """As `scanned_blocks`, for any well-formed sheet."""
    rows: list[tuple[int, ElementTree.Element]] = []
    number = count = 0
    for _, element in ElementTree.iterparse(xml):
        if element.tag.rpartition("}")[2] == "row":
            number = int(element.get("r", number + 1))
            rows.append((number - 1, element))
            count += len(element)
            if count > CELLS_PER_BLOCK:
                yield _parse(rows)
                rows, count = [], 0
    yield _parse(rows)
    yield element


def _parse(rows: list[tuple[int, ElementTree.Element]]) -> Block:
    kinds: dict[tuple[str, str], int] = {}
    numbers, values, hidden, ranges = [], list[str](), [], []
    runs: dict[int, list[Run]] = {}
    for number, row in rows:
        if row.get("hidden") in TRUE or row.get("ht") == "0":
            hidden.append(number)
        column = -1
        for cell in row.iterfind("{*}c"):
            column = place_of(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            formula, inline = cell.find("{*}f"), cell.find("{*}is")
            if formula is not None and formula.get("t") == "array":
                ranges.append(formula.attrib["ref"])
            kind = kinds.setdefault((cell.get("t", "n"), cell.get("s", "0")), len(kinds))
            if inline is not None and is_rich(inline):
                runs[len(values)] = runs_of(inline)
            numbers.append((number, column, kind, formula is not None))
            values.append(cell.findtext("{*}v", "") if inline is None else text_of(inline))
        row.clear()
    places, columns, codes, formulas = np.array(numbers, np.int32).reshape(-1, 4).T
    attributes = [{"t": kind, "s": style} for kind, style in kinds]
    texts = pa.array(values, pa.string())
    return Block(places, columns, codes, attributes, texts, formulas > 0, hidden, ranges, runs)
