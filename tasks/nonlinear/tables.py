"""The marked piers' model and solution as rows of the result tables."""

from typing import Any

import numpy as np
import pyarrow as pa

from pileline.solvers.nonlinear.equilibrium import Outcome
from pileline.solvers.ragged import Floats, Ints
from pileline.tasks.chunk.pile_set import pier_names
from pileline.tasks.nonlinear.marked import MarkedPiers
from pileline.tasks.nonlinear.solving import Solved
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.results.groups import MOVEMENT_NAMES

Rows = dict[str, Any]


def case_names(marked: MarkedPiers, case: Ints) -> Rows:
    rows = marked.case_rows[case]
    names = pier_names(marked.piles.piers, marked.pier_rows[marked.cases.pier[case]])
    return names | {"case_id": marked.loads.text("case_id", rows), "_load": marked.loads["_load"][rows]}


def pile_rows(marked: MarkedPiers) -> Rows:
    return marked.piles.names(marked.pile_rows) | marked.pile_columns


def segment_rows(marked: MarkedPiers) -> Rows:
    curve = marked.segment_columns["py_curve"]
    names = marked.piles.names(marked.piles.pile[marked.piece_rows])
    return names | marked.segment_columns | {"py_curve": pa.array(curve, mask=curve == "")}


def force_rows(marked: MarkedPiers, solved: Solved) -> Rows:
    forces = solved.forces
    numbers = {
        "n_kn": forces.axial,
        "q_kn": solved.shear,
        "m_knm": forces.head_moment,
        "m_max_knm": forces.shaft_moment,
        "m_max_depth_m": forces.shaft_moment_depth,
        "ground_move_m": solved.ground_movement,
        "p_multiplier": solved.multiplier,
    }
    return (
        case_names(marked, solved.case) | marked.piles.names(forces.pile) | numbers | _by_name(LOAD_NAMES, solved.share)
    )


def movement_rows(marked: MarkedPiers, solved: Solved) -> Rows:
    case = np.flatnonzero(solved.outcome == Outcome.SETTLED)
    rounds = {"rounds": solved.rounds[case].astype(np.int64)}
    return case_names(marked, case) | _by_name(MOVEMENT_NAMES, solved.movement[case]) | rounds


def cap_soil_rows(marked: MarkedPiers, solved: Solved) -> Rows:
    """Only piers whose cap is held by more than its piles have rows."""
    stiffness, pier = marked.foundations.cap_soil, marked.cases.pier
    case = np.flatnonzero((solved.outcome == Outcome.SETTLED) & (np.abs(stiffness).max(axis=(1, 2)) > 0)[pier])
    resistance = stiffness[pier[case]] @ solved.movement[case, :, None]
    return case_names(marked, case) | _by_name(LOAD_NAMES, resistance[..., 0])


def _by_name(names: list[str], values: Floats) -> Rows:
    return dict(zip(names, values.T.copy(), strict=True))
