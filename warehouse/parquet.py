"""Writing Parquet parts and scratch tables, each whole or not at all."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from pileline.warehouse.files import replacing
from pileline.warehouse.schema.columns import KEYS, Table

BLOCK_ROWS = 65_536
ARROW_TYPES = {
    "number": pa.float64(),
    "integer": pa.int64(),
    "text": pa.string(),
    "id": pa.string(),
    "choice": pa.string(),
    "flag": pa.bool_(),
    "timestamp": pa.timestamp("us"),
}


def empty_table(table: Table) -> pa.Table:
    fields = [(column.name, ARROW_TYPES[column.kind]) for column in table.shown]
    return pa.schema([*fields, *((key, pa.int32()) for key in KEYS)]).empty_table()


def write_parquet(path: Path, table: pa.Table) -> None:
    # Columns that are declared never null are written much faster.
    schema = pa.schema(field.with_nullable(table[field.name].null_count > 0) for field in table.schema)
    with _writer(path, schema) as writer:
        writer.write_table(pa.Table.from_arrays(table.columns, schema=schema))


def write_batches(path: Path, batches: pa.RecordBatchReader) -> None:
    with _writer(path, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


@contextmanager
def _writer(path: Path, schema: pa.Schema) -> Iterator[pq.ParquetWriter]:
    # Numbers are written much faster without a dictionary.
    words = [field.name for field in schema if field.type == pa.string() or pa.types.is_dictionary(field.type)]
    path.parent.mkdir(exist_ok=True)
    with (
        replacing(path) as draft,
        pa.OSFile(str(draft), "wb") as file,
        pq.ParquetWriter(
            file,
            schema,
            use_dictionary=words,
            write_statistics=[name for name in schema.names if name in KEYS],
            compression="snappy",
            store_schema=False,
            write_batch_size=16_384,
        ) as writer,
    ):
        yield writer


def read_parquet(path: Path) -> pa.Table:
    with pa.OSFile(str(path)) as file:
        return pq.ParquetFile(file, pre_buffer=False).read(use_threads=False)


def read_blocks(path: Path, columns: Sequence[str], as_dictionary: Sequence[str]) -> Iterator[pa.Table]:
    """Some columns, in blocks that stay in the processor's cache."""
    with pa.OSFile(str(path)) as file:
        part = pq.ParquetFile(file, read_dictionary=as_dictionary, pre_buffer=False)
        for batch in part.iter_batches(BLOCK_ROWS, columns=columns, use_threads=False):
            yield pa.Table.from_batches([batch])


def parquet_shape(path: Path) -> tuple[int, pa.Schema]:
    """The number of rows, and the columns."""
    with pa.OSFile(str(path)) as file:
        part = pq.ParquetFile(file)
        return part.metadata.num_rows, part.schema_arrow


def write_scratch(path: Path, table: pa.Table) -> None:
    # The chunks already use every core, and a hand-over to Arrow's threads takes longer than these small files.
    options = pa.ipc.IpcWriteOptions(use_threads=False)
    with (
        replacing(path) as draft,
        pa.OSFile(str(draft), "wb") as file,
        pa.ipc.new_stream(file, table.schema, options=options) as out,
    ):
        out.write_table(table)


def read_scratch(path: Path) -> pa.Table:
    with pa.OSFile(str(path)) as file:
        return pa.ipc.open_stream(file.read_buffer(), options=pa.ipc.IpcReadOptions(use_threads=False)).read_all()
