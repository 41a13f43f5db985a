"""A run's record: its row of `runs`, and what later runs and commands need to know of it."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

import pyarrow as pa

from pileline.tasks.publish.solved_line import SolvedLine
from pileline.version import VERSION
from pileline.warehouse.parquet import empty_table
from pileline.warehouse.schema.results.findings import PROBLEMS, SOURCES
from pileline.warehouse.schema.results.runs import RUNS
from pileline.warehouse.store.runs import FORMAT_VERSION


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


def new_record(
    run_id: str, started: datetime, label: str = "", origin: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    return {"run_id": run_id, "label": label, "started_at": started, "version": VERSION, "origin": origin or {}}


def close_record(line: SolvedLine) -> None:
    """Stores the tables that only the end of the calculation can give: `problems`, `sources` and `runs`."""
    model = line.model
    solved, rejected = model.count_piers()
    line.record |= {
        "input_hash": model.input_hash,
        "finished_at": now(),
        "settings": json.dumps(model.settings.model_dump()),
        "piers_solved": solved,
        "piers_rejected": rejected,
        "closure_tolerance": model.settings.closure_tolerance,
        "format_version": FORMAT_VERSION,
    }
    line.store(PROBLEMS, model.table("from problems"))
    line.store(SOURCES, model.table("from sources"))
    line.store(RUNS, pa.Table.from_pylist([line.record], empty_table(RUNS).schema))
