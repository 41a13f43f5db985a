"""Governing rows as the tables `checks` and `check_workings`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.rules.items import ITEMS
from pileline.rules.numbers import BASES
from pileline.rules.worksheet import NONE, Places
from pileline.solvers.ragged import Ints
from pileline.tasks.checks.governing import Rows
from pileline.tasks.chunk.frames import Frame, as_table
from pileline.tasks.chunk.pile_set import pier_names
from pileline.warehouse.parquet import empty_table
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.results.checks import CHECK_WORKINGS, CHECKS, LARGEST_RATIO
from pileline.warehouse.schema.results.shared import METHODS

NAMES = tuple(ITEMS)


class CheckTables:
    def __init__(
        self,
        code: str,
        piers: Frame,
        piles: Frame | None = None,
        cases: Frame | None = None,
        layers: Frame | None = None,
    ) -> None:
        self._code, self._piers, self._piles, self._cases = code, piers, piles, cases
        self._layers = layers
        self._blocks: list[tuple[str, Rows]] = []

    def add(self, methods: Sequence[str], rows: Rows) -> None:
        self._blocks += [(method, rows) for method in methods if len(rows.ratio)]

    def checks(self) -> pa.Table:
        """By pier, method, item and kind."""
        if not self._blocks:
            return empty_table(CHECKS).select([*CHECKS.names, "_pier"])
        blocks = [rows for _, rows in self._blocks]
        counts = [len(rows.ratio) for rows in blocks]
        method = np.repeat([METHODS.index(method) for method, _ in self._blocks], counts)
        item = np.repeat([NAMES.index(rows.item.name) for rows in blocks], counts)
        places = Places(*map(np.concatenate, zip(*(rows.places for rows in blocks), strict=True)))

        def field(name: str) -> Any:
            return np.concatenate([getattr(rows, name) for rows in blocks])

        ratio, demand, allowed = np.minimum(field("ratio"), LARGEST_RATIO), field("demand"), field("allowed")
        columns = self._keys(method, places.pier, item, places.kind) | {
            "case_id": _ids(self._cases, "case_id", places.case),
            "pile_id": _ids(self._piles, "pile_id", places.pile),
            "stratum": _ids(self._layers, "stratum_name", places.layer),
            "depth_m": places.depth,
            "demand": np.where(np.isfinite(demand), demand, np.nan),
            "allowed": np.where(np.isfinite(allowed), allowed, np.nan),
            "unit": pa.array(np.concatenate([self._units(rows) for rows in blocks]), pa.string()),
            "ratio": ratio,
            "status": _words(("pass", "fail", "not_checked"), np.where(np.isnan(ratio), 2, ratio > 1)),
            "basis": _words(BASES, np.where(np.isnan(ratio), NONE, field("basis"))),
            "unconfirmed": pa.array(np.where(np.isnan(ratio), np.array(None), field("unconfirmed")), pa.string()),
            "rules_used": pa.array(field("rules_used"), pa.string()),
            "missing": pa.array(field("missing"), pa.string()),
            "rule": pa.array(field("rule"), pa.string()),
            "forces": _words(("nonlinear",), np.where(places.nonlinear, 0, NONE)),
        }
        order = np.lexsort((places.kind, item, method, places.pier))
        table = as_table(columns).select([*CHECKS.names, "_pier"]).take(order)
        return table.cast(empty_table(CHECKS).select(table.column_names).schema)

    def workings(self) -> pa.Table:
        """Those of the two-way rows."""
        terms = [(rows, term) for method, rows in self._blocks if method == "two_way" for term in rows.workings]
        if not terms:
            return empty_table(CHECK_WORKINGS).select([*CHECK_WORKINGS.names, "_pier"])
        counts, names = [len(term.row) for _, term in terms], sorted({term.name for _, term in terms})
        value = np.concatenate([term.value for _, term in terms]).astype(np.float64)
        pier = np.concatenate([rows.places.pier[term.row] for rows, term in terms])
        kept = np.flatnonzero(np.isfinite(value))
        kept = kept[np.argsort(pier[kept].astype(np.min_scalar_type(len(self._piers))), kind="stable")]
        item = np.repeat([NAMES.index(rows.item.name) for rows, _ in terms], counts)[kept]
        kind = np.concatenate([rows.places.kind[term.row] for rows, term in terms])[kept]
        layer = np.concatenate([term.layer for _, term in terms])[kept]
        columns = self._keys(np.full(len(kept), METHODS.index("two_way")), pier[kept], item, kind) | {
            "name": _words(names, np.repeat([names.index(term.name) for _, term in terms], counts)[kept]),
            "layer": pa.array(layer, pa.int64(), mask=layer == 0),
            "value": value[kept],
        }
        return as_table(columns).select([*CHECK_WORKINGS.names, "_pier"])

    def _keys(self, method: Ints, pier: Ints, item: Ints, kind: Ints) -> dict[str, Any]:
        names = {
            "method": _words(METHODS, method),
            "item": _words(NAMES, item),
            "combination": _words(tuple(COMBINATIONS[self._code]), kind),
        }
        return names | pier_names(self._piers, pier)

    def _units(self, rows: Rows) -> Any:
        others = rows.item.other_units
        units = np.full(len(rows.rule), others.get(self._code, rows.item.unit), dtype=object)
        for rule, unit in others.items():
            units[rows.rule == rule] = unit
        return units


def _words(words: Sequence[str], codes: Ints) -> pa.DictionaryArray:
    indices = pa.array(codes.astype(np.int32), mask=codes == NONE)
    return pa.DictionaryArray.from_arrays(indices, pa.array(words, pa.string()), safe=False)


def _ids(frame: Frame | None, name: str, rows: Ints) -> Any:
    if frame is None:
        return pa.nulls(len(rows), pa.string())
    return frame.table[name].take(pa.array(rows, mask=rows == NONE))
