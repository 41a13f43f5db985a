"""Steps: gather what the chunks found, and at the end seal the run with its record."""

import json
import shutil
from datetime import UTC, datetime
from typing import Any

import pyarrow as pa

from pileline.tasks.chunk.chunks import SCRATCH, Chunk
from pileline.tasks.prepare.intake import require_piers
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.tasks.reuse.ledger import Ledger
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.parquet import empty_table, write_parquet
from pileline.warehouse.schema.results import RESULTS
from pileline.warehouse.schema.results.findings import PROBLEMS, SOURCES
from pileline.warehouse.schema.results.runs import RUNS
from pileline.warehouse.store.publishing import seal
from pileline.warehouse.store.runs import FORMAT_VERSION, Run
from pileline.warehouse.store.spans import SPANS_TABLE, part_path


def gather_chunks(model: Model, chunks: list[Chunk], ledger: Ledger, record: dict[str, Any]) -> SolvedLine:
    layout = ledger.close(chunks)
    if ledger.findings:
        model.add_findings(ledger.findings)
        require_piers(model)
    return SolvedLine(model, ledger.folder, record | {"piers_reused": ledger.piers_reused}, layout, ledger.checksums)


def seal_run(line: SolvedLine) -> Run:
    model = line.model
    solved, rejected = model.count_piers()
    record = line.record | {
        "input_hash": model.input_hash,
        "finished_at": datetime.now(UTC).replace(tzinfo=None),
        "settings": json.dumps(model.settings.model_dump()),
        "piers_solved": solved,
        "piers_rejected": rejected,
        "closure_tolerance": model.settings.closure_tolerance,
        "format_version": FORMAT_VERSION,
    }
    line.store(PROBLEMS, model.table("from problems"))
    line.store(SOURCES, model.table("from sources"))
    line.store(RUNS, pa.Table.from_pylist([record], empty_table(RUNS).schema))
    spans = [span for name in RESULTS for span in line.layout.as_rows(name, line.parts(name))]
    write_parquet(part_path(line.folder, SPANS_TABLE), pa.Table.from_pylist(spans))
    shutil.rmtree(line.folder / SCRATCH, ignore_errors=True)
    return seal(Run(line.folder), record, line.layout, line.checksums)
