"""The vertical load under which a group of piles and its pier sway."""

import numpy as np

from pileline.solvers.group.cap import ROTATIONS, Groups, flexibility, rigid_cap
from pileline.solvers.group.two_way import cap_stiffness, to_own_axes
from pileline.solvers.pile.buckling import Softening
from pileline.solvers.ragged import Bools, Floats

# The load is sought over this range below its upper bound, by halving its logarithm, to within 0.2 %.
RANGE, HALVINGS = 1e6, 13


def critical_load(groups: Groups, piles: Softening, height: Floats, shaft_load: Floats, free: Bools) -> Floats:
    """[pier], in kN, for a load `height` above the cap. Infinite where neither plane is `free`; NaN where unsound.

    `piles` is by [plane, pier, pile] and `free` and `shaft_load` by [plane, pier]. The planes are solved together,
    so a skew row finds its own weak way. `shaft_load` would sway the shaft alone. It adds to the foundation's
    flexibility in its plane as 1 / V = 1 / V(rigid) + 1 / shaft_load.
    """
    stiffness = cap_stiffness(groups)
    inverse, sound = flexibility(stiffness)
    link = to_own_axes(groups.batter, roll=groups.roll) @ rigid_cap(groups.x, groups.z)
    share = (groups.rho1 * (link[:, :, 0] @ inverse[:, :, :1])[..., 0])[..., None]  # of V, in each pile
    heads, count = np.stack([link[:, :, 1:3], link[:, :, 3:5]]), len(height)
    softened = ((share[..., None] * piles.geometric) @ heads).reshape(2, count, -1, 6)
    geometric = heads.reshape(2, count, -1, 6).swapaxes(2, 3) @ softened
    for plane, rotation in enumerate(ROTATIONS):
        geometric[plane, :, rotation, rotation] += height
    modes = ((share[..., None] * piles.coupling) @ heads).reshape(2, count, -1, 6)
    softness = (share * piles.softness).reshape(2, count, -1)

    def stands(v: Floats) -> Bools:
        load = (free * v / np.where(free, 1 - v / shaft_load, 1.0))[..., None]
        left = 1 - load * softness
        lost = load[..., None] * geometric + (modes * (load**2 / left)[..., None]).swapaxes(2, 3) @ modes
        return (left > 0).all(axis=(0, 2)) & _is_positive_definite(stiffness - lost.sum(axis=0))

    high = 1 / (free * np.maximum(softness.max(axis=2), 1 / shaft_load)).max(axis=0)
    low = high / RANGE
    for _ in range(HALVINGS):
        middle = np.sqrt(low * high)
        holds = stands(middle)
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return np.where(sound, low, np.nan)


def _is_positive_definite(matrices: Floats) -> Bools:
    """By elimination, since LAPACK would stop the whole batch at the first that is not."""
    rest, positive = np.moveaxis(matrices, 0, -1), np.ones(len(matrices), dtype=bool)
    while len(rest):
        positive &= rest[0, 0] > 0
        rest = rest[1:, 1:] - rest[1:, :1] * rest[:1, 1:] / rest[0, 0]
    return positive
