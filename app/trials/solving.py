"""A trial: the changed excerpt goes through the checks of the input and the steps of a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pileline.app.trials.edits import Edit, edited
from pileline.app.trials.excerpt import Excerpt, Row
from pileline.flows.direct import DirectRunner
from pileline.tasks.checks.verdicts import judge_piers
from pileline.tasks.prepare.intake import divide_piers
from pileline.tasks.publish.gathering import gather_chunks
from pileline.tasks.steps import chunk_steps
from pileline.warehouse.engine import memory_database, records
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.findings import Finding
from pileline.warehouse.intake.checking.model import Model


@dataclass(frozen=True)
class Outcome:
    """The rows of `checks` and `pier_checks`, for the pier and its neighbours. A rejected pier has none."""

    checks: list[Row]
    verdicts: list[Row]
    problems: list[Problem]  # the pier's own


def changed_model(excerpt: Excerpt, edits: Sequence[Edit], alone: bool = False) -> Model:
    # On so few rows, DuckDB's further threads cost more to wake than they save.
    return Model(edited(excerpt.project(alone), edits), excerpt.checked.settings, memory_database(threads=1))


def try_edits(excerpt: Excerpt, edits: Sequence[Edit]) -> Outcome:
    model = changed_model(excerpt, edits)
    with model.database:
        _reject_as_in_the_line(model, excerpt)
        try:
            checks, verdicts = _solved(model, [row["pier_id"] for row in excerpt.near(1)])
        except InputError:  # every pier was rejected
            checks, verdicts = [], []
        return Outcome(checks, verdicts, [p for p in model.problems() if p.pier_id == excerpt.pier_id])


def _reject_as_in_the_line(model: Model, excerpt: Excerpt) -> None:
    if rejected := {problem.pier_id: problem for problem in excerpt.rejections}:
        model.add_findings(
            Finding("error", problem.code, "piers", row["_row"], "pier_id", row["_pier"], problem.text).as_row()
            for row in records(model.database, "select _row, _pier, pier_id from sound_piers")
            if (problem := rejected.get(row["pier_id"]))
        )


def _solved(model: Model, piers: list[str]) -> tuple[list[Row], list[Row]]:
    if not model.count_piers()[0]:
        return [], []
    with TemporaryDirectory(prefix="pileline-") as scratch:
        runner, folder = DirectRunner(), Path(scratch)
        steps, chunks = chunk_steps(model), divide_piers(model, folder, None, runner.chunk_kind)
        runner.map(steps, chunks, lambda: None)
        line = gather_chunks(model, folder, {}, None, chunks)
        judge_piers(line)
        checks, verdicts = (
            [row for row in model.table(f"from {line.relation(table)}").to_pylist() if row["pier_id"] in piers]
            for table in ("checks", "pier_checks")
        )
    return checks, verdicts
