"""From a check at all its places to the governing one of each pier and kind of load case."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pileline.rules.item import Item
from pileline.rules.numbers import VERIFIED
from pileline.rules.worksheet import LIMIT, Check, Places
from pileline.solvers.ragged import Bools, Floats, Ints, spread
from pileline.solvers.ties import least_that_ties
from pileline.warehouse.schema.results.checks import REACH

Texts = NDArray[np.object_]
KINDS = 8  # more than either code has, with one for no load
# A place that is not checked outranks all that pass, and none that fails.
UNCHECKED = 1 + 5e-10


class Workings(NamedTuple):
    name: str
    row: Ints
    layer: Ints  # 0 for a term that is no part of a sum
    value: Floats


@dataclass(frozen=True)
class Rows:
    """One per pier and kind."""

    item: Item
    places: Places
    demand: Floats
    allowed: Floats
    ratio: Floats  # NaN where not checked
    missing: Texts
    basis: Ints
    unconfirmed: Texts
    rules_used: Texts  # only with the workings
    rule: Texts
    workings: list[Workings]


def ties_with(rank: Floats) -> Floats:
    """The least rank that ties with each of these. None that passes ties with one that fails or is not checked."""
    lower = least_that_ties(rank)
    return np.where(rank == UNCHECKED, rank, np.where(rank > LIMIT, np.maximum(lower, np.nextafter(LIMIT, 2)), lower))


class Ranking:
    """A check's places by their ratio, and the first of each group that has the highest."""

    def __init__(self, item: Item, check: Check) -> None:
        self.item, self.check, places = item, check, check.places
        self._lacking = check.sheet.lacks()
        rank = check.ratio
        unchecked = np.isnan(rank)
        for _, lacking in self._lacking:
            unchecked = unchecked | lacking
        if unchecked.any():
            rank = np.where(unchecked & ~(rank > LIMIT), UNCHECKED, rank)
        if not np.all(check.applies):
            rank = np.where(check.applies, rank, -np.inf)
        self.shape = np.broadcast_shapes(rank.shape, *(np.shape(values) for values in places), (1, 1, 1))
        self.rank = np.broadcast_to(rank, self.shape)
        self.group = np.broadcast_to(places.pier * KINDS + places.kind + 1, (self.shape[0], 1, self.shape[2]))
        group, top = self.group.ravel(), self.rank.max(axis=1).ravel()
        self.highest = np.full(group.max(initial=0) + 1, -np.inf)  # by group
        np.maximum.at(self.highest, group, top)
        enough = ties_with(self.highest)
        winners = np.flatnonzero((top >= enough[group]) & (top > -np.inf))
        self.groups, first = np.unique(group[winners], return_index=True)
        outer, inner = np.divmod(winners[first], self.shape[2])
        self.index = (outer, (self.rank[outer, :, inner] >= enough[self.groups, None]).argmax(axis=1), inner)
        self._flat_index: dict[tuple[int, ...], Any] = {}

    def pick(self, values: Any) -> Any:
        """At the governing places."""
        values = np.asarray(values)
        sizes = (1,) * (3 - values.ndim) + values.shape
        if sizes not in self._flat_index:
            self._flat_index[sizes] = np.ravel_multi_index(self.index, sizes, mode="clip")
        return values.take(self._flat_index[sizes])

    @cached_property
    def missing(self) -> Texts:
        """What each group lacks, at any of its places."""
        applies, found = self.check.applies, []
        for name, lacking in self._lacking:
            somewhere = np.broadcast_to(lacking & applies, self.shape).any(axis=1, keepdims=True)
            found.append((name, np.isin(self.groups, self.group[somewhere])))
        missing, reach = joined(found, len(self.groups)), np.full(len(self.highest), np.inf)
        for entry, pick in self.check.sheet.entries(("reach",), lambda values: values):
            levels = np.broadcast_to(np.where(entry.where & applies, pick(entry.content), np.inf), self.shape)
            np.minimum.at(reach, self.group.ravel(), levels.min(axis=1).ravel())
        for row in np.flatnonzero(np.isfinite(reach[self.groups])):
            missing[row] += f", {REACH}{np.floor(100 * reach[self.groups[row]] + 1e-6) / 100:.2f}"
        return missing

    def rows(self, workings: bool, missing: Texts | None = None) -> Rows:
        check, count, rank = self.check, len(self.groups), self.pick(self.rank)
        checked = rank != UNCHECKED
        missing = self.missing if missing is None else missing
        basis, rule, used = np.zeros(count, np.intp), np.full(count, None), []
        for entry, _ in check.sheet.entries(("used", "rule"), self.pick):
            where = np.broadcast_to(entry.where, count)
            if entry.kind == "rule":
                rule[where] = entry.name
            else:
                basis[where] = np.maximum(basis[where], entry.content)
                used += [(entry.name, where)] * (entry.content != VERIFIED)
        read = check.sheet.names_read(self.pick) if workings else ()
        return Rows(
            item=self.item,
            places=Places(*map(self.pick, check.places)),
            demand=self.pick(check.demand),
            allowed=self.pick(check.allowed),
            ratio=np.where(checked, np.where(rank <= LIMIT, np.minimum(rank, 1.0), rank), np.nan),
            missing=np.where(checked | missing.astype(bool), missing, np.array("sound_solution", dtype=object)),
            basis=basis,
            unconfirmed=joined(used, count),
            rules_used=joined(((name, where & checked) for name, where in read if np.any(where)), count),
            rule=rule,
            workings=self._workings(checked) if workings else [],
        )

    def _workings(self, checked: Bools) -> list[Workings]:
        found = []
        for entry, pick in self.check.sheet.entries(("term", "sum"), self.pick):
            row = np.flatnonzero(checked & entry.where)
            if not len(row):
                continue
            if entry.kind == "sum":
                first, counts, values = entry.content
                owner, place = spread(pick(counts)[row])
                found.append(Workings(entry.name, row[owner], place + 1, values[pick(first)[row][owner] + place]))
            else:
                values = entry.content(pick) if callable(entry.content) else pick(entry.content)
                found.append(Workings(entry.name, row, np.zeros_like(row), np.broadcast_to(values, checked.shape)[row]))
        return found


def joined(flags: Iterable[tuple[str, Bools]], count: int, in_order: bool = False) -> Texts:
    """For each row, the names whose flag is set, or None. They are sorted, unless `in_order`."""
    bits: dict[str, int] = {}
    key = np.zeros(count, np.int64)
    for name, where in flags if in_order else sorted(flags, key=lambda flag: flag[0]):
        key |= where.astype(np.int64) << bits.setdefault(name, len(bits))
    distinct, index = np.unique(key, return_inverse=True)
    lists = [", ".join(name for name, bit in bits.items() if code >> bit & 1) or None for code in distinct.tolist()]
    return np.array(lists, dtype=object)[index]
