"""Steps: read and check the input, then store it and divide the piers."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.reports.line.report import compile_templates
from pileline.tasks.chunks import Chunk
from pileline.tasks.dividing import write_chunks
from pileline.tasks.origin import origin_of
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.stock import Stock
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.model import Model, model_of
from pileline.warehouse.intake.reading.project import Project, project_config
from pileline.warehouse.memory import release_memory
from pileline.warehouse.parquet import write_batches
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.spans import part_path

# Seconds before each new try at a source that is being saved or is briefly away.
RETRY_DELAYS_S = [0.5, 1.5, 4.0]


def read_input(project: Project, overrides: Mapping[str, Any], stock: Stock | None = None) -> Model:
    """With a stock, the model may lack the piles in the ground of those piers that the earlier run supplies."""
    origin = origin_of(project, overrides)
    config = project_config(project, overrides)
    if stock:
        model = model_of(
            project, config, stock.earlier_run(config.settings), partial(compile_templates, config.settings)
        )
    else:
        model = model_of(project, config)
    model.origin = origin
    require_piers(model)
    return model


def require_piers(model: Model) -> None:
    if model.count_piers()[0] == 0:
        raise InputError([*model.problems(), Problem.of("error", "no_piers", say("steps.no_piers"))])


def store_input(model: Model, ledger: Ledger) -> list[Chunk]:
    del model.project
    release_memory()
    with model.for_another_thread() as twin, ThreadPoolExecutor(1) as pool:
        # The loads take as long as all the rest.
        storing = pool.submit(_write_inputs, twin, ledger.folder, {"loads"})
        chunks = write_chunks(model, ledger.folder, ledger.unsolved)
        _write_inputs(model, ledger.folder, INPUTS.keys() - {"loads"})
        storing.result()
    # The chunks hold all that solving needs, so the largest tables make room for it.
    model.database.execute("drop table pile_layers; drop table stretches; drop table placed")
    # A long line was checked in bounded memory, but the steps over the whole line must not fail for want of it.
    model.database.execute("reset memory_limit")
    return chunks


def _write_inputs(model: Model, run_folder: Path, names: set[str]) -> None:
    for name in names & model.filled:
        write_batches(part_path(run_folder, name), model.input_batches(name))
