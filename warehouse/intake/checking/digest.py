"""A hash of tables' values, so that saving a file again or in another format does not change it."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pileline.warehouse.engine import Connection, quoted_name, records

BATCH_ROWS = 65_536


def values_hash(database: Connection, **queries: str) -> str:
    """Columns without a value do not count, and are not fetched."""

    def digests_of(query: str) -> dict[str, bytes]:
        with database.cursor() as cursor:
            (counts,) = records(cursor, f"select count(columns(*)) from ({query})")
            if not (filled := [column for column, count in counts.items() if count]):
                return {}
            rows = cursor.sql(f"select {', '.join(map(quoted_name, filled))} from ({query})")
            return _column_digests(rows.to_arrow_reader(BATCH_ROWS))

    whole = hashlib.sha256()
    with ThreadPoolExecutor(2) as pool:
        for name, digests in zip(queries, pool.map(digests_of, queries.values()), strict=True):
            for column, digest in digests.items():
                whole.update(f"{name}.{column}".encode() + digest)
    return whole.hexdigest()


def _column_digests(batches: pa.RecordBatchReader) -> dict[str, bytes]:
    """They do not depend on how the rows are cut into batches."""
    # For each column: the places of its blanks, its numbers or the lengths of its words, and the words.
    digests = {name: [hashlib.sha256() for _ in range(3)] for name in batches.schema.names}
    first_row = 0
    for batch in batches:
        for (blanks, numbers, words), column in zip(digests.values(), batch.columns, strict=True):
            values = column
            if column.null_count:
                blanks.update((first_row + np.flatnonzero(column.is_null().to_numpy(zero_copy_only=False))).tobytes())
                values = column.drop_null()
            if pa.types.is_string(values.type):
                words.update(pc.binary_join(pa.ListArray.from_arrays([0, len(values)], values), "")[0].as_buffer())
                values = pc.binary_length(values)
            numbers.update(values.to_numpy(zero_copy_only=False))
        first_row += len(batch)
    return {name: b"".join(digest.digest() for digest in parts) for name, parts in digests.items()}
