"""Steps: read and check the input, store it, and divide the piers."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.prepare.dividing import write_chunks
from pileline.tasks.prepare.origin import origin_of
from pileline.tasks.reuse.choosing import run_to_reuse, runs_in
from pileline.tasks.reuse.earlier import EarlierRun
from pileline.tasks.reuse.ledger import Ledger
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.model import Model, model_of
from pileline.warehouse.intake.reading.project import Project, project_config
from pileline.warehouse.parquet import write_batches, write_parquet
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.spans import part_path

# Seconds before each new try at a source that is being saved or is briefly away.
RETRY_DELAYS_S = [0.5, 1.5, 4.0]


class Input:
    """A checked line, and how things stood just before it was read. Not a dataclass, which Prefect would copy."""

    def __init__(
        self, model: Model, origin: dict[str, Any], runs_before: list[Run], earlier: EarlierRun | None
    ) -> None:
        self.model = model
        self.origin = origin  # the project's files
        self.runs_before = runs_before  # the warehouse's
        self.earlier = earlier  # the one of them that supplies the unchanged piers


def read_input(
    project: Project, overrides: Mapping[str, Any], warehouse: Path | None = None, reuse: bool = False
) -> Input:
    """With `reuse`, the unchanged piers in which an earlier run found no fault are not laid in their soil again."""
    runs = runs_in(warehouse) if warehouse else []
    origin, config = origin_of(project, overrides), project_config(project, overrides)
    earlier = run_to_reuse(runs, config.settings) if reuse else None
    model = model_of(project, config, earlier.passed_unchanged if earlier else None)
    require_piers(model)
    return Input(model, origin, runs, earlier)


def require_piers(model: Model) -> None:
    if model.count_piers()[0] == 0:
        raise InputError([*model.problems(), Problem.of("error", "no_piers", say("steps.no_piers"))])


def store_input(model: Model, run_folder: Path) -> None:
    model.forget_project()

    def store(name: str) -> None:
        path, batches = part_path(run_folder, name), model.input_batches(name)
        if model.is_long:
            write_batches(path, batches)
        else:
            write_parquet(path, batches.read_all())

    with ThreadPoolExecutor(model.queries_at_a_time) as pool:
        list(pool.map(store, INPUTS.keys() & model.filled))


def divide_piers(model: Model, run_folder: Path, ledger: Ledger | None, kind: type[Chunk]) -> list[Chunk]:
    """The chunks of the piers that must be solved. It cannot run twice, since it drops what it has divided."""
    chunks = write_chunks(model, run_folder, kind, ledger.unsolved if ledger else None)
    # The chunks hold all that solving needs, so the largest tables make room for it.
    model.database.execute("drop table pile_layers; drop table stretches; drop table placed")
    if model.is_long:
        # It was checked in bounded memory, but the steps over the whole line must not fail for want of it.
        model.database.execute("reset memory_limit")
    return chunks
