"""Stored piers read many at a time: one query for each view, however many books need it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from pileline.reports.pier import Pier, Row
from pileline.warehouse.engine import Connection, memory_database, quoted, quoted_name, records, sql_file
from pileline.warehouse.errors import Problem
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.schema.settings import stored_settings
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.views import closure_sql, create_views, stored

PierName = tuple[str, str]  # bridge, pier_id
EXTREMES = ("n_max", "n_min", "shaft_m_max", "m_max", "q_max", "ground_move")
# Too long to read whole. Only the cases that a book prints are read.
BY_CASE = ("pile_forces", "cap_movement", "cap_soil", "closure")


class StoredLine:
    """What all the books of a run share. The run's files must have been verified."""

    def __init__(self, run: Run, revision: str = "") -> None:
        self.run, self.revision, self.database = run, revision, memory_database()
        (self.record,) = self.read("runs")
        self.settings = stored_settings(self.record["settings"])
        self._indexes: dict[tuple[str, str], dict[str, list[Row]]] = {}

    def read(self, view: str, where: str = "true") -> list[Row]:
        columns = ", ".join(map(quoted_name, VIEWS[view].names))
        return records(self.database, f"select {columns} from {stored(view, [self.run])} where {where}")

    def with_views(self, names: Sequence[str]) -> Connection:
        create_views(self.database, self.run, [self.run], names, with_history=False)
        return self.database

    def indexed(self, view: str, key: str) -> dict[str, list[Row]]:
        if (view, key) not in self._indexes:
            index = self._indexes[view, key] = defaultdict[str, list[Row]](list)
            for row in self.read(view):
                index[row[key]].append(row)
        return self._indexes[view, key]

    @cached_property
    def table_problems(self) -> list[Problem]:
        """The findings that name no pier, and so may touch any."""
        return [Problem(**row) for row in self.read("problems", "pier_id is null")]

    @cached_property
    def sources(self) -> list[Row]:
        return self.read("sources")

    def piers(self, names: Sequence[PierName]) -> list["BookPier"]:
        batch = _Batch(self, names)
        return [BookPier(batch, name) for name in names]


class _Batch:
    def __init__(self, line: StoredLine, names: Sequence[PierName]) -> None:
        self.line, self.names = line, names
        self._views: dict[str, dict[PierName, list[Row]]] = {}

    def rows(self, view: str, name: PierName) -> list[Row]:
        if view not in self._views:
            by_pier = self._views[view] = defaultdict[PierName, list[Row]](list)
            for row in self._read_cases(view) if view in BY_CASE else self._read(view):
                by_pier[row["bridge"], row["pier_id"]].append(row)
        return self._views[view][name]

    def _read(self, view: str, columns: Sequence[str] = ()) -> list[Row]:
        """In the stored order. It may let a few other piers through."""
        bridges, ids = (sorted(set(column)) for column in zip(*self.names, strict=True))
        values = {"bridges": ", ".join(map(quoted, bridges)), "ids": ", ".join(map(quoted, ids))}
        values |= {"first": quoted(bridges[0]), "last": quoted(bridges[-1]), "table": stored(view, [self.line.run])}
        shown = ", ".join(map(quoted_name, columns or VIEWS[view].names))
        return records(self.line.database, sql_file(__file__, "rows_of_piers", columns=shown, **values))

    def _printed_cases(self, name: PierName) -> set[str]:
        named = {row[f"{extreme}_case"] for row in self.rows("pile_envelope", name) for extreme in EXTREMES}
        named |= {row["worst_case"] for row in self.rows("closure_summary", name)}
        named |= {row["case_id"] for view in ("checks", "nonlinear_curve") for row in self.rows(view, name)}
        return named - {None}

    @cached_property
    def _case_filter(self) -> str:
        wanted = {(*name, case) for name in self.names for case in self._printed_cases(name)}
        loads = (tuple(row.values()) for row in self._read("loads", ("bridge", "pier_id", "case_id", "_pier", "_load")))
        found = [row[3:] for row in loads if row[:3] in wanted]
        piers, keys = zip(*found, strict=True)
        # The range lets whole files and row groups go unread.
        return f"_pier between {min(piers)} and {max(piers)} and _load in ({', '.join(map(str, keys))})"

    def _read_cases(self, view: str) -> list[Row]:
        if view != "closure":
            return self.line.read(view, self._case_filter)

        def relation(table: str) -> str:
            whole = stored(table, [self.line.run])
            return f"(from {whole} where {self._case_filter})" if "case_id" in VIEWS[table].names else whole

        tolerances = f"(select closure_tolerance, format_version from {relation('runs')})"
        return records(self.line.database, closure_sql(relation, tolerances))


class BookPier(Pier):
    """A solved pier whose rows come from its batch."""

    def __init__(self, batch: _Batch, name: PierName) -> None:
        self._batch, self.line = batch, batch.line
        self.bridge, self.pier_id = name
        self.run, self.settings = self.line.record, self.line.settings
        self.record = self.rows("piers")[0]

    def rows(self, view: str, **equal: str) -> list[Row]:
        rows = self._batch.rows(view, (self.bridge, self.pier_id))
        for name, value in equal.items():
            rows = [row for row in rows if row[name] == value]
        return list(rows)

    def shared(self, view: str, key: str, values: set[str]) -> list[Row]:
        index = self.line.indexed(view, key)
        return [row for value in sorted(values) for row in index[value]]
