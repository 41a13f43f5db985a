"""What a flow is asked to do, and how it gets hold of its input and its warehouse."""

import errno
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb

from pileline.catalogue import say
from pileline.flows.runner import Progress, Runner
from pileline.flows.summary import Summary
from pileline.tasks.prepare.intake import Input, read_input
from pileline.tasks.reuse.choosing import runs_in
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.intake.reading.project import Project
from pileline.warehouse.store.publishing import writing
from pileline.warehouse.store.runs import Warehouse


@dataclass(frozen=True)
class Request:
    project: Project
    warehouse: Path
    settings: Mapping[str, Any] = field(default_factory=dict)
    label: str = ""
    force: bool = False  # solve every pier, and publish even if nothing has changed


Flow = Callable[[Request, Runner, Progress], Summary]


@contextmanager
def read_and_lock(
    request: Request, runner: Runner, progress: Progress, reuse: bool
) -> Iterator[tuple[Input, Warehouse]]:
    """The input is read first, so that unusable input neither waits for a warehouse nor starts one."""
    arguments = request.project, request.settings, request.warehouse, reuse
    waited = False

    def on_wait() -> None:
        nonlocal waited
        waited = True
        progress(say("runs.waiting"), 0, 0)

    progress(say("runs.reading"), 0, 0)
    given = runner.call(read_input, *arguments)
    with _disk_errors(request.warehouse), writing(request.warehouse, on_wait) as warehouse:
        if waited or runs_in(request.warehouse) != given.runs_before:
            # Otherwise an older input could be published over a newer one, or lean on a run that is gone.
            given = runner.call(read_input, *arguments)
        yield given, warehouse


@contextmanager
def _disk_errors(warehouse: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.IOException) as error:
        fault = say("runs.not_written", warehouse=warehouse, error=cause_of(error))
        full = getattr(error, "errno", None) == errno.ENOSPC
        raise PilelineError(say("runs.disk_full", fault=fault) if full else fault) from error
