"""The piles of a site. Depths run along the axis, from the ground or a buried cap."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pileline.rules.site.logs import Logs
from pileline.rules.words import Words
from pileline.rules.worksheet import Parts, Worksheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, sum_before, total

# Longer than any pile, so that pile and depth make one sorted key, which is searched much faster than the pair.
KEY_STRIDE_M = 1024.0


@dataclass(frozen=True)
class Tips:
    """The layer that each pile's tip bears on."""

    logs: Logs
    layer: Ints

    def __getitem__(self, column: str) -> Floats:
        return self.logs.soil[column][self.layer]

    def need(self, sheet: Worksheet, column: str) -> Floats:
        return sheet.need(column, self[column])

    @cached_property
    def pervious(self) -> Bools:
        return self["pervious"] != 0

    @property
    def soil_class(self) -> Words:
        return self.logs.soil_class[self.layer]

    @property
    def rock_state(self) -> Words:
        return self.logs.rock_state[self.layer]


@dataclass(frozen=True)
class PilesInSoil:
    # By pile
    pier: Ints
    type: Ints  # its row of the site's types
    column: Floats  # the height of a bent's column, else 0. It is the pile's top, and part of `pile_length`
    column_type: Ints  # the pile's own where it has no column
    bearing: Words
    pinned: Bools
    head: Floats  # [plane, pile], in plan
    slope: Floats  # [plane, pile]: the drift in plan per metre of depth
    down: Floats  # the cosine of the batter
    pile_length: Floats
    free: Floats
    embedded: Floats
    ground_elevation: Floats  # of the ground or scour line, also above a buried cap
    tip_elevation: Floats
    water_depth: Floats  # negative above the ground; infinite where dry
    given: Mapping[str, Floats]  # the columns of its pier and type; a flag is 1, 0 or NaN
    tip: Ints  # its last piece
    tips: Tips
    # By piece, the stretch of one section in one layer
    pile: Ints
    layer: Ints  # its row of the logs, if it is in the ground
    stretch: Ints  # counts its pile's sections
    top: Floats  # from the head
    bottom: Floats
    in_ground: Bools
    in_column: Bools
    depth: Floats
    length: Floats
    sizes: Floats  # [plane, piece]
    widths: Floats  # [plane, piece]: b0
    perimeter: Floats
    area: Floats  # of the material
    gross_area: Floats
    widening: Floats  # the hole's diameter over the pile's
    is_round: Bools
    is_solid_round: Bools
    material: Words
    modulus: Floats
    rock: Bools
    soil: Mapping[str, Floats]  # the columns of its layer
    soil_class: Words
    rock_state: Words
    _sums_above: dict[str, Floats] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.embedded)

    @cached_property
    def on_rock(self) -> Bools:
        return self.bearing.among("end_bearing", "socketed")

    @cached_property
    def buried(self) -> Floats:
        """[piece]: its length in the ground."""
        return np.where(self.in_ground, self.length, 0.0)

    @cached_property
    def below_neutral(self) -> Floats:
        """[piece]: its length below the neutral depth."""
        neutral = np.nan_to_num(self.given["neutral_depth_m"])[self.pile]
        return np.clip(self.depth + self.buried - neutral, 0.0, self.buried)

    @cached_property
    def bearing_length(self) -> Floats:
        """[piece]: its length that the ground carries. A buried column stands in backfill."""
        return np.where(self.in_column, 0.0, self.below_neutral)

    @cached_property
    def rock_length(self) -> Floats:
        return total(self.pile, self.buried * (self.rock & ~self.in_column))

    @cached_property
    def buried_column(self) -> Floats:
        """[pile]: how far a column's foot lies below the ground."""
        return np.maximum(self.column - self.free, 0.0)

    @cached_property
    def own_head(self) -> Ints:
        """[pile]: its first piece below any column."""
        own = np.flatnonzero(~self.in_column)
        return own[first_rows(self.pile[own])]

    @cached_property
    def size(self) -> Floats:
        """[piece]: the diameter, or the shorter side."""
        return self.sizes.min(axis=0)

    def pieces(self, sheet: Worksheet) -> Parts:
        return sheet.over(self.pile, len(self))

    def piece_at(self, pile: Ints, depth: Floats) -> Ints:
        """The piece in the ground that holds this depth; the upper one at a boundary."""
        found = np.searchsorted(self._bottom_keys, pile * KEY_STRIDE_M + depth - SAME_DEPTH_M)
        return np.minimum(found, self.tip[pile])

    def mean(self, sheet: Worksheet, column: str, piece: Ints, depth: Floats) -> Floats:
        """Of a soil value, from the top down to `depth`, which lies in `piece`."""
        values = self.soil[column]
        if column not in self._sums_above:
            self._sums_above[column] = sum_before(self.pile, np.where(self.in_ground, values * self.length, 0.0))
        own = values[piece]
        excess = self._sums_above[column][piece] - own * self.depth[piece]
        return sheet.need(column, own + excess / np.maximum(depth, SAME_DEPTH_M))

    def buoyancy(self, sheet: Worksheet, pile: Ints, depth: Floats, pervious: Bools) -> Floats | float:
        """What water takes off the mean unit weight down to `depth`, where the soil there is `pervious`."""
        water = np.where(pervious, np.maximum(self.water_depth[pile], 0.0), np.inf)
        if np.isinf(water).all():
            return 0.0
        submerged = np.maximum(1 - water / np.maximum(depth, SAME_DEPTH_M), 0.0)
        return sheet.where(submerged > 0)["water_weight_kn_m3"] * submerged

    def overburden_weight(self, sheet: Worksheet, tips: Tips) -> Floats:
        """[pile]: γ in the allowed values, from the top down to the tip."""
        gamma = self.mean(sheet, "unit_weight_kn_m3", self.tip, self.embedded)
        return np.maximum(gamma - self.buoyancy(sheet, np.arange(len(self)), self.embedded, tips.pervious), 0.0)

    @cached_property
    def _bottom_keys(self) -> Floats:
        return self.pile * KEY_STRIDE_M + np.where(self.in_ground, self.depth + self.length, -1.0)
