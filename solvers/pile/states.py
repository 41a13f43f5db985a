"""The state of many piles at any depths, per unit force at their heads."""

import numpy as np

from pileline.solvers.pile.series import transfer
from pileline.solvers.pile.shaft import Shafts
from pileline.solvers.pile.single_pile import solve_piles
from pileline.solvers.ragged import Floats, Ints, first_rows, locate

SAME_DEPTH_M = 1e-6


class ShaftStates:
    def __init__(self, shafts: Shafts, tip_rotation: Floats, ends: Floats) -> None:
        """`ends` is [plane, pile]: below it the beam is not solved, and has no state."""
        self._shafts, self._bending = shafts, solve_piles(shafts, tip_rotation, whole=True)
        self.stations = self._bending.depth  # [pile, station], down to where the state is only rounding
        self.ends = np.minimum(ends, self.stations[:, -1])
        self._pile_of_station = np.repeat(np.arange(len(self.stations)), self.stations.shape[1])

    @property
    def largest_ei(self) -> Floats:
        """[pile]"""
        return np.maximum.reduceat(self._shafts.plane_ei.max(axis=0), first_rows(self._shafts.pile))

    def section_at(self, pile: Ints, depth: Floats) -> tuple[Floats, Floats]:
        """[plane, ...]: EI, and the soil's spring per metre."""
        shafts = self._shafts
        segment = locate(shafts.pile, shafts.top, pile, np.nan_to_num(depth))
        spring = shafts.spring[:, segment] + shafts.gradient[:, segment] * (depth - shafts.top[segment])
        return shafts.plane_ei[:, segment], spring

    def at(self, pile: Ints, depth: Floats) -> Floats:
        """[plane, ..., (y, y', M, Q), head (Q, M)] at distances from the head."""
        shape, shafts = np.broadcast_shapes(pile.shape, depth.shape), self._shafts
        pile, depth = np.broadcast_to(pile, shape).ravel(), np.broadcast_to(np.nan_to_num(depth), shape).ravel()
        node = locate(self._pile_of_station, self.stations.ravel(), pile, depth)
        top, solved = self.stations.ravel()[node], depth <= self.ends[:, pile] + SAME_DEPTH_M
        segment = locate(shafts.pile, shafts.top, pile, top + SAME_DEPTH_M)
        gradient = shafts.gradient[:, segment]
        spring = shafts.spring[:, segment] + gradient * (top - shafts.top[segment])
        nodes = self._bending.unit_states.reshape(2, -1, 4, 2)[:, node]
        states = [
            transfer(
                (depth - top) * solved[plane], shafts.plane_ei[plane, segment], spring[plane], gradient[plane]
            ).transpose(2, 0, 1)
            @ nodes[plane]
            for plane in range(2)
        ]
        return (np.stack(states) * solved[..., None, None]).reshape(2, *shape, 4, 2)
