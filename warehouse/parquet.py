"""Writing Parquet parts and scratch tables, each whole or not at all."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from .files import replacing
from .schema.columns import Table

ARROW_TYPES = {
    "number": pa.float64(),
    "integer": pa.int64(),
    "text": pa.string(),
    "id": pa.string(),
    "choice": pa.string(),
    "flag": pa.bool_(),
    "timestamp": pa.timestamp("us"),
}
KEYS = ("_pier", "_pile", "_load")


def empty_table(table: Table) -> pa.Table:
    fields = [(column.name, ARROW_TYPES[column.kind]) for column in table.shown]
    return pa.schema([*fields, *((key, pa.int32()) for key in KEYS)]).empty_table()


def write_parquet(path: Path, table: pa.Table) -> None:
    repeating = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    path.parent.mkdir(exist_ok=True)
    with replacing(path) as draft, pa.OSFile(str(draft), "wb") as file:
        pq.write_table(
            table,
            file,
            use_dictionary=repeating,
            write_statistics=[name for name in repeating if name.startswith("_")],
            compression="snappy",
            store_schema=False,
            write_batch_size=16_384,
        )


def write_scratch(path: Path, table: pa.Table) -> None:
    with (
        replacing(path) as draft,
        pa.OSFile(str(draft), "wb") as file,
        pa.ipc.new_file(file, table.schema) as out,
    ):
        out.write_table(table)


def read_scratch(path: Path) -> pa.Table:
    with pa.OSFile(str(path)) as file:
        return pa.ipc.open_file(file).read_all()
