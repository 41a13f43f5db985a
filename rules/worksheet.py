"""A check's worksheet: beside the arithmetic, it keeps the terms, the code's values used and the input lacking.

A rule works on arrays of places. The sheet holds only references to them, so it costs next to nothing
until the few governing places are picked out.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from pileline.rules.numbers import CONFIRMED, Value
from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats, Ints, total

NONE = -1
# The largest ratio that passes. A spacing of exactly 2.5 d must not fail by rounding.
LIMIT = 1 + 1e-9
Kind = Literal["term", "sum", "rule", "used", "read", "lacking", "reach", "sheet"]
# Takes an array over a sheet's places to the places that are wanted.
Pick = Callable[[Any], Any]


class Entry(NamedTuple):
    kind: Kind
    name: str
    content: Any  # a term's values, a sum's `Summands`, a value's basis or `Words`, elevations to reach, or (sheet, at)
    where: Any


class Summands(NamedTuple):
    first: Ints  # [place]: where its own start in `values`
    counts: Ints
    values: Floats


class Worksheet:
    def __init__(self, code: str, values: Mapping[str, Value]) -> None:
        self.code, self.values = code, values
        self._entries: list[Entry] = []
        self._scope: Any = True

    def where(self, places: Any) -> Self:
        """The same sheet, on which whatever is written holds at these places only."""
        narrowed = object.__new__(type(self))
        narrowed.__dict__.update(self.__dict__, _scope=_both(self._scope, places))
        return narrowed

    def rule(self, name: str, places: Any = True) -> "Worksheet":
        """Names the formula of these places, and gives the sheet for them. The last named wins."""
        narrowed = self.where(places)
        narrowed._add("rule", name)
        return narrowed

    def note(self, **terms: Any) -> None:
        """A term that the check itself does not need may be a function of a `Pick`, and is then worked out late."""
        for name, values in terms.items():
            self._add("term", name, values)

    def note_parts(self, counts: Ints, **terms: Floats) -> None:
        """Columns of a sum. Their last axis runs over the parts, of which each place has the first `counts`."""
        for name, values in terms.items():
            first = np.arange(0, values.size, values.shape[-1]).reshape(values.shape[:-1])
            self._add("sum", name, Summands(first, counts, values.ravel()))

    def need(self, column: str, values: Floats) -> Floats:
        """An input without which the check cannot be made."""
        self.lack(column, np.isnan(values))
        return values

    def lack(self, name: str, places: Any = True) -> None:
        if _anywhere(places):
            self.where(places)._add("lacking", name)

    def lack_log(self, places: Bools, elevation: Floats) -> None:
        """The borehole ends too soon at these places, and must reach this elevation."""
        self.lack("deeper_borehole", places)
        self.where(places)._add("reach", "", elevation)

    def lacks(self) -> list[tuple[str, Any]]:
        """What is lacking, and at which places."""
        return [(entry.name, entry.where) for entry, _ in self.entries(("lacking",), lambda values: values)]

    def include(self, other: "Worksheet", at: Ints | None = None) -> None:
        """Takes in another sheet. Where its places are others, `at` gives the one for each place here."""
        self._add("sheet", "", (other, at))

    def continued(self) -> "Worksheet":
        """A new sheet that starts with all that this one holds."""
        sheet = Worksheet(self.code, self.values)
        sheet.include(self)
        return sheet

    def over(self, owner: Ints, places: int) -> "Parts":
        """The sheet for sums over parts, each of which belongs to the place `owner`."""
        return Parts(self, owner, places)

    def __getitem__(self, name: str) -> float:
        self._used(name, self.values[name])
        return self.peek(name)

    def peek(self, name: str) -> float:
        """The code's number, which does not count as used."""
        number = self.values[name].number
        assert isinstance(number, int | float)
        return float(number)

    def at_least(self, name: str, values: Floats) -> Floats:
        """The code's number counts as used only where it binds."""
        return np.maximum(values, self.where(values < self.peek(name))[name])

    def at_most(self, name: str, values: Floats) -> Floats:
        return np.minimum(values, self.where(values > self.peek(name))[name])

    def cite(self, formula: str) -> None:
        self._used(formula, self.values[formula])

    def table(self, name: str, argument: Floats) -> Floats:
        return _looked_up(self._used(name, self.values[name]), argument)

    def by(self, name: str, words: Words, argument: Floats | None = None) -> Floats:
        """The code's value for each word, from its table if there is an `argument`. NaN where it has none."""
        values = [self.values.get(f"{name}_{word}") for word in words.names]
        bases = [value.basis if value else CONFIRMED for value in values]
        for basis in set(bases) - {CONFIRMED}:
            self.where((np.array(bases) == basis)[words.codes])._add("used", name, basis)
        self._read_by(name, words)
        if argument is None:
            return np.array([value.number if value else np.nan for value in values], dtype=float)[words.codes]
        return np.choose(words.codes, [_looked_up(value, argument) if value else np.nan for value in values])

    def by_words(self, name: str, *words: str) -> list[float]:
        return [float(self.by(name, Words.one(word))) for word in words]

    def given_or(self, given: Floats, fallback: Callable[["Worksheet"], Any]) -> Floats:
        """The input, or where it is blank what the code says."""
        blank = np.isnan(given)
        return np.where(blank, fallback(self.where(blank)), given)

    def entries(self, kinds: tuple[Kind, ...], pick: Pick, within: Any = True) -> Iterator[tuple[Entry, Pick]]:
        """Those of these kinds, with `where` at the picked places, and how to pick their content."""
        for entry in self._entries:
            if entry.kind == "sheet" or entry.kind in kinds:
                where = within if entry.where is True else _both(within, pick(entry.where))
                if entry.kind != "sheet":
                    yield entry._replace(where=where), pick
                    continue
                other, at = entry.content
                yield from other.entries(kinds, pick if at is None else _picker(pick(at)), where)

    def names_read(self, pick: Pick) -> Iterator[tuple[str, Any]]:
        """The code's values that were used, by their names in the settings, and at which of the picked places."""
        for entry, own in self.entries(("read",), pick):
            if entry.content is None:
                yield entry.name, entry.where
                continue
            codes = own(entry.content.codes)
            for code, word in enumerate(entry.content.names):
                if f"{entry.name}_{word}" in self.values:
                    yield f"{entry.name}_{word}", _both(entry.where, codes == code)

    def _read_by(self, name: str, words: Words) -> None:
        self._add("read", name, words)

    def _used(self, name: str, value: Value) -> Value:
        self._add("read", name)
        if value.basis != CONFIRMED:
            self._add("used", name, value.basis)
        return value

    def _add(self, kind: Kind, name: str, content: Any = None) -> None:
        if _anywhere(self._scope):
            self._entries.append(Entry(kind, name, content, self._scope))


