"""The section's solvers against fibre integrations, and the bounds that prune them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize

from pileline.rules.items.strength import compressed_share, resistance, strength_usage
from pileline.solvers.section.bounds import upper_bounds
from pileline.solvers.section.cracked import stress_plane, unit_stresses

STRIPS = (np.arange(4000) + 0.5) / 2000 - 1
STRIP_AREAS = 2 * np.sqrt(1 - STRIPS**2) / 2000
BARS = np.cos((np.arange(360) + 0.5) * np.pi / 180)
RINGS, STEEL = st.floats(0.55, 0.96), st.floats(0.001, 0.06)


@given(st.floats(-1, 1), RINGS, STEEL, st.sampled_from([8.0, 10.0]))
def test_cracked_stresses_are_those_of_least_energy_in_a_section_of_fibres(n, ring, steel, ratio):
    m, x = 1 - abs(n), np.concatenate([STRIPS, ring * BARS])
    bars = np.concatenate([np.zeros_like(STRIPS), np.full(360, np.pi * steel / 360)])
    concrete = np.concatenate([STRIP_AREAS, np.zeros(360)]) - bars

    def energy(plane):
        strain = plane[0] + plane[1] * x
        force = concrete * np.maximum(strain, 0) + ratio * bars * strain
        return force @ strain / 2 - n * plane[0] - m * plane[1], np.array([force.sum() - n, force @ x - m])

    fibres = minimize(energy, [0, 0], jac=True, options={"gtol": 1e-9}).x
    plane = stress_plane(*map(np.array, (n, m, ring, np.pi * steel, ratio)))
    assert plane == pytest.approx(tuple(fibres), abs=2e-4 * np.abs(fibres).sum())


@pytest.mark.parametrize("steel", [0.006, 0.012, 0.025])
@pytest.mark.parametrize("arm", [0.15, 0.4, 1.0, 3.0, 50.0])
def test_highway_strength_is_near_that_of_fibres_at_the_ultimate_strain(steel, arm):
    """The code's formula is itself a fit to this: parabola and plateau to 0.0033, and yielding bars."""

    def forces(depth):
        strain = 0.0033 * (1 - (1 - np.concatenate([STRIPS, 0.87 * BARS])) / depth)
        share = np.clip(strain[:4000] / 0.002, 0, 1)
        force = np.concatenate(
            [13.8 * share * (2 - share) * STRIP_AREAS, np.clip(2e5 * strain[4000:], -330, 330) * np.pi * steel / 360]
        )
        return force.sum() / (13.8 * np.pi), force @ np.concatenate([STRIPS, 0.87 * BARS]) / (13.8 * np.pi)

    n, m = forces(brentq(lambda depth: forces(depth)[1] - arm * forces(depth)[0], 0.05, 20))
    (usage,) = strength_usage(*map(np.array, (n, m, 0.87, steel * 330 / 13.8)))
    assert usage == pytest.approx(1, abs=0.05)


@given(st.floats(0, 1), RINGS, STEEL)
def test_the_highways_root_has_the_forces_eccentricity(n, ring, steel):
    nu, mu = resistance(compressed_share(*map(np.array, (n, 1 - n, ring, 24 * steel))), ring, 24 * steel)
    assert mu >= -1e-12 and nu / (nu + mu) == pytest.approx(n, abs=1e-6)


@given(RINGS, STEEL)
def test_bounds_hold_in_every_direction_and_every_answer_that_counts_grows_with_the_moment(ring, steel):
    n = np.linspace(-1, 1, 1777)
    for solve, section in ((unit_stresses, (ring, np.pi * steel, 10)), (strength_usage, (ring, 24 * steel))):
        n = n if solve is unit_stresses else n[n >= 0]
        section = [np.array([value]) for value in section]
        exact = np.array(solve(3 * n, 3 - 3 * np.abs(n), *section))
        assert (np.array(upper_bounds(solve, 3 * n, 3 - 3 * np.abs(n), *section)) >= exact - 1e-12).all()
        more = np.array(solve(3 * n, 3.01 - 3 * np.abs(n), *section))
        if solve is unit_stresses:  # of the bars, the larger stress counts
            exact[1], more[1] = exact[1:3].max(axis=0), more[1:3].max(axis=0)
        assert (more >= exact - 1e-9).all()
