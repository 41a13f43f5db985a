"""The published p-y curves: Matlock's soft clay and API's sand, static and cyclic.

Both were confirmed against openpile. The table of sand's k (API, submerged) is from memory.
"""

from dataclasses import dataclass

import numpy as np

from pileline.solvers.clay.matlock import STRAINS_50, STRENGTH_STEPS_KPA, Y50_FACTOR
from pileline.solvers.nonlinear.springs import Springs
from pileline.solvers.ragged import Bools, Floats, Ints

CLAYS, SANDS = ("matlock", "matlock_cyclic"), ("api_sand", "api_sand_cyclic")
CYCLIC = ("matlock_cyclic", "api_sand_cyclic")
DEFAULT_J = 0.5
CYCLIC_CLAY_CAP = 0.72
CYCLIC_CLAY_SOFTENING = (3.0, 15.0)  # in y50
CYCLIC_SAND_FACTOR = 0.9
SAND_K0 = 0.4
SAND_ANGLES_DEG, SAND_MODULI_KN_M3 = (25.0, 30.0, 35.0, 40.0), (5.4e3, 11e3, 22e3, 45e3)


def sand_modulus(phi_deg: Floats) -> Floats:
    """k in kN/m³; NaN outside the table."""
    return np.interp(phi_deg, SAND_ANGLES_DEG, SAND_MODULI_KN_M3, left=np.nan, right=np.nan)


def sand_coefficients(phi: Floats) -> tuple[Floats, Floats, Floats]:
    """C1, C2 and C3, for φ in radians."""
    a, beta = phi / 2, np.pi / 4 + phi / 2
    t, u, friction = np.tan(beta), np.tan(beta - phi), np.tan(phi) * np.sin(beta)
    c1 = t * t * np.tan(a) / u + SAND_K0 * (friction / (u * np.cos(a)) + t * (friction - np.tan(a)))
    return c1, t / u - u * u, u * u * (t**8 - 1) + SAND_K0 * t**4 * np.tan(phi)


@dataclass(frozen=True)
class PySoil:
    """By segment. Values hold at its top and grow along the pile's axis. What its curve does not use may be NaN."""

    clay: Bools
    sand: Bools
    cyclic: Bools
    face: Floats  # [plane, segment]: d
    depth: Floats  # z
    overburden: Floats
    overburden_gradient: Floats
    cu: Floats
    cu_gradient: Floats
    eps50: Floats  # NaN follows the local cu
    j: Floats
    phi: Floats
    sand_modulus: Floats
    linear: Floats  # [plane, segment], in kN/m²; 0 where there is a curve
    linear_gradient: Floats

    def springs_at(self, segment: Ints, into: Floats) -> Springs:
        """At points `into` metres below the tops of these segments."""
        clay, sand, cyclic = self.clay[segment], self.sand[segment], self.cyclic[segment]
        d, z = self.face[:, segment], self.depth[segment] + into
        overburden = self.overburden[segment] + self.overburden_gradient[segment] * into

        # cu may start from 0 at its layer's top.
        cu = np.maximum(self.cu[segment] + self.cu_gradient[segment] * into, 1e-9)
        wedge = overburden / cu + self.j[segment] * z / d
        eps50 = self.eps50[segment]
        eps50 = np.where(np.isnan(eps50), STRAINS_50[np.searchsorted(STRENGTH_STEPS_KPA, cu, side="right")], eps50)
        clay_strength, y50 = np.minimum(3 + wedge, 9) * cu * d, Y50_FACTOR * eps50 * d

        c1, c2, c3 = (c[segment] for c in sand_coefficients(self.phi))
        factor = np.where(cyclic, CYCLIC_SAND_FACTOR, np.maximum(3 - 0.8 * z / d, CYCLIC_SAND_FACTOR))
        sand_strength = factor * overburden * np.minimum(c1 * z + c2 * d, c3 * d)
        initial = self.sand_modulus[segment] * z
        sand_rate = initial / np.maximum(sand_strength, 1e-30)

        return Springs(
            linear=self.linear[:, segment] + self.linear_gradient[:, segment] * into,
            modulus=np.where(clay, clay_strength / y50, np.where(sand, initial, 0.0)),
            rate=np.where(clay, 1 / y50, np.where(sand, sand_rate, 0.0)),
            sand=sand[None],
            clay=clay[None],
            cap=np.where(cyclic, CYCLIC_CLAY_CAP, 1.0)[None],
            cap_loss=np.where(clay & cyclic, CYCLIC_CLAY_CAP * (1 - np.minimum(wedge / 6, 1)), 0.0),
            softening=CYCLIC_CLAY_SOFTENING,
        )