class Parts(Worksheet):
    """What a part uses or lacks, its owner does. A term becomes a column of the owner's sum."""

    def __init__(self, sheet: Worksheet, owner: Ints, places: int) -> None:
        super().__init__(sheet.code, sheet.values)
        self._sheet, self._owner, self._places = sheet, owner, places
        self._scope = np.broadcast_to(sheet._scope, places)[owner]

    def total(self, values: Floats, where: Bools | bool = True) -> Floats:
        return total(self._owner, np.where(self._scope & where, values, 0.0), self._places)

    def _read_by(self, name: str, words: Words) -> None:
        for word in words.names:
            if f"{name}_{word}" in self.values:
                self.where(words.among(word))._add("read", f"{name}_{word}")

    def _add(self, kind: Kind, name: str, content: Any = None) -> None:
        counts = np.bincount(self._owner[self._scope], minlength=self._places)
        if kind == "term":
            values = np.broadcast_to(content, self._scope.shape)[self._scope]
            kind, content = "sum", Summands(np.cumsum(counts) - counts, counts, values)
        self._sheet.where(counts > 0)._add(kind, name, content)


class Places(NamedTuple):
    """Where an item is checked, as rows of the site's tables.

    They broadcast to three axes, as a rule [pier, pile, case]. The worst place along the second axis is found first,
    so places that differ only along that axis must belong to one pier and one kind of case.
    """

    pier: Any
    pile: Any = NONE
    case: Any = NONE
    kind: Any = NONE
    depth: Any = np.nan
    nonlinear: Any = False
    layer: Any = NONE  # the row of the logs that governs


def column(values: Any) -> Any:
    """Places that are given one by one, as the first of the three axes."""
    return np.reshape(values, (-1, 1, 1))


class Check(NamedTuple):
    """One item at all its places. The arrays broadcast against each other."""

    sheet: Worksheet
    demand: Any  # infinite where the pile buckles
    allowed: Any
    places: Places
    applies: Any = True

    @property
    def ratio(self) -> Floats:
        # Where nothing is allowed, the larger demand still ranks higher.
        return self.demand / np.maximum(self.allowed, 1e-12)


def _both(first: Any, second: Any) -> Any:
    return second if first is True else first if second is True else first & second


def _anywhere(places: Any) -> bool:
    return places if isinstance(places, bool) else bool(places.any())


def _picker(rows: Ints) -> Pick:
    return lambda values: values[rows] if np.ndim(values) else values


def _looked_up(value: Value, argument: Floats) -> Floats:
    return np.interp(argument, value.at, np.asarray(value.number, dtype=float))
