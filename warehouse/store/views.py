"""The views over a warehouse's Parquet files."""

import warnings
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from pileline.catalogue import say
from pileline.warehouse.engine import Connection, memory_database, quoted, quoted_name, sql_file
from pileline.warehouse.schema.columns import KEYS, SQL_TYPES
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.runs import FORMAT_VERSION, DamagedError, Run, Warehouse
from pileline.warehouse.store.schedules import SCHEDULE_SOURCES, schedule_sql
from pileline.warehouse.store.spans import SPANS_TABLE, scan, shifted

CLOSURE_SOURCES = ("pile_forces", "piles", "cap_soil", "loads", "runs")
# These views are not stored: each is worked out from its sources whenever it is asked for.
SOURCES = {"closure": CLOSURE_SOURCES, **SCHEDULE_SOURCES}
STORED = [name for name in VIEWS if name not in SOURCES]
# Checksums over a long history would cost more than the query; sizes are always compared.
MOST_BYTES_TO_CHECKSUM = 600_000_000
# A join loses the order of the rows. Putting it back costs memory in every query, so it is done for small tables only.
MOST_BYTES_TO_SORT = 50_000_000


def stored(table: str, runs: Sequence[Run], with_run_id: bool = False) -> str:
    """A table of these runs, with its keys. What a run did not store is null, or has no rows."""
    holding = [run for run in runs if run.parts(table)]
    formats = [[run for run in holding if run.format_version == version] for version in range(1, FORMAT_VERSION + 1)]
    relations = [_of_one_format(table, alike, with_run_id) for alike in formats if alike]
    if not formats[-1]:
        relations.append(f"({no_rows(table, with_run_id, keys=() if relations else KEYS)})")
    return _together(relations)


def _together(relations: Sequence[str]) -> str:
    """Each level of nesting costs time whenever a view is made."""
    return relations[0] if len(relations) == 1 else f"({' union all by name '.join(relations)})"


def no_rows(table: str, with_run_id: bool, keys: Sequence[str] = ()) -> str:
    types = {"run_id": "varchar"} if with_run_id else {}
    types |= {column.name: SQL_TYPES[column.kind] for column in VIEWS[table].shown} | dict.fromkeys(keys, "integer")
    return f"select {', '.join(f'null::{kind} as {quoted_name(name)}' for name, kind in types.items())} where false"


def _of_one_format(table: str, runs: Sequence[Run], with_run_id: bool) -> str:
    files = [part for run in runs for part in run.parts(table)]
    spanned = [run.layout for run in runs if not run.layout.is_plain(table)]
    if not spanned:
        return scan(files, with_run_id)
    if not with_run_id:
        return _together([run.layout.relation(table, run.parts(table)) for run in runs])
    size = sum(size for run in runs for size, _ in run.listing([table]).values())
    history = sql_file(
        __file__,
        "spanned_history",
        rows=scan(files, with_run_id=True, with_part=True),
        spans=scan([part for run in runs for part in run.parts(SPANS_TABLE)], with_run_id=True),
        table=quoted(table),
        order="order by run_id, span_number, file_row_number" if size <= MOST_BYTES_TO_SORT else "",
        shifted=shifted(spanned[-1].key_columns[table], {key: f"shift{key}" for key in KEYS}),
    )
    return f"({history})"


def balance_sql(relation: Callable[[str], str], tolerances: str, history: bool = False) -> str:
    return sql_file(
        __file__,
        "balance",
        run="run_id," * history,
        tolerances=tolerances,
        same_run="using (run_id)" if history else "on true",
        **{name: relation(name) for name in CLOSURE_SOURCES if name != "runs"},
    )


def closure_sql(relation: Callable[[str], str], tolerances: str, history: bool = False) -> str:
    return sql_file(__file__, "closure", run="run_id," * history, balance=balance_sql(relation, tolerances, history))


def view_sql(name: str, runs: Sequence[Run], history: bool) -> str:
    def relation(table: str) -> str:
        return stored(table, runs, history and table != "runs")

    run_id = "run_id," * (history and name != "runs")
    if name == "closure":
        tolerances = f"(select {run_id} closure_tolerance, format_version from {relation('runs')})"
        return closure_sql(relation, tolerances, history)
    if name in SCHEDULE_SOURCES:
        return schedule_sql(name, relation, history)
    if not any(run.parts(name) for run in runs):
        return no_rows(name, bool(run_id))
    return f"select {run_id} {', '.join(map(quoted_name, VIEWS[name].names))} from {relation(name)}"


def view_statements(shown: Run, history: Sequence[Run], names: Collection[str], with_history: bool = True) -> list[str]:
    """They need the schema `history`."""
    statements = []
    for name in names:
        statements.append(f"create view {name} as {view_sql(name, history if name == 'runs' else [shown], False)}")
        if with_history:
            statements.append(f"create view history.{name} as {view_sql(name, history, True)}")
    return statements


def create_views(
    database: Connection, shown: Run, history: Sequence[Run], names: Collection[str], with_history: bool = True
) -> None:
    database.execute(";".join(["create schema history", *view_statements(shown, history, names, with_history)]))


def open_run(
    run: Run, names: Collection[str] = tuple(VIEWS), older: Sequence[Run] = (), history: bool = False
) -> Connection:
    """Views in memory, so that a moved warehouse answers and no file is locked."""
    tables = {source for name in names for source in SOURCES.get(name, [name])}
    tables |= {SPANS_TABLE} if history else set()
    run.verify(tables)
    older_tables = tables if history else {"runs"} & set(names)
    database = memory_database()
    create_views(database, run, [*_undamaged(older if older_tables else (), older_tables), run], names, history)
    return database


def _undamaged(runs: Sequence[Run], tables: set[str]) -> list[Run]:
    """An old run's damage must not keep users from the latest."""
    whole: list[Run] = []
    checksummed = 0
    for run in reversed(runs):
        try:
            checksummed += sum(size for size, _ in run.listing(tables).values())
            run.verify(tables, contents=checksummed <= MOST_BYTES_TO_CHECKSUM)
            whole.insert(0, run)
        except DamagedError as error:
            warnings.warn(str(say("store.left_out_of_history", run=run.run_id, error=error)), stacklevel=1)
    return whole


def open_warehouse(path: Path, names: Collection[str] = tuple(VIEWS), with_history: bool = True) -> Connection:
    warehouse = Warehouse.open(path)
    *older, latest = warehouse.runs() or [warehouse.run()]
    return open_run(latest, names, older, with_history)
