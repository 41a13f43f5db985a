"""A chunk's piles with their pieces: the stretches of one section in one layer."""

from functools import cached_property
from typing import Any

import numpy as np

from pileline.rules.conventions import CONVENTIONS
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, last_rows
from pileline.solvers.section import properties
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame, first_given
from pileline.tasks.chunk.soil_states import SoilState


class PileSet:
    """Plural names are [plane, piece]; their singulars are those of the longitudinal plane."""

    def __init__(self, source: Chunk | SoilState) -> None:
        self.piers, self.piles, self.pieces, self.layers = map(source.read, ("piers", "piles", "pieces", "layers"))
        self.conventions = CONVENTIONS[source.settings.conventions]
        self.liquefied = isinstance(source, SoilState) and source.liquefied
        piles, pieces = self.piles, self.pieces
        self.pier = self.piers.rows_of("_pier", piles)
        # The first pile of the pier that bends as this one does. Only those are solved.
        self.bends_like = piles.rows_of("_pile", piles, "bends_like")
        self.free, self.embedded = piles["free_length_m"], piles["length_m"] - piles["free_length_m"]
        # The rest is by piece. A column on rock ends with a piece of no length, in the layer under it.
        self.pile = piles.rows_of("_pile", pieces)
        self.in_ground = pieces["layer"] > 0
        # A bent's column is the top of its pile here, and `length_m` holds both.
        self.column = piles["column_m"]
        self.in_column = pieces["top_m"] + pieces["bottom_m"] < 2 * self.column[self.pile]
        self.length = pieces["bottom_m"] - pieces["top_m"]
        self.depth = np.maximum(pieces["top_m"] - self.free[self.pile], 0.0)
        self.square, self.rectangle = pieces["square"], ~np.isnan(pieces["width_trans_m"])
        self.sizes = np.stack([pieces["diameter_m"], first_given(pieces["width_trans_m"], pieces["diameter_m"])])
        self.size, self.size_trans = self.sizes
        # A rectangle is a square that is stretched across the plane of bending.
        self._stretch = self.sizes[::-1] / self.sizes
        self.area = properties.area(self.size, pieces["wall_m"], self.square) * self._stretch[0]
        self.ea = pieces["e_kpa"] * self.area
        inertia = properties.inertia(self.sizes, pieces["wall_m"], self.square) * self._stretch
        self.eis = pieces["ei_factor"] * pieces["e_kpa"] * inertia
        self.widths = first_given(
            np.broadcast_to(pieces["calc_width_m"], self.sizes.shape),
            self.conventions.plain_width(self.sizes[::-1], self.square),
        )
        self.ei, self.width = self.eis[0], self.widths[0]

    @cached_property
    def gross_area(self) -> Floats:
        return properties.gross_area(self.size, self.square) * self._stretch[0]

    @cached_property
    def gross_inertias(self) -> Floats:
        return properties.gross_inertia(self.sizes, self.square) * self._stretch

    @cached_property
    def perimeter(self) -> Floats:
        return properties.perimeter(self.sizes.mean(axis=0), self.square)

    @cached_property
    def hole(self) -> Floats:
        """The diameter of the bored hole, which is as much wider than each section as it is than the type's."""
        return self.size + np.where(self.in_column, 0.0, self.piles["hole_excess_m"][self.pile])

    @cached_property
    def rule_sizes(self) -> Floats:
        """[plane, pile]: the d of k and hm, at the ground."""
        holes = self.sizes + (self.hole - self.size)
        return self.conventions.rule_size(self.sizes, holes)[:, self.at_ground]

    @cached_property
    def rock(self) -> Bools:
        return self.m_source("rock") | (self.soil("rock_strength_kpa") > 0)

    @cached_property
    def at_ground(self) -> Ints:
        """Each pile's first piece in the ground."""
        buried = np.flatnonzero(self.in_ground)
        return buried[first_rows(self.pile[buried])]

    @cached_property
    def at_tip(self) -> Ints:
        return last_rows(self.pile)

    @cached_property
    def layer(self) -> Ints:
        """Each piece's row of `layers`. A free length points at its pier's first."""

        def keys(frame: Frame) -> Floats:
            return frame["_pier"] * 2.0**30 + np.nan_to_num(frame["_layer"])

        return np.searchsorted(keys(self.layers), keys(self.pieces))

    def soil(self, name: str) -> Floats:
        """A value of each piece's layer; NaN where it is not given or there is no layer."""
        values = np.where(self.in_ground, self.layers[name][self.layer], np.nan)
        if name == "liquefaction_factor":
            return first_given(values, 1.0) if self.liquefied else np.ones_like(values)
        return values

    def m_source(self, *names: str) -> Bools:
        return self.layers.equals("m_source", *names)[self.layer] & self.in_ground

    def names(self, pile: Ints) -> dict[str, Any]:
        """The columns that say which pile each row of a result is about."""
        return pier_names(self.piers, self.pier[pile]) | {
            "pile_id": self.piles.text("pile_id", pile),
            "_pile": self.piles["_pile"][pile],
        }


def pier_names(piers: Frame, rows: Ints) -> dict[str, Any]:
    return {"bridge": piers.text("bridge", rows), "pier_id": piers.text("pier_id", rows), "_pier": piers["_pier"][rows]}
