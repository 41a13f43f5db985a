"""Piles under a cap, in plan, as seen from each of the shaft's four faces."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints

# The sides: forward and back along the bridge, then either way across it.
AXIS, SIGN = np.array([0, 0, 1, 1]), np.array([1, -1, 1, -1])
# Centres that stray less than this stand in one row.
IN_ROW_M = 0.005


class Rows(NamedTuple):
    """[side, row]: those beyond each face, the outermost first, and then rows of no piles."""

    piles: Ints  # [side, row, member]; a shorter row repeats its own
    piles_in: Ints
    x: Floats  # from the face to the centres
    near: Floats  # from the face to the piles' near edge
    square: Floats  # the side of the square that a pile counts as
    band: Ints  # rows that are less than half a square apart share one


@dataclass(frozen=True)
class Plan:
    head: Floats  # [axis, pile]
    size: Floats  # [axis, pile]
    square: Floats  # [axis, pile]
    shaft: Floats  # [axis]
    cap: Floats  # [axis]
    h0: float

    @cached_property
    def x(self) -> Floats:
        """[side, pile]: from the face to the centre; negative behind the face."""
        return SIGN[:, None] * self.head[AXIS] - self.shaft[AXIS, None] / 2

    @cached_property
    def near(self) -> Floats:
        """[side, pile]: from the face to the square's near edge."""
        return self.x - self.square[AXIS] / 2

    @cached_property
    def inner(self) -> Floats:
        """[side, pile]: from the cap's edge to the square's near edge."""
        return (self.cap - self.shaft)[AXIS, None] / 2 - self.near

    @cached_property
    def under_shaft(self) -> Bools:
        return np.asarray((self.x <= SAME_DEPTH_M).all(axis=0))

    @cached_property
    def bands(self) -> list[list[Ints]]:
        """By side: the piles that stand about equally far beyond the face, the outermost first."""
        return [self._grouped(side, self.square.min() / 2) for side in range(4)]

    @cached_property
    def rows(self) -> Rows:
        by_side = [self._grouped(side, IN_ROW_M) for side in range(4)]
        depth, longest = max(1, *map(len, by_side)), max((len(row) for rows in by_side for row in rows), default=1)
        piles, (count, band) = np.zeros((4, depth, longest), np.intp), np.zeros((2, 4, depth), np.intp)
        for side, rows in enumerate(by_side):
            band_of = {pile: number for number, members in enumerate(self.bands[side]) for pile in members}
            for number, row in enumerate(rows):
                piles[side, number], count[side, number] = np.resize(row, longest), len(row)
                band[side, number] = band_of[row[0]]
        of_side = np.arange(4)[:, None, None], piles
        x, near = (np.where(count > 0, values[of_side].max(axis=2), 0.0) for values in (self.x, self.near))
        return Rows(piles, count, x, near, self.square[AXIS][of_side].min(axis=2), band)

    def widths(self, diameters: float) -> Floats:
        """[side]: the least width that works, of any band or of all together. A gap counts with so many diameters."""

        def width(across: int, piles: Ints) -> float:
            places, most = np.sort(self.head[across, piles]), diameters * self.size[across, piles].min()
            if (gaps := np.diff(places)).max(initial=0) <= most + SAME_DEPTH_M:
                return float(self.cap[across])
            return float(self.cap[across] - 2 * np.abs(places).max() + np.minimum(gaps, most).sum())

        return np.array(
            [
                min(width(across, piles) for piles in [*bands, np.concatenate(bands)]) if bands else self.cap[across]
                for across, bands in zip(1 - AXIS, self.bands, strict=True)
            ]
        )

    def _grouped(self, side: int, within: float) -> list[Ints]:
        x, groups = self.x[side].tolist(), list[list[int]]()
        for pile in sorted(np.flatnonzero(self.x[side] > SAME_DEPTH_M).tolist(), key=lambda pile: -x[pile]):
            if not groups or x[groups[-1][0]] - x[pile] > within + SAME_DEPTH_M:
                groups.append([])
            groups[-1].append(pile)
        return [np.array(group) for group in groups]
