"""The codes' calculation width and the interaction of piles that stand behind one another."""

import numpy as np

from .ragged import Bools, Floats

ROW_FACTORS = np.array([1.0, 0.6, 0.5, 0.45])
TOUCHING_M = 1e-9


def plain_width(size: Floats, square: Bools) -> Floats:
    """b0 in m: kf (d + 1), or kf (1.5 d + 0.5) below 1 m; kf is 0.9 for a round pile, 1 for a square."""
    return np.where(square, 1.0, 0.9) * np.where(size >= 1, size + 1, 1.5 * size + 0.5)


def interaction(along: Floats, across: Floats, size: Floats, embedded: Floats) -> Floats:
    """k of each pier, from [pier, pile] ground-level positions along and across the load.

    Each other pile of a pile's row gives C + (1 - C) gap / (0.6 min(3 (d + 1), h)); the least counts.
    """
    reach = (size[:, :, None] + size[:, None, :]) / 2
    in_row = np.abs(across[:, :, None] - across[:, None, :]) < reach - TOUCHING_M
    row_factor = ROW_FACTORS[np.minimum(in_row.sum(axis=2), len(ROW_FACTORS)) - 1][:, :, None]
    gap = np.maximum(np.abs(along[:, :, None] - along[:, None, :]) - reach, 0.0)
    free_gap = 0.6 * np.minimum(3 * (size + 1), embedded)[:, :, None]
    k = row_factor + (1 - row_factor) * gap / free_gap
    others = in_row & ~np.eye(along.shape[1], dtype=bool)
    return k.min(axis=(1, 2), where=others, initial=1.0)
