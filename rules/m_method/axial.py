"""The codes' rules for a pile's tip, its axial stiffness and its torsion."""

import numpy as np

from pileline.solvers.ragged import Bools, Floats, Ints, total

LEAST_ROCK_MODULUS = 3e5


def rock_modulus(strength: Floats) -> Floats:
    """C0 in kN/m³: 3e5 at 1 MPa, linear to 1.5e7 at 25 MPa and above. `strength` is in kPa."""
    return np.interp(strength, [1e3, 25e3], [LEAST_ROCK_MODULUS, 1.5e7])


def soil_tip_modulus(m0: Floats, embedded: Floats) -> Floats:
    """C0 in kN/m³: m0 max(h, 10 m)."""
    return m0 * np.maximum(embedded, 10.0)


def nearest_tip(x: Floats, z: Floats) -> Floats:
    """Plan distance to the nearest other tip, for [pier, pile] positions; infinite for a lone pile."""
    squared = (x[:, :, None] - x[:, None, :]) ** 2 + (z[:, :, None] - z[:, None, :]) ** 2
    return np.sqrt(squared.min(axis=2, where=~np.eye(x.shape[1], dtype=bool), initial=np.inf))


def mean_friction_angle(pile: Ints, length: Floats, phi: Floats) -> Floats:
    """Each pile's φ, weighted by the buried lengths; 0 where there are none."""
    return total(pile, phi * length) / np.maximum(total(pile, length), 1e-30)


def spread(embedded: Floats, phi: Floats) -> Floats:
    """2 h tan(φ / 4): how much wider than a friction pile the area under it is, where the tips' spacing allows."""
    return 2 * embedded * np.tan(phi / 4)


def carried_share(top: Floats, bottom: Floats, bored: Bools, driven: Bools) -> Floats:
    """The mean share of the head force in the shaft between two fractions of the embedded length.

    It falls as 1 - t in a bored friction pile and 1 - t² in a driven one, which over the whole
    length give the codes' ξ = 1/2 and 2/3.
    """
    return np.select([bored, driven], [1 - (top + bottom) / 2, 1 - (top**2 + top * bottom + bottom**2) / 3], 1.0)


def axial_stiffness(shaft_flexibility: Floats, tip_stiffness: Floats) -> Floats:
    """ρ1 in kN/m: 1 / [(l0 + ξ h) / EA + 1 / (C0 A0)]."""
    return tip_stiffness / (1 + shaft_flexibility * tip_stiffness)


def torsional_stiffness(rho4_long: Floats, rho4_trans: Floats) -> Floats:
    """In kN·m/rad, by the convention of the Tongji program BCAD_PILE; the codes give none."""
    return 0.1 * (rho4_long + rho4_trans)
