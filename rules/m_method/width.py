"""The codes' calculation width and the interaction of piles that stand behind one another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pileline.solvers.ragged import Bools, Floats, Ints

ROW_FACTORS = np.array([1.0, 0.6, 0.5, 0.45])
TOUCHING_M = 1e-9


def plain_width(size: Floats, square: Bools) -> Floats:
    """b0 in m: kf (d + 1), or kf (1.5 d + 0.5) below 1 m; kf is 0.9 for a round pile, 1 for a square."""
    return np.where(square, 1.0, 0.9) * np.where(size >= 1, size + 1, 1.5 * size + 0.5)


@dataclass(frozen=True)
class Rows:
    """[pier, pile, other pile] terms of the interaction rule."""

    in_row: Bools
    count: Ints  # [pier, pile]: the piles in this one's row
    gap: Floats
    size: Floats  # the d and h that stand in the free gap
    embedded: Floats

    @cached_property
    def free_gap(self) -> Floats:
        return free_gap(self.size, self.embedded)

    @property
    def row_factor(self) -> Floats:
        """C"""
        return ROW_FACTORS[np.minimum(self.count, len(ROW_FACTORS)) - 1][:, :, None]

    @property
    def factors(self) -> Floats:
        """C + (1 - C) gap / (0.6 min(3 (d + 1), h)) for each other pile of the row, at most 1."""
        others = self.in_row & ~np.eye(self.gap.shape[1], dtype=bool)
        near = others & (self.gap < self.free_gap)
        closeness = np.divide(self.gap, self.free_gap, out=np.ones(near.shape), where=near)
        return np.where(near, self.row_factor + (1 - self.row_factor) * closeness, 1.0)


def rows_seen(along: Floats, across: Floats, size: Floats, embedded: Floats, facing: Floats | None = None) -> Rows:
    """From [pier, pile] ground-level positions: a pile's row overlaps it when seen along the load.

    `size` runs along the load. `facing` is the side across it, where that differs.
    """
    facing = size if facing is None else facing
    in_row = clear_gaps(across, facing) < -TOUCHING_M
    return Rows(
        in_row, in_row.sum(axis=2), np.maximum(clear_gaps(along, size), 0.0), facing[:, :, None], embedded[:, :, None]
    )


def clear_gaps(position: Floats, size: Floats) -> Floats:
    """[pier, pile, other pile] along one axis; negative where the two overlap."""
    return np.abs(position[:, :, None] - position[:, None, :]) - (size[:, :, None] + size[:, None, :]) / 2


def free_gap(size: Floats, embedded: Floats) -> Floats:
    """The clear gap from which piles no longer interact."""
    return 0.6 * np.minimum(3 * (size + 1), embedded)
