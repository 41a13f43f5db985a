"""An open project. Every tab's address names its own, so two tabs never act on each other's."""

import hashlib
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from pileline.app.checked_input import CheckedInput
from pileline.app.jobs import Job
from pileline.catalogue import say
from pileline.flows.launch import warehouse_of
from pileline.reports.book.reading import StoredLine
from pileline.tasks.prepare.origin import stamps
from pileline.warehouse.errors import PilelineError, UsageError
from pileline.warehouse.intake.reading.project import project_folder
from pileline.warehouse.store.runs import Run, Warehouse

Value = TypeVar("Value")
OUTPUTS = "outputs"


class Latest:
    """One value, which is made again when its key changes. Those who ask meanwhile wait for it."""

    def __init__(self) -> None:
        self._lock, self._key = Lock(), object()
        self._value: Any = None

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            if key != self._key:
                self.forget()
                self._value, self._key = make(), key
            value: Value = self._value
            return value

    def forget(self) -> None:
        self._key, self._value = object(), None


class Desk:
    def __init__(self, project: Path) -> None:
        self.project, self.folder = project, project_folder(project)
        self.results, self.outputs = warehouse_of(project, None), self.folder / OUTPUTS
        self.id = hashlib.sha256(os.fsencode(project)).hexdigest()[:10]
        self.job: Job | None = None
        self.report, self.staleness = Latest(), Latest()
        self._input, self._line = Latest(), Latest()
        self._starting, self._reading = Lock(), Lock()
        self._checks_asked = 0

    @property
    def input_state(self) -> str:
        return hashlib.sha256(ascii((self._checks_asked, sorted(stamps(self.folder).items()))).encode()).hexdigest()

    def checked(self) -> CheckedInput:
        return self._input.get(self.input_state, lambda: CheckedInput.of(self.project))

    def check_again(self) -> None:
        """For what the files' times do not show: a database, or a file that was held."""
        self._checks_asked += 1

    def runs(self) -> list[Run]:
        return Warehouse(self.results).runs()

    def run(self, name: str | None = None) -> Run:
        if not (runs := self.runs()):
            raise UsageError(say("workbench.no_runs"))
        if not (named := [run for run in runs if name in (None, "", run.run_id)]):
            raise UsageError(say("workbench.run_gone", run=name))
        return named[-1]

    @contextmanager
    def reading(self, run: Run) -> Iterator[StoredLine]:
        def verified() -> StoredLine:
            run.verify()
            return StoredLine(run)

        try:
            with self._reading:  # its connection serves one thread at a time
                yield self._line.get(run.run_id, verified)
        except Exception as error:
            # Readers take no lock on a warehouse, so `prune` may remove the run under them.
            if run.folder.exists():
                raise
            raise PilelineError(say("workbench.run_gone", run=run.run_id)) from error

    def start(self, job: Callable[[], Job]) -> None:
        with self._starting:
            if self.job and self.job.status == "running":
                raise UsageError(say("workbench.busy"))
            self.job = job()

    def new_output(self, name: object, suffix: str = "") -> Path:
        """A path that nothing has yet, so that no file which Excel holds, or which was issued, is ever replaced."""
        stem = f"{name} {datetime.now():%Y%m%d-%H%M%S}"
        paths = (self.outputs / f"{stem}{f'-{number}' if number else ''}{suffix}" for number in count())
        return next(path for path in paths if not path.exists())

    def output(self, name: str) -> Path:
        """A file or folder in `outputs`. No name and no link leads out of it."""
        inside = self.folder / OUTPUTS
        # Judged by its letters first: on Windows, to resolve another computer's path is to contact it.
        with suppress(OSError, ValueError):
            if Path(os.path.normpath(inside / name)).is_relative_to(inside):
                path = (inside / name).resolve(strict=True)
                if path.is_relative_to(inside):
                    return path
        raise FileNotOfferedError(say("workbench.no_such_page"))


class FileNotOfferedError(UsageError):
    pass
