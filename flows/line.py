"""The flow of a run: read, lock, store, divide, solve, gather, audit, judge, seal, report, publish.

The steps that take each chunk, and those over the whole line, are listed in `tasks/steps.py`.
"""

from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.flows.request import Request, read_and_lock
from pileline.flows.runner import Progress, Runner, map_with_progress, silent
from pileline.flows.summary import Summary
from pileline.tasks.prepare.intake import divide_piers, store_input
from pileline.tasks.publish.gathering import gather_chunks
from pileline.tasks.publish.record import new_record, now
from pileline.tasks.publish.release import publish_run, write_report
from pileline.tasks.publish.sealing import seal_run
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.unchanged import outline, problems_of, unchanged_run
from pileline.tasks.steps import chunk_steps, line_steps
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.store.publishing import refresh, stage_run
from pileline.warehouse.store.runs import Warehouse


def recalculate(request: Request, runner: Runner, progress: Progress = silent) -> Summary:
    started = now()
    with read_and_lock(request, runner, progress, reuse=not request.force) as (given, warehouse):
        model = given.model
        if not request.force and (standing := unchanged_run(warehouse, model)):
            return Summary.of(standing, False, problems_of(standing), refresh(warehouse))
        staged = stage_run(warehouse, started)
        record = new_record(staged.run_id, started, request.label, given.origin) | outline(model)
        line = calculate(model, staged.folder, record, Ledger(model, given.earlier), runner, progress)
        return publish(line, warehouse, runner, progress)


def calculate(
    model: Model, folder: Path, record: dict[str, Any], ledger: Ledger | None, runner: Runner, progress: Progress
) -> SolvedLine:
    """Fills the folder with the input and its results. Only a run that is to be published needs a ledger."""
    runner.call(store_input, model, folder)
    chunks = runner.call(divide_piers, model, folder, ledger, runner.chunk_kind)
    if piers := sum(chunk.piers for chunk in chunks):
        map_with_progress(runner, chunk_steps(model), chunks, say("runs.solving", count=piers), progress)
    line = runner.call(gather_chunks, model, folder, record, ledger, chunks)
    for step in line_steps(model):
        runner.call(step, line)
    return line


def publish(line: SolvedLine, warehouse: Warehouse, runner: Runner, progress: Progress) -> Summary:
    sealed = runner.call(seal_run, line)
    progress(say("runs.reporting"), 0, 0)
    runner.call(write_report, sealed)
    problems = line.model.problems()
    run, notes = runner.call(publish_run, warehouse, sealed)
    return Summary.of(run, True, problems, notes)
