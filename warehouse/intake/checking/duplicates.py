"""Rows of one table that repeat its key."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.warehouse.intake.checking.findings import Finding, cited, finding_at
from pileline.warehouse.intake.reading.given import Given

BLANK = -1


def key_numbers(given: Given, names: Sequence[str]) -> NDArray[np.int64]:
    """For each row, a number that rows with the same values share; `BLANK` where one of the values is."""
    numbers, blank = np.zeros(len(given), np.int64), np.zeros(len(given), bool)
    for name in names:
        encoded = given.columns[name].dictionary_encode()
        codes = encoded.indices.fill_null(BLANK).to_numpy()
        numbers *= len(encoded.dictionary)
        numbers += codes
        blank |= codes == BLANK
    numbers[blank] = BLANK
    return numbers


def repeated_rows(given: Given) -> list[tuple[int, int]]:
    """The index of each row that repeats a key, and of the first row with that key."""
    if not given.table.key:
        return []
    keys = key_numbers(given, given.table.key)
    ordered = np.sort(keys, kind="stable")  # the quickest where they are mostly in order
    twice = ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] != BLANK)]
    first: dict[int, int] = {}
    pairs = [(index, first.setdefault(keys[index], index)) for index in np.flatnonzero(np.isin(keys, twice)).tolist()]
    return [(index, earlier) for index, earlier in pairs if index != earlier]


def duplicate_findings(given: Given, repeats: list[tuple[int, int]]) -> Iterator[Finding]:
    for index, first in repeats:
        field = "pier_id" if given.table.key[-1] == "_pier" else given.table.key[-1]
        other = cited(given, given.columns["_row"][first].as_py())
        text = say("model.duplicate", id=given.columns[field][index].as_py(), other=other)
        yield finding_at(given, index, field, "duplicate_id", text)
