"""The solved shafts between their nodes: the largest moments, and the state at any depth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pileline.solvers.nonlinear.mesh import Mesh
from pileline.solvers.pile.shaft_maxima import NO_MOMENT
from pileline.solvers.ragged import Bools, Floats, Ints

# They place a peak to 1/256 of its element.
BISECTIONS = 8


@dataclass(frozen=True)
class Shafts:
    mesh: Mesh
    states: Floats  # [(y, y', M, Q), plane, node, beam]
    axial: Floats  # [beam]: the N that adds to the bending; 0 without P-Δ

    def at(self, element: Ints, beam: Ints, fraction: Floats) -> Floats:
        """[(y, y', M, Q), plane, point], by cubics through the nodes' y and M and their slopes."""
        length, axial = self.mesh.length[element, beam], self.axial[beam]
        top, bottom = self.states[:, :, element, beam], self.states[:, :, element + 1, beam]
        y, slope = _cubic(top[0], bottom[0], top[1], bottom[1], length, fraction)
        top_rise, bottom_rise = (end[3] - axial * end[1] for end in (top, bottom))
        moment, rise = _cubic(top[2], bottom[2], top_rise, bottom_rise, length, fraction)
        return np.stack([y, slope, moment, rise + axial * slope])

    def largest_moments(self, within: Bools | bool = True) -> tuple[Floats, Floats]:
        """Each beam's largest resultant moment in these elements, and its distance from the head."""
        return self._largest(*self._element_peaks, within)

    def largest_shears(self, within: Bools | bool = True) -> tuple[Floats, Floats]:
        """Likewise, at the nodes. With P-Δ, the larger of that across the first axis and across the tilted one."""
        _, slope, _, shear = self.states
        size = np.maximum(np.hypot(*shear), np.hypot(*(shear - self.axial * slope)))
        below = np.vstack([size[1:], size[-1:]])
        return self._largest(
            np.maximum(size, below), self.mesh.top + (below > size * (1 + 1e-9)) * self.mesh.length, within
        )

    def _largest(self, moment: Floats, depth: Floats, within: Bools | bool) -> tuple[Floats, Floats]:
        moment = np.where(within, moment, -1.0)
        # The uppermost wins a tie, so that a constant moment has one depth.
        element = (moment >= moment.max(axis=0) * (1 - 1e-9)).argmax(axis=0)
        beam = np.arange(len(element))
        moment = moment[element, beam]
        depth = np.where(moment > NO_MOMENT, depth[element, beam], self.mesh.top[element, beam])
        return np.where(moment < 0, np.nan, moment), np.where(moment < 0, np.nan, depth)

    @cached_property
    def _element_peaks(self) -> tuple[Floats, Floats]:
        """The largest moment in each element, ends included, and its depth."""
        _, slope, moment, shear = self.states
        size = np.sqrt((moment * moment).sum(axis=0))
        below = np.vstack([size[1:], size[-1:]])
        peak, fraction = np.maximum(size, below), (below > size * (1 + 1e-9)).astype(float)
        growth = (moment * (shear - self.axial * slope)).sum(axis=0)
        # Where M = 0 at the top it grows all the same.
        element, beam = np.nonzero((growth[:-1] >= 0) & (growth[1:] < 0))
        low, high = np.zeros(len(element)), np.ones(len(element))
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            _, slope, moment, shear = self.at(element, beam, middle)
            growing = (moment * (shear - self.axial[beam] * slope)).sum(axis=0) > 0
            low, high = np.where(growing, middle, low), np.where(growing, high, middle)
        inner = np.hypot(*moment)
        higher = inner > peak[element, beam] * (1 + 1e-9)
        element, beam = element[higher], beam[higher]
        peak[element, beam], fraction[element, beam] = inner[higher], middle[higher]
        return peak, self.mesh.top + fraction * self.mesh.length


def _cubic(f0: Floats, f1: Floats, g0: Floats, g1: Floats, length: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The value and the slope, at the fraction t of a length, of the cubic with end values f and end slopes g."""
    mean = (f1 - f0) / length
    c2, c3 = 3 * mean - 2 * g0 - g1, g0 + g1 - 2 * mean
    return f0 + length * t * (g0 + t * (c2 + t * c3)), g0 + t * (2 * c2 + 3 * t * c3)
