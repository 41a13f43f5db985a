"""The few pile lengths with which a bridge needs the least concrete."""

from collections import Counter

import numpy as np
from scipy import optimize, sparse

from pileline.catalogue import say
from pileline.solvers.ragged import Floats, Ints
from pileline.warehouse.errors import PilelineError

# In m³, far above the concrete of a bridge: first give as many piers a length as can have one.
COST_OF_NO_LENGTH = 1e7


def best_lengths(pier: Ints, length: Floats, concrete: Floats, most: int) -> Floats:
    """At most so many lengths, from the options of a bridge's piers, sorted by pier and then by concrete.

    Each pier takes its first option whose length is chosen. So it pays the step up to its next option
    whenever none of the lengths so far is chosen. Piers share most such sets, which keeps the problem small.
    """
    lengths, which = np.unique(length, return_inverse=True)
    if len(lengths) <= most:
        return lengths
    last = np.diff(pier, append=-1) != 0
    steps_up = np.where(last, COST_OF_NO_LENGTH - concrete, np.diff(concrete, append=0.0))
    cost_without: Counter[int] = Counter()  # by a set of lengths, as bits
    passed_over = 0
    for index, step_up, is_last in zip(which.tolist(), steps_up.tolist(), last.tolist(), strict=True):
        passed_over |= 1 << index
        cost_without[passed_over] += step_up
        passed_over = 0 if is_last else passed_over
    members = np.array([[bits >> index & 1 for index in range(len(lengths))] for bits in cost_without], dtype=float)
    # The unknowns: whether each length is chosen, then whether each set is left without one.
    is_length = np.arange(len(lengths) + len(members)) < len(lengths)
    solved = optimize.milp(
        np.concatenate([np.zeros(len(lengths)), list(cost_without.values())]),
        integrality=is_length,
        bounds=optimize.Bounds(0, 1),
        constraints=[
            optimize.LinearConstraint(sparse.hstack([sparse.csr_array(members), sparse.eye_array(len(members))]), lb=1),
            optimize.LinearConstraint(is_length.astype(float), ub=most),
        ],
        options={"mip_rel_gap": 0},
    )
    if not solved.success:
        raise PilelineError(say("steps.no_best_lengths", reason=solved.message))
    return lengths[solved.x[is_length] > 0.5]
