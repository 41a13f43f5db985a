"""The flow of a design: read, lock, choose the piles, and then calculate and publish the designed line."""

import warnings
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from pileline.catalogue import say
from pileline.flows.line import calculate, publish
from pileline.flows.request import Request, read_and_lock
from pileline.flows.runner import Progress, Runner, map_with_progress
from pileline.flows.summary import Summary
from pileline.solvers.ragged import Ints
from pileline.tasks.checks.site import code_of
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.design import answers
from pileline.tasks.design.bars import fewest_bars
from pileline.tasks.design.designed_line import designed_model
from pileline.tasks.design.judging import OF_TRIAL, OUTCOMES, WANTED, judge_trials
from pileline.tasks.design.line_rules import fit_neighbours, limit_lengths, neighbours_of
from pileline.tasks.design.search import Search
from pileline.tasks.design.trials import Outcomes, Stage, Trials, waived_items
from pileline.tasks.design.variants import Grid, plan_trials
from pileline.tasks.design.wishes import Socket, wishes_of
from pileline.tasks.prepare.dividing import write_chunks
from pileline.tasks.publish.record import new_record, now
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.tasks.reuse.choosing import run_to_reuse
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.unchanged import outline
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.inputs.shared import LENGTH
from pileline.warehouse.schema.settings import Settings
from pileline.warehouse.store.publishing import scratch_folder, stage_run

FINEST_STEP_M = 0.05


class MappedJudge:
    """Shares each round of trials out to the chunks that hold their variants."""

    def __init__(self, variants: Model, folder: Path, runner: Runner, progress: Progress) -> None:
        folder.mkdir()
        self.chunks = runner.call(write_chunks, variants, folder, runner.chunk_kind)
        self.held = [chunk.read("piers")["_pier"] for chunk in self.chunks]
        self.runner, self.progress, self.rounds = runner, progress, count(1)

    def __call__(self, trials: Trials, stage: Ints) -> Outcomes:
        outcomes = Outcomes.blank(Stage.WHOLE, np.zeros(len(trials)))
        outcomes.rejected[:] = True  # so stay those whose variant is in no chunk
        shares = [np.flatnonzero(np.isin(trials.variant, variants)) for variants in self.held]
        asked = [(chunk, rows) for chunk, rows in zip(self.chunks, shares, strict=True) if len(rows)]
        for chunk, rows in asked:
            chunk.write(WANTED, {name: getattr(trials, name)[rows] for name in OF_TRIAL} | {"stage": stage[rows]})
        label = say("design.round", number=next(self.rounds), trials=len(trials))
        map_with_progress(self.runner, [judge_trials], [chunk for chunk, _ in asked], label, self.progress)
        for chunk, rows in asked:
            outcomes[rows] = Outcomes.of(chunk.read(OUTCOMES))
        return outcomes


@dataclass(frozen=True)
class DesignedLine:
    project: ReadProject
    settings: Settings


class Choice:
    """The line with the piles that were chosen, and what the search can tell of each pier."""

    def __init__(self, model: Model, columns: dict[str, Any], given_hash: str, waived: int) -> None:
        self.model, self.columns, self.given_hash, self.waived = model, columns, given_hash, waived

    def store_designs(self, line: SolvedLine) -> None:
        answers.store_designs(line, self.columns, self.given_hash, self.waived)


@dataclass
class Design:
    """The options of a design. Once it has been published, `designed` holds the designed project."""

    step: float = 0.5
    least: float = 6.0
    lengths_per_bridge: int | None = None
    without: str | Iterable[str] = ()  # items that may go unchecked
    designed: DesignedLine | None = None
    _: KW_ONLY
    bars: bool = False
    piers: str | Iterable[str] = ()  # ids, or BRIDGE/ID; none is all
    bridge: str | None = None
    only_longer: bool = False
    least_socket: str | float | None = None  # as 1.5, or "2d" in diameters

    def __post_init__(self) -> None:
        if not (FINEST_STEP_M <= self.step <= LENGTH[1] and 0 < self.least <= LENGTH[1]):
            raise UsageError(say("design.grid", finest=FINEST_STEP_M, longest=LENGTH[1]))
        if self.lengths_per_bridge is not None and self.lengths_per_bridge < 1:
            raise UsageError(say("design.lengths"))
        self.waived = waived_items(self.without)
        self.socket = Socket.of(self.least_socket)

    def flow(self, request: Request, runner: Runner, progress: Progress) -> Summary:
        """It publishes even where the line equals the last run's."""
        started = now()
        # The search needs every pier laid in its soil, so only the designed line can reuse an earlier run.
        with read_and_lock(request, runner, progress, reuse=False) as (given, warehouse):
            choice = self.choose_piles(given.model, scratch_folder(warehouse), runner, progress)
            model = choice.model
            del given.model  # makes room for the calculation
            self.designed = DesignedLine(model.project, model.settings)
            earlier = None if request.force else run_to_reuse(given.runs_before, model.settings, is_designed=True)
            staged = stage_run(warehouse, started)
            record = new_record(staged.run_id, started, request.label, given.origin) | outline(model)
            line = calculate(model, staged.folder, record, Ledger(model, earlier), runner, progress)
            runner.call(choice.store_designs, line)
            return publish(line, warehouse, runner, progress)

    def choose_piles(self, model: Model, scratch: Path, runner: Runner, progress: Progress) -> Choice:
        if model.settings.code == "none":
            raise UsageError(say("design.needs_code"))
        piers = Frame(
            model.table("select _pier, dense_rank() over (order by bridge) as bridge from sound_piers order by 1")
        )
        keys, target = piers["_pier"], model.settings.target_ratio
        neighbours, uncut = neighbours_of(model, keys), np.zeros(0, dtype=np.intp)
        wishes = wishes_of(model, self.piers, self.bridge, self.only_longer, self.bars, self.socket)
        least_count = float(code_of(model.settings).sheet()["least_bar_count"])
        while True:
            progress(say("design.planning"), 0, 0)
            trials, variants = runner.call(plan_trials, model, Grid(self.step, self.least), uncut, wishes)
            search = Search(
                trials, MappedJudge(variants, scratch / str(len(uncut)), runner, progress), target, self.waived, wishes
            )
            del variants
            everything = np.ones(len(trials), dtype=bool)
            least = search.cheapest(everything.copy)
            final = fitted = fit_neighbours(search, neighbours, everything, np.full(search.piers, np.inf))
            if self.lengths_per_bridge:
                final = limit_lengths(search, neighbours, fitted, piers["bridge"], self.lengths_per_bridge)
            bars = fewest_bars(search, final.trial, least_count)
            designed = runner.call(designed_model, model, keys, search, final.trial, bars)
            # The checks of the input can refuse a length that the search took. Those piers' lengths then each get them.
            refused = np.flatnonzero(~np.isin(keys, designed.table("select _pier from sound_piers")["_pier"]))
            if np.isin(refused, uncut).all():
                break
            uncut = np.union1d(uncut, refused)
        if self.least_socket is not None and not search.has_sockets:
            warnings.warn(str(say("design.socket_unused")), stacklevel=1)
        columns = answers.answers(search, least, fitted, final, neighbours) | {"_pier": keys}
        return Choice(designed, columns, model.input_hash, self.waived)
