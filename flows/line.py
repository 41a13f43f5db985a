"""The order of a run's steps. A runner decides whether Prefect carries them out."""

import errno
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any, Protocol, TypeVar

import duckdb

from pileline.catalogue import Text, say
from pileline.flows.summary import Summary
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.prepare.intake import divide_piers, read_input, store_input
from pileline.tasks.publish.release import prepare_release, publish_run, write_report
from pileline.tasks.publish.sealing import gather_chunks, seal_run
from pileline.tasks.reuse.basis import basis
from pileline.tasks.reuse.earlier import EarlierRun
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.stock import Stock
from pileline.tasks.steps import ChunkStep, LineStep, chunk_steps, line_steps
from pileline.version import VERSION
from pileline.warehouse.engine import records
from pileline.warehouse.errors import PilelineError, Problem
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.intake.reading.project import Project
from pileline.warehouse.memory import release_memory
from pileline.warehouse.store.publishing import refresh, scratch_folder, stage_run, writing
from pileline.warehouse.store.runs import Run, Warehouse
from pileline.warehouse.store.views import open_run

Result = TypeVar("Result")
Progress = Callable[[Text, int, int], None]  # the stage, tasks done and tasks in all


class Runner(Protocol):
    def call(self, step: Callable[..., Result], *arguments: Any) -> Result: ...

    def map(self, steps: Sequence[ChunkStep], chunks: list[Chunk], on_step: Callable[[], None]) -> None:
        """Takes each chunk through the steps. When one fails, the others are waited for."""


def silent(stage: Text, done: int, total: int) -> None:
    """Progress that shows nothing."""


# Turns the line as it was read into the line to publish, and names further line steps. It is given an empty folder.
Prepare = Callable[[Model, Path, Runner, Progress], tuple[Model, Sequence[LineStep]]]


@dataclass(frozen=True)
class Request:
    project: Project
    warehouse: Path
    settings: Mapping[str, Any] = field(default_factory=dict)
    label: str = ""
    force: bool = False
    prepare: Prepare | None = None  # a prepared line is published even if it equals the last run

    @cached_property
    def stock(self) -> Stock:
        return Stock(None if self.force else self.warehouse, is_designed=bool(self.prepare))

    @property
    def to_read(self) -> tuple[Project, Mapping[str, Any], Stock | None]:
        """The arguments of `read_input`. A line that is to be prepared is needed whole."""
        return self.project, self.settings, None if self.prepare else self.stock


def recalculate(request: Request, runner: Runner, progress: Progress = silent) -> Summary:
    started = datetime.now(UTC).replace(tzinfo=None)
    progress(say("runs.reading"), 0, 0)
    model, stock = runner.call(read_input, *request.to_read), request.stock
    waited = False

    def on_wait() -> None:
        nonlocal waited
        waited = True
        progress(say("runs.waiting"), 0, 0)

    with _disk_errors(request.warehouse), writing(request.warehouse, on_wait) as warehouse:
        if stock.renew() or waited:
            # Otherwise an older input could be published over a newer one, or lean on a run that is gone.
            model = runner.call(read_input, *request.to_read)
        origin = model.origin
        last_steps: Sequence[LineStep] = ()
        if request.prepare:
            model, last_steps = request.prepare(model, scratch_folder(warehouse), runner, progress)
        elif not request.force and (standing := _unchanged_run(warehouse, model)):
            return Summary.of(standing, False, _problems(standing), refresh(warehouse))
        staged = calculate(
            model,
            stage_run(warehouse, started),
            runner,
            progress,
            request.label,
            started,
            origin=origin,
            last_steps=last_steps,
            reuse_from=stock.earlier_run(model.settings),
            meanwhile=prepare_release,
        )
        progress(say("runs.reporting"), 0, 0)
        runner.call(write_report, staged)
        problems = model.problems()
        run, notes = runner.call(publish_run, warehouse, staged)
        return Summary.of(run, True, problems, notes)


def calculate(
    model: Model,
    staged: Run,
    runner: Runner,
    progress: Progress,
    label: str,
    started: datetime,
    *,
    origin: Mapping[str, Any] | None = None,
    last_steps: Sequence[LineStep] = (),
    reuse_from: EarlierRun | None = None,
    meanwhile: LineStep = lambda line: None,
) -> Run:
    """Fills a run's folder with the input and all result tables.

    Most steps leave a core idle, on which the input is stored, and then `meanwhile` runs.
    """
    record: dict[str, Any] = {
        "run_id": staged.run_id,
        "label": label,
        "started_at": started,
        "version": VERSION,
        "origin": origin or {},
    } | _outline(model)
    ledger = Ledger(staged.folder, model, reuse_from)
    del model.project
    release_memory()
    with model.for_another_thread() as twin, ThreadPoolExecutor(1) as pool:
        # Prefect finds the flow run of a task in its thread's context.
        storing = pool.submit(copy_context().run, runner.call, store_input, twin, staged.folder)
        if chunks := runner.call(divide_piers, model, ledger):
            stage = say("runs.solving", count=sum(chunk.piers for chunk in chunks))
            map_with_progress(runner, chunk_steps(model), chunks, stage, progress)
        line = runner.call(gather_chunks, model, chunks, ledger, record)
        beside = pool.submit(meanwhile, line)
        for step in (*line_steps(model), *last_steps):
            runner.call(step, line)
        storing.result()
        sealed = runner.call(seal_run, line)
        beside.result()
    return sealed


def map_with_progress(
    runner: Runner, steps: Sequence[ChunkStep], chunks: list[Chunk], stage: Text, progress: Progress
) -> None:
    tasks, done = len(chunks) * len(steps), count(1)
    progress(stage, 0, tasks)
    runner.map(steps, chunks, lambda: progress(stage, next(done), tasks))


def _outline(model: Model) -> dict[str, Any]:
    """What tells most changed lines from a stored run, without waiting for the hash of the whole input."""
    piers = int(model.fingerprints["fingerprint"].to_numpy().sum())
    return {"fingerprint": piers, "findings_hash": model.findings_hash, "basis": basis(model.settings)}


def _unchanged_run(warehouse: Warehouse, model: Model) -> Run | None:
    for run in warehouse.runs()[-1:]:
        if run.is_whole(contents=False):
            same_settings = json.loads(run.record["settings"]) == model.settings.model_dump()
            is_alike = same_settings and _outline(model).items() <= run.record.items()
            if is_alike and model.input_hash == run.record["input_hash"] and run.is_whole():
                return run
    return None


def _problems(run: Run) -> list[Problem]:
    with open_run(run, ["problems"]) as database:
        return [Problem(**row) for row in records(database, "from problems")]


@contextmanager
def _disk_errors(warehouse: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.IOException) as error:
        fault = say("runs.not_written", warehouse=warehouse, error=error)
        full = getattr(error, "errno", None) == errno.ENOSPC
        raise PilelineError(say("runs.disk_full", fault=fault) if full else fault) from error
