"""The largest resultant moment along each pile, for every load case.

M² is a quadratic form in the head forces, so it and its slope at all stations are one matrix
product. Every interval in which the slope turns negative is refined by a cubic, and the best wins.
"""

import numpy as np

from pileline.solvers.pile.single_pile import Bending
from pileline.solvers.ragged import Floats, Ints
from pileline.solvers.ties import TIE

# Keeps the stations × cases table of a block in the processor's cache.
BLOCK_VALUES = 150_000
# Below this, in kN·m, a moment is rounding and has no depth.
NO_MOMENT = 1e-7


def squared_moment_factors(bending: Bending) -> Floats:
    """[(M², its slope), pile, station, 6] factors of (Q², Q M, M²) long, then trans."""
    moment, shear = bending.unit_states[..., 2, :], bending.unit_states[..., 3, :]
    (a, b), (da, db) = np.moveaxis(moment, -1, 0), np.moveaxis(shear, -1, 0)
    factors = np.empty((2, *a.shape[1:], 6))
    terms = [[a * a, 2 * a * b, b * b], [2 * a * da, 2 * (a * db + da * b), 2 * b * db]]
    for order, row in enumerate(terms):
        for term, factor in enumerate(row):
            factors[order, ..., term], factors[order, ..., term + 3] = factor
    return factors


def first_with_same_moments(maps: Floats, loads: Floats, pile: Ints) -> Ints:
    """For each of [pier, pile], the flat index of a pile with the same moments: its pier's first, or itself.

    `maps` is [pier, pile, 4, load], from the loads to the bending forces at the head. In a regular
    group without torque they agree in all that the loads call on, so one pile does for all.
    """
    largest = np.abs(loads).max(axis=2)[:, None, :, None]
    apart = (np.abs(maps - maps[:, :1]) @ largest).max(axis=(2, 3))
    size = (np.abs(maps) @ largest).max(axis=(2, 3))
    own = np.arange(pile.size).reshape(pile.shape)
    return np.where((pile == pile[:, :1]) & (apart <= 1e-13 * size), own[:, :1], own).ravel()


def largest_moments(factors: Floats, depth: Floats, pile: Ints, head: Floats) -> tuple[Floats, Floats]:
    """The largest moment and its depth, as [pile, case].

    `pile` picks rows of `factors` and `depth`; `head` is [(Q long, M long, Q trans, M trans), pile, case].
    """
    cases = head.shape[2]
    moment, at = np.empty((2, len(pile), cases))
    case_block = max(1, min(cases, BLOCK_VALUES // depth.shape[1]))
    pile_block = max(1, BLOCK_VALUES // (depth.shape[1] * case_block))
    for first_pile in range(0, len(pile), pile_block):
        rows = slice(first_pile, first_pile + pile_block)
        for first_case in range(0, cases, case_block):
            block = rows, slice(first_case, first_case + case_block)
            moment[block], at[block] = _peaks(factors[:, pile[rows]], depth[pile[rows]], head[:, *block])
    return moment, at


def _peaks(factors: Floats, depth: Floats, head: Floats) -> tuple[Floats, Floats]:
    ql, ml, qt, mt = head
    squared, slope = factors @ np.stack([ql * ql, ql * ml, ml * ml, qt * qt, qt * mt, mt * mt], axis=1)
    _, stations, cases = squared.shape
    rising = slope > 0
    turning = np.zeros_like(rising)
    np.greater(rising[:, :-1], rising[:, 1:], out=turning[:, :-1])
    upper = np.flatnonzero(turning)
    node = upper // cases
    top = depth.take(node)
    length = depth.take(node + 1) - top
    lower = upper + cases
    peak, fraction = _cubic_peak(
        squared.take(upper), squared.take(lower), slope.take(upper) * length, slope.take(lower) * length
    )
    best = np.maximum(squared[:, 0], squared[:, -1])
    row = upper - (node - node // stations) * cases
    np.maximum.at(best.reshape(-1), row, peak)
    # The uppermost wins a tie, so that a constant moment has one depth.
    ties = best * (1 - TIE)
    at = np.where(squared[:, 0] >= ties, 0.0, depth[:, -1:])
    won = peak >= ties.take(row)
    np.minimum.at(at.reshape(-1), row[won], (top + fraction * length)[won])
    moment = np.sqrt(np.maximum(best, 0.0))
    return moment, at * (moment > NO_MOMENT)


def _cubic_peak(f0: Floats, f1: Floats, g0: Floats, g1: Floats) -> tuple[Floats, Floats]:
    """The top of the cubic on 0…1 with end values f and end slopes g0 > 0 ≥ g1."""
    rise = f1 - f0
    c2, c3 = 3 * rise - 2 * g0 - g1, g0 + g1 - 2 * rise
    root = np.sqrt(np.maximum(c2 * c2 - 3 * c3 * g0, 0.0))
    t = g0 / np.maximum(root - c2, g0 + 1e-300)
    return f0 + t * (g0 + t * (c2 + t * c3)), t
