"""How an axial force, carried along a pile's whole length, softens its head: Ritz's method.

The shapes are the pile's own under a sway and a rotation of its head, and three that leave the head still. Under N,
the head's stiffness is then  K − N G − Σ N² g gᵀ / (1 − N μ),  summed over the modes of those three.
"""

from typing import NamedTuple

import numpy as np

from pileline.solvers.pile.states import ShaftStates
from pileline.solvers.ragged import Bools, Floats

POINTS, WEIGHTS = np.polynomial.legendre.leggauss(6)
# In lengths of the fixed-ended column that is as stiff as the pile. Below the second, it has all but ceased to bend.
REACHES = (1.3, 3.2)
MODES = 3


class Softening(NamedTuple):
    """By [plane, pile]. The head's freedoms are its sway and its rotation."""

    geometric: Floats  # [..., freedom, freedom]: G
    coupling: Floats  # [..., mode, freedom]: g
    softness: Floats  # [..., mode]: μ, one over the force that buckles the pile with its head still


def softening(states: ShaftStates, rho: Floats, free: Floats, pinned: Bools) -> Softening:
    """`rho` is [plane, pile, (ρ2, ρ3, ρ4)], of a fixed head."""
    pile, end = np.arange(len(free))[:, None], states.ends.max(axis=0)
    column = np.cbrt(12 * states.largest_ei / rho[..., 0].min(axis=0))
    edges = np.stack([0 * free, free, *(np.clip(reach * column, free, end) for reach in REACHES)], axis=1)
    half = np.diff(edges)[..., None] / 2
    depth = (edges[:, :-1, None] + half * (POINTS + 1)).reshape(len(free), -1)
    weight = (half * WEIGHTS).reshape(len(free), 1, -1)
    unit, (ei, spring) = states.at(pile, depth), states.section_at(pile, depth)

    def shape(shear: Floats, moment: Floats) -> Floats:
        """[(y, y', M), plane, pile, point]"""
        return np.moveaxis(
            unit[..., :3, 0] * shear[..., None, None] + unit[..., :3, 1] * moment[..., None, None], -1, 0
        )

    rho2, rho3, rho4 = np.moveaxis(rho, -1, 0)
    swayed = shape(rho2 - pinned * rho3**2 / rho4, -rho3 * ~pinned)
    y, slope, moment = shape(-rho3, rho4)[..., None, :]
    head_slopes = np.concatenate([swayed[1, :, :, None], slope * ~pinned[:, None, None]], axis=2)

    # Powers of the depth, times the rotated shape, leave the head still. A pinned head may take that shape itself.
    power, z = (np.arange(MODES) + ~pinned[:, None])[..., None], np.maximum(depth, 1e-9)[:, None]
    scale = (z / column[:, None, None]) ** power
    moves, slopes = scale * y, scale * (slope + power / z * y)
    bends = scale * (moment / ei[:, :, None] + 2 * power / z * slope + power * (power - 1) / z**2 * y)

    def integral(left: Floats, right: Floats) -> Floats:
        return (left * weight) @ right.swapaxes(-1, -2)

    energy = integral(bends * ei[:, :, None], bends) + integral(moves * spring[:, :, None], moves)
    slopes = _orthonormal(energy) @ slopes
    softness, modes = np.linalg.eigh(np.nan_to_num(integral(slopes, slopes), posinf=0.0, neginf=0.0))
    coupling = modes.swapaxes(-1, -2) @ integral(slopes, head_slopes)
    return Softening(integral(head_slopes, head_slopes), coupling, softness)


def _orthonormal(energy: Floats) -> Floats:
    """Mixes the shapes so that each has unit energy and shares none. NaN for a pile with no sound solution."""
    norm = np.sqrt(np.diagonal(energy, axis1=-1, axis2=-2))[..., None, :]
    scaled = energy / norm / norm.swapaxes(-1, -2)
    sound = np.isfinite(scaled).all(axis=(-1, -2), keepdims=True)
    root = np.linalg.cholesky(np.where(sound, scaled + 1e-10 * np.eye(MODES), np.eye(MODES)))
    return np.where(sound, np.linalg.inv(root) / norm, np.nan)
