"""What the one-way and two-way methods share: a batch of piers with one pile count, and its response.

Cap freedoms and loads run (v, long, rot_long, trans, rot_trans, twist). A pile head's own forces
run in the same order: (N, Q long, M long, Q trans, M trans, T).
"""

from dataclasses import dataclass

import numpy as np

from pileline.solvers.ragged import Bools, Floats

# Places among the freedoms, by plane.
SWAYS, ROTATIONS = (1, 3), (2, 4)
# Below this least eigenvalue of the unit-diagonal matrix, rounding would reach the results.
LEAST_STIFFNESS = 1e-10


@dataclass(frozen=True)
class Groups:
    x: Floats  # [pier, pile]
    z: Floats
    batter: Floats  # [plane, pier, pile], projected angles
    rho1: Floats
    rho: Floats  # [plane, pier, pile, (ρ2, ρ3, ρ4)], of a fixed head
    torsion: Floats  # [pier, pile], in kN·m/rad
    cap_soil: Floats  # [pier, 6, 6]: all that holds the cap besides its piles
    pinned: Bools | bool = False  # [pier, pile]
    roll: Floats | float = 0.0  # [pier, pile]; see `pile_axes`


@dataclass(frozen=True)
class Response:
    """Linear maps from the six loads on the cap."""

    movement: Floats  # [pier, 6, 6]
    head: Floats  # [pier, pile, 6, 6], in the pile's own axes
    share: Floats  # [pier, pile, 6, 6], in the cap's axes, at the pile's head
    stable: Bools  # [pier]; the maps of the others mean nothing


def pile_axis(batter: Floats) -> Floats:
    """The unit vector (x, z, down) from head to tip."""
    direction = np.stack([np.tan(batter[0]), np.tan(batter[1]), np.ones_like(batter[0])])
    return direction / np.sqrt((direction**2).sum(axis=0))


def head_rho(rho: Floats, pinned: Bools | bool) -> Floats:
    """(ρ2, ρ3, ρ4) as the cap feels them. A pinned head turns freely, which leaves ρ2 - ρ3² / ρ4."""
    if not np.any(pinned):
        return rho
    released = np.zeros_like(rho)
    released[..., 0] = rho[..., 0] - rho[..., 1] ** 2 / rho[..., 2]
    return np.where(np.asarray(pinned)[..., None], released, rho)


def head_stiffness(groups: Groups) -> Floats:
    """[pier, pile, 6, 6], in the pile's own axes."""
    k = np.zeros((*groups.x.shape, 6, 6))
    k[..., 0, 0] = groups.rho1
    for rho, shear, moment in zip(head_rho(groups.rho, groups.pinned), (1, 3), (2, 4), strict=True):
        k[..., shear, shear], k[..., moment, moment] = rho[..., 0], rho[..., 2]
        k[..., shear, moment] = k[..., moment, shear] = -rho[..., 1]
    k[..., 5, 5] = groups.torsion
    return k


def cap_soil_stiffness(m: Floats, buried: Floats, width_long: Floats, width_trans: Floats) -> Floats:
    """The soil beside a cap `buried` hn deep: width Cn [hn/2, hn²/6, hn³/12], Cn = m hn."""
    k = np.zeros((len(m), 6, 6))
    for width, shear, moment in ((width_long, 1, 2), (width_trans, 3, 4)):
        spring = width * m * buried
        k[:, shear, shear], k[:, moment, moment] = spring * buried / 2, spring * buried**3 / 12
        k[:, shear, moment] = k[:, moment, shear] = spring * buried**2 / 6
    return k


def rigid_cap(x: Floats, z: Floats) -> Floats:
    """[..., 6, 6] from the movement of the cap's origin to that of these points on it."""
    link = np.tile(np.eye(6), (*x.shape, 1, 1))
    link[..., 0, 2], link[..., 0, 4] = x, z
    link[..., 1, 5], link[..., 3, 5] = -z, x
    return link


def spring_matrices(terms: Floats) -> Floats:
    """[spring, 6, 6] from [spring, 36] terms by rows. A NaN takes its mirror term, or else 0."""
    given = terms.reshape(-1, 6, 6)
    return np.nan_to_num(np.where(np.isnan(given), given.swapaxes(1, 2), given))


def springs_at_origin(x: Floats, z: Floats, terms: Floats) -> Floats:
    """[spring, 6, 6]: what springs at these points of the cap add to its stiffness."""
    link = rigid_cap(x, z)
    return link.swapaxes(1, 2) @ spring_matrices(terms) @ link


def assemble(kinematics: Floats, stiffness: Floats) -> Floats:
    """K = Σ Bᵀ k B."""
    return (kinematics.swapaxes(-1, -2) @ stiffness @ kinematics).sum(axis=1)


def flexibility(stiffness: Floats) -> tuple[Floats, Bools]:
    """Each matrix's inverse, and whether it has a sound one."""
    identity = np.eye(stiffness.shape[-1])
    diagonal = np.diagonal(stiffness, axis1=1, axis2=2)
    stable = np.asarray(np.isfinite(stiffness).all(axis=(1, 2)) & (diagonal > 0).all(axis=1))
    root = np.sqrt(np.where(stable[:, None], diagonal, 1.0))
    scale = root[:, :, None] * root[:, None, :]
    scaled = np.where(stable[:, None, None], stiffness / scale, identity)
    stable &= np.linalg.eigvalsh(scaled)[:, 0] > LEAST_STIFFNESS
    return np.linalg.inv(np.where(stable[:, None, None], scaled, identity)) / scale, stable


def without_rounding(matrix: Floats) -> Floats:
    """One stiffness matrix, with 0 for the couplings that are only rounding."""
    scale = np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
    return np.where(np.abs(matrix) < 1e-12 * scale, 0.0, matrix)
