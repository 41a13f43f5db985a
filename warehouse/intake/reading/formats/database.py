"""The tables of a database, all read in one read-only transaction."""

import re
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Any

import duckdb

from pileline.catalogue import say
from pileline.warehouse.engine import OFFLINE, quoted_name
from pileline.warehouse.errors import refusal
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.intake.reading.grid import FIRST_ROWS, Cells, Grid, check_size
from pileline.warehouse.schema import limits

QUERY = re.compile(r"\s*(select|with|from)\s", re.IGNORECASE)


class Connected:
    """A SQLite or DuckDB file."""

    def __init__(self, label: str, cursor: Any, failure: type[Exception]) -> None:
        self.label, self.cursor, self.failure = label, cursor, failure
        self._one_at_a_time = threading.Lock()

    def tables(self) -> list[str]:
        listing = "select table_name from information_schema.tables where table_schema = current_schema() order by 1"
        if isinstance(self.cursor, sqlite3.Cursor):
            listing = "select name from sqlite_master where type in ('table', 'view') and name not like 'sqlite%'"
        return [name for (name,) in self.fetch(listing, self.label)[1]]

    def fetch(self, query: str, source: str) -> tuple[list[str], list[Any]]:
        try:
            with self._one_at_a_time:
                return self._fetch(query)
        except self.failure as error:
            busy = type(error).__name__ in ("AdminShutdown", "OperationalError") and (
                not isinstance(error, sqlite3.Error) or "locked" in str(error)
            )
            raise refusal(
                "unreadable", say("files.query_failed", reason=str(error).strip()), source, retry=busy
            ) from None

    def _fetch(self, query: str) -> tuple[list[str], list[Any]]:
        self.cursor.execute(query)
        return [column[0] for column in self.cursor.description], self.cursor.fetchall()

    def grid(self, origin: str, source: str, whole: bool = True) -> Grid:
        """`origin` is a query, or a table's name: quoted, or plain with its schema."""
        if QUERY.match(origin):
            relation = f"({origin.strip().rstrip(';')}\n) as given"
        else:
            relation = origin if origin.startswith('"') else ".".join(map(quoted_name, origin.split(".")))
        most = limits.ROWS if whole else FIRST_ROWS
        ((count,),) = self.fetch(f"select count(*) from (select 1 from {relation} limit {most + 1}) as n", source)[1]
        check_size(source, count, len(self.fetch(f"select * from {relation} limit 0", source)[0]))
        header, rows = self.fetch(f"select * from {relation}" + ("" if whole else f" limit {most}"), source)
        columns = [_cells([row[index] for row in rows]) for index in range(len(header))]
        return Grid(source, columns, header, whole=count <= most, ordered_by=self._order(origin, relation))

    def headers(self, table: str) -> list[str]:
        """Of a table whose rows cannot be read."""
        return []

    def _order(self, origin: str, relation: str) -> str | None:
        return None


def _cells(values: list[Any]) -> Cells:
    return Cells.of_values([float(value) if hasattr(value, "quantize") else value for value in values])


def sqlite_uri(path: PurePath) -> str:
    """SQLite takes no host in a URI. The server of a Windows share goes into the path."""
    return re.sub(r"^file://(?!/)", "file:////", path.as_uri()) + "?mode=ro"


@contextmanager
def database_file(path: Path) -> Iterator[Connected]:
    if not path.is_file():
        raise refusal("missing_table", say("files.no_database"), str(path))
    try:
        with path.open("rb") as file:
            is_sqlite = file.read(6) == b"SQLite"
        connection: Any = (
            sqlite3.connect(sqlite_uri(path.resolve()), uri=True, check_same_thread=False)
            if is_sqlite
            else duckdb.connect(path, read_only=True, config={**OFFLINE, "enable_external_access": False})
        )
    except (OSError, sqlite3.Error, duckdb.Error) as error:
        raise refusal("unreadable", say("files.cannot_open", reason=cause_of(error)), path.name, retry=True) from None
    with closing(connection):
        cursor = connection.cursor()
        cursor.execute("begin")
        yield Connected(path.name, cursor, sqlite3.Error if is_sqlite else duckdb.Error)
