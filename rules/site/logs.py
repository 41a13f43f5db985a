"""The boreholes that the piers stand in, whole."""

from collections.abc import Mapping
from dataclasses import dataclass

from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats, Ints, spread


@dataclass(frozen=True)
class Logs:
    """By layer. Each pier has its own copy of a borehole, from the top down."""

    top: Floats  # elevations
    bottom: Floats
    layers_below: Ints
    rock: Bools
    cavity: Bools
    soil: Mapping[str, Floats]  # the input's columns; a flag is 1, 0 or NaN
    soil_class: Words
    rock_state: Words

    def down_from(self, layer: Ints) -> tuple[Ints, Ints]:
        """The layers from each of these down, and whose each is."""
        owner, place = spread(self.layers_below[layer] + 1)
        return owner, layer[owner] + place
