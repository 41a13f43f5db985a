"""One m for a pile in several layers."""

import numpy as np

from pileline.solvers.ragged import Bools, Floats, Ints, total

RIGID_ALPHA_H = 2.5


def alpha(m: Floats, width: Floats, ei: Floats) -> Floats:
    """The deformation coefficient in 1/m."""
    return (m * width / ei) ** 0.2


def weight_above(ratio: Floats, gamma_rule: Bools) -> Floats:
    """W(depth / hm): r² by the railway's area rule; by the highway's, 5 r², then 1 - 1.25 (1 - r)²."""
    r = np.clip(ratio, 0.0, 1.0)
    return np.where(gamma_rule, np.where(r <= 0.2, 5 * r**2, 1 - 1.25 * (1 - r) ** 2), r**2)


def layer_weights(pile: Ints, top: Floats, bottom: Floats, hm: Floats, gamma_rule: Bools) -> Floats:
    """Each layer's share in its pile's equivalent m. They are scaled to sum to one, since rock is left out."""
    rule, depth = gamma_rule[pile], np.maximum(hm, 1e-30)[pile]
    weight = weight_above(bottom / depth, rule) - weight_above(top / depth, rule)
    weights = total(pile, weight, len(hm))
    return weight / np.where(weights > 0, weights, 1.0)[pile]


def equivalent_m(
    pile: Ints,
    top: Floats,
    bottom: Floats,
    m: Floats,
    *,
    size: Floats,
    embedded: Floats,
    width: Floats,
    ei: Floats,
    gamma_rule: Bools,
) -> tuple[Floats, Floats]:
    """Each pile's equivalent m, and the depth hm that it was taken over.

    The positional arguments describe soil layers, the others piles. The caller leaves out the layers
    that have only a constant modulus. `width` and `ei` may be [plane, pile]: the stiffer plane says
    whether the pile is rigid.
    """

    def mean_down_to(hm: Floats) -> Floats:
        return total(pile, m * layer_weights(pile, top, bottom, hm, gamma_rule), len(hm))

    hm = np.minimum(2 * (size + 1), embedded)
    rigid = np.atleast_2d(alpha(mean_down_to(hm), width, ei)).min(axis=0) * embedded <= RIGID_ALPHA_H
    hm = np.where(rigid, embedded, hm)
    return mean_down_to(hm), hm
