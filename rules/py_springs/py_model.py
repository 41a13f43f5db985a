"""The solver's model, from columns named as in the views `nonlinear_piles` and `nonlinear_segments`.

A run and a later look at its stored pier both come through here, so they solve the very same model.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pileline.rules.py_springs.py_curves import CLAYS, CYCLIC, SANDS, PySoil
from pileline.solvers.nonlinear.model import Piles, Segments
from pileline.solvers.nonlinear.springs import by_plane
from pileline.solvers.ragged import Bools, Floats, Ints

Columns = Mapping[str, NDArray[Any]]


def piles_from(
    columns: Columns, pier: Ints, x: Floats, z: Floats, batter: Floats, roll: Floats, pinned: Bools
) -> Piles:
    tip = columns["tip_rotation_stiffness"]
    multipliers = np.stack([_planes(columns, "p_plus_{}"), _planes(columns, "p_minus_{}")], axis=1)
    axial, torsion = columns["rho1"], columns["torsion_stiffness"]
    return Piles(pier, x, z, batter, roll, axial, torsion, np.where(np.isnan(tip), np.inf, tip), pinned, multipliers)


def segments_from(columns: Columns, pile: Ints, free_length: Floats) -> Segments:
    """`free_length` is by pile; `py_curve` is empty above the ground."""
    curve, top, face = columns["py_curve"], columns["top_m"], _planes(columns, "face_{}_m")
    length, depth = columns["bottom_m"] - top, np.maximum(top - free_length[pile], 0.0)
    width = by_plane(*np.nan_to_num(_planes(columns, "width_{}_m")))
    m, modulus = np.nan_to_num(columns["m_kn_m4"]), np.nan_to_num(columns["lateral_modulus_kn_m3"])
    soil = PySoil(
        clay=np.isin(curve, CLAYS),
        sand=np.isin(curve, SANDS),
        cyclic=np.isin(curve, CYCLIC),
        face=by_plane(*face),
        depth=depth + np.nan_to_num(columns["cover_m"]),
        overburden=columns["overburden_kpa"],
        overburden_gradient=columns["overburden_gradient_kpa_m"],
        cu=columns["cu_kpa"],
        cu_gradient=columns["cu_gradient_kpa_m"],
        eps50=columns["eps50"],
        j=columns["matlock_j"],
        phi=np.radians(columns["phi_deg"]),
        sand_modulus=columns["py_modulus_kn_m3"],
        linear=width * (m * depth + modulus),
        linear_gradient=width * m,
    )
    return Segments(
        pile,
        top,
        length,
        ei=_planes(columns, "ei_{}_knm2"),
        size=face.min(axis=0),
        in_ground=curve != "",
        stiffest_linear=(soil.linear + soil.linear_gradient * length).max(axis=0),
        liquefaction=np.nan_to_num(columns["liquefaction_factor"], nan=1.0),
        springs_at=soil.springs_at,
    )


def _planes(columns: Columns, name: str) -> Floats:
    return np.stack([columns[name.format("long")], columns[name.format("trans")]])
