"""Excel workbooks up to 2003."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from pileline.warehouse.intake.reading.formats.number_formats import BUILT_IN
from pileline.warehouse.intake.reading.formats.rich_text import Font, Run
from pileline.warehouse.intake.reading.formats.sheet_cells import Cell, SheetCells, Style
from pileline.warehouse.intake.reading.grid import Merge

# The kinds of record that xlrd passes over.
FORMULA, END, CALCULATED_BY = 0x0006, 0x000A, 0x01C1
CALCULATE_ON_LOAD = 0x02
LEVELS = {1: 1, 2: -1}


class Xls:
    holds_results = False

    def __init__(self, data: bytes) -> None:
        self.data = data
        book = self._open()
        self.hidden = {name: state != 0 for name, state in zip(book.sheet_names(), book._sheet_visibility, strict=True)}

    def _open(self) -> Any:
        """Anew for each sheet, so that sheets can be read side by side."""
        return xlrd.open_workbook(
            file_contents=self.data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )

    def cells(self, name: str, whole: bool) -> SheetCells:
        book = self._open()
        sheet = book.sheet_by_name(name)
        codes = BUILT_IN | {key: code.format_str for key, code in book.format_map.items() if code.format_str}
        fonts = [Font(bool(font.struck_out), LEVELS.get(font.escapement, 0)) for font in book.font_list]
        styles = [Style(codes.get(style.format_key, ""), fonts[style.font_index]) for style in book.xf_list]
        runs = {
            place: _runs(sheet.cell_value(*place), starts, fonts)
            for place, starts in sheet.rich_text_runlist_map.items()
        }
        doubtful = set(_doubtful_formulas(book, sheet))
        listed = [
            Cell(row, column, _value(cell), cell.xf_index, (row, column) in doubtful, runs.get((row, column), ()))
            for row, found in enumerate(sheet.get_rows())
            for column, cell in enumerate(found)
        ]
        cells = SheetCells.of(listed, styles)
        cells.from_1904 = book.datemode == 1
        cells.merges = [Merge(top, bottom - 1, left, right - 1) for top, bottom, left, right in sheet.merged_cells]
        cells.hidden_rows = [row for row, about in sheet.rowinfo_map.items() if about.hidden]
        cells.hidden_columns = [column for column, about in sheet.colinfo_map.items() if about.hidden]
        cells.comments = {place: note.text for place, note in sheet.cell_note_map.items()}
        return cells


def _value(cell: Any) -> float | str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _runs(text: str, starts: list[tuple[int, int]], fonts: list[Font]) -> list[Run]:
    """`starts` has each run's place, in UTF-16, and its font."""
    units, places = text.encode("utf-16-le"), [0, *(2 * place for place, _ in starts), None]
    own = [None, *(fonts[font] if font < len(fonts) else None for _, font in starts)]
    return [Run(units[places[n] : places[n + 1]].decode("utf-16-le", "replace"), font) for n, font in enumerate(own)]


def _doubtful_formulas(book: Any, sheet: Any) -> Iterator[tuple[int, int]]:
    """In a file that no spreadsheet program has calculated: those that hold nothing, or ask to be calculated."""
    if book.biff_version < 80 or any(kind == CALCULATED_BY for kind, _ in _records(book.mem, book.base)):
        return
    for kind, start in _records(book.mem, book._sh_abs_posn[sheet.number]):
        if kind == FORMULA:
            row, column, flags = struct.unpack_from("<HH10xH", book.mem, start)
            if flags & CALCULATE_ON_LOAD or sheet.cell_value(row, column) == "":
                yield row, column


def _records(stream: bytes, position: int) -> Iterator[tuple[int, int]]:
    """The kind of each record of a sheet or of the workbook's own part, and where its content starts."""
    kind = None
    while kind != END:
        kind, size = struct.unpack_from("<HH", stream, position)
        yield kind, position + 4
        position += 4 + size
