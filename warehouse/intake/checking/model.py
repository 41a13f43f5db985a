"""The line in DuckDB: short forms expanded, piles laid in their layers, and every rule checked."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import duckdb
import pyarrow as pa

from pileline.solvers.ragged import Bools
from pileline.warehouse.engine import (
    Connection,
    memory_database,
    records,
    spilling_database,
    sql_file,
    with_two_callers,
)
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.checking.building import build
from pileline.warehouse.intake.checking.digest import Digest, values_hash
from pileline.warehouse.intake.checking.findings import FINDING, cited
from pileline.warehouse.intake.checking.fingerprints import fingerprints
from pileline.warehouse.intake.checking.given_tables import load_given
from pileline.warehouse.intake.checking.scripts import SAME_M, script_values
from pileline.warehouse.intake.checking.wording import worded
from pileline.warehouse.intake.config import Config
from pileline.warehouse.intake.reading.project import Project, ReadProject, project_config, read_project
from pileline.warehouse.memory import release_memory
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results.audit import LOAD_PARTS
from pileline.warehouse.schema.settings import Settings

__all__ = ["SAME_M", "Model", "load_model", "model_of"]
# With more rows of input than this, the model gets a budget of memory, and keeps the rest in a temporary folder.
LONG_LINE_ROWS = 1_000_000
BYTES_PER_ROW = 55
LEAST_BUDGET_MB = 120
BATCH_ROWS = 65_536
HASHED = INPUTS | {LOAD_PARTS.name: LOAD_PARTS}
# The relation that is hashed for a table, where that is another.
HASHED_AS = {LOAD_PARTS.name: "given_parts"}
# From the piers' fingerprints: which passed the checks of their piles in an earlier run, and have not changed since.
PassedBefore = Callable[[pa.Table], Bools]


class Model:
    """A checked line. Not a dataclass: Prefect copies and searches those whenever a task takes one."""

    def __init__(
        self, project: ReadProject, settings: Settings, database: Connection, passed_before: PassedBefore | None = None
    ) -> None:
        self.project = project  # as it was read; the model changes nothing in it
        self.settings = settings
        self.database = database
        self.is_long = _count_rows(project) > LONG_LINE_ROWS
        self.queries_at_a_time = 1 if self.is_long else 2  # a long line has memory for one
        self._values = script_values(settings)
        # Enough of each table to cite its rows, without holding on to its values.
        self._tables = {name: replace(given, columns={}, problems=[]) for name, given in project.tables.items()}
        with with_two_callers(database):
            load_given(project, settings, database)
            build(database, project, settings, self._values, lambda: self._list_spared_piers(passed_before))
            self._settle_findings()
        self._errors_hash = self._hash_of(
            errors="select row, field, message from findings where severity = 'error' order by all"
        )
        self._digests: dict[str, Digest] = {}

    def forget_project(self) -> None:
        """Frees the tables as they were read. The database holds all that solving needs."""
        vars(self).pop("project", None)
        release_memory()

    def table(self, query: str) -> pa.Table:
        return _fetch(self.database, query)

    def tables(self, queries: Iterable[str]) -> list[pa.Table]:
        """Side by side, since DuckDB plans each query on one core. They cannot see registered Arrow tables."""

        def fetch(query: str) -> pa.Table:
            with self.database.cursor() as cursor:
                return _fetch(cursor, query)

        with ThreadPoolExecutor(self.queries_at_a_time) as pool:
            return list(pool.map(fetch, queries))

    def add_findings(self, findings: Iterable[Mapping[str, Any]]) -> None:
        """Also brings `problems` and `sound_piers` up to date."""
        if rows := list(findings):
            self.database.register("new_findings", pa.Table.from_pylist(rows, FINDING))
            self.database.execute("insert into findings by name from new_findings")
            self._settle_findings()

    def problems(self) -> list[Problem]:
        return [Problem(**row) for row in records(self.database, "select * exclude (_pier) from problems")]

    def count_piers(self) -> tuple[int, int]:
        """How many can be solved, and how many are rejected."""
        (row,) = self.database.execute(
            "select (select count(*) from sound_piers), count(distinct (bridge, pier_id)) "
            "from rejections where pier_id is not null"
        ).fetchall()
        return row[0], row[1]

    def input_batches(self, name: str) -> pa.RecordBatchReader:
        """An input table as it is stored: every row, a rejected pier's too.

        The rows are digested as they pass, which spares `input_hash` fetching them again.
        """
        table = HASHED[name]
        keys = ["_pier"] * table.names_pier + {"piles": ["_pile"], "loads": ["_load"]}.get(name, [])
        query = f"select {', '.join(table.names + keys)} from {HASHED_AS.get(name, name)}"
        batches = self.database.cursor().sql(query).to_arrow_reader(BATCH_ROWS)

        def digesting() -> Iterator[pa.RecordBatch]:
            digest = Digest(table.names)
            for batch in batches:
                digest.add(batch)
                yield batch
            self._digests[name] = digest

        return batches if name in self._digests else pa.RecordBatchReader.from_batches(batches.schema, digesting())

    @cached_property
    def filled(self) -> set[str]:
        """The input tables that have rows."""
        with_rows = " union all ".join(f"(select '{name}' from {HASHED_AS.get(name, name)} limit 1)" for name in HASHED)
        return {name for (name,) in self.database.execute(with_rows).fetchall()}

    @cached_property
    def fingerprints(self) -> pa.Table:
        return fingerprints(self.tables, self.filled)

    @cached_property
    def input_hash(self) -> str:
        """Of the input's values and errors. `findings_hash` also covers warnings, and what was not read."""
        names = [name for name in HASHED if name in self.filled]
        for name in names:
            if name not in self._digests:
                deque(self.input_batches(name), maxlen=0)
        errors = Digest.of(pa.table({"hash": [self._errors_hash]}))
        return values_hash({"errors": errors} | {name: self._digests[name] for name in names})

    @cached_property
    def findings_hash(self) -> str:
        """Ask for it before solving, which adds findings that follow from the rest."""
        return self._hash_of(problems="select * exclude (_pier) from problems", sources="from sources")

    def _hash_of(self, **queries: str) -> str:
        return values_hash({name: Digest.of(self.table(query)) for name, query in queries.items()})

    def _list_spared_piers(self, passed_before: PassedBefore | None) -> None:
        if passed_before:
            piers = self.fingerprints.select(["_pier"]).filter(passed_before(self.fingerprints))
            self.database.from_arrow(piers).insert_into("spared")

    def _settle_findings(self) -> None:
        unworded = self.database.execute("select distinct said from findings where message is null").fetchall()
        if unworded:
            texts = [(said, worded(said, lambda name, row: cited(self._tables[name], row))) for (said,) in unworded]
            rows = [{"said": said, "en": text.en, "zh": text.zh} for said, text in texts]
            self.database.register("wordings", pa.Table.from_pylist(rows))
            self.database.execute(
                "update findings f set message = en, message_zh = zh, said = null from wordings w where f.said = w.said"
            )
        if self.database.execute("select 1 from findings limit 1").fetchall():
            self.database.execute(sql_file(__file__, "traced_findings", **self._values))
        self.database.execute(sql_file(__file__, "problems", **self._values))


def _fetch(database: Connection, query: str) -> pa.Table:
    try:
        return database.sql(query).to_arrow_table()
    except duckdb.OutOfMemoryException:
        database.execute("reset memory_limit")
        return database.sql(query).to_arrow_table()


def _count_rows(project: ReadProject) -> int:
    return sum(map(len, project.tables.values()))


def load_model(project: Project, overrides: Mapping[str, Any]) -> Model:
    return model_of(project, project_config(project, overrides))


def model_of(project: Project, config: Config, passed_before: PassedBefore | None = None) -> Model:
    with ThreadPoolExecutor(1) as pool:
        opening = pool.submit(memory_database)
        read = read_project(project, config)
    release_memory()
    if (rows := _count_rows(read)) > LONG_LINE_ROWS:
        # A line that needs more than its budget, or finds no room on the disk, takes the memory after all.
        with suppress(duckdb.OutOfMemoryException, duckdb.IOException):
            budget = max(LEAST_BUDGET_MB, rows * BYTES_PER_ROW // 10**6)
            return Model(read, config.settings, spilling_database(budget), passed_before)
    return Model(read, config.settings, opening.result(), passed_before)
