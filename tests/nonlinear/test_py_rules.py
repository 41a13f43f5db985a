"""The curves and the p-multipliers, against values worked out by hand from their formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pileline.rules.py_springs.p_multipliers import p_multipliers
from pileline.rules.py_springs.py_curves import sand_coefficients, sand_modulus
from pileline.rules.py_springs.py_model import segments_from
from pileline.warehouse.schema.results.nonlinear import NONLINEAR_SEGMENTS

CURVES = ["matlock", "matlock_cyclic", "api_sand", "api_sand_cyclic"]


def push(curve, z, y, across=0.0, **values):
    """p on a 1 m pile in one layer, with σ = 8 z, cu = 20, ε50 = 0.02 (so y50 = 0.05), φ = 35° and k = 22,000."""
    numbers = {"top_m": 0, "bottom_m": 60, "face_long_m": 1, "face_trans_m": 1, "overburden_kpa": 0}
    numbers |= {"overburden_gradient_kpa_m": 8, "cu_kpa": 20, "cu_gradient_kpa_m": 0, "eps50": 0.02, "matlock_j": 0.5}
    numbers |= {"phi_deg": 35, "py_modulus_kn_m3": 22e3} | values
    columns = {name: np.array([numbers.get(name, np.nan)], dtype=float) for name in NONLINEAR_SEGMENTS.names}
    segments = segments_from(columns | {"py_curve": np.array([curve])}, np.array([0]), np.zeros(1))
    springs = segments.springs_at(np.array([0]), np.array([z], dtype=float))
    return (springs.secants(np.array([y]), np.array([across])) * y).item()


# At z = 2: w = 1.8 and pu = 96. At z = 10: w = 9 and pu = 180.
@pytest.mark.parametrize(
    ("curve", "z", "r", "p"),
    [
        ("matlock", 2, 0.0005, 96 * 0.025),
        ("matlock", 2, 0.001, 96 * 0.05),
        ("matlock", 2, 1, 48),
        ("matlock", 2, 8, 96),
        ("matlock", 2, 19, 96),
        ("matlock", 10, 1, 90),
        ("matlock_cyclic", 2, 1, 48),
        ("matlock_cyclic", 2, 3, 0.72 * 96),
        ("matlock_cyclic", 2, 9, 0.72 * 96 * 0.65),
        ("matlock_cyclic", 2, 19, 0.72 * 96 * 0.3),
        ("matlock_cyclic", 10, 19, 0.72 * 180),
    ],
)
def test_clay(curve, z, r, p):
    assert push(curve, z, 0.05 * r) == pytest.approx(p)


@pytest.mark.parametrize(("z", "cu", "eps50"), [(1, 11, 0.03), (2, 12, 0.02), (14, 24, 0.01), (38, 48, 0.007)])
def test_a_blank_eps50_follows_the_local_strength(z, cu, eps50):
    half = push("matlock", z, 2.5 * eps50, eps50=np.nan, cu_kpa=10, cu_gradient_kpa_m=1)
    assert half == pytest.approx(min(3 + 8 * z / cu + z / 2, 9) * cu / 2)


@pytest.mark.parametrize(
    ("curve", "z", "strength"),
    [
        ("api_sand", 1, 2.2 * 8 * (2.970 + 3.419)),
        ("api_sand", 5, 0.9 * 40 * (5 * 2.970 + 3.419)),
        ("api_sand", 30, 0.9 * 240 * 53.79),
        ("api_sand_cyclic", 1, 0.9 * 8 * (2.970 + 3.419)),
    ],
)
def test_sand(curve, z, strength):
    assert push(curve, z, 0.01) == pytest.approx(strength * np.tanh(22e3 * z * 0.01 / strength), rel=3e-4)


def test_sands_coefficients_and_modulus():
    assert sand_coefficients(np.radians(35)) == pytest.approx((2.970, 3.419, 53.79), rel=2e-4)
    moduli = sand_modulus(np.array([24.9, 25, 32.5, 40, 40.1]))
    assert moduli == pytest.approx([np.nan, 5400, 16500, 45000, np.nan], nan_ok=True)


@given(st.sampled_from(CURVES), st.just(0.0) | st.floats(1e-9, 50), st.floats(1e-9, 1), st.floats(0, 1.5))
def test_the_soil_pushes_against_the_resultant_and_softens(curve, z, y, angle):
    whole = push(curve, z, y)
    assert push(curve, z, y * np.cos(angle), y * np.sin(angle)) == pytest.approx(whole * np.cos(angle))
    assert 0 <= push(curve, z, 2 * y) <= 2 * whole * (1 + 1e-12)


@pytest.mark.parametrize(
    ("along", "across", "expected"),
    [
        ([0], [0], [1]),
        ([0, 3, 6, 9], [0] * 4, [0.3, 0.3, 0.4, 0.8]),
        ([0, 5, 10], [0] * 3, [0.7, 0.85, 1]),
        ([0, 4, 10.5], [0] * 3, [0.5, 0.925, 1]),
        ([0, 2], [0, 0], [0.4, 0.8]),
        ([0, 9], [0, 0], [1, 1]),
        ([0, 3], [0, 0.9], [0.4, 0.8]),
        # Piles that only touch, seen along the load, are each alone in their line.
        ([0, 15**0.5], [0, 1], [0.9, 0.9]),
        ([0, 5, 0], [0, 0, 3], [0.85, 1, 0.8]),
    ],
)
def test_p_multipliers_by_row_and_spacing(along, across, expected):
    positions = 1.5 * np.array([[along], [across]], dtype=float)
    assert p_multipliers(*positions, np.full((1, len(along)), 1.5))[0][0] == pytest.approx(expected)
