"""From what a sheet's cells store to what their user sees, by one rule for xlsx, xls and ods."""

import re
from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.format_sections import Section
from pileline.warehouse.intake.reading.formats.number_formats import date_text, number_format
from pileline.warehouse.intake.reading.formats.rich_text import Font, seen_text
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED, SheetCells, Style
from pileline.warehouse.intake.reading.grid import Look

# A zero's format shows another number. The 1:0 of a vertical pile is none.
NOT_ZERO = re.compile(r"[-+]?[\d.]*[1-9][\d.]*(?![\d.]|\s*[:∶：/])")


def as_shown(sheet: SheetCells) -> SheetCells:
    """Changes the cells in place."""
    _show_uncalculated(sheet)
    _show_fonts(sheet)
    _show_formats(sheet)
    return sheet


def _show_uncalculated(sheet: SheetCells) -> None:
    """A script stores 0 or nothing for each formula. If one in the column has a result, it stored real ones."""
    formulas = np.flatnonzero(sheet.doubtful)
    has_result = (sheet.word_codes[formulas] > 0) | (np.abs(sheet.numbers[formulas]) > 0)
    formulas = formulas[~np.isin(sheet.columns[formulas], sheet.columns[formulas[has_result]])]
    sheet.write(formulas, pa.repeat(UNCALCULATED, len(formulas)))


def _show_fonts(sheet: SheetCells) -> None:
    rich, fonts = np.array(list(sheet.runs), np.intp), dict(enumerate(style.font for style in sheet.styles))
    seen = [seen_text(runs, fonts.get(sheet.style_codes[cell], Font())) for cell, runs in sheet.runs.items()]
    sheet.write(rich, pa.array([text for text, _ in seen], pa.string()))
    _mark(sheet, rich[[struck for _, struck in seen]], Look(struck=True))
    _mark(sheet, np.setdiff1d(_styled(sheet, lambda style: style.font.struck), rich), Look(struck=True))


def _show_formats(sheet: SheetCells) -> None:
    """A number that its format only rounds stays a number. Any other cell becomes the text that is shown."""
    for code, cells in _by_format(sheet):
        shown, is_number = number_format(code), np.isfinite(sheet.numbers[cells])
        if shown.for_text and not shown.keeps_text:
            _show_words(sheet, cells[~is_number & (sheet.word_codes[cells] > 0)], shown.for_text, code)
        numbers = cells[is_number]
        for section, has in shown.shares(sheet.numbers[numbers]):
            _show_numbers(sheet, numbers[has], section, code)


def _by_format(sheet: SheetCells) -> Iterator[tuple[str, NDArray[np.intp]]]:
    """The cells of each format that does more than round. Those with a format in doubt are refused."""
    cells = _styled(sheet, lambda style: not all(map(_only_rounds, (style.code, *style.conditional_codes))))
    cells = cells[np.argsort(sheet.style_codes[cells], kind="stable")]
    used, starts = np.unique(sheet.style_codes[cells], return_index=True)
    for index, own in zip(used, np.split(cells, starts)[1:], strict=True):
        style = sheet.styles[index]
        if rivals := [code for code in style.conditional_codes if code != style.code]:
            _refuse(sheet, own, " / ".join([style.code or "General", *rivals]))
        else:
            yield style.code, own


def _show_words(sheet: SheetCells, cells: NDArray[np.intp], section: Section, code: str) -> None:
    def shown(word: str) -> str:
        if word.startswith("#") or not word.strip():
            return word
        return word.join(section.literals) if section.form == "text" else section.before or f"#ERROR {code}"

    words = sheet.words.take(sheet.word_codes[cells]).to_pylist()
    sheet.write(cells, pa.array(map(shown, words), pa.string()))


def _show_numbers(sheet: SheetCells, cells: NDArray[np.intp], section: Section, code: str) -> None:
    sizes = np.abs(sheet.numbers[cells])
    if section.form == "date":
        _write_each(sheet, cells, sheet.numbers[cells], lambda days: date_text(days, sheet.from_1904))
    elif section.form == "unknown" or (section.form == "words" and not re.search(r"\w", section.before)):
        _refuse(sheet, cells[sizes > 0], code)
    elif section.only_rounds:
        sheet.numbers[cells] = (-sizes if section.before == "-" else sizes) + 0.0
        if section.form != "number":
            _mark(sheet, cells[sizes < 1], Look(fraction=True))
        if section.form == "improper":
            _refuse(sheet, cells[sizes >= 1], code)
    else:
        text_of = section.text_of if section.places else lambda _: section.before
        if not NOT_ZERO.match(zero := text_of(0)):
            _mark(sheet, cells[sizes == 0], Look(zero=zero))
            cells, sizes = cells[sizes > 0], sizes[sizes > 0]
        _write_each(sheet, cells, sizes, text_of)


def _write_each(
    sheet: SheetCells, cells: NDArray[np.intp], values: NDArray[np.float64], text: Callable[[float], str]
) -> None:
    distinct, places = np.unique(values, return_inverse=True)
    sheet.write(cells, pa.array(map(text, distinct.tolist()), pa.string()).take(places))


def _styled(sheet: SheetCells, wanted: Callable[[Style], object]) -> NDArray[np.intp]:
    has = np.array([bool(wanted(style)) for style in sheet.styles] + [False])
    return np.flatnonzero(has.take(sheet.style_codes, mode="clip") if has.any() else ())


def _mark(sheet: SheetCells, cells: NDArray[np.intp], look: Look) -> None:
    if len(cells):
        sheet.looks.setdefault(look, np.zeros(len(sheet.rows), bool))[cells] = True


def _refuse(sheet: SheetCells, cells: NDArray[np.intp], code: str) -> None:
    _mark(sheet, cells, Look(unread_format=code))


def _only_rounds(code: str) -> bool:
    return number_format(code).keeps_numbers and number_format(code).keeps_text
