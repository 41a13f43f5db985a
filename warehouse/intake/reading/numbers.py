"""Numbers as people type them. The decimal mark is settled for a whole table, and never guessed."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pileline.catalogue import Text, say
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED
from pileline.warehouse.intake.reading.grid import Cells
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema.units import Factor, factor_of

EXPONENT = r"(?:e[-+]?\d+)?"
STYLES = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}([{group} '’])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?|[{mark}]\d+){EXPONENT}",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
# Cells that only one style can read.
ONLY = {
    ".": r"\.(\d{0,2}|\d{4,})([eE].*)?$|^[-+]?(0|\d{4,})?\.\d+$|,.*\.|,.*,",
    ",": r",(\d{0,2}|\d{4,})([eE].*)?$|^[-+]?(0|\d{4,})?,\d+$|\..*,|\..*\.",
}
RATIO = re.compile(r"([-+]?)\s*1\s*[:∶/]\s*([-+]?)([\d.,]+)")
FRACTION = re.compile(r"(\d\d?)\s*[/⁄]\s*([1-9]\d?)")
# As drawings write a diameter and a count: Φ22, 18根.
DIAMETER_SIGN, COUNT_WORD = re.compile(r"^[φфø⌀∅d]\s*(?=\d)"), re.compile(r"(?<=\d)\s*根$")
WITH_UNIT = re.compile(r"([-+]?[\d.,]+)\s*([^\d\s.,].*)")
BRACKETED = re.compile(r"^[(\[]\s*(.*?)\s*[)\]]$")
DASH = re.compile(r"[-/\\—–―−~]{1,3}|无")
# Where a raised or lowered digit meets a plain one: 10⁴ must not become 104.
RAISED = re.compile(r"(?<=[\d.])\s*(?=[⁰¹²³⁴-⁹₀-₉])|(?<=[⁰¹²³⁴-⁹₀-₉])(?=\d)")
# What Excel makes of 1:8 and of 1/8.
TIME_OR_DATE = re.compile(r"\d:\d\d:\d\d|^\d{4}[-/]\d+[-/]\d+$|月.*日")


@dataclass(frozen=True)
class DecimalStyle:
    mark: str = "."
    # The marks that, in `1,234` or `1.234`, could be decimal or could separate thousands.
    doubtful: str = ","


def decimal_style(columns: Iterable[Cells], stated: str | None, semicolons: bool = False) -> DecimalStyle:
    if stated:
        return DecimalStyle(stated, doubtful="")
    texts = [cells.text for cells in columns]
    if not semicolons and not any(_may_hold_comma(text) for text in texts):
        return DecimalStyle()
    numeric = [text.filter(pc.match_substring_regex(text, r"^[-+−]?[\d.,' ]+([eE][-+]?\d+)?$")) for text in texts]
    votes = {
        mark: sum(pc.match_substring_regex(text, pattern).true_count for text in numeric)
        for mark, pattern in ONLY.items()
    }
    if semicolons and not any(votes.values()):
        # Semicolons come from systems on which the point marks thousands.
        return DecimalStyle(doubtful=".,")
    if votes[","] <= votes["."]:
        return DecimalStyle(".", doubtful="," if votes[","] or not votes["."] else "")
    return DecimalStyle(",", doubtful="." if votes["."] else "")


def _may_hold_comma(text: pa.Array) -> bool:
    data = text.buffers()[2]
    return (
        data is not None and ord(",") in np.frombuffer(data, np.uint8) and pc.match_substring(text, ",").true_count > 0
    )


def parse_numbers(cells: Cells, heading: Heading, style: DecimalStyle) -> tuple[NDArray[np.float64], dict[int, Text]]:
    """The values in the standard unit, NaN where blank, a dash or bad, and what is wrong with each bad row."""
    values, written = cells.numbers.copy(), cells.has_text
    text = cells.text if written.all() else cells.text.filter(written)
    faults: dict[int, Text] = {}
    converted = np.zeros(len(values), dtype=bool)
    if (quick := _plain_numbers(text, style)) is not None:
        values[written] = quick
    else:
        encoded = text.dictionary_encode()
        codes, rows = encoded.indices.to_numpy(), np.flatnonzero(written)
        parsed = [_parse(word, heading, style) for word in encoded.dictionary.to_pylist()]
        values[rows] = np.array([value for value, _, _ in parsed])[codes]
        converted[rows] = np.array([done for _, done, _ in parsed])[codes]
        faults = {int(row): fault for row, code in zip(rows, codes, strict=True) if (fault := parsed[code][2])}
    for look, has in cells.looks.items():
        shown = has & ~written & (np.abs(values) > 0)
        if look.unread_format:
            values[shown] = np.nan
            fault = say("reading.misleading_format", code=look.unread_format)
            faults |= dict.fromkeys(np.flatnonzero(shown).tolist(), fault)
        elif look.fraction and heading.column.ratio_alias:
            values[shown], converted[shown] = _angle(values[shown]), True
    bare = ~converted & (np.abs(values) > 0)
    if heading.is_ratio:
        values[bare] = _angle(1 / values[bare])
    elif heading.ratio_only and not heading.unit:
        faults |= dict.fromkeys(np.flatnonzero(bare).tolist(), say("reading.write_as_ratio"))
        values[bare] = np.nan
    elif (factor := heading.factor or 1) != 1:
        values[bare] = _scaled(values[bare], factor)
    values *= heading.sign
    values += 0.0  # no negative zero
    return values, faults


def _angle(slope: Any) -> Any:
    return np.degrees(np.arctan(slope))


def _scaled(values: Any, factor: Factor) -> Any:
    """Dividing keeps 1250 mm exactly 1.25 m."""
    times, over = (factor, 1) if isinstance(factor, float) else factor.as_integer_ratio()
    return np.clip(values, -1e100, 1e100) * times / over


def _plain_numbers(text: pa.Array, style: DecimalStyle) -> NDArray[np.float64] | None:
    if (style.mark == "," or "." in style.doubtful) and pc.match_substring(text, ".").true_count:
        return None
    if style.mark == ",":
        text = pc.replace_substring(text, ",", ".")
    try:
        values = text.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    return values if np.isfinite(values).all() else None


def _parse(word: str, heading: Heading, style: DecimalStyle) -> tuple[float, bool, Text | None]:
    """(value, whether it is already in the standard unit, fault)."""
    if DASH.fullmatch(plain(word)):
        return math.nan, False, None
    text = re.sub(r"^[−–]", "-", plain(RAISED.sub("^", word)).removeprefix("'")).replace("e−", "e-")
    is_batter = bool(heading.column.ratio_alias)
    is_share = not heading.column.suffix and heading.column.bounds[1] <= 1
    if "diameter" in heading.column.name or heading.column.kind == "integer":
        text = (COUNT_WORD if heading.column.kind == "integer" else DIAMETER_SIGN).sub("", text)
    if is_share and (fraction := FRACTION.fullmatch(text)):
        return int(fraction[1]) / int(fraction[2]), True, None
    if with_unit := WITH_UNIT.fullmatch(text):
        value, _, fault = _parse(with_unit[1], heading, style)
        if factor := factor_of(BRACKETED.sub(r"\1", with_unit[2]), heading.column.suffix):
            return _scaled(value, factor), True, fault
        if is_batter and with_unit[2] == "%":
            return _angle(value / 100), True, fault
    if is_batter and (ratio := RATIO.fullmatch(text)):
        run, _, fault = _parse(ratio[3], heading, style)
        if not fault and run > 0:
            return _angle(1 / run) * (-1 if "-" in ratio[1] + ratio[2] else 1), True, None
    other = "," if style.mark == "." else "."
    if STYLES[style.mark].fullmatch(text):
        if any(mark in text for mark in style.doubtful) and STYLES[other].fullmatch(text):
            return math.nan, False, say("reading.doubtful_mark", word=word)
        if math.isfinite(value := _value(text, style.mark)):
            return value, False, None
    elif STYLES[other].fullmatch(text):
        return math.nan, False, say("reading.other_mark", word=word, mark=style.mark)
    if word == UNCALCULATED:
        return math.nan, False, say("reading.uncalculated")
    if is_batter and TIME_OR_DATE.search(text):
        return math.nan, False, say("reading.ratio_became_time", word=word)
    if is_share and TIME_OR_DATE.search(text):
        return math.nan, False, say("reading.fraction_became_date", word=word)
    return math.nan, False, say("reading.not_a_number", word=word[:60])


def bare_number(text: str, style: DecimalStyle) -> float | None:
    """A number among words, such as a chainage. The table's mark only decides where both could read it."""
    marks = [mark for mark, pattern in STYLES.items() if pattern.fullmatch(text)]
    if not marks or (len(marks) > 1 and any(mark in text for mark in style.doubtful)):
        return None
    value = _value(text, style.mark if style.mark in marks else marks[0])
    return value if math.isfinite(value) else None


def _value(text: str, mark: str) -> float:
    return float(re.sub(rf"[^-+\de{mark}]", "", text).replace(",", "."))
