"""One column's cells to typed values. A bad cell becomes a null and a problem."""

import re

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import near_names
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.grid import Cells
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.numbers import DASH, DecimalStyle, bare_number, parse_numbers
from pileline.warehouse.intake.reading.text import as_id, plain, squashed
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.vocabulary import FILLER, FLAG_WORDS, FLAGS

WARNINGS_PER_COLUMN = 100
LONGEST_ID = 200
EXCEL_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|ERROR)")
# As a spreadsheet stores a date or a time, and as it saves one in a CSV file.
MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
DATE = re.compile(
    rf"(19|20)\d\d[-/][01]?\d[-/][0-3]?\d([ T][\d:.Z]+)?|\d\d?/\d\d?/(19|20)\d\d|(\d+年)?\d\d?月(\d\d?日)?"
    rf"|\d\d?-{MONTH}(-\d+)?|{MONTH}-\d+|\d\d?:\d\d:\d\d"
)
CHAINAGE = re.compile(r"(?:[^+]*?k)?\s*(\d+)\s*\+\s*(\d{1,3}(?:[.,]\d+)?)")


def report_blanks(given: Given, column: Column, blank: NDArray[np.bool_]) -> None:
    text = say(
        "reading.blank_load"
        if column.is_load
        else "reading.blank_or_zero"
        if column.zero_if_absent
        else "reading.blank"
    )
    for index in np.flatnonzero(blank):
        given.report("error", "blank", index, column.name, text)


def numbers_of(given: Given, cells: Cells, heading: Heading, style: DecimalStyle) -> tuple[pa.Array, NDArray[np.bool_]]:
    """The values, and which cells are blank."""
    column = heading.column
    values, faults = parse_numbers(cells, heading, style)
    blank = np.isnan(values)
    for index, fault in faults.items():
        given.report("error", "not_a_number", index, column.name, fault)
        blank[index] = False

    def outside(key: str, index: int, limits: tuple[float, float], more: int = 0) -> Text:
        others = say("reading.as_are_more", count=more) if more else ""
        return say(key, value=f"{values[index]:g} {column.unit}".strip(), low=limits[0], high=limits[1], more=others)

    impossible = (values < column.bounds[0]) | (values > column.bounds[1])
    for index in np.flatnonzero(impossible).tolist():
        given.report("error", "out_of_range", index, column.name, outside("reading.impossible", index, column.bounds))
    if column.kind == "integer":
        fractional = ~impossible & (values % 1 > 0)
        for index in np.flatnonzero(fractional).tolist():
            given.report("error", "not_a_number", index, column.name, say("reading.not_whole", value=values[index]))
        impossible |= fractional
    odd = np.flatnonzero(((values < column.usual[0]) | (values > column.usual[1])) & (values != 0) & ~impossible)
    for count, index in enumerate(odd[:WARNINGS_PER_COLUMN].tolist(), 1):
        more = len(odd) - count if count == WARNINGS_PER_COLUMN else 0
        given.report("warning", "unusual", index, column.name, outside("reading.unusual", index, column.usual, more))
    if column.ratio_alias:
        _report_slopes(given, column, values)
    return pa.array(values, mask=np.isnan(values) | impossible), blank


def _report_slopes(given: Given, column: Column, angles: NDArray[np.float64]) -> None:
    """`=1/8` leaves 0.125 in the cell, with no format to tell that it is a slope."""
    battered = np.flatnonzero(np.abs(angles) > 1e-6)
    runs = 1 / np.abs(angles[battered])
    if len(runs) and ((runs > 2.9) & (runs < 21) & np.isclose(runs, runs.round(), rtol=0.01)).all():
        text = say("reading.slope_as_angle", value=angles[battered[0]], run=round(runs[0]))
        given.report("warning", "unusual", battered[0], column.name, text)


