"""The largest resultant shear in each stretch of one section."""

from typing import Any, NamedTuple

import numpy as np

from pileline.rules.site.forces import NO_FORCE_KN, Forces, Profiles
from pileline.rules.site.site import Site, worked_once
from pileline.rules.site.stretches import stretches_of
from pileline.rules.worksheet import Places
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Floats, Ints


class Shears(NamedTuple):
    """They broadcast to [pier, stretch of a pile, case]."""

    stretch: Ints
    q: Floats
    pull: Floats  # at the head; 0 in compression
    places: Places
    applies: Any


@worked_once
def _profiles(site: Site) -> tuple[Ints, Profiles]:
    """The stretches of the solved beams, and the shear in each. Its slope is the soil's reaction."""
    beams, stretches = site.beams, stretches_of(site)
    states, solved = beams.states, np.flatnonzero(np.isin(stretches.pile, beams.pile))
    beam, depth = np.arange(len(beams.pile))[:, None], beams.states.stations
    # Where the soil or the width changes the slope jumps, so a second station stands just above.
    above, below = (states.section_at(beam, depth + side * SAME_DEPTH_M)[1] for side in (-1, 1))
    jumps = (np.abs(above - below) > 1e-3 * below).any(axis=0) & (np.diff(depth, axis=1, prepend=0) > 0)
    extra = np.sort(np.where(jumps, depth - 3 * SAME_DEPTH_M, 0.0), axis=1)[:, ::-1][:, : jumps.sum(axis=1).max()]
    beam = beams.of_pile[stretches.pile[solved], None]
    depth = np.sort(np.hstack([depth, extra]), axis=1)[beam[:, 0]]
    depth = np.clip(depth, stretches.top[solved, None], stretches.bottom[solved, None])
    state, spring = states.at(beam, depth), states.section_at(beam, depth + SAME_DEPTH_M)[1]
    return solved, Profiles(depth, np.stack([state[..., 3, :], -spring[..., None] * state[..., 0, :]], axis=-2))


def _of_bent_piles(forces: Forces, count: int) -> tuple[Floats, Floats]:
    """[bent pile, case]: in the stretch with this number, or else the last; and where."""
    beams, stretches, (solved, profiles) = forces.site.beams, stretches_of(forces.site), _profiles(forces.site)
    stretch = np.minimum(stretches.first + count, stretches.last)[beams.pile[beams.of_pile[forces.bent_piles]]]
    q, depth = profiles.peaks(np.searchsorted(solved, stretch), forces.bending)
    return np.where(q < NO_FORCE_KN, 0.0, q), depth


def largest_shears(forces: Forces) -> Shears:
    if (key := (Shears, forces.method)) not in forces.shared:
        forces.shared[key] = _largest_shears(forces)
    found: Shears = forces.shared[key]
    return found


def _largest_shears(forces: Forces) -> Shears:
    site, stretches, piles = forces.site, stretches_of(forces.site), forces.batch.pile_rows
    first, last, pull = stretches.first[piles], stretches.last[piles], _pull(forces.axial, site)
    found = [_of_bent_piles(forces, count) for count in range((last - first).max() + 1)]
    types = stretches.type[first]
    if len(found) == 1 and len(forces.bent_piles) == len(piles) and (types == types[:, :1]).all():
        # A pier's piles are all alike but for N, so the one that is pulled most stands for them.
        most = pull.argmax(axis=1, keepdims=True) if pull.any() else np.zeros((1, 1, 1), np.intp)
        stretch, pull = np.take_along_axis(first[..., None], most, axis=1), pull.max(axis=1, keepdims=True)
        q, depth = (values[:, None] for values in found[0])
    else:
        stretch = np.hstack([np.minimum(first + count, last) for count in range(len(found))])[..., None]
        q, depth = (np.hstack([forces.of_all_piles(pair[index]) for pair in found]) for index in range(2))
        pull = np.tile(pull, (1, len(found), 1)) if pull.any() else np.zeros((1, 1, 1))
    places = Places(forces.pier, stretches.pile[stretch], forces.case, forces.kind.codes, depth)
    linear = Shears(stretch, q, pull, places, True)
    return _with_nonlinear(forces, linear) if forces.nonlinear else linear


def _pull(n: Floats, site: Site) -> Floats:
    """The railway's rule does not heed it."""
    pulled = not site.railway and (n < -NO_FORCE_KN).any()
    return np.where(n < -NO_FORCE_KN, -n, 0.0) if pulled else np.zeros((1, 1, 1))


def _with_nonlinear(forces: Forces, linear: Shears) -> Shears:
    """After the linear places, every stretch once more on the p-y springs. A case without equilibrium is NaN there."""
    site, stretches, piles, springs = forces.site, stretches_of(forces.site), forces.batch.pile_rows, forces.nonlinear
    assert springs
    first, last = stretches.first[piles], stretches.last[piles]
    stretch = np.hstack([np.minimum(first + count, last) for count in range((last - first).max() + 1)])[..., None]
    entry, solved = springs.entries(stretches.pile[stretch], forces.case)
    at = entry, np.broadcast_to(site.piles.stretch[stretches.piece][stretch], solved.shape)[solved]
    q, depth, n = np.full((3, *solved.shape), np.nan)
    q[solved], depth[solved], n[solved] = (
        springs.stretch_shear[at],
        springs.stretch_shear_depth[at],
        springs.axial[entry],
    )

    def both(before: Any, after: Any) -> Any:
        return np.hstack([np.broadcast_to(before, linear.q.shape), np.broadcast_to(after, q.shape)])

    stretch, marked = both(linear.stretch, stretch), site.piers["nonlinear"][forces.pier]
    places = linear.places._replace(
        pile=stretches.pile[stretch], depth=both(linear.places.depth, depth), nonlinear=both(False, marked)
    )
    return Shears(stretch, both(linear.q, q), both(linear.pull, _pull(n, site)), places, both(True, marked))
