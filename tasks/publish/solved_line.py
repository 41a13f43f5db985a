"""The line once its chunks are solved, for the steps that look at all piers together."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from pileline.tasks.chunk.results import in_stored_order
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.parquet import write_parquet
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.store.spans import Layout, part_number, part_path


class SolvedLine:
    def __init__(
        self, model: Model, folder: Path, record: Mapping[str, Any], layout: Layout, checksums: Mapping[Path, int]
    ) -> None:
        self.model, self.folder, self.layout = model, folder, layout
        self.record = dict(record)  # the run's row of `runs`, to which steps add their counts
        self.checksums = checksums  # those known already

    def relation(self, table: str) -> str:
        """What is stored of a table so far, as SQL for `model.database`."""
        return self.layout.relation(table, self.parts(table))

    def parts(self, table: str) -> list[Path]:
        return sorted((self.folder / table).glob("part-*.parquet"))

    def store(self, table: Table, rows: pa.Table) -> None:
        """Stores rows that belong to no chunk. The chunks may hold other rows of the same table."""
        rows = in_stored_order(table, rows)
        number = max(map(part_number, self.parts(table.name)), default=-1) + 1
        if table.name in self.layout.key_columns:
            number = max(number, self.layout.parts)
            for key in set(self.layout.key_columns[table.name]) - set(rows.column_names):
                rows = rows.append_column(key, pa.nulls(len(rows), pa.int32()))
        write_parquet(part_path(self.folder, table.name, number), rows)
