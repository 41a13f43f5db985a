"""The forces on a batch's piles by one method. Arrays are [pier, pile, case] unless they say otherwise."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from pileline.rules.site.site import Site
from pileline.rules.worksheet import Places
from pileline.solvers.group.cap import Groups, Response
from pileline.solvers.pile.shaft_maxima import first_with_same_moments, largest_moments, squared_moment_factors
from pileline.solvers.pile.single_pile import Bending
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows

# A smaller force is rounding.
NO_FORCE_KN = 1e-6
# Among a head's own forces: (Q long, M long, Q trans, M trans).
BENDING = slice(1, 5)


class Batch(Protocol):
    """Piers with equal numbers of piles and cases, as rows of the site's tables."""

    @property
    def pier_rows(self) -> Ints: ...

    @property
    def pile_rows(self) -> Ints: ...  # [pier, pile]

    @property
    def case_rows(self) -> Ints: ...  # [pier, case]

    @property
    def loads(self) -> Floats: ...  # [pier, load, case]

    @property
    def groups(self) -> Groups: ...

    def response(self, method: str) -> Response: ...


@dataclass(frozen=True)
class NonlinearForces:
    """On p-y springs: one entry per pile and case that has an equilibrium, sorted by pile and case."""

    pile: Ints  # the row of the chunk's piles
    case: Ints  # the row of the chunk's loads
    axial: Floats
    head_moment: Floats
    shaft_moment: Floats
    shaft_moment_depth: Floats
    stretch_moment: Floats  # [entry, stretch]; NaN where the pile has no such stretch
    stretch_moment_depth: Floats
    stretch_shear: Floats
    stretch_shear_depth: Floats
    failed_cases: Ints  # the rows of the chunk's loads that have no equilibrium
    movement: Floats  # [row of the chunk's loads, freedom], of the cap; NaN where there is none

    def entries(self, pile: Ints, case: Ints) -> tuple[Ints, Bools]:
        """Those of these piles in these cases, as far as there are any; and where there are."""
        keys, wanted = self.pile * len(self.movement) + self.case, pile * len(self.movement) + case
        entry = np.searchsorted(keys, wanted)
        solved = np.append(keys, -1)[entry] == wanted
        return entry[solved], solved


class Forces:
    def __init__(
        self, site: Site, batch: Batch, method: str, on_springs: NonlinearForces | None, shared: dict[Any, Any]
    ) -> None:
        """`shared` is one for both methods."""
        self.site, self.batch, self.method, self.on_springs, self.shared = site, batch, method, on_springs, shared
        # The one-way rows stay those of the m-method alone.
        marked = method == "two_way" and site.piers["nonlinear"][batch.pier_rows].any()
        self.nonlinear = on_springs if marked else None
        response = batch.response(method)
        # What follows from a group with no sound solution is not a number, and so not checked.
        sound = np.where(response.stable, 1.0, np.nan)
        self.flexibility = response.movement * sound[:, None, None]  # [pier, freedom, load]
        self._head = response.head * sound[:, None, None, None]
        self.pier, self.pile = batch.pier_rows[:, None, None], batch.pile_rows[:, :, None]
        self.case = batch.case_rows[:, None, :]
        self.kind = site.kind[self.case]

    def worst_axial(self, sign: int) -> tuple[Floats, Places]:
        """The larger N of the m-method and the p-y springs, or with a `sign` of -1 the lesser."""
        n, places = self.axial, Places(self.pier, self.pile, self.case, self.kind.codes)
        if self.nonlinear is None:
            return n, places
        other, (entry, solved) = n.copy(), self.nonlinear.entries(self.pile, self.case)
        other[solved] = self.nonlinear.axial[entry]
        worse = sign * (other - n) > NO_FORCE_KN
        return np.where(worse, other, n), places._replace(nonlinear=worse)

    def movement_on_springs(self) -> Floats | None:
        """[pier, freedom, case]"""
        return None if self.nonlinear is None else self.nonlinear.movement[self.batch.case_rows].swapaxes(1, 2)

    @cached_property
    def axial(self) -> Floats:
        return np.ascontiguousarray(self._head[:, :, 0]) @ self.batch.loads

    @cached_property
    def _alike(self) -> tuple[Ints, Ints]:
        beam = self.site.beams.of_pile[self.batch.pile_rows]
        alike = first_with_same_moments(self._head[:, :, BENDING], self.batch.loads, beam)
        distinct, copy = np.unique(alike, return_inverse=True)
        return distinct, copy.reshape(beam.shape)

    @cached_property
    def bent_piles(self) -> Ints:
        """The rows of the piles whose moments differ. In a regular group without torque, one does for all."""
        return self.batch.pile_rows.ravel()[self._alike[0]]

    @cached_property
    def bent_in_pier(self) -> Ints:
        """[bent pile]: its pier's place in the batch."""
        return self._alike[0] // self.batch.pile_rows.shape[1]

    @cached_property
    def bending(self) -> Floats:
        """[(Q long, M long, Q trans, M trans), bent pile, case], at the head."""
        maps = self._head[:, :, BENDING].reshape(-1, 4, 6)[self._alike[0]]
        return (maps @ self.batch.loads[self.bent_in_pier]).transpose(1, 0, 2)

    def of_all_piles(self, of_bent: Floats) -> Floats:
        return of_bent[self._alike[1]]

    def least_of_alike(self, values: Floats) -> Floats:
        """[bent pile, case]: the least among the piles that each stands for."""
        order = np.argsort(self._alike[1], axis=None, kind="stable")
        starts = first_rows(self._alike[1].ravel()[order])
        return np.minimum.reduceat(values.reshape(len(order), -1)[order], starts)

    @cached_property
    def largest_moments(self) -> tuple[Floats, Floats]:
        """Along the whole shaft, and its distance from the head, as [bent pile, case]."""
        beams = self.site.beams
        beam = beams.of_pile[self.bent_piles]
        return largest_moments(beams.squared_moment_factors, beams.station_depth, beam, self.bending)


class Profiles:
    """Quantities that vary along piles as a moment does: linear in each plane's head forces, added as a vector."""

    def __init__(self, depth: Floats, value_and_slope: Floats) -> None:
        """From [profile, station] and [plane, profile, station, (value, slope), head (Q, M)]."""
        as_moment = np.concatenate([np.zeros_like(value_and_slope), value_and_slope], axis=-2)
        self._depth, self._factors = depth, squared_moment_factors(Bending(np.empty(0), depth, as_moment))

    def peaks(self, profile: Ints, bending: Floats) -> tuple[Floats, Floats]:
        """The largest value and its depth, as [row, case], for `bending` as [head force, row, case]."""
        peak, depth = largest_moments(self._factors, self._depth, profile, bending)
        return peak, np.maximum(depth, self._depth[profile, :1])
