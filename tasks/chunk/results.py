"""Writing a chunk's result tables. A rejected pier leaves no rows in any of them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import as_table
from pileline.warehouse.parquet import empty_table, write_parquet
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.results import RESULTS
from pileline.warehouse.store.spans import key_of

Columns = Mapping[str, Any]


def hold_result(chunk: Chunk, table: Table, columns: Columns) -> None:
    """For a step before the group step, which can still reject piers. `chunk.read(table.name)` gives it back."""
    chunk.write(table.name, columns)


def store_held_results(chunk: Chunk) -> None:
    for table in RESULTS.values():
        if chunk.holds(table.name):
            store_result(chunk, table, [chunk.read(table.name).table])


def store_result(chunk: Chunk, table: Table, blocks: Sequence[pa.Table | Columns]) -> None:
    """Writes the chunk's part of a table from blocks of rows, which need the key `_pier`. NaN is stored as null."""
    tables = [as_table(block) if isinstance(block, Mapping) else block for block in blocks]
    rows = in_stored_order(table, pa.concat_tables(tables)) if tables else empty_table(table)
    if rejected := chunk.rejected_piers():
        rows = rows.filter(~np.isin(rows["_pier"].to_numpy(), rejected))
    write_parquet(chunk.part(table.name), rows)


def in_stored_order(table: Table, rows: pa.Table) -> pa.Table:
    """The declared columns of a result table, then its keys."""
    keys = [column for column in rows.column_names if key_of(column)]
    return rows.select(table.names + keys)
