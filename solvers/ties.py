"""Which of several values governs. Rounding differs between computers, so the first of the nearly equal ones wins."""

import numpy as np

from pileline.solvers.ragged import Floats, Ints, first_rows

# Far above the solvers' rounding, and far below any printed digit.
TIE = 1e-9


def least_that_ties(largest: Floats) -> Floats:
    """Below 1 the tolerance stays that of 1, since a zero comes out as rounding of any sign."""
    return np.minimum(largest - TIE, largest * np.where(largest > 0, 1 - TIE, 1 + TIE))


def first_largest(values: Floats) -> Ints:
    """Along the last axis."""
    return (values >= least_that_ties(values.max(axis=-1, keepdims=True))).argmax(axis=-1)


def largest_of_each(owner: Ints, values: Floats) -> Ints:
    """The place of each owner's largest value, in the order of the owners. Items may come in any order."""
    largest = np.full(owner.max(initial=0) + 1, -np.inf)
    np.fmax.at(largest, owner, values)
    order = np.lexsort((~(values >= least_that_ties(largest)[owner]), owner))
    return order[first_rows(owner[order])]
