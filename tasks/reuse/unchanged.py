"""Whether a line is the one that was last published, so that there is nothing to do."""

import json
from typing import Any

from pileline.tasks.reuse.basis import basis
from pileline.warehouse.engine import records
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.store.runs import Run, Warehouse
from pileline.warehouse.store.views import open_run


def outline(model: Model) -> dict[str, Any]:
    """For a run's record, before solving. It tells most changed lines apart without the hash of the whole input."""
    piers = int(model.fingerprints["fingerprint"].to_numpy().sum())
    return {"fingerprint": piers, "findings_hash": model.findings_hash, "basis": basis(model.settings)}


def unchanged_run(warehouse: Warehouse, model: Model) -> Run | None:
    for run in warehouse.runs()[-1:]:
        if run.is_whole(contents=False):
            same_settings = json.loads(run.record["settings"]) == model.settings.model_dump()
            is_alike = same_settings and outline(model).items() <= run.record.items()
            if is_alike and model.input_hash == run.record["input_hash"] and run.is_whole():
                return run
    return None


def problems_of(run: Run) -> list[Problem]:
    with open_run(run, ["problems"]) as database:
        return [Problem(**row) for row in records(database, "from problems")]
