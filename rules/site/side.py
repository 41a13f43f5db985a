"""Where the pressure on the soil beside the shafts peaks."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pileline.rules.site.forces import Forces, Profiles
from pileline.rules.site.site import Site
from pileline.rules.worksheet import NONE, Pick, Worksheet, column
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, last_rows, places

STATIONS = 14
# The pressure peaks near 1/α, and has died away at this many.
DEEPEST_ALPHA_Y = 3.0
NO_PRESSURE_KPA = 1e-6


class Reaches(NamedTuple):
    """The lengths of soil, of one modulus each, in which a peak is sought. A fixed place is one of no length."""

    of_beam: Ints  # [beam, place, reach], NONE where it has no more; the second place is a rigid pile's tip
    piece: Ints  # [reach]
    bottom: Floats  # [reach], from the head
    pressure: Profiles


class Side:
    def __init__(self, site: Site, rigid: Bools, wanted: Bools, depth_share: float) -> None:
        """It seeks the peak of the `wanted` piles, no deeper than `depth_share` of their embedded length."""
        self.site, self.rigid, self.share, piles = site, rigid, depth_share, site.piles
        # Soil of constant modulus has no α, so nothing says whether such a pile is rigid. It is checked as both.
        self.has_alpha = site.beams.alpha > 0
        self.modulus = np.where(piles.rock, 0.0, site.beams.lateral_modulus)  # [piece]
        self._soil = (piles.buried > 0) & ((site.beams.m > 0) | (self.modulus > 0))  # [piece]
        self.has_check = wanted & (np.bincount(piles.pile[self._soil], minlength=len(piles)) > 0)

    @cached_property
    def _reaches(self) -> Reaches:
        site, piles, solved = self.site, self.site.piles, self.site.beams.pile
        solved = solved[self.has_check[solved]]
        third = self.share * piles.embedded
        at_third, at_tip = site.piles.piece_at(solved, third[solved]), piles.tip[solved]
        # A rigid pile is checked at h/3 and h. If h/3 is not in soil, the peak above it takes its place.
        fixed = (self.rigid & self.has_alpha)[solved] & self._soil[at_third]
        tipped = self.rigid[solved] & self._soil[at_tip]
        piece, top, bottom = self._soil_above(solved[~fixed], third)
        points = np.concatenate([third[solved[fixed]], piles.embedded[solved[tipped]]])
        count = np.concatenate([places(piles.pile[piece]), np.zeros(len(points), np.intp)])
        piece = np.concatenate([piece, at_third[fixed], at_tip[tipped]])
        place = np.arange(len(piece)) >= len(piece) - tipped.sum()
        pile = piles.pile[piece]
        beam = site.beams.of_pile[pile]
        of_beam = np.full((len(site.beams.pile), 1 + tipped.any(), count.max() + 1), NONE)
        of_beam[beam, place.astype(np.intp), count] = np.arange(len(piece))

        y = np.linspace(np.concatenate([top, points]), np.concatenate([bottom, points]), STATIONS, axis=1)
        depth = y + piles.free[pile, None]
        sway, slope = np.moveaxis(site.beams.states.at(beam[:, None], depth)[..., :2, :], -2, 0)
        m = site.beams.m[piece, None, None]
        modulus = m * y[..., None] + self.modulus[piece, None, None]
        pressure = np.stack([modulus * sway, m * sway + modulus * slope], axis=-2)
        k = site.beams.k[:, pile, None, None, None]
        return Reaches(of_beam, piece, depth[:, -1], Profiles(depth, k * pressure))

    def _soil_above(self, pile: Ints, limit: Floats) -> tuple[Ints, Floats, Floats]:
        """These piles' lengths of one modulus above `limit`: the first piece of each, its top and its bottom."""
        piles, m = self.site.piles, self.site.beams.m
        piece = np.flatnonzero(self._soil & np.isin(piles.pile, pile))
        owner = piles.pile[piece]
        start = np.zeros(len(limit))
        start[pile] = piles.depth[piece[first_rows(owner)]]
        limit = np.maximum(np.minimum(limit, start + DEEPEST_ALPHA_Y / self.site.beams.alpha), start)
        changes = (np.diff(piece, prepend=NONE - 1) != 1) | (np.diff(owner, prepend=NONE) != 0)
        changes |= (np.diff(m[piece], prepend=0) != 0) | (np.diff(self.modulus[piece], prepend=0) != 0)
        first, last = piece[changes], piece[last_rows(np.cumsum(changes))]
        top, limit = piles.depth[first], limit[piles.pile[first]]
        kept = top <= limit
        return first[kept], top[kept], np.minimum(piles.depth[last] + piles.length[last], limit)[kept]

    def peaks(self, sheet: Worksheet, forces: Forces) -> tuple[Floats, Floats, Ints]:
        """[bent pile, place, case]: the pressure, its distance from the head, and its reach."""
        reaches = self._reaches
        own = reaches.of_beam[self.site.beams.of_pile[forces.bent_piles]]
        shape = (*own.shape[:2], forces.bending.shape[2])
        peak, depth, reach = np.full(shape, -1.0), np.zeros(shape), np.full(shape, NONE)
        for place, count in np.ndindex(own.shape[1:]):
            rows = np.flatnonzero(own[:, place, count] != NONE)
            which = own[rows, place, count]
            found, at = reaches.pressure.peaks(which, forces.bending[:, rows])
            idle = found < NO_PRESSURE_KPA
            found, at = np.where(idle, 0.0, found), np.where(idle, reaches.bottom[which, None], at)
            higher = ~(found <= peak[rows, place])
            for best, values in ((peak, found), (depth, at), (reach, which[:, None])):
                best[rows, place] = np.where(higher, values, best[rows, place]) if count else values
        self._note_pressure(sheet, forces, depth, reach)
        return peak, depth, reach

    def _note_pressure(self, sheet: Worksheet, forces: Forces, depth: Floats, reach: Ints) -> None:
        site, pile = self.site, column(forces.bent_piles)

        def sway(pick: Pick, plane: int) -> Floats:
            shear, moment = site.beams.states.at(site.beams.of_pile[pick(pile)], pick(depth))[plane, :, 0].T
            head = forces.bending[2 * plane : 2 * plane + 2, :, None]
            return 1000 * (shear * pick(head[0]) + moment * pick(head[1]))

        def of_piece(values: Floats, pick: Pick) -> Floats:
            return values[self._reaches.piece[pick(reach)]]

        sheet.note(h=site.piles.embedded[pile], k_long=site.beams.k[0, pile], k_trans=site.beams.k[1, pile])
        sheet.note(sway_long_mm=lambda pick: sway(pick, 0), sway_trans_mm=lambda pick: sway(pick, 1))
        sheet.note(m=lambda pick: of_piece(site.beams.m, pick))
        sheet.note(lateral_modulus=lambda pick: of_piece(np.where(self.modulus > 0, self.modulus, np.nan), pick))
