"""What a spreadsheet's number format makes of a value: 0.125 may be seen as 12.5%, as 1/8 or as 3:00.

Libraries that render formats round the value, and do not tell what they have not understood.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.format_sections import Section, sections_of
from pileline.warehouse.intake.reading.grid import number_as_text

# Excel leaves these out of the file; the others only round. Those from 27 up are the dates of East Asian editions.
BUILT_IN = {9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "yyyy-mm-dd"
)
(GENERAL,) = sections_of("General")
COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": np.equal,
    "<>": np.not_equal,
}
MINUS = re.compile(r"[-−–－]")
SIGN = re.compile(r"[-−–－+＋]")


class NumberFormat:
    def __init__(self, code: str) -> None:
        sections = sections_of(code or "General")
        self.for_text = sections.pop() if sections[-1].form == "text" or len(sections) > 3 else None
        if not sections:
            # Programs disagree on whether a number gets the words of a format for text.
            sections = [GENERAL if self.keeps_text else Section("unknown")]
        usual = {2: [">=0", ""], 3: [">0", "<0", ""]}.get(len(sections), [""] * len(sections))
        self._sections = [
            *(replace(s, condition=s.condition or default) for s, default in zip(sections, usual, strict=True)),
            GENERAL,
        ]
        limits = np.array([_comparison(s.condition)[1] for s in self._sections if s.condition] + [0.0])
        # Every range that the conditions mark off holds one of these.
        probes = np.concatenate([limits, limits + 1e-9, limits - 1e-9, [-1e300, 1e300]])
        self._for_positives = sorted(set(self._chosen(probes[probes > 0]).tolist()))
        self.keeps_numbers = all(
            section.form == "number" and section.only_rounds and (section.before == "-") == (probes[has][0] < 0)
            for section, has in self.shares(probes)
        )

    @property
    def keeps_text(self) -> bool:
        return not self.for_text or (self.for_text.form == "text" and not (self.for_text.before or self.for_text.after))

    def shares(self, values: NDArray[np.float64]) -> Iterator[tuple[Section, NDArray[np.bool_]]]:
        """Each section, to be applied to a value's size, and the values that it shows."""
        chosen, negative = self._chosen(values), values < 0
        for index, section in enumerate(self._sections):
            if (has := (chosen == index) & ~negative).any():
                yield section, has
            if (has := (chosen == index) & negative).any():
                yield _with_minus(section) if index in self._for_positives else self._for_negatives(section), has

    def _chosen(self, values: NDArray[np.float64]) -> NDArray[np.intp]:
        chosen = np.zeros(len(values), np.intp)
        for index, section in reversed(list(enumerate(self._sections))):
            sign, limit = _comparison(section.condition or ">=-inf")
            chosen[COMPARISONS[sign](values, limit)] = index
        return chosen

    def _for_negatives(self, section: Section) -> Section:
        """A section for negative numbers alone gets no minus. It may show one by brackets or by colour."""
        positive = self._sections[self._for_positives[0]]
        if section is GENERAL:
            return _with_minus(section)
        if not section.places or SIGN.search(section.before) or MINUS.match(positive.before):
            return section
        if "(" in section.before and ")" in section.after and "(" not in positive.before:
            first, *between, last = section.literals
            return _with_minus(replace(section, literals=(first.replace("(", ""), *between, last.replace(")", "", 1))))
        return _with_minus(section) if section.coloured or section.form == "date" else Section("unknown")


def _with_minus(section: Section) -> Section:
    return replace(section, literals=(f"-{section.literals[0].lstrip()}", *section.literals[1:]))


def _comparison(condition: str) -> tuple[str, float]:
    limit = condition.lstrip("<>=")
    return condition.removesuffix(limit), float(limit)


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    return NumberFormat(code)


def date_text(days: float, from_1904: bool) -> str:
    try:
        moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + timedelta(
            seconds=round(days * 86400)
        )
    except OverflowError:
        return number_as_text(days)
    return str(moment.time() if 0 <= days < 1 else moment.date() if days % 1 == 0 else moment)
