"""Boussinesq's stress under the centre of a loaded rectangle, and the compression of the layers that it passes."""

from typing import NamedTuple

import numpy as np

from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, locate, padded, places, spread, sum_before


class LayersBelow(NamedTuple):
    """Sorted by rectangle and by depth below it. They follow each other without a gap."""

    owner: Ints
    top: Floats
    bottom: Floats
    es: Floats
    rock: Bools


def stress_factor(long: Floats, trans: Floats, depth: Floats) -> Floats:
    """I: the stress at this depth, over the pressure on the rectangle."""
    a, b = long / 2, trans / 2
    ray = np.sqrt(a * a + b * b + depth * depth)
    sides = 1 / (a * a + depth * depth) + 1 / (b * b + depth * depth)
    return 2 / np.pi * (np.arctan2(a * b, depth * ray) + a * b * depth / ray * sides)


def stress_integral(long: Floats, trans: Floats, depth: Floats) -> Floats:
    """∫ I dz from 0 to `depth`."""
    a, b = long / 2, trans / 2
    diagonal, ray = np.sqrt(a * a + b * b), np.sqrt(a * a + b * b + depth * depth)
    spreading = a * (np.arctanh(b / diagonal) - np.arctanh(b / ray)) + b * (
        np.arctanh(a / diagonal) - np.arctanh(a / ray)
    )
    return 2 / np.pi * (depth * np.arctan2(a * b, depth * ray) + 2 * spreading)


def compressed_depth(long: Floats, trans: Floats, layers: LayersBelow, step: Floats, last_share: float) -> Floats:
    """The first step that adds at most `last_share` of the sum and has no softer layer under it; else NaN."""
    depth, owner = np.full(len(long), np.nan), layers.owner
    if not len(owner):
        return depth
    at_top = stress_integral(long[owner], trans[owner], layers.top)
    above = sum_before(owner, (stress_integral(long[owner], trans[owner], layers.bottom) - at_top) / layers.es)
    known = np.zeros(len(long))
    np.maximum.at(known, owner, layers.bottom)
    block, count = spread(((known + SAME_DEPTH_M) / step).astype(np.intp))
    z = (count + 1) * step[block]
    layer = locate(owner, layers.top, block, z - SAME_DEPTH_M)
    summed = above[layer] + (stress_integral(long[block], trans[block], z) - at_top[layer]) / layers.es[layer]
    added = summed - np.where(count > 0, np.roll(summed, 1), 0.0)
    ends = np.flatnonzero((added <= last_share * summed) & (_softest_below(layers) >= layers.es)[layer])
    np.fmin.at(depth, block[ends], z[ends])
    return depth


def _softest_below(layers: LayersBelow) -> Floats:
    """The least Es of the layers under each. Soil without one may be softer; rock without one is not."""
    es = np.where(np.isnan(layers.es), np.where(layers.rock, np.inf, 0.0), layers.es)
    table = np.pad(padded(layers.owner, es, np.inf), ((0, 0), (0, 1)), constant_values=np.inf)
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1][layers.owner, places(layers.owner) + 1]
