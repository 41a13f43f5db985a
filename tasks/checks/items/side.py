"""The pressure on the soil beside the shafts."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pileline.rules import side_pressure
from pileline.rules.round_section import dead_share
from pileline.rules.sheet import Check, Pick, Sheet
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, last_rows, places
from pileline.tasks.checks.factors import takes_bearing
from pileline.tasks.checks.forces import Forces, Profiles
from pileline.tasks.checks.governing import NONE, Places, Ranking, column
from pileline.tasks.checks.site import Site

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
    def __init__(self, site: Site) -> None:
        self.site, self.sheet = site, site.sheet()
        self.sheet.cite("side_place")
        self.alpha_h = site.alpha * site.set.embedded
        self.rigid = self.alpha_h <= self.sheet["rigid_alpha_h"]
        # Soil of constant modulus has no α, so nothing says whether such a pile is rigid. It is checked as both.
        self.has_alpha = site.alpha > 0
        self.share = self.sheet["side_depth_share"]
        self.modulus = np.where(site.set.rock, 0.0, site.moduli.lateral_modulus)  # [piece]

    def pressure(self, forces: Forces) -> Ranking | None:
        site, pile = self.site, column(forces.bent_piles)
        if not (self._has_check[pile]).any():
            return None
        demand, depth, reach = self._peaks(forces)
        pier, case, kind = site.set.pier[pile], forces.case[forces.bent_in_pier], forces.kind[forces.bent_in_pier]
        y = depth - site.set.free[pile]
        sheet = site.sheet()
        sheet.include(self.sheet)
        dead = dead_share(sheet, site.load_shares["dead_share"][case], kind)
        reduction = side_pressure.reduction(sheet, site.piers["side_factor"][pier], self.alpha_h[pile], dead)
        allowed = reduction * self._resistance(sheet, pile, y)
        self._note_pressure(sheet, forces, depth, reach)
        if not site.railway:
            sheet.lack("rule_for_constant_modulus", ~self.has_alpha[pile])
            allowed = np.where(self.has_alpha[pile], allowed, np.nan)
        check = Check("side_pressure", sheet, demand, allowed, (reach != NONE) & takes_bearing(sheet, kind))
        return Ranking(check, Places(pier, pile, case, kind.codes, depth))

    @cached_property
    def _soil(self) -> Bools:
        """[piece]"""
        return (self.site.in_soil.buried > 0) & ((self.site.moduli.m > 0) | (self.modulus > 0))

    @cached_property
    def _has_check(self) -> Bools:
        """[pile]. The highway code checks rigid piles only."""
        in_soil = np.bincount(self.site.set.pile[self._soil], minlength=len(self.rigid)) > 0
        return in_soil & (self.rigid | self.site.railway)

    @cached_property
    def _reaches(self) -> Reaches:
        site, piles, solved = self.site, self.site.set, self.site.pile_of_beam
        solved = solved[self._has_check[solved]]
        third = self.share * piles.embedded
        at_third, at_tip = site.in_soil.piece_at(solved, third[solved]), piles.at_tip[solved]
        # A rigid pile is checked at h/3 and h. If h/3 is not in soil, the peak above it takes its place.
        fixed = (self.rigid & self.has_alpha)[solved] & self._soil[at_third]
        tipped = self.rigid[solved] & self._soil[at_tip]
        piece, top, bottom = self._soil_above(solved[~fixed], third)
        points = np.concatenate([third[solved[fixed]], piles.embedded[solved[tipped]]])
        count = np.concatenate([places(piles.pile[piece]), np.zeros(len(points), np.intp)])
        piece = np.concatenate([piece, at_third[fixed], at_tip[tipped]])
        place = np.arange(len(piece)) >= len(piece) - tipped.sum()
        pile = piles.pile[piece]
        beam = site.responses.beam[pile]
        of_beam = np.full((len(site.pile_of_beam), 1 + tipped.any(), count.max() + 1), NONE)
        of_beam[beam, place.astype(np.intp), count] = np.arange(len(piece))

        y = np.linspace(np.concatenate([top, points]), np.concatenate([bottom, points]), STATIONS, axis=1)
        depth = y + piles.free[pile, None]
        sway, slope = np.moveaxis(site.states.at(beam[:, None], depth)[..., :2, :], -2, 0)
        m = site.moduli.m[piece, None, None]
        modulus = m * y[..., None] + self.modulus[piece, None, None]
        pressure = np.stack([modulus * sway, m * sway + modulus * slope], axis=-2)
        k = site.responses.k[:, pile, None, None, None]
        return Reaches(of_beam, piece, depth[:, -1], Profiles(depth, k * pressure))

    def _soil_above(self, pile: Ints, limit: Floats) -> tuple[Ints, Floats, Floats]:
        """These piles' lengths of one modulus above `limit`: the first piece of each, its top and its bottom."""
        piles, m = self.site.set, self.site.moduli.m
        piece = np.flatnonzero(self._soil & np.isin(piles.pile, pile))
        owner = piles.pile[piece]
        start = np.zeros(len(limit))
        start[pile] = piles.depth[piece[first_rows(owner)]]
        limit = np.maximum(np.minimum(limit, start + DEEPEST_ALPHA_Y / self.site.alpha), start)
        changes = (np.diff(piece, prepend=NONE - 1) != 1) | (np.diff(owner, prepend=NONE) != 0)
        changes |= (np.diff(m[piece], prepend=0) != 0) | (np.diff(self.modulus[piece], prepend=0) != 0)
        first, last = piece[changes], piece[last_rows(np.cumsum(changes))]
        top, limit = piles.depth[first], limit[piles.pile[first]]
        kept = top <= limit
        return first[kept], top[kept], np.minimum(piles.depth[last] + piles.length[last], limit)[kept]

    def _peaks(self, forces: Forces) -> tuple[Floats, Floats, Ints]:
        """[bent pile, place, case]: the pressure, its distance from the head, and its reach."""
        reaches = self._reaches
        own = reaches.of_beam[self.site.responses.beam[forces.bent_piles]]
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
        return peak, depth, reach

    def _resistance(self, sheet: Sheet, pile: Ints, y: Floats) -> Floats:
        site, piles = self.site, self.site.in_soil
        piece = piles.piece_at(pile, np.maximum(np.nan_to_num(y), 0.0))
        gamma, phi, c = (piles.mean(sheet, name, piece, y) for name in ("unit_weight_kn_m3", "phi_deg", "cohesion_kpa"))
        soil = side_pressure.SoilAbove(y, np.maximum(gamma - piles.buoyancy(sheet, pile, y), 0.0), phi, c)
        if not site.railway:
            return side_pressure.highway_resistance(sheet, soil)
        # A rectangle's wider face has the lesser b0 / d.
        across = site.set.sizes[::-1]
        plane, every = across.argmax(axis=0), np.arange(across.shape[1])
        b0, d = site.set.widths[plane, every][piece], across[plane, every][piece]
        return side_pressure.railway_resistance(sheet, soil, site.responses.k.min(axis=0)[pile], b0, d)

    def _note_pressure(self, sheet: Sheet, forces: Forces, depth: Floats, reach: Ints) -> None:
        site, pile = self.site, column(forces.bent_piles)

        def sway(pick: Pick, plane: int) -> Floats:
            shear, moment = site.states.at(site.responses.beam[pick(pile)], pick(depth))[plane, :, 0].T
            head = forces.bending[2 * plane : 2 * plane + 2, :, None]
            return 1000 * (shear * pick(head[0]) + moment * pick(head[1]))

        def of_piece(values: Floats, pick: Pick) -> Floats:
            return values[self._reaches.piece[pick(reach)]]

        sheet.note(h=site.set.embedded[pile], k_long=site.responses.k[0, pile], k_trans=site.responses.k[1, pile])
        sheet.note(sway_long_mm=lambda pick: sway(pick, 0), sway_trans_mm=lambda pick: sway(pick, 1))
        sheet.note(m=lambda pick: of_piece(site.moduli.m, pick))
        sheet.note(lateral_modulus=lambda pick: of_piece(np.where(self.modulus > 0, self.modulus, np.nan), pick))
