"""What the capacity rules need to know of piles. Depths run along the axis, from the ground or a buried cap."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pileline.rules.sheet import Parts, Sheet
from pileline.rules.words import Words
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, sum_before, total

# Longer than any pile, so that pile and depth make one sorted key, which is searched much faster than the pair.
KEY_STRIDE_M = 1024.0


@dataclass(frozen=True)
class PilesInSoil:
    # By pile
    bearing: Words
    free: Floats
    embedded: Floats
    down: Floats  # the cosine of the batter
    water_depth: Floats  # negative above the ground; infinite where dry
    given: Mapping[str, Floats]  # the columns of its pier and type; a flag is 1, 0 or NaN
    tip: Ints  # its last piece
    # By piece, the stretch of one section in one layer
    pile: Ints
    in_ground: Bools
    depth: Floats
    length: Floats
    size: Floats
    perimeter: Floats
    area: Floats  # of the material
    gross_area: Floats
    widening: Floats  # the hole's diameter over the pile's
    steel: Bools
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
    def bearing_length(self) -> Floats:
        """[piece]: its length below the neutral depth."""
        neutral = np.nan_to_num(self.given["neutral_depth_m"])[self.pile]
        return np.clip(self.depth + self.buried - neutral, 0.0, self.buried)

    @cached_property
    def rock_length(self) -> Floats:
        return total(self.pile, self.buried * self.rock)

    @cached_property
    def pervious(self) -> Bools:
        return self.soil["pervious"][self.tip] != 0

    def pieces(self, sheet: Sheet) -> Parts:
        return sheet.over(self.pile, len(self))

    def at_tip(self, sheet: Sheet, column: str) -> Floats:
        return sheet.need(column, self.soil[column][self.tip])

    def piece_at(self, pile: Ints, depth: Floats) -> Ints:
        """The piece in the ground that holds this depth; the upper one at a boundary."""
        found = np.searchsorted(self._bottom_keys, pile * KEY_STRIDE_M + depth - SAME_DEPTH_M)
        return np.minimum(found, self.tip[pile])

    def mean(self, sheet: Sheet, column: str, piece: Ints, depth: Floats) -> Floats:
        """Of a soil value, from the top down to `depth`, which lies in `piece`."""
        values = self.soil[column]
        if column not in self._sums_above:
            self._sums_above[column] = sum_before(self.pile, np.where(self.in_ground, values * self.length, 0.0))
        own = values[piece]
        excess = self._sums_above[column][piece] - own * self.depth[piece]
        return sheet.need(column, own + excess / np.maximum(depth, SAME_DEPTH_M))

    def buoyancy(self, sheet: Sheet, pile: Ints, depth: Floats) -> Floats | float:
        """What water takes off the mean unit weight down to `depth`, where the tip's layer lets it in."""
        water = np.where(self.pervious, np.maximum(self.water_depth, 0.0), np.inf)[pile]
        if np.isinf(water).all():
            return 0.0
        submerged = np.maximum(1 - water / np.maximum(depth, SAME_DEPTH_M), 0.0)
        return sheet.where(submerged > 0)["water_weight_kn_m3"] * submerged

    def overburden_weight(self, sheet: Sheet) -> Floats:
        """[pile]: γ in the allowed values, from the top down to the tip."""
        gamma = self.mean(sheet, "unit_weight_kn_m3", self.tip, self.embedded)
        return np.maximum(gamma - self.buoyancy(sheet, np.arange(len(self)), self.embedded), 0.0)

    @cached_property
    def _bottom_keys(self) -> Floats:
        return self.pile * KEY_STRIDE_M + np.where(self.in_ground, self.depth + self.length, -1.0)
