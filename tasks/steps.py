"""The steps of a run, in order: first those that are mapped over the chunks, then those over the whole line.

The checks and the p-y springs are slow to import, so only a line that needs them does so.
"""

from collections.abc import Callable

from pileline.tasks.audit.closure import check_closure
from pileline.tasks.audit.line_audit import audit_methods
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.groups.step import solve_groups
from pileline.tasks.piles.derive_m import derive_m
from pileline.tasks.piles.single_piles import solve_single_piles
from pileline.tasks.prepare.part_pieces import store_part_pieces
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.intake.checking.model import Model

ChunkStep = Callable[[Chunk], Chunk]
LineStep = Callable[[SolvedLine], None]


def chunk_steps(model: Model) -> list[ChunkStep]:
    steps: list[ChunkStep] = [derive_m, solve_single_piles, solve_groups]
    if model.table("select 1 from piers where nonlinear limit 1"):
        from pileline.tasks.nonlinear.step import solve_nonlinear

        steps.append(solve_nonlinear)
    if model.settings.code != "none":
        from pileline.tasks.checks.step import check_piers

        steps.append(check_piers)
    return [*steps, check_closure]


def line_steps(model: Model) -> list[LineStep]:
    steps: list[LineStep] = [audit_methods]
    if "combinations" in model.filled and model.filled & {"caps", "decks"}:
        steps.append(store_part_pieces)
    if model.table("select 1 from sound_piers where column_type is not null limit 1"):
        from pileline.tasks.groups.bent_tops import store_bent_tops

        steps.append(store_bent_tops)
    if model.settings.code != "none":
        from pileline.tasks.checks.verdicts import judge_piers

        steps.append(judge_piers)
    return steps
