"""The flows of `pileline.solve`, `design` and `check`: the same steps, without a warehouse."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from pileline.flows.direct import DirectRunner
from pileline.flows.line import calculate
from pileline.flows.runner import silent
from pileline.tasks.prepare.intake import divide_piers, read_input
from pileline.tasks.publish.record import close_record, new_record, now
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.intake.reading.project import Project
from pileline.warehouse.store.held_run import HeldRun

if TYPE_CHECKING:
    from pileline.flows.design import Design

RUN_ID = "unpublished"


def solve_line(project: Project, settings: Mapping[str, Any]) -> HeldRun:
    record = new_record(RUN_ID, now())
    model = read_input(project, settings).model
    with _temporary_folder() as folder:
        return _held(calculate(model, folder, record, None, DirectRunner(), silent))


def design_line(project: Project, settings: Mapping[str, Any], design: "Design") -> HeldRun:
    record = new_record(RUN_ID, now())
    model = read_input(project, settings).model
    with _temporary_folder() as scratch, _temporary_folder() as folder:
        choice = design.choose_piles(model, scratch, DirectRunner(), silent)
        line = calculate(choice.model, folder, record, None, DirectRunner(), silent)
        choice.store_designs(line)
        return _held(line)


def problems_foreseen(model: Model) -> list[Problem]:
    """The input's findings, and under a code what a run will leave unchecked."""
    problems = model.problems()
    if model.settings.code == "none":
        return problems
    from pileline.tasks.checks.foresight import foresee_checks, unchecked_warnings

    with _temporary_folder() as folder:
        runner = DirectRunner()
        chunks = divide_piers(model, folder, None, runner.chunk_kind)
        runner.map([foresee_checks], chunks, lambda: None)
        return problems + unchecked_warnings(model, chunks)


def _held(line: SolvedLine) -> HeldRun:
    close_record(line)
    return HeldRun(line.folder, line.record)


@contextmanager
def _temporary_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix="pileline-") as folder:
        yield Path(folder)
