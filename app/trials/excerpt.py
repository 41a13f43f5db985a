"""The part of a project that decides one pier's checks, and its neighbours' differences in settlement."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pileline.app.checked_input import CheckedInput
from pileline.catalogue import listed, say
from pileline.solvers.ragged import Bools
from pileline.warehouse.errors import Problem, UsageError, describe
from pileline.warehouse.intake.checking.findings import rejects_pier
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import ReadProject

Row = dict[str, Any]


class Excerpt:
    def __init__(self, checked: CheckedInput, bridge: str, pier_id: str) -> None:
        self.checked, self.bridge, self.pier_id = checked, bridge, pier_id
        if not checked.project.tables:
            raise UsageError(listed(describe(checked.problems), "\n", "\n"))
        if checked.settings.code == "none":
            raise UsageError(say("workbench.trial_needs_code"))
        piers = self._table("piers").filter((pc.field("bridge") == bridge) & pc.field("_pier").is_valid())
        self._on_bridge: list[Row] = piers.select(["_pier", "pier_id", "chainage_m"]).to_pylist()
        if not (named := [row for row in self._on_bridge if row["pier_id"] == pier_id]):
            raise UsageError(say("workbench.not_in_input", pier=self.name))
        self._place = named[0]
        # Some faults show only in the whole project, such as a row that has strayed from its pier.
        self.rejections: list[Problem] = [p for p in checked.problems if p.bridge == bridge and rejects_pier(vars(p))]
        if own := [problem for problem in self.rejections if problem.pier_id == pier_id]:
            raise UsageError(listed([say("workbench.mend_first"), *describe(own)], "\n", "\n"))
        (self.record,) = self.own("piers")

    @property
    def name(self) -> str:
        return f"{self.bridge} {self.pier_id}".strip()

    def own(self, table: str) -> list[Row]:
        rows: list[Row] = self._table(table).filter(pc.field("_pier") == self._place["_pier"]).to_pylist()
        return rows

    @cached_property
    def load_rows(self) -> dict[str, tuple[str, Row]]:
        """The rows that give it forces, each with its table: its own cases or parts, and its deck's."""
        deck = self._table("decks").filter(pc.field("deck_id") == (self.record["deck_id"] or "")).to_pylist()
        tables = {"loads": self.own("loads"), "decks": deck}
        return {f"{table} {row['_row']}": (table, row) for table, rows in tables.items() for row in rows}

    def ids(self, table: str, column: str) -> list[str]:
        ids: list[str] = self.checked.resolved[table].columns[column].drop_null().unique().to_pylist()
        return ids

    @cached_property
    def _piles(self) -> list[tuple[float, str]]:
        """Each pile's length and type. A pile's own row wins over its pier's, and that over a layout's."""
        length, pile_type = self.record["pile_length_m"], self.record["pile_type"]
        laid = self._table("layouts").filter(pc.field("layout_id") == (self.record["layout_id"] or "")).to_pylist()
        own = [(pile["length_m"] or length, pile["pile_type"] or pile_type) for pile in self.own("piles")]
        return own + [(length or pile["length_m"], pile_type or pile["pile_type"]) for pile in laid]

    @property
    def length_m(self) -> float:
        return min(length for length, _ in self._piles)

    @property
    def pile_type(self) -> str | None:
        """None where the piles differ."""
        types = {pile_type for _, pile_type in self._piles}
        return types.pop() if len(types) == 1 else None

    def near(self, stations: int) -> list[Row]:
        """The piers up to so many chainages away. Where one has no chainage, any may be anybody's neighbour."""
        chainages = [row["chainage_m"] for row in self._on_bridge]
        if None in chainages:
            return self._on_bridge if stations else [self._place]
        station = np.unique(chainages, return_inverse=True)[1]
        away = np.abs(station - station[self._on_bridge.index(self._place)])
        return [self._on_bridge[row] for row in np.argsort(station) if away[row] <= stations]

    def project(self, alone: bool = False) -> ReadProject:
        """A neighbour's difference in settlement also takes the pier beyond it."""
        keys = [row["_pier"] for row in ([self._place] if alone else self.near(2))]
        resolved, kept = self.checked.resolved, {}
        for name, given in resolved.items():
            if given.table.names_pier:
                kept[name] = _among(given.columns["_pier"], keys)
        shared = resolved["combinations"].columns
        kept["combinations"] |= _among(shared["pier_id"], [None]) & _among(shared["bridge"], [None, "", self.bridge])
        holes = [h for t in ("piers", "piles") for h in resolved[t].columns["borehole_id"].filter(kept[t]).to_pylist()]
        kept |= {name: _among(resolved[name].columns["borehole_id"], holes) for name in ("layers", "boreholes")}
        kept["candidates"] = np.zeros(len(resolved["candidates"]), dtype=bool)
        tables = self.checked.project.tables
        return ReadProject(tables | {name: only_rows(tables[name], rows) for name, rows in kept.items()}, [], [])

    def _table(self, name: str) -> pa.Table:
        return pa.table(self.checked.resolved[name].columns)


def _among(values: pa.Array, wanted: list[Any]) -> Bools:
    found: Bools = pc.is_in(values, pa.array(wanted, values.type)).to_numpy(zero_copy_only=False)
    return found


def only_rows(given: Given, kept: Bools) -> Given:
    places = np.flatnonzero(kept)
    columns = {name: values.take(places) for name, values in given.columns.items()}
    rows = {None, *columns["_row"].to_pylist()}
    return replace(given, columns=columns, problems=[problem for problem in given.problems if problem.row in rows])
