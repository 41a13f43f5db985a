"""Every layout, pile type and length that the piers may have.

A variant is a pier with its piles at the greatest length. The ordinary model lays it in its soil once,
and the trials of all shorter lengths are cut from it.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Bools, Ints, spread
from pileline.tasks.checks.site import code_of
from pileline.tasks.chunk.frames import Frame, as_table
from pileline.tasks.design.other_caps import add_choice_views, with_rows
from pileline.tasks.design.trials import Trials
from pileline.tasks.design.wishes import Wishes
from pileline.warehouse.engine import memory_database, sql_file
from pileline.warehouse.intake.checking.model import SAME_M, Model
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.shared import LENGTH

# Trials are judged without a slope, and their cases are already combined.
LEFT_OUT = ("slopes", "slices", "combinations", "candidates")


@dataclass(frozen=True)
class Grid:
    """The lengths that are tried: the multiples of `step` from `least` on, in m."""

    step: float
    least: float


def plan_trials(model: Model, grid: Grid, uncut: Ints, wishes: Wishes) -> tuple[Trials, Model]:
    """The trials, and the model of their variants. The piers `uncut` get a variant for every length."""
    model.database.execute(sql_file(__file__, "choices", longest_m=LENGTH[1]))
    ranges = Frame(model.table("from choice_ranges"))
    of_pier, given = np.unique(ranges["_pier"], return_inverse=True)[1], np.flatnonzero(ranges["choice"] == 0)
    least = np.maximum(ranges["least_m"], ranges["given_m"][given][of_pier] * wishes.only_longer)
    first = np.ceil((np.maximum(least, grid.least) - SAME_M) / grid.step)
    counts = np.maximum(np.floor((ranges["most_m"] + SAME_M) / grid.step) - first + 1, 0).astype(np.intp)
    on_grid, place = spread(counts * ~wishes.fixed[of_pier])
    of_range = np.concatenate([on_grid, given])
    length = np.concatenate([np.round((first[on_grid] + place) * grid.step, 9), ranges["given_m"][given]])
    pier = of_pier[of_range]

    is_cut = ranges["can_be_cut"][of_range] & ~np.isin(pier, uncut)
    # One variant for each (range, length) pair. As a complex number, the pair is one value for `np.unique`.
    _, sample, variant = np.unique(
        of_range + 1j * np.where(is_cut, 0.0, length), return_index=True, return_inverse=True
    )
    longest = np.zeros(len(sample))
    np.maximum.at(longest, variant, length)
    as_given: Bools = np.arange(len(length)) >= len(on_grid)
    sheet = code_of(model.settings).sheet()
    limits = {name: float(sheet[name]) for name in ("least_bar_gap_mm", "most_steel_pct")}
    rings = Frame(model.table(sql_file(__file__, "choice_bars", **limits))).take(of_range)
    bars = np.where(wishes.bars & ~wishes.fixed[pier], rings["most_bars"], np.nan)
    cut = variant, longest[variant] - length
    trials = Trials(
        pier, ranges["choice"][of_range], length, as_given, *cut, bars, rings["given_bars"], rings["in_slope"]
    )
    variants = {name: ranges[name][of_range[sample]] for name in ("_pier", "choice")}
    variants |= {
        "variant": np.arange(len(sample)),
        "longest_m": longest,
        "is_cut": is_cut[sample],
        "bars": bars[sample],
    }
    return trials, _model_of(model, as_table(variants))


def _model_of(model: Model, variants: pa.Table) -> Model:
    model.database.register("variants", variants)
    changes = {
        "piers": {
            "layout_id": "null",
            "pile_length_m": "null",
            "pile_type": "null",
            "bar_count": "coalesce(bars::bigint, t.bar_count)",
        },
        "piles": {"length_m": "round(longest_m + extra_m, 9)"},
    }
    add_choice_views(model)
    rows = {"piers": "choice_one_pier", "piles": "choice_piles", "loads": "choice_loads"}
    order = {"piles": "place", "loads": "_load"}
    tables = dict(model.project.tables) | {name: Given.absent(INPUTS[name]) for name in LEFT_OUT}
    for name, table in INPUTS.items():
        if table.names_pier and name not in LEFT_OUT:
            changed = {"bridge": "null", "pier_id": "variant::varchar"} | changes.get(name, {})
            columns = ", ".join(f"{changed.get(column, f't.{column}')} as {column}" for column in table.names)
            joined = f"{rows[name]} t using (_pier, choice)" if name in rows else f"{name} t using (_pier)"
            query = f"select {columns} from variants join {joined} order by variant, t.{order.get(name, '_row')}"
            found = model.table(query)
            tables[name] = with_rows(
                Given.absent(table), found.append_column("_row", pa.array(np.arange(len(found)) + 1))
            )
    built = Model(ReadProject(tables, [], []), model.settings, memory_database())
    built.database.register("variants", variants)
    built.database.execute(sql_file(__file__, "sound_variants"))
    return built
