"""The rectangle of least area around a group of piles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pileline.solvers.ragged import Bools, Floats, Ints

# Areas this close count as equal, so that rounded coordinates do not choose between them.
SAME_AREA = 1e-3
SAME_ANGLE = 1e-7


class Rectangles(NamedTuple):
    """A group has several where they tie, as around three piles."""

    group: Ints
    angle: Floats  # from the long axis toward the trans one, within ±45°
    centre: Floats  # [plane, rectangle], in its own axes
    size: Floats


def turned(vectors: Floats, angle: Floats) -> Floats:
    """[plane, ...] in the axes that are turned by `angle`."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([cos * vectors[0] + sin * vectors[1], cos * vectors[1] - sin * vectors[0]])


def least_rectangles(centres: Floats, sizes: Floats, is_round: Bools) -> Rectangles:
    """From [plane, group, pile]. One side runs along an edge of the centres' hull, or along a square pile's face."""
    angle = (_hull_directions(centres[0] + 1j * centres[1]) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    angle = np.where(np.abs(angle) < SAME_ANGLE, 0.0, angle)
    group, way = np.nonzero(np.diff(np.sort(angle, axis=1), prepend=-1.0) > SAME_ANGLE)
    angle = np.sort(angle, axis=1)[group, way]
    cos, sin, sides = np.abs(np.cos(angle))[:, None], np.abs(np.sin(angle))[:, None], sizes[:, group]
    half = np.where(is_round[group], sides, cos * sides + sin * sides[::-1]) / 2
    points = turned(centres[:, group], angle[:, None])
    low, high = (points - half).min(axis=2), (points + half).max(axis=2)
    area, least = (high - low).prod(axis=0), np.full(centres.shape[1], np.inf)
    np.minimum.at(least, group, area)
    kept = area <= least[group] * (1 + SAME_AREA)
    return Rectangles(group[kept], angle[kept], ((low + high) / 2)[:, kept], (high - low)[:, kept])


def _hull_directions(points: NDArray[np.complex128]) -> Floats:
    """[group, edge], by wrapping a string round the points. The first is 0, and an edge may come twice."""
    groups = np.arange(len(points))
    here, heading = points[groups, points.real.argmin(axis=1)], np.full(len(points), -np.pi / 2)
    directions = [np.zeros(len(points))]
    for _ in range(points.shape[1]):
        step = points - here[:, None]
        turn = (np.angle(step) - heading[:, None] + SAME_ANGLE) % (2 * np.pi) - SAME_ANGLE
        turn = np.where(np.abs(step) > 1e-9, turn, 2 * np.pi)
        furthest = np.where(turn <= turn.min(axis=1, keepdims=True) + SAME_ANGLE, np.abs(step), -1.0).argmax(axis=1)
        here, heading = points[groups, furthest], heading + turn[groups, furthest]
        directions.append(heading)
        if (heading >= 1.5 * np.pi - SAME_ANGLE).all():
            break
    return np.stack(directions, axis=1)
