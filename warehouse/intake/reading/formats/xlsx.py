"""Excel workbooks since 2007."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.rich_text import Run
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED, SheetCells, Style
from pileline.warehouse.intake.reading.formats.xlsx_scan import (
    Block,
    UnusualXmlError,
    parsed_blocks,
    place_of,
    scanned_blocks,
)
from pileline.warehouse.intake.reading.formats.xlsx_styles import (
    TRUE,
    cell_styles,
    conditional_codes,
    is_rich,
    runs_of,
    text_of,
)
from pileline.warehouse.intake.reading.grid import Merge
from pileline.warehouse.schema import limits

ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")


class Xlsx:
    def __init__(self, package: zipfile.ZipFile) -> None:
        self.package = package
        self.parts = {name.replace("\\", "/").lower(): name for name in package.namelist()}
        self.book_part = next(iter(self._linked("", "officeDocument").values()), "xl/workbook.xml")
        book = ElementTree.fromstring(package.read(self.parts[self.book_part]))
        targets = self._linked(self.book_part)
        sheets = {sheet.attrib["name"]: sheet for sheet in book.iterfind("{*}sheets/{*}sheet")}
        self.paths = {name: targets.get(v) for name, s in sheets.items() for k, v in s.items() if k.endswith("}id")}
        self.hidden = {name: sheet.get("state", "visible") != "visible" for name, sheet in sheets.items()}
        self.from_1904 = any(found.get("date1904") in TRUE for found in book.iterfind("{*}workbookPr"))
        self.asks_to_be_calculated = any(found.get("fullCalcOnLoad") in TRUE for found in book.iterfind("{*}calcPr"))
        self.holds_results = any(
            found.get("name") == "pileline" and "".join(found.itertext()) == "results"
            for found in self._xml("docprops/custom.xml")
        )

    def cells(self, sheet: str, whole: bool) -> SheetCells:
        path = self.parts[str(self.paths[sheet])]
        try:
            with self.package.open(path) as xml:
                cells = self._cells(scanned_blocks(xml), whole)
        except UnusualXmlError:
            with self.package.open(path) as xml:
                cells = self._cells(parsed_blocks(xml), whole)
        cells.comments = self._comments(str(self.paths[sheet]))
        return cells

    def _comments(self, sheet_part: str) -> dict[tuple[int, int], str]:
        """Excel also stores each of its newer, threaded comments as one of these."""
        return {
            place_of(comment.attrib["ref"].partition(":")[0]): "".join(map(text_of, comment.iterfind("{*}text")))
            for part in self._linked(sheet_part, "comments").values()
            for comment in self._xml(part).iterfind("{*}commentList/*")
        }

    def _linked(self, part: str, kind: str = "") -> dict[str | None, str]:
        """The parts of this kind that a part links to, by the links' ids. Their paths are only a habit."""
        folder, name = posixpath.split(part)
        links = self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {link.get("Id"): _target(folder, link) for link in links if link.get("Type", "").endswith(kind)}

    def _part_of_book(self, kind: str) -> ElementTree.Element:
        return self._xml(next(iter(self._linked(self.book_part, f"/{kind}").values()), f"xl/{kind.lower()}.xml"))

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.package.read(self.parts[part]) if part in self.parts else b"<none/>")

    @cached_property
    def _strings(self) -> tuple[pa.Array, dict[int, list[Run]]]:
        """The shared strings after an empty one, and the runs of those that are rich text."""
        strings = self._part_of_book("sharedStrings").findall("{*}si")
        runs = {
            code: [Run(_unescaped(text), font) for text, font in runs_of(string)]
            for code, string in enumerate(strings, 1)
            if is_rich(string)
        }
        return pa.array(["", *(_unescaped(text_of(string)) for string in strings)], pa.string()), runs

    @cached_property
    def _styles(self) -> tuple[list[Style], dict[str, str]]:
        styles = self._part_of_book("styles")
        return cell_styles(styles), conditional_codes(styles)

    def _cells(self, pieces: Iterator[Block | ElementTree.Element], whole: bool) -> SheetCells:
        blocks: list[Block] = []
        frame = None
        for piece in pieces:
            if not isinstance(piece, Block):
                frame = piece
            elif blocks and not whole:
                break
            else:
                blocks.append(piece)
        cells = self._typed(blocks) if blocks else SheetCells.of([], [])
        cells.from_1904, cells.whole = self.from_1904, frame is not None
        cells.hidden_rows = [row for block in blocks for row in block.hidden_rows]
        if frame is not None:
            cells.merges = [_range(merge.attrib["ref"]) for merge in frame.iterfind("{*}mergeCells/*")]
            cells.hidden_columns = [
                index
                for run in frame.iterfind("{*}cols/*")
                if run.get("hidden") in TRUE or run.get("width") == "0"
                for index in range(int(run.attrib["min"]) - 1, min(int(run.attrib["max"]), limits.COLUMNS))
            ]
            for rules in frame.iterfind("{*}conditionalFormatting"):
                if codes := tuple(filter(None, (self._styles[1].get(rule.get("dxfId", "")) for rule in rules))):
                    cells.add_conditional_codes(list(map(_range, rules.attrib["sqref"].split())), codes)
        return cells

    def _typed(self, blocks: list[Block]) -> SheetCells:
        def of_type(*names: str) -> NDArray[np.bool_]:
            return np.concatenate(
                [np.array([a.get("t", "n") in names for a in b.attributes], bool)[b.kinds] for b in blocks]
            )

        values = pa.concat_arrays([block.values for block in blocks])
        stored = pc.binary_length(values).to_numpy() > 0
        is_shared, is_number = of_type("s") & stored, of_type("n") & stored
        numbers = np.full(len(values), np.nan)
        numbers[is_shared | is_number] = _floats(values.filter(is_shared | is_number))
        strings, shared_runs = self._strings
        codes = np.where(is_shared, numbers + 1, 0).astype(np.int32)
        numbers[is_shared] = np.nan
        styles = np.concatenate(
            [np.array([int(a.get("s", 0)) for a in b.attributes], np.int32)[b.kinds] for b in blocks]
        )
        rows, columns = np.concatenate([b.rows for b in blocks]), np.concatenate([b.columns for b in blocks])
        formulas = np.concatenate([block.formulas for block in blocks])
        for top, bottom, left, right in (_range(cells) for b in blocks for cells in b.array_ranges if ":" in cells):
            within = slice(*np.searchsorted(rows, [top, bottom + 1]))
            formulas[within] |= (columns[within] >= left) & (columns[within] <= right)
        doubtful = formulas & self.asks_to_be_calculated
        cells = SheetCells(rows, columns, numbers, codes, strings, styles, self._styles[0] or [Style()], doubtful)
        if shared_runs:
            rich = np.flatnonzero(np.isin(codes, list(shared_runs)))
            cells.runs = {cell: shared_runs[codes[cell]] for cell in rich.tolist()}
        starts = np.cumsum([0, *(len(block.rows) for block in blocks)]).tolist()
        cells.runs |= {
            start + cell: runs for start, b in zip(starts, blocks, strict=False) for cell, runs in b.runs.items()
        }

        texts = np.flatnonzero(stored & ~is_shared & ~np.isfinite(numbers))
        written = values.take(texts)
        written.validate(full=True)
        cells.write(
            texts, pc.if_else(of_type("b")[texts], pc.if_else(pc.equal(written, "0"), "False", "True"), written)
        )
        lacking = np.flatnonzero(formulas & ~stored)
        lacking = lacking[~of_type("str")[lacking]]
        cells.write(lacking, pa.repeat(UNCALCULATED, len(lacking)))
        doubtful[lacking] = False
        return cells


def _target(folder: str, link: ElementTree.Element) -> str:
    return posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"].replace("\\", "/"))).lstrip("/").lower()


def _floats(texts: pa.Array) -> NDArray[np.float64]:
    try:
        return texts.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return np.array([float(text) if text.strip() else np.nan for text in texts.to_pylist()])


def _unescaped(text: str) -> str:
    return ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), text)


def _range(addresses: str) -> Merge:
    (top, left), (bottom, right) = place_of(addresses.partition(":")[0]), place_of(addresses.rpartition(":")[2])
    return Merge(top, bottom, left, right)