def words_of(given: Given, cells: Cells, column: Column, fill_down: bool) -> tuple[pa.Array, NDArray[np.bool_]]:
    """The values, and which cells are blank."""
    words, codes = cells.distinct_text()
    # A program wrote the whole column of ids as floats. A pile type 1.0 is more likely named for its size.
    if column.kind == "id" and column.name != "pile_type" and all(re.fullmatch(r"(\d+\.0)?", word) for word in words):
        words = [word.removesuffix(".0") for word in words]
    options = column.choices or (FLAGS if column.kind == "flag" else {})
    choices = {squashed(word): value for value, aliases in options.items() for word in [value, *aliases.split()]}
    choices |= _answers_in_words(column) if column.kind == "flag" else {}
    if not (column.required or column.once_per_block or column.name == "bridge"):
        words = ["" if DASH.fullmatch(plain(word)) and not choices.get(squashed(word)) else word for word in words]
    values: list[str | None] = []
    faults = {}
    for code, word in enumerate(words):
        value = _chosen(word, choices) if choices else as_id(word) if column.kind == "id" else word
        if word == UNCALCULATED and (column.kind != "text" or column.name == "combination"):
            faults[code] = say("reading.uncalculated")
        elif word and choices and not value:
            known = listed(f"{name} ({(aliases or name).split()[0]})" for name, aliases in options.items())
            faults[code] = say(
                "reading.unknown_value", word=word[:60], hint=near_names(plain(word), options), known=known
            )
        elif column.kind == "id" and (EXCEL_ERROR.match(word) or len(word) > LONGEST_ID or "\n" in word):
            faults[code] = say("reading.no_id", word=repr(word[:60]), longest=LONGEST_ID)
        values.append(None if code in faults else value or None)
    for index in np.flatnonzero(np.isin(codes, list(faults))):
        given.report("error", "unknown_value", index, column.name, faults[codes[index]])
    dates = [code for code, word in enumerate(words) if column.kind == "id" and DATE.fullmatch(word)]
    for code in dates[:WARNINGS_PER_COLUMN]:
        given.report(
            "warning", "date_as_id", np.argmax(codes == code), column.name, say("reading.date_as_id", word=words[code])
        )
    written = np.array(list(map(bool, words)), dtype=bool)[codes]
    if fill_down and column.once_per_block and _written_once_per_block(written, codes):
        above = np.maximum.accumulate(np.where(written, np.arange(len(codes)), 0))
        codes, written = codes[above], written[above]
    return pa.array(values, pa.string()).take(codes), ~written


def _answers_in_words(column: Column) -> dict[str, str]:
    """Under 透水, a cell may say 透水 or 不透水."""
    yes, no = FLAG_WORDS.get(column.name, ("", ""))
    denials = [denial + column.chinese for denial in "不非无"]
    return dict.fromkeys([column.chinese, *yes.split()], "true") | dict.fromkeys([*denials, *no.split()], "false")


def _chosen(word: str, choices: dict[str, str]) -> str | None:
    return choices.get(squashed(word)) or choices.get(re.sub(FILLER, "", squashed(word)))


def _written_once_per_block(written: NDArray[np.bool_], codes: NDArray[np.intp]) -> bool:
    """Whether a blank means "the same as above": blanks are common, and no id stands twice running."""
    return 4 * (~written).sum() >= len(written) > 0 and not (written[1:] & (codes[1:] == codes[:-1])).any()


def chainages(given: Given, metres_per_unit: float, style: DecimalStyle) -> pa.Array:
    metres: list[float | None] = []
    for index, text in enumerate(given.columns["chainage"].to_pylist()):
        word = plain(text or "")
        if found := CHAINAGE.fullmatch(word):
            metres.append(1000 * int(found[1]) + float(found[2].replace(",", ".")))
        elif (number := bare_number(word, style)) is not None:
            metres.append(number * metres_per_unit)
        else:
            metres.append(None)
            if text:
                given.report("warning", "chainage", index, "chainage", say("reading.chainage", word=text))
    return pa.array(metres, pa.float64())
