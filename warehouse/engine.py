"""DuckDB connections that download nothing, and the named SQL files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import Template
from typing import Any

import duckdb

from pileline.warehouse.spill import spill_folder

Connection = duckdb.DuckDBPyConnection
OFFLINE: dict[str, Any] = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def memory_database(**config: Any) -> Connection:
    # By default DuckDB spills into the working folder.
    connection = duckdb.connect(config=OFFLINE | {"temp_directory": ""} | config)
    connection.execute("set enable_progress_bar = false")
    return connection


def spilling_database(megabytes: int) -> Connection:
    """It keeps what does not fit in a temporary folder. A query that cannot do with so little raises an error."""
    return memory_database(
        memory_limit=f"{megabytes}MB",
        temp_directory=str(spill_folder()),
        # Each thread needs a share of the limit, and the allocator would hold on to what they free.
        threads=2,
        allocator_flush_threshold="8MB",
        allocator_bulk_deallocation_flush_threshold="8MB",
        enable_external_file_cache=False,
    )


@contextmanager
def with_two_callers(database: Connection) -> Iterator[None]:
    """A thread that asks a query also works on it. DuckDB counts on one, and its own would take the second's core."""
    ((threads,),) = database.execute("select current_setting('threads')").fetchall()
    database.execute(f"set threads = {max(threads - 1, 1)}")
    try:
        yield
    finally:
        database.execute(f"set threads = {threads}")


def sql_file(module_file: str, name: str, /, **values: object) -> str:
    """`sql/<name>.sql` beside a module, with its `$names` filled in. Users' text must come through `quoted`."""
    path = Path(module_file).parent / "sql" / f"{name}.sql"
    return Template(path.read_text(encoding="utf-8")).substitute(values)


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def literal(value: str | float | None) -> str:
    if isinstance(value, str):
        return quoted(value)
    return f"{'null' if value is None else value}::{'integer' if isinstance(value, int) else 'double'}"


def quoted_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def records(connection: Connection, query: str, *parameters: object) -> list[dict[str, Any]]:
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]
