"""A run that is held in memory, and whose views are worked out only when they are asked for."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from pileline.warehouse.engine import Connection, memory_database, quoted_name
from pileline.warehouse.schema.columns import KEYS
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.schedules import SCHEDULE_SOURCES, schedule_sql
from pileline.warehouse.store.views import STORED, closure_sql, no_rows

if TYPE_CHECKING:
    import pandas as pd


class HeldRun:
    def __init__(self, folder: Path, record: Mapping[str, Any]) -> None:
        """Takes the bytes of the folder's parts, which must count whole. The folder can then be removed."""
        self.record = record
        self._parts: dict[str, list[bytes]] = {}
        for part in sorted(folder.glob("*/part-*.parquet")):
            if part.parent.name in STORED:
                self._parts.setdefault(part.parent.name, []).append(part.read_bytes())

    def frame(self, view: str) -> "pd.DataFrame":
        """DuckDB makes it, so that its types are those that a warehouse's view gives."""
        with self._database.cursor() as cursor:

            def relation(table: str) -> str:
                if table not in self._parts:
                    return f"({no_rows(table, False, KEYS)})"
                cursor.register(table, self._rows(table))
                return table

            if view == "closure":
                query = closure_sql(relation, f"(select closure_tolerance, format_version from {relation('runs')})")
            elif view in SCHEDULE_SOURCES:
                query = schedule_sql(view, relation)
            else:
                query = f"select {', '.join(map(quoted_name, VIEWS[view].names))} from {relation(view)}"
            return cursor.execute(query).df()

    @cached_property
    def _database(self) -> Connection:
        return memory_database()

    def _rows(self, table: str) -> pa.Table:
        parts = [pq.ParquetFile(pa.BufferReader(part)).read(use_threads=False) for part in self._parts[table]]
        return pa.concat_tables(parts, promote_options="permissive")
