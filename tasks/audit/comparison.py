"""What sets each pier of a chunk apart from a regular one, and how far one-way is from two-way."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, total
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import pier_names
from pileline.tasks.chunk.results import store_result
from pileline.warehouse.schema.results.audit import METHOD_AUDIT
from pileline.warehouse.schema.results.shared import METHODS

# `method_audit` without the chainage, which may change while a pier's results are reused.
COMPARISON = replace(
    METHOD_AUDIT, name="_comparison", columns=tuple(c for c in METHOD_AUDIT.columns if c.name != "chainage_m")
)
LARGEST = {"n": "n_max_kn", "q": "q_max_kn", "m": "m_max_knm", "shaft_m": "shaft_m_max_knm"}


def compare_methods(
    chunk: Chunk, piers: Frame, piles: Frame, cases: Frame, envelope: Frame, closed: Bools, pile_differences: Floats
) -> None:
    """`closed` is [method, pier], and `pile_differences` each pile's `n_diff_pct`."""
    pier = piers.rows_of("_pier", piles)

    def extreme(name: str) -> Floats:
        """[method, pier]; NaN for a rejected pier, which is not stored."""
        values = np.full((len(METHODS), len(piers)), np.nan)
        values[envelope.equals("method", "two_way").astype(int), piers.rows_of("_pier", envelope)] = envelope[name]
        return values

    largest, least_n = {force: extreme(name) for force, name in LARGEST.items()}, extreme("n_min_kn")
    size_of_n = np.maximum(np.abs(largest["n"][1]), np.abs(least_n[1]))
    # Forces this far below the pier's others are rounding, and their ratio means nothing.
    noise = 1e-10 * np.max([size_of_n, largest["q"][1], largest["m"][1]], axis=0, initial=1)
    percent = {force: _percent(one - two, np.abs(two), noise) for force, (one, two) in largest.items()}
    percent["n_min"] = _percent(least_n[0] - least_n[1], size_of_n, noise)
    # The sign of the least N is flipped, so that a negative difference always means that one-way is unsafe.
    margins = np.stack([*(percent[force] for force in LARGEST), -percent["n_min"]])
    tolerance = chunk.settings.audit_tolerance_pct
    verdicts = {
        "one_way_unsafe": margins.min(axis=0) < -tolerance,
        "one_way_conservative": margins.max(axis=0) > tolerance,
    }

    kinds = _kinds(piles, pier, chunk.read("pile_stiffness"))
    columns = pier_names(piers, np.arange(len(piers))) | kinds
    columns |= {f"{force}_diff_pct": np.where(np.isfinite(by), by, np.nan) for force, by in percent.items()}
    for index, method in enumerate(METHODS):
        columns |= {f"{method}_{name}": largest[force][index] for force, name in LARGEST.items()}
        columns[f"{method}_closed"] = closed[index]
    columns |= {
        "kind": _first_that_holds(kinds, "regular"),
        "torque": total(piers.rows_of("_pier", cases), cases["torque_knm"] != 0) > 0,
        "verdict": _first_that_holds(verdicts, "same"),
        "pile_diff_pct": np.fmin.reduceat(pile_differences, first_rows(pier)),
    }
    store_result(chunk, COMPARISON, [columns])


def _percent(difference: Floats, size: Floats, noise: Floats) -> Floats:
    """In % of `size`. Below `noise` a value is rounding: such a difference gives 0, and such a size infinity."""
    with np.errstate(all="ignore"):
        return np.where(np.abs(difference) <= noise, 0.0, 100 * difference / np.where(size <= noise, 0.0, size))


def _kinds(piles: Frame, pier: Ints, stiffness: Frame) -> dict[str, Bools]:
    starts = first_rows(pier)

    def in_any_pile(holds: Bools) -> Bools:
        return np.logical_or.reduceat(holds, starts)

    def differs(name: str) -> Bools:
        return in_any_pile(piles[name] != piles[name][starts[pier]])

    def is_uneven(name: str) -> Bools:
        return np.maximum.reduceat(stiffness[name], starts) > (1 + 1e-9) * np.minimum.reduceat(stiffness[name], starts)

    def in_order(x: Floats, z: Floats) -> Floats:
        return np.stack([x, z])[:, np.lexsort([z, x, pier])]

    x, z = (np.trunc(1000 * piles[name] + np.copysign(0.5, piles[name])) for name in ("x_m", "z_m"))
    heads = in_order(x, z)
    other_soil = differs("borehole_id") & (is_uneven("rho1") | is_uneven("rho2_long"))
    return {
        "battered": in_any_pile((piles["batter_long"] != 0) | (piles["batter_trans"] != 0)),
        "unequal": differs("length_m") | differs("column_m") | differs("pile_type") | other_soil,
        "asymmetric": in_any_pile(((heads != in_order(-x, z)) | (heads != in_order(x, -z))).any(axis=0)),
    }


def _first_that_holds(conditions: dict[str, Bools], otherwise: str) -> pa.Array:
    return pa.array(np.select(list(conditions.values()), list(conditions), otherwise), pa.string())
