"""The bars of the view `reinforcement`.

The required count is the least even one that gives the least steel and passes the section's checks. Bars may stop 2 m
below 4/α, the last tension in plain concrete, and any liquefying layer or cavity that the pile enters. Piles on rock,
in uplift, in downdrag, in a slope or marked `nonlinear` keep them throughout, and so does a bent's column. The lengths
of a pile under a column count from its own head.
"""

from typing import Any

import numpy as np

from pileline.rules.numbers import MEMORY, Number
from pileline.rules.site.forces import NO_FORCE_KN, Forces
from pileline.rules.site.site import Site
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats, first_rows

NUMBERS = (
    Number("least_bar_count", "the least count of bars", "主筋最少根数", MEMORY(8)),
    Number(
        "least_bar_gap_mm", "the least clear gap of the bars that `design` chooses", "设计主筋时的最小净距", MEMORY(80)
    ),
    Number("most_steel_pct", "the largest steel ratio that `design` chooses", "设计主筋时的最大配筋率", MEMORY(3)),
    Number("bars_beyond_m", "how far the bars run on", "主筋截断的延伸长度", MEMORY(2), may_be_zero=True),
)

# Tension is sought at this many depths, over this many 1/α below the depth 4/α. Below them no moment is left.
DEPTHS, ALPHA_LENGTH = 49, 12.0
BLOCK_ROWS = 5_000


class BarLengths:
    def __init__(self, site: Site, sheet: Worksheet) -> None:
        self._site, self._fixity, self._beyond = site, sheet["fixity_alpha_h"], sheet["bars_beyond_m"]
        # [pile], from the head
        self._bending, self._tension = np.zeros((2, len(site.piles)))
        self._pulled = np.zeros(len(site.piles), dtype=bool)

    def meet(self, forces: Forces) -> None:
        site, rows = forces.site, forces.batch.pile_rows
        start = site.piles.free + np.minimum(self._fixity / site.beams.alpha, site.piles.embedded)
        self._bending[rows] = np.maximum(self._bending, start)[rows]
        self._pulled[rows] |= (forces.axial < -NO_FORCE_KN).any(axis=2)
        # Of piles that bend alike, the one with the least axial force has tension deepest.
        pile, axial = forces.bent_piles, forces.least_of_alike(forces.axial)
        sought = (axial.min(axis=1) >= -NO_FORCE_KN) & (start + self._beyond < site.piles.pile_length)[pile]
        if sought.any():
            self._seek_tension(forces, start, np.where(sought[:, None], np.maximum(axial, NO_FORCE_KN), np.inf))

    def columns(self) -> dict[str, Any]:
        """By row of the site's types."""
        site, length = self._site, self._site.piles.pile_length
        throughout = {
            "rock": site.piles.on_rock,
            "uplift": self._pulled,
            "downdrag": site.piles.given["neutral_depth_m"] > 0,
            "slope": site.piers["in_slope"][site.piles.pier],
            "nonlinear": site.piers["nonlinear"][site.piles.pier],
        }
        piles, ends = site.piles, {"bending": self._bending, "tension": self._tension}
        for name, layers in (("liquefaction", site.logs.liquefies), ("cavity", site.logs.cavity)):
            ends[name] = np.maximum.reduceat(
                piles.bottom * (layers[piles.layer] & piles.in_ground), first_rows(piles.pile)
            )
        depths = np.stack(list(ends.values()))
        reason = np.select(list(throughout.values()), list(throughout), np.array(list(ends))[depths.argmax(axis=0)])
        needed = np.minimum(depths.max(axis=0) + self._beyond, length)
        needed = np.where(np.any(list(throughout.values()), axis=0), length, needed)
        length, needed = length - piles.column, np.clip(needed - piles.column, self._beyond, length - piles.column)
        # A type that also serves for the pier's piles is listed as theirs.
        columns = np.flatnonzero(~np.isin(piles.column_type, piles.type))
        own_type = np.append(piles.type, piles.column_type[columns])
        length, needed = (np.append(values, piles.column[columns]) for values in (length, needed))
        reason, counts = np.append(reason, np.full(len(columns), None)), np.bincount(own_type)
        longest, deepest = (np.lexsort((key, own_type))[np.cumsum(counts) - 1] for key in (length, needed))
        return {
            "piles": counts,
            "length_m": length[longest],
            "bar_length_m": needed[deepest],
            "bar_length_by": reason[deepest].astype(object),
        }

    def _seek_tension(self, forces: Forces, start: Floats, axial: Floats) -> None:
        """Plain concrete is in tension where M > N d / 8. `axial` is [bent pile, case]."""
        site, solved, length = forces.site, forces.site.beams.pile, forces.site.piles.pile_length
        end = np.minimum(start + ALPHA_LENGTH / site.beams.alpha, length)
        depth = np.linspace(start[solved], end[solved], DEPTHS, axis=1)
        size = site.piles.sizes[0][site.piles.piece_at(solved[:, None], depth - site.piles.free[solved, None])]
        # [beam, depth, head force]: the axial force that keeps each depth free of tension, in each plane.
        moments = site.beams.states.at(np.arange(len(solved))[:, None], depth)[..., 2, :]
        unit = np.concatenate(list(moments), axis=-1) * (8 / size)[..., None]
        # Most places have so much more axial force that a rough bound clears them.
        beams = site.beams.of_pile[forces.bent_piles]
        bound = np.einsum("pf,fpc->pc", np.abs(unit).max(axis=1)[beams], np.abs(forces.bending))
        doubtful = np.stack(np.nonzero(bound > axial))
        for bent, case in np.array_split(doubtful, 1 + doubtful.shape[1] // BLOCK_ROWS, axis=1):
            terms = unit[beams[bent]] * forces.bending[:, bent, case].T[:, None]
            needed = np.sqrt((terms[..., 0] + terms[..., 1]) ** 2 + (terms[..., 2] + terms[..., 3]) ** 2)
            pile = forces.bent_piles[bent]
            last = _last_crossing(depth[beams[bent]], needed - axial[bent, case, None], length[pile])
            np.fmax.at(self._tension, pile, last)


def _last_crossing(depth: Floats, excess: Floats, length: Floats) -> Floats:
    """Where `excess` last falls below 0; the pile's length if it never does, and 0 if it is never above."""
    rows, last = np.arange(len(depth)), depth.shape[1] - 1 - (excess[:, ::-1] > 0).argmax(axis=1)
    after = np.minimum(last + 1, depth.shape[1] - 1)
    share = excess[rows, last] / (excess[rows, last] - excess[rows, after])
    crossing = np.where(after > last, depth[rows, last] + share * (depth[rows, after] - depth[rows, last]), length)
    return np.where(excess[rows, last] > 0, crossing, 0.0)
