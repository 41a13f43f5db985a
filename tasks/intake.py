"""Steps: read and check the input, then store it and divide the piers."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.tasks.chunks import Chunk
from pileline.tasks.dividing import write_chunks
from pileline.tasks.origin import origin_of
from pileline.tasks.reuse.ledger import Ledger
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.model import Model, load_model
from pileline.warehouse.intake.reading.project import Project
from pileline.warehouse.memory import release_memory
from pileline.warehouse.parquet import write_batches
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.spans import part_path

# Seconds before each new try at a source that is being saved or is briefly away.
RETRY_DELAYS_S = [0.5, 1.5, 4.0]


def read_input(project: Project, overrides: Mapping[str, Any]) -> Model:
    origin = origin_of(project, overrides)
    model = load_model(project, overrides)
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
        storing = pool.submit(_write_inputs, twin, ledger.folder)
        chunks = write_chunks(model, ledger.folder, ledger.enter)
        storing.result()
    # The chunks hold all that solving needs, so the largest tables make room for it.
    model.database.execute("drop table pile_layers; drop table stretches; drop table placed; drop table sound_layers")
    # A long line was checked in bounded memory, but the steps over the whole line must not fail for want of it.
    model.database.execute("reset memory_limit")
    return chunks


def _write_inputs(model: Model, run_folder: Path) -> None:
    for name in INPUTS:
        write_batches(part_path(run_folder, name), model.input_batches(name))
