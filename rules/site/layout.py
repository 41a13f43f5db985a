"""How a pier's piles stand to each other in plan."""

from typing import NamedTuple

import numpy as np

from pileline.rules.site.site import Site, worked_once
from pileline.solvers.ragged import Bools, Floats, equal_sized

# Heads that stray less than this from one line stand in a single row.
IN_LINE_M = 0.05


class Distances(NamedTuple):
    """[pile]: to the nearest other centre at the same level; infinite for a lone pile."""

    at_cap: Floats
    at_tips: Floats  # at the higher tip of each pair
    closest: Floats  # anywhere between


@worked_once
def distances(site: Site) -> Distances:
    piles = site.piles
    head, lean, depth = piles.head, piles.slope, piles.pile_length * piles.down
    found = np.empty((3, len(depth)))
    for _, rows in equal_sized(piles.pier):
        apart, drift = (values[:, rows][..., None] - values[:, rows][..., None, :] for values in (head, lean))
        common = np.minimum(depth[rows][..., None], depth[rows][..., None, :])
        nearest = np.clip(-(apart * drift).sum(axis=0) / np.maximum((drift**2).sum(axis=0), 1e-30), 0, common)
        others = ~np.eye(rows.shape[1], dtype=bool)
        for index, level in enumerate((0 * common, common, nearest)):
            found[index, rows] = np.hypot(*(apart + drift * level)).min(axis=2, where=others, initial=np.inf)
    return Distances(*found)


@worked_once
def single_row(site: Site) -> Bools:
    """[pier]: all heads lie on one line, whatever its direction."""
    piles, found = site.piles, np.empty(len(site.piers), dtype=bool)
    for batch, rows in equal_sized(piles.pier):
        points = np.moveaxis(piles.head[:, rows], 0, 1)
        centred = points - points.mean(axis=2, keepdims=True)
        least_spread = np.linalg.eigvalsh(centred @ centred.swapaxes(1, 2))[:, 0] / points.shape[2]
        found[batch] = least_spread < IN_LINE_M**2
    return found
