"""Piers with equal numbers of piles and cases, solved together as one array."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pileline.rules.conventions import CONVENTIONS
from pileline.solvers.group.cap import Groups, Response, cap_soil_stiffness, springs_at_origin
from pileline.solvers.group.one_way import one_way
from pileline.solvers.group.two_way import two_way
from pileline.solvers.pile.shaft_maxima import first_with_same_moments, largest_moments
from pileline.solvers.ragged import Bools, Floats, Ints, total
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame, batches, rows_by_pier
from pileline.tasks.chunk.soil_states import SoilState, soil_states
from pileline.tasks.chunk.values import PileResponses
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.structure import SPRING_TERMS
from pileline.warehouse.schema.settings import Settings

# Places among a pile head's own forces, which run (N, Q long, M long, Q trans, M trans, T).
AXIAL, BENDING_LONG, BENDING_TRANS, BENDING = slice(0, 1), slice(1, 3), slice(3, 5), slice(1, 5)
SHEARS, MOMENTS = slice(1, 5, 2), slice(2, 5, 2)


class PileForces(NamedTuple):
    """Each is [pier, pile, case]."""

    axial: Floats
    shear: Floats
    moment: Floats
    shares: Floats  # one such array per load, in the cap's axes
    shaft_moment: Floats
    shaft_moment_depth: Floats
    ground_movement: Floats

    @property
    def finite(self) -> Bools:
        """[pier]"""
        arrays = (self.axial, self.shear, self.moment, *self.shares, self.shaft_moment, self.shaft_moment_depth)
        return np.isfinite(sum(values.sum(axis=(1, 2)) for values in (*arrays, self.ground_movement)))


@dataclass(frozen=True)
class GroupBatch:
    state: SoilState
    piers: Frame
    piles: Frame
    cases: Frame
    responses: PileResponses
    cap_soil: Floats  # [row of `piers`, 6, 6]
    pier_rows: Ints  # the batch's rows of `piers`
    case_rows: Ints  # [pier, case]: the rows of `cases` that are solved in this state of the soil

    @property
    def settings(self) -> Settings:
        return self.state.settings

    @cached_property
    def pile_rows(self) -> Ints:
        """[pier, pile]"""
        return rows_by_pier(self.piers["piles"], self.pier_rows)

    @cached_property
    def loads(self) -> Floats:
        """[pier, load, case]"""
        return np.stack([self.cases[name][self.case_rows] for name in LOAD_NAMES], axis=1)

    @cached_property
    def groups(self) -> Groups:
        piles, rows = self.piles, self.pile_rows
        batter = np.stack([piles["batter_long"][rows], piles["batter_trans"][rows]])
        return Groups(
            x=piles["x_m"][rows],
            z=piles["z_m"][rows],
            batter=batter,
            rho1=self.responses.rho1[rows],
            rho=self.responses.rho[:, self.responses.beam[rows]],
            torsion=self.responses.torsion[rows],
            cap_soil=self.cap_soil[self.pier_rows],
            pinned=piles["pinned"][rows],
            roll=CONVENTIONS[self.settings.conventions].roll(batter),
        )

    def response(self, method: str) -> Response:
        if method == "one_way":
            return one_way(self.groups, self.settings.one_way_moment_about == "centroid")
        return two_way(self.groups, self.settings.two_way_form == "published")

    def pile_forces(self, response: Response) -> PileForces:
        beam = self.responses.beam[self.pile_rows]
        bending = response.head[:, :, BENDING]
        sway = [
            per_unit_force[beam][:, :, None] @ response.head[:, :, plane]
            for per_unit_force, plane in zip(self.responses.ground_movement, (BENDING_LONG, BENDING_TRANS), strict=True)
        ]
        # The components share one array, since fresh memory costs more here than the arithmetic.
        scratch = np.empty((2, *beam.shape, self.loads.shape[2]))

        def resultant(maps: Floats) -> Floats:
            long, trans = np.square(self._in_every_case(maps, scratch), out=scratch)
            # np.hypot is several times slower, and these values cannot overflow.
            return np.sqrt(np.add(long, trans, out=long))

        shaft_moment, shaft_moment_depth = self._shaft_maxima(bending, beam)
        return PileForces(
            axial=self._in_every_case(response.head[:, :, AXIAL])[0],
            shear=resultant(response.head[:, :, SHEARS]),
            moment=resultant(response.head[:, :, MOMENTS]),
            shares=self._in_every_case(response.share),
            shaft_moment=shaft_moment,
            shaft_moment_depth=shaft_moment_depth,
            ground_movement=resultant(np.concatenate(sway, axis=2)),
        )

    def _in_every_case(self, maps: Floats, out: Floats | None = None) -> Floats:
        """From [pier, pile, quantity, load] to [quantity, pier, pile, case]."""
        return np.matmul(np.ascontiguousarray(maps.transpose(2, 0, 1, 3)), self.loads, out=out)

    def _shaft_maxima(self, bending: Floats, beam: Ints) -> tuple[Floats, Floats]:
        """The largest moment and its depth, sought once for the piles that have the same moments."""
        distinct, copy = np.unique(first_with_same_moments(bending, self.loads, beam), return_inverse=True)
        pier, pile = np.divmod(distinct, beam.shape[1])
        head = (bending[pier, pile] @ self.loads[pier]).swapaxes(0, 1)
        responses = self.responses
        moment, depth = largest_moments(
            responses.squared_moment_factors, responses.station_depth, beam[pier, pile], head
        )
        return moment[copy].reshape(*beam.shape, -1), depth[copy].reshape(*beam.shape, -1)


def group_batches(source: Chunk | SoilState, without_cases: bool = False) -> Iterator[GroupBatch]:
    """Of one state of the soil, or of all that a chunk has: a pier that liquefies then comes twice.

    `without_cases` adds the static batches of piers that have only seismic cases.
    """
    piers, piles, cases = map(source.read, ("piers", "piles", "loads"))
    cap_soil = _cap_soil(piers, source.read("cap_springs"))
    for state in [source] if isinstance(source, SoilState) else soil_states(source):
        responses, own_cases = state.load(PileResponses), np.flatnonzero(state.cases)
        counts = total(np.repeat(np.arange(len(piers)), piers["cases"]), state.cases).astype(np.intp)
        for rows in batches(piers["piles"], counts):
            if counts[rows[0]] or (without_cases and not state.liquefied):
                case_rows = own_cases[rows_by_pier(counts, rows)]
                yield GroupBatch(state, piers, piles, cases, responses, cap_soil, rows, case_rows)


def _cap_soil(piers: Frame, springs: Frame) -> Floats:
    cap = ("cap_m_kn_m4", "buried_m", "cap_width_long_m", "cap_width_trans_m")
    stiffness = cap_soil_stiffness(*(piers[name] for name in cap))
    if len(springs):
        terms = np.stack([springs[name] for name in SPRING_TERMS], axis=1)
        np.add.at(stiffness, piers.rows_of("_pier", springs), springs_at_origin(springs["x_m"], springs["z_m"], terms))
    return stiffness
