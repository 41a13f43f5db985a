"""The boreholes that the piers stand in, whole."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats, Ints, spread

# Levels that are typed to the millimetre still meet.
SAME_LEVEL_M = 1e-3


@dataclass(frozen=True)
class Logs:
    """By layer. Each pier has its own copy of a borehole, from the top down."""

    top: Floats  # elevations
    bottom: Floats
    layers_below: Ints
    rock: Bools
    cavity: Bools
    plain_soil: Bools  # it has an m or a class of soil, and no rock strength
    soil: Mapping[str, Floats]  # the input's columns; a flag is 1, 0 or NaN
    soil_class: Words
    rock_state: Words

    @cached_property
    def first(self) -> Ints:
        """The top layer of each one's borehole."""
        starts = np.roll(self.layers_below == 0, 1)
        return np.flatnonzero(starts)[np.cumsum(starts) - 1]

    @cached_property
    def last_known(self) -> Ints:
        """The deepest layer that follows each one without a gap."""
        ends = (self.layers_below == 0) | (np.abs(self.bottom - np.roll(self.top, -1)) > SAME_LEVEL_M)
        return np.flatnonzero(ends)[np.cumsum(ends) - ends]

    @property
    def liquefies(self) -> Bools:
        return self.soil["liquefaction_factor"] < 1

    def lowest(self, layer: Ints, chosen: Bools) -> tuple[Ints, Bools]:
        """The lowest chosen layer in the borehole of each of these, and whether it has one."""
        found = np.maximum.accumulate(np.where(chosen, np.arange(len(chosen)), -1))[layer + self.layers_below[layer]]
        return np.maximum(found, self.first[layer]), found >= self.first[layer]

    def down_from(self, layer: Ints) -> tuple[Ints, Ints]:
        """The layers from each of these down, and whose each is."""
        owner, place = spread(self.layers_below[layer] + 1)
        return owner, layer[owner] + place

    def first_below(self, layer: Ints, chosen: Bools) -> tuple[Ints, Bools]:
        """The first chosen layer from each of these down, and whether its borehole has one."""
        rows = np.append(np.flatnonzero(chosen), len(chosen))
        found = rows[np.searchsorted(rows, layer)]
        is_there = found <= layer + self.layers_below[layer]
        return np.where(is_there, found, layer), is_there
