"""Step: closure of a chunk, its audit and its warnings, from the forces as they were stored.

The view `closure` makes the same sums in SQL, for one case at a time; here they are made for every case, faster.
"""

from collections.abc import Iterator

import numpy as np

from pileline.solvers.ragged import Floats
from pileline.solvers.ties import least_that_ties
from pileline.tasks.audit.comparison import compare_methods
from pileline.tasks.audit.pile_audit import audit_piles
from pileline.tasks.audit.result_warnings import warn_of_results
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import pier_names
from pileline.tasks.chunk.results import store_result
from pileline.warehouse.parquet import read_blocks, read_parquet
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.results.audit import CLOSURE_SUMMARY
from pileline.warehouse.schema.results.shared import METHODS


def check_closure(chunk: Chunk) -> Chunk:
    def stored(table: str, *more: str) -> Iterator[Frame]:
        return map(Frame, read_blocks(chunk.part(table), ["method", "_load", *LOAD_NAMES, *more], ["method"]))

    piers, piles, cases = map(chunk.read, ("piers", "piles", "loads"))
    recovered = np.zeros((len(LOAD_NAMES), len(METHODS), len(cases)))
    largest_axial = np.full((len(METHODS), len(piles)), -np.inf)
    for forces in stored("pile_forces", "_pile", "n_kn"):
        pile, two_way = piles.rows_of("_pile", forces), forces.equals("method", "two_way")
        _add_shares(recovered, forces, cases, piles["x_m"][pile], piles["z_m"][pile])
        np.maximum.at(largest_axial.reshape(-1), pile + len(piles) * two_way, forces["n_kn"])
    for resistance in stored("cap_soil"):
        _add_shares(recovered, resistance, cases, 0.0, 0.0)
    applied = np.stack([cases[name] for name in LOAD_NAMES])
    tolerance = chunk.settings.closure_tolerance
    ratio = (np.abs(recovered - applied[:, None]) / _scales(applied, tolerance)[:, None]).max(axis=0)

    first_case = np.searchsorted(cases["_pier"], piers["_pier"])
    owner = piers.rows_of("_pier", cases)
    largest = np.maximum.reduceat(ratio, first_case, axis=1)
    # Rows run pier by pier, then method by method.
    is_worst = ratio >= least_that_ties(largest)[:, owner]
    worst = np.minimum.reduceat(np.where(is_worst, np.arange(len(cases)), len(cases)), first_case, axis=1).T.ravel()
    cases_open = np.add.reduceat(ratio > tolerance, first_case, axis=1, dtype=np.int64).T.ravel()
    closed = cases_open == 0
    summary = pier_names(piers, np.repeat(np.arange(len(piers)), len(METHODS))) | {
        "method": np.tile(METHODS, len(piers)),
        "closed": closed,
        "cases_open": cases_open,
        "worst_case": cases.text("case_id", worst),
        "worst_ratio": largest.T.ravel(),
        "_load": cases["_load"][worst],
    }
    store_result(chunk, CLOSURE_SUMMARY, [summary])
    envelope, closure = (Frame(read_parquet(chunk.part(name))) for name in ("pile_envelope", "closure_summary"))
    pile_differences = audit_piles(chunk, piers, piles, *largest_axial)
    compare_methods(chunk, piers, piles, cases, envelope, closed.reshape(-1, len(METHODS)).T, pile_differences)
    warn_of_results(chunk, piers, envelope, closure)
    return chunk


def _add_shares(sums: Floats, shares: Frame, cases: Frame, x: Floats | float, z: Floats | float) -> None:
    """Adds shares that act at (x, z) to the sums about the origin, [load, method, case], from statics alone."""
    v, h_long, m_long, h_trans, m_trans, torque = (shares[name] for name in LOAD_NAMES)
    moved = v, h_long, m_long + v * x, h_trans, m_trans + v * z, torque + x * h_trans - z * h_long
    place = cases.rows_of("_load", shares) + len(cases) * shares.equals("method", "two_way")
    for of_load, share in zip(sums, moved, strict=True):
        np.add.at(of_load.reshape(-1), place, share)


def _scales(applied: Floats, tolerance: float) -> Floats:
    """[load, case]: what each residual is set against. The floor lets rounding pass where a case applies no force."""
    v, h_long, m_long, h_trans, m_trans, torque = applied
    force, moment = np.linalg.norm([v, h_long, h_trans], axis=0), np.linalg.norm([m_long, m_trans, torque], axis=0)
    floor = 1e-9 * (moment + 1) / tolerance
    of_force = np.maximum(force, floor)
    of_horizontal = np.maximum(np.hypot(h_long, h_trans), np.maximum(0.01 * force, floor))
    of_moment = moment + of_force
    return np.stack([of_force, of_horizontal, of_moment, of_horizontal, of_moment, of_moment])
