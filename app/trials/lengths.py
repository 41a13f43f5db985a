"""Each item's ratio at other lengths, by the design's own trials."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from pileline.app.trials.edits import Edit
from pileline.app.trials.excerpt import Excerpt, Row
from pileline.app.trials.solving import changed_model
from pileline.reports.structure import batter_of
from pileline.rules.items import ITEMS
from pileline.solvers.group.cap import pile_axis
from pileline.solvers.ragged import Floats
from pileline.tasks.checks.rows import check_rows
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.memory_chunk import MemoryChunk
from pileline.tasks.design.trial_chunk import TrialChunk, Variants
from pileline.tasks.design.variants import Grid, plan_trials
from pileline.tasks.design.wishes import Socket, wishes_of
from pileline.tasks.nonlinear.solving import solve_marked
from pileline.tasks.piles.derive_m import derive_m
from pileline.tasks.piles.single_piles import solve_single_piles
from pileline.tasks.prepare.dividing import write_chunks
from pileline.warehouse.engine import records
from pileline.warehouse.intake.checking.model import Model

STEP_M, STEP_ON_SPRINGS_M, LEAST_M = 0.5, 2.0, 4.0
MOST_BEYOND_M = 20.0
PILES_AT_A_TIME = 2000
SHORTEST_PILE = """
select length_m, batter_long_deg, batter_trans_deg, coalesce(g.borehole_id, p.borehole_id) as borehole_id,
    cap_bottom_elev_m, coalesce(g.column_height_m, 0) as column_m
from piles g join one_pier p using (_pier) order by length_m, _pile
"""


@dataclass(frozen=True)
class Curves:
    lengths: Floats  # of the shortest pile
    ratios: dict[str, Floats]  # by item; NaN where it is not checked
    strata: list[Row]  # `name`, and `top` and `bottom` as lengths of that pile
    tried: float


def curves_of(excerpt: Excerpt, edits: Sequence[Edit]) -> Curves | None:
    """None if the changed pier is rejected."""
    model = changed_model(excerpt, edits, alone=True)
    if not model.count_piers()[0]:
        return None
    pile, *others = records(model.database, SHORTEST_PILE)
    grid = Grid(STEP_ON_SPRINGS_M if excerpt.record["nonlinear"] else STEP_M, LEAST_M)
    wishes = wishes_of(model, (), None, only_longer=False, bars=False, socket=Socket())
    wishes = replace(wishes, issued=np.zeros(1, dtype=bool))  # an issued pier has curves too
    trials, variants = plan_trials(model, grid, np.zeros(0, dtype=np.intp), wishes)
    trials = trials[np.unique(trials.length, return_index=True)[1]]
    trials = trials[np.flatnonzero(trials.length <= pile["length_m"] + MOST_BEYOND_M)]
    ratios = {item: np.full(len(trials), np.nan) for item in ITEMS}
    with TemporaryDirectory(prefix="pileline-") as scratch, np.errstate(all="ignore"):
        for chunk in write_chunks(variants, Path(scratch), MemoryChunk):
            held = np.flatnonzero(np.isin(trials.variant, chunk.read("piers")["_pier"]))
            at_a_time = max(PILES_AT_A_TIME // (1 + len(others)), 1)
            for rows in (held[first : first + at_a_time] for first in range(0, len(held), at_a_time)):
                cut = TrialChunk.of(Variants(chunk), trials.variant[rows], trials.shorter_by[rows], trials.bars[rows])
                for item, values in _largest_ratios(cut).items():
                    ratios[item][rows] = values
    drawn = {item: values for item, values in ratios.items() if np.isfinite(values).any()}
    return Curves(trials.length, drawn, _strata(model, pile), pile["length_m"])


def _largest_ratios(trials: TrialChunk) -> dict[str, Floats]:
    solve_marked(solve_single_piles(derive_m(trials)))
    rows, largest = Frame(check_rows(trials)), {}
    for item in ITEMS:
        of_item, largest[item] = rows.equals("item", item), np.full(trials.piers, np.nan)
        np.fmax.at(largest[item], rows["_pier"][of_item].astype(np.intp), rows["ratio"][of_item])
        largest[item][list(trials.faulty)] = np.nan
    return largest


def _strata(model: Model, pile: Row) -> list[Row]:
    down = pile_axis(batter_of(pile))[2]
    layers = records(model.database, "from layers where borehole_id = ? order by -top_elev_m", pile["borehole_id"])
    return [
        {"name": layer["name"] or layer["stratum"] or ""}
        | {
            end: (pile["cap_bottom_elev_m"] - layer[f"{end}_elev_m"]) / down - pile["column_m"]
            for end in ("top", "bottom")
        }
        for layer in layers
    ]
