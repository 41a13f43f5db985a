"""Pileline's own choice, in each rule that another program takes differently."""

import math

import numpy as np

from pileline.rules.m_method import axial, width
from pileline.solvers.ragged import Bools, Floats, Ints, total


class Conventions:
    # A tip that is not fixed resists rotation with C0 I0.
    tip_spring = True
    # The tips' spacing limits the area A0 of an end-bearing pile too.
    spacing_limits_every_tip = False
    # A pile with a larger αh is solved as if it ended there, with a free tip.
    longest_alpha_h = math.inf
    # How far below the rock's top a socketed pile is fixed, in m, unless its tip comes first.
    fixed_in_rock = math.inf

    def plain_width(self, size: Floats, square: Bools) -> Floats:
        return width.plain_width(size, square)

    def rule_size(self, size: Floats, hole: Floats) -> Floats:
        """The d of k and hm."""
        return size

    def rows_seen(self, along: Floats, across: Floats, size: Floats, embedded: Floats, facing: Floats) -> width.Rows:
        return width.rows_seen(along, across, size, embedded, facing)

    def soil_tip_modulus(self, m0: Floats, embedded: Floats) -> Floats:
        return axial.soil_tip_modulus(m0, embedded)

    def spread(self, pile: Ints, length: Floats, phi: Floats, tilt: Floats) -> Floats:
        """How much wider than a friction pile the area under it is, from the buried lengths and their φ."""
        return axial.spread(total(pile, length), axial.mean_friction_angle(pile, length, phi))

    def spreading_size(self, at_ground: Floats, at_tip: Floats) -> Floats:
        """The size to which that spread is added."""
        return at_tip

    def roll(self, batter: Floats) -> Floats:
        """The turn of a battered pile's cross axes about its own axis, beyond the least turn from the vertical."""
        return np.zeros(batter.shape[1:])

    def carried_share(self, top: Floats, bottom: Floats, bored: Bools, driven: Bools) -> Floats:
        return axial.carried_share(top, bottom, bored, driven)
