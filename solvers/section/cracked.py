"""Elastic stresses in a round concrete section with a ring of bars: plane sections, and no tension in the concrete."""

import numpy as np

from pileline.solvers.ragged import Floats

MOST_ROUNDS = 60
SETTLED = 1e-9  # the error left after a Newton step of this size is its square


def stress_plane(n: Floats, m: Floats, ring: Floats, bar_area: Floats, modular_ratio: Floats) -> tuple[Floats, Floats]:
    """The concrete's stress a + b x, compression positive, in a section of radius 1 under `n` and `m` ≥ 0.

    `ring` is the bars' radius. They count `modular_ratio` times, less the compressed concrete that they displace.
    Solving the linear section that the last neutral axis leaves is Newton's method on a convex energy.
    """
    steel = modular_ratio * bar_area
    a = n / (np.pi + steel - bar_area)
    b = m / (np.pi / 4 + (steel - bar_area) * ring**2 / 2)
    moving = np.isfinite(a + b)
    for _ in range(MOST_ROUNDS):
        axis = -a / np.maximum(b, 1e-300 + 1e-9 * np.abs(a))
        disc, hoop = _disc_beyond(axis), _ring_beyond(axis / ring)
        area = disc[0] + steel - bar_area * hoop[0]
        moment = disc[1] - bar_area * ring * hoop[1]
        inertia = disc[2] + ring**2 * (steel / 2 - bar_area * hoop[2])
        determinant = area * inertia - moment**2
        next_a, next_b = (inertia * n - moment * m) / determinant, (area * m - moment * n) / determinant
        step = np.abs(next_a - a) + np.abs(next_b - b)
        # A settled place is left alone, so that its batch cannot change it.
        a, b = np.where(moving, next_a, a), np.where(moving, next_b, b)
        moving = moving & (step > SETTLED * (np.abs(a) + np.abs(b)))
        if not moving.any():
            break
    return np.where(moving, np.nan, a), b


def _disc_beyond(axis: Floats) -> tuple[Floats, Floats, Floats]:
    """∫ 1, x and x² over the part of the unit disc with x > axis."""
    cos = np.clip(axis, -1, 1)
    angle, sin = np.arccos(cos), np.sqrt(1 - cos * cos)
    return angle - sin * cos, 2 / 3 * sin * sin * sin, (angle - sin * cos * (2 * cos * cos - 1)) / 4


def _ring_beyond(axis: Floats) -> tuple[Floats, Floats, Floats]:
    """The same over a ring of radius 1 and area 1."""
    cos = np.clip(axis, -1, 1)
    angle, sin = np.arccos(cos), np.sqrt(1 - cos * cos)
    return angle / np.pi, sin / np.pi, (angle + sin * cos) / (2 * np.pi)


def unit_stresses(n: Floats, m: Floats, ring: Floats, bar_area: Floats, ratio: Floats) -> list[Floats]:
    """The largest stress in the concrete, in a compressed bar, in a pulled one, and in one at the very edge."""
    a, b = stress_plane(n, m, ring, bar_area, ratio)
    return [np.maximum(s, 0.0) for s in (a + b, ratio * (a + b * ring), ratio * (b * ring - a), ratio * (b - a))]
