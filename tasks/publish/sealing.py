"""Step: seal the run with its record and checksums, after which it can be opened."""

import shutil

import pyarrow as pa

from pileline.tasks.chunk.chunks import SCRATCH
from pileline.tasks.publish.record import close_record
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.parquet import write_parquet
from pileline.warehouse.schema.results import RESULTS
from pileline.warehouse.store.publishing import seal
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.spans import SPANS_TABLE, part_path


def seal_run(line: SolvedLine) -> Run:
    close_record(line)
    spans = [span for name in RESULTS for span in line.layout.as_rows(name, line.parts(name))]
    write_parquet(part_path(line.folder, SPANS_TABLE), pa.Table.from_pylist(spans))
    shutil.rmtree(line.folder / SCRATCH, ignore_errors=True)
    return seal(Run(line.folder), line.record, line.layout, line.checksums)
