"""Equal piles and cases differ by rounding, which is not the same on every computer. The first one governs."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from projects import Project

import pileline
from pileline.solvers.ties import first_largest, largest_of_each


@given(st.lists(st.integers(-3, 3), min_size=1), st.sampled_from([1e-3, 1, 1e5]), st.integers(0, 99))
def test_rounding_does_not_change_what_governs(steps, size, seed):
    random, exact = np.random.default_rng(seed), size * np.array(steps, float)
    rounded = exact * (1 + 1e-12 * random.normal(size=len(exact))) + 1e-12 * random.normal(size=len(exact))
    assert first_largest(rounded) == steps.index(max(steps))
    owner = random.integers(0, 4, len(steps))
    expected = [max(np.flatnonzero(owner == each), key=steps.__getitem__) for each in np.unique(owner)]
    assert largest_of_each(owner, rounded).tolist() == expected


def test_a_real_difference_and_an_infinite_value_are_no_ties():
    assert first_largest(np.array([[5000, 5000.0001, 0], [1, np.inf, np.inf]])).tolist() == [1, 1]


def test_the_first_of_equal_piles_and_cases_is_named():
    project = Project()
    for number in range(12):
        a, b = 1.7 + 0.13 * number, 2.1 + 0.07 * number
        piles = [{"pile_id": f"{x}{z}", "x_m": x * a, "z_m": z * b} for x in (1, -1) for z in (-1, 0, 1)]
        load = {"v_kn": 9001.7, "h_long_kn": 333.3, "m_long_knm": 2777.7}
        mirrored = load | {"h_long_kn": -333.3, "m_long_knm": -2777.7}
        project.add(str(number), piles, loads=[load | {"case_id": "a"}, mirrored | {"case_id": "b"}])
    results = pileline.solve(project.frames())
    envelope = results.pile_envelope
    for extreme in ("n_max", "q_max", "m_max", "shaft_m_max", "ground_move", "n_min"):
        named = set(zip(envelope[f"{extreme}_pile"], envelope[f"{extreme}_case"], strict=True))
        assert named == {("1-1", "b" if extreme == "n_min" else "a")}
    assert set(results.closure_summary.worst_case) == {"a"}
