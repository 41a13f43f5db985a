"""Where the round section is checked: in each stretch of one section, at its largest moment, with the head's N.

Every ratio grows with the moment, so that place also covers the head.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pileline.rules.site.forces import Forces, NonlinearForces, Profiles
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import column
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, last_rows


class SectionPlaces(NamedTuple):
    """They broadcast to [pier, stretch of a pile, case]."""

    pier: Ints
    stretch: Ints
    case: Ints
    n: Floats
    m: Floats
    depth: Floats
    nonlinear: Any
    applies: Any
    sway: Any = 0.0  # the case's demand over the load under which the foundation sways
    long_term: Any = np.nan  # the pier's quasi-permanent forces over these

    def of_piers(self, chosen: Any) -> "SectionPlaces":
        return SectionPlaces._make(values[chosen] if np.ndim(values) else values for values in self)

    def at(self, chosen: Bools) -> "SectionPlaces":
        """These places, one by one. They run case by case, so that a tie goes to the same place as among all."""
        pier, case, stretch = np.nonzero(chosen.swapaxes(1, 2))
        return SectionPlaces._make(
            column(np.broadcast_to(values, chosen.shape)[pier, stretch, case]) for values in self
        )


class Stretches:
    def __init__(self, site: Site) -> None:
        self.site, piles = site, site.piles
        number = np.cumsum(np.diff(piles.pile * 2**20 + piles.stretch, prepend=-1) != 0) - 1
        self.piece = first_rows(number)
        self.pile, self.top, self.bottom = (
            piles.pile[self.piece],
            piles.top[self.piece],
            piles.bottom[last_rows(number)],
        )
        self.in_column = piles.in_column[self.piece]
        self.type = np.where(self.in_column, piles.column_type[self.pile], piles.type[self.pile])
        self.first, self.last = first_rows(self.pile), last_rows(self.pile)  # [pile]

    def places(self, forces: Forces) -> SectionPlaces:
        rows = forces.batch.pile_rows
        counts = range((self.last - self.first)[rows].max() + 1)
        # A pile with fewer stretches than its batch's most repeats its last.
        stretch = _side_by_side([np.minimum(self.first + count, self.last)[rows] for count in counts])[..., None]
        found = [forces.largest_moments] if len(counts) == 1 else [self._largest(forces, count) for count in counts]
        m, depth = (_side_by_side([forces.of_all_piles(pair[index]) for pair in found]) for index in range(2))
        n = _side_by_side([forces.axial for _ in counts])
        places = SectionPlaces(forces.pier, stretch, forces.case, n, m, depth, False, True)
        marked = self.site.piers["nonlinear"][forces.pier]
        return self._with_nonlinear(places, marked, forces.nonlinear) if forces.nonlinear else places

    @cached_property
    def _moments(self) -> tuple[Ints, Profiles]:
        """The stretches of the solved beams, and the moment in each."""
        beams = self.site.beams
        solved = np.flatnonzero(np.isin(self.pile, beams.pile))
        beam = beams.of_pile[self.pile[solved]]
        depth = _stations_within(beams.states.stations[beam], self.top[solved, None], self.bottom[solved, None])
        return solved, Profiles(depth, beams.states.at(beam[:, None], depth)[..., 2:, :])

    def _largest(self, forces: Forces, count: int) -> tuple[Floats, Floats]:
        (solved, profiles), beams = self._moments, self.site.beams
        stretch = np.minimum(self.first + count, self.last)[beams.pile[beams.of_pile[forces.bent_piles]]]
        moment, depth = profiles.peaks(np.searchsorted(solved, stretch), forces.bending)
        # A pile of one section gets the same digits whichever piers share its batch.
        plain = (self.first == self.last)[forces.bent_piles, None]
        return np.where(plain, forces.largest_moments[0], moment), np.where(plain, forces.largest_moments[1], depth)

    def _with_nonlinear(self, linear: SectionPlaces, marked: Any, forces: NonlinearForces) -> SectionPlaces:
        """The same places once more, with the nonlinear forces. Those of a case without equilibrium are NaN."""
        n, m, depth = np.full((3, *linear.m.shape), np.nan)
        entry, solved = forces.entries(self.pile[linear.stretch], linear.case)
        at = entry, np.broadcast_to(self.site.piles.stretch[self.piece][linear.stretch], solved.shape)[solved]
        n[solved], m[solved], depth[solved] = (
            forces.axial[entry],
            forces.stretch_moment[at],
            forces.stretch_moment_depth[at],
        )
        second = np.arange(2 * n.shape[1])[None, :, None] >= n.shape[1]
        pairs = ((linear.stretch, linear.stretch), (linear.n, n), (linear.m, m), (linear.depth, depth))
        stretch, n, m, depth = (_side_by_side(list(pair)) for pair in pairs)
        return SectionPlaces(linear.pier, stretch, linear.case, n, m, depth, marked & second, marked | ~second)


@worked_once
def stretches_of(site: Site) -> Stretches:
    return Stretches(site)


def _stations_within(stations: Floats, top: Floats, bottom: Floats) -> Floats:
    """[stretch, station]: its ends and the stations between, the last repeated to fill the row.

    Following every stretch through the whole beam would take memory with the square of their number.
    """
    first = np.maximum((stations <= top).sum(axis=1, keepdims=True) - 1, 0)
    last = (stations < np.minimum(bottom, stations[:, -1:])).sum(axis=1, keepdims=True)
    taken = np.minimum(first + np.arange(max((last - first).max(), 1) + 1), stations.shape[1] - 1)
    return np.clip(np.take_along_axis(stations, taken, axis=1), top, bottom)


def _side_by_side(arrays: list[Any]) -> Any:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays, axis=1)
