"""The Tongji program BCAD_PILE, as measured by running its port pypile 1.1.1."""

import numpy as np

from pileline.rules.conventions.plain import Conventions
from pileline.rules.m_method import width
from pileline.solvers.group.cap import pile_axis
from pileline.solvers.ragged import Bools, Floats, Ints, total

# With any clear gap below this, in m, the whole group counts as one row.
CROWDED_GAP = 1.0


class Bcad(Conventions):
    tip_spring = False
    spacing_limits_every_tip = True

    def plain_width(self, size: Floats, square: Bools) -> Floats:
        """The codes' shape factors, swapped, and no rule of its own for thin piles."""
        return np.where(square, 0.9, 1.0) * (size + 1)

    def rows_seen(self, along: Floats, across: Floats, size: Floats, embedded: Floats, facing: Floats) -> width.Rows:
        """A row is the piles with the very same coordinate, and only its closest pair counts.

        Gaps are compared without a tolerance, as they are there. A column has no size in the ground.
        """
        size, facing = size * (embedded > 0), facing * (embedded > 0)
        apart_along, apart_across = (np.abs(values[:, :, None] - values[:, None, :]) for values in (along, across))
        clear = np.sqrt(apart_along**2 + apart_across**2) - (size[:, :, None] + size[:, None, :]) / 2
        crowded = ((clear < CROWDED_GAP) & ~np.eye(along.shape[1], dtype=bool)).any(axis=(1, 2))
        in_line = crowded[:, None, None] | (apart_across < width.TOUCHING_M)
        # In the one row of a crowded group, piles side by side count as one, of their largest size and length.
        abreast = in_line & (apart_along < width.TOUCHING_M)
        size, facing, embedded = ((abreast * values[:, None, :]).max(axis=2) for values in (size, facing, embedded))
        count = (in_line & ~np.tril(abreast, -1).any(axis=2)[:, None, :]).sum(axis=2)
        gap = np.where(in_line & ~abreast, width.clear_gaps(along, size), np.inf)
        least_of_row = np.where(in_line, gap.min(axis=2)[:, None, :], np.inf).min(axis=2)
        closest = np.isfinite(gap) & (gap == least_of_row[:, :, None])
        free_gap = width.free_gap(facing, embedded)
        own = free_gap[:, :, None] >= free_gap[:, None, :]
        of_larger = (np.where(own, values[:, :, None], values[:, None, :]) for values in (facing, embedded))
        return width.Rows(closest, count, np.where(closest, np.maximum(gap, 0.0), 0.0), *of_larger)

    def soil_tip_modulus(self, m0: Floats, embedded: Floats) -> Floats:
        return m0 * embedded

    def spread(self, pile: Ints, length: Floats, phi: Floats, tilt: Floats) -> Floats:
        """Layer by layer, on a level plane, along the line that leans φ / 4 less than the pile."""
        return total(pile, 2 * length * np.sin(phi / 4) / np.cos(tilt[pile] - phi / 4))

    def spreading_size(self, at_ground: Floats, at_tip: Floats) -> Floats:
        return at_ground

    def carried_share(self, top: Floats, bottom: Floats, bored: Bools, driven: Bools) -> Floats:
        return np.select([bored, driven], [0.5, 0.667], 1.0)

    def roll(self, batter: Floats) -> Floats:
        """Its transverse axis has no part along the bridge."""
        x, z, down = pile_axis(batter)
        return np.arctan2(-x * z, down + down * down + z * z)
