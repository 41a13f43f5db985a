"""Ragged data as flat arrays: items sorted by the index of the owner that they belong to."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Each item's owner and its place there, for owners that hold `counts` items."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, places(owner)


def places(owner: Ints) -> Ints:
    """Each item's position within its owner."""
    counts = np.bincount(owner)
    return np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def first_rows(owner: Ints) -> Ints:
    """The row of each owner's first item."""
    return np.flatnonzero(np.diff(owner, prepend=-1))


def last_rows(owner: Ints) -> Ints:
    """The row of each owner's last item."""
    return np.flatnonzero(np.diff(owner, append=-1))


def equal_sized(owner: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The owners that hold equally many items, and the rows of those as [owner, place]."""
    counts = np.bincount(owner)
    for count in np.unique(counts[counts > 0]):
        owners = np.flatnonzero(counts == count)
        yield owners, (np.cumsum(counts) - counts)[owners, None] + np.arange(count)


def total(owner: Ints, values: NDArray, owners: int = 0) -> Floats:
    """The sum of each owner's values."""
    return np.bincount(owner, weights=values, minlength=owners).astype(np.float64, copy=False)


def padded(owner: Ints, values: Floats, fill: float = 0.0) -> Floats:
    """A table of [owner, place], filled out to the longest owner."""
    place = places(owner)
    table = np.full((owner[-1] + 1, place.max() + 1), fill)
    table[owner, place] = values
    return table


def sum_before(owner: Ints, values: Floats) -> Floats:
    """The sum of the owner's earlier items. Owners share no rounding, so batches do not change results."""
    running = np.cumsum(padded(owner, values), axis=1)
    place = places(owner)
    return np.where(place > 0, running[owner, place - 1], 0.0)


def locate(owner: Ints, starts: Floats, wanted_owner: Ints, positions: Floats) -> Ints:
    """The last item of each wanted owner that starts at or before the position."""
    # Complex numbers sort by real part, then by imaginary part.
    found = np.searchsorted(owner + 1j * starts, wanted_owner + 1j * positions, side="right") - 1
    return np.maximum(found, np.searchsorted(owner, wanted_owner))
