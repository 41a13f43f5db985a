"""Steps: read and check the input, store it, and divide the piers."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.reports.line.report import compile_templates
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.prepare.dividing import write_chunks
from pileline.tasks.prepare.origin import origin_of
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.stock import Stock
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.model import Model, model_of
from pileline.warehouse.intake.reading.project import Project, project_config
from pileline.warehouse.parquet import write_batches, write_parquet
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.spans import part_path

# Seconds before each new try at a source that is being saved or is briefly away.
RETRY_DELAYS_S = [0.5, 1.5, 4.0]


def read_input(project: Project, overrides: Mapping[str, Any], stock: Stock | None = None) -> Model:
    """A run that is to be published gives its stock, and the piers that an earlier run vouches for are spared."""
    origin, config = origin_of(project, overrides), project_config(project, overrides)
    if stock:
        earlier = stock.earlier_run(config.settings)
        model = model_of(project, config, earlier, meanwhile=partial(compile_templates, config.settings))
    else:
        model = model_of(project, config)
    model.origin = origin
    require_piers(model)
    return model


def require_piers(model: Model) -> None:
    if model.count_piers()[0] == 0:
        raise InputError([*model.problems(), Problem.of("error", "no_piers", say("steps.no_piers"))])


def store_input(model: Model, run_folder: Path) -> None:
    for name in INPUTS.keys() & model.filled:
        path, batches = part_path(run_folder, name), model.input_batches(name)
        if model.is_long:
            write_batches(path, batches)
        else:
            write_parquet(path, batches.read_all())


def divide_piers(model: Model, ledger: Ledger) -> list[Chunk]:
    chunks = write_chunks(model, ledger.folder, ledger.unsolved)
    # The chunks hold all that solving needs, so the largest tables make room for it.
    model.database.execute("drop table pile_layers; drop table stretches; drop table placed")
    if model.is_long:
        # It was checked in bounded memory, but the steps over the whole line must not fail for want of it.
        model.database.execute("reset memory_limit")
    return chunks
