"""What the reports draw for each marked pier: load against movement, and one shaft, in the case that moves it most."""

import numpy as np
import pyarrow.parquet as pq

from pileline.solvers.nonlinear.equilibrium import solve_cases
from pileline.solvers.nonlinear.model import Cases
from pileline.solvers.nonlinear.profiles import nodes_of, profile_at
from pileline.solvers.ragged import Floats, Ints
from pileline.solvers.ties import largest_of_each
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.nonlinear.marked import MarkedPiers
from pileline.tasks.nonlinear.solving import Solved
from pileline.tasks.nonlinear.tables import Rows, case_names
from pileline.warehouse.schema.results.groups import CAP_MOVEMENT

LOAD_FACTORS = np.linspace(0.0, 1.0, 6)
# Points on a drawn curve need fewer digits than results do, and so fewer rounds.
CURVE_TOLERANCE = 1e-3


def moving_most(marked: MarkedPiers, solved: Solved) -> Ints:
    """For each pier with a solved case, the one in which a pile moves most at the ground."""
    return solved.case[largest_of_each(marked.cases.pier[solved.case], solved.ground_movement)]


def curve_rows(marked: MarkedPiers, solved: Solved, case: Ints) -> Rows:
    """Each fraction of the case starts from rest."""
    inner = LOAD_FACTORS[1:-1]
    whole = marked.cases[np.repeat(case, len(inner))]
    fractions = Cases(whole.pier, whole.loads * np.tile(inner, len(case))[:, None], whole.seismic)
    movement = np.empty(len(whole.pier))
    for block in solve_cases(marked.foundations, fractions, CURVE_TOLERANCE):
        movement[block.case] = np.where(block.settled, _level(block.movement), np.nan)
    movement = np.column_stack([np.zeros(len(case)), movement.reshape(-1, len(inner)), _level(solved.movement[case])])
    curve, point = np.nonzero(~np.isnan(movement))
    factor, case = LOAD_FACTORS[point], case[curve]
    return case_names(marked, case) | {
        "load_factor": factor,
        "h_kn": factor * _level(marked.cases.loads[case]),
        "move_m": movement[curve, point],
        "two_way_move_m": factor * _two_way_movement(marked, case),
    }


def profile_rows(marked: MarkedPiers, solved: Solved, case: Ints) -> list[Rows]:
    entries = np.flatnonzero(np.isin(solved.case, case))
    piles = solved.pile[entries[largest_of_each(solved.case[entries], solved.forces.shaft_moment[entries])]]
    blocks = []
    for block in solve_cases(marked.foundations, marked.cases[case]):
        beam, depth = nodes_of(block, np.flatnonzero(np.isin(block.pile, piles)))
        profile = profile_at(marked.foundations.segments, block, beam, depth)
        planes = {
            "move_m": profile.y,
            "m_knm": profile.moment,
            "q_kn": profile.shear,
            "reaction_kn_m": profile.reaction,
        }
        names = case_names(marked, case[block.case[block.owner[beam]]])
        names |= marked.piles.names(marked.pile_rows[block.pile[beam]])
        blocks.append(names | {"depth_m": depth} | {name: np.hypot(*values) for name, values in planes.items()})
    return blocks


def _level(six: Floats) -> Floats:
    """The horizontal resultant of [case, freedom] loads or movements."""
    return np.hypot(six[:, 1], six[:, 3])


def _two_way_movement(marked: MarkedPiers, case: Ints) -> Floats:
    with marked.chunk.part(CAP_MOVEMENT.name).open("rb") as file:
        stored = Frame(pq.ParquetFile(file).read(["method", "_load", "long_m", "trans_m"]).sort_by("_load"))
    two_way = stored.take(np.flatnonzero(stored.equals("method", "two_way")))
    rows = np.searchsorted(two_way["_load"], marked.loads["_load"][marked.case_rows[case]])
    return np.hypot(two_way["long_m"][rows], two_way["trans_m"][rows])
