"""How a pier's piles stand to each other in plan."""

from typing import NamedTuple

import numpy as np

from pileline.solvers.ragged import Bools, Floats
from pileline.tasks.chunk.frames import batches, rows_by_pier
from pileline.tasks.chunk.pile_set import PileSet

# Heads that stray less than this from one line stand in a single row.
IN_LINE_M = 0.05


class Distances(NamedTuple):
    """[pile]: to the nearest other centre at the same level; infinite for a lone pile."""

    at_cap: Floats
    at_tips: Floats  # at the higher tip of each pair
    closest: Floats  # anywhere between


def distances(piles: PileSet) -> Distances:
    head, lean = heads(piles), slopes(piles)
    depth = piles.piles["length_m"] * piles.piles["down"]
    found = np.empty((3, len(depth)))
    for batch in batches(piles.piers["piles"]):
        rows = rows_by_pier(piles.piers["piles"], batch)
        apart, drift = (values[:, rows][..., None] - values[:, rows][..., None, :] for values in (head, lean))
        common = np.minimum(depth[rows][..., None], depth[rows][..., None, :])
        nearest = np.clip(-(apart * drift).sum(axis=0) / np.maximum((drift**2).sum(axis=0), 1e-30), 0, common)
        others = ~np.eye(rows.shape[1], dtype=bool)
        for index, level in enumerate((0.0, common, nearest)):
            found[index, rows] = np.hypot(*(apart + drift * level)).min(axis=2, where=others, initial=np.inf)
    return Distances(*found)


def single_row(piles: PileSet) -> Bools:
    """[pier]: all heads lie on one line, whatever its direction."""
    head, found = heads(piles), np.empty(len(piles.piers), dtype=bool)
    for batch in batches(piles.piers["piles"]):
        points = np.moveaxis(head[:, rows_by_pier(piles.piers["piles"], batch)], 0, 1)
        centred = points - points.mean(axis=2, keepdims=True)
        least_spread = np.linalg.eigvalsh(centred @ centred.swapaxes(1, 2))[:, 0] / points.shape[2]
        found[batch] = least_spread < IN_LINE_M**2
    return found


def heads(piles: PileSet) -> Floats:
    """[plane, pile]"""
    return np.stack([piles.piles["x_m"], piles.piles["z_m"]])


def slopes(piles: PileSet) -> Floats:
    """[plane, pile]: the drift in plan per metre of depth."""
    return np.tan(np.stack([piles.piles["batter_long"], piles.piles["batter_trans"]]))
