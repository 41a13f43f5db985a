"""Liquefied soil in seismic cases, against piers whose m was scaled by hand."""

import numpy as np
import pytest
from projects import Project, forces, one
from real_models import LAYERS

STATIC = [layer | {"liquefaction_factor": None} for layer in LAYERS]
# The tip keeps its static modulus.
SCALED = [LAYERS[0], STATIC[1] | {"m_kn_m4": 0}, STATIC[2] | {"m_kn_m4": 6e3, "m0_kn_m4": 1.2e4}]
SEISMIC = ["seismic", "Seismic", "地震", "E2地震"]
CASES = [
    {"v_kn": 12_000, "h_long_kn": 100, "combination": "main"},
    *({"v_kn": 6000, "h_long_kn": 300 + n, "h_trans_kn": 200, "combination": name} for n, name in enumerate(SEISMIC)),
    {"v_kn": 7000, "h_trans_kn": -150},
]
RULES = ["area", "gamma", "layered"]


@pytest.fixture(scope="module")
def solved():
    project = Project()
    for rule in RULES:
        for name, layers in (("liquefied", LAYERS), ("static", STATIC), ("scaled", SCALED)):
            project.add(f"{name} {rule}", layers=layers, loads=CASES, m_rule=rule)
    project.add("only seismic", layers=LAYERS, loads=CASES[1:2]).add("never seismic", layers=LAYERS)
    project.add("misnamed", layers=LAYERS, loads=[{"v_kn": 900, "combination": "震时"}])
    project.add("all liquid", layers=[{"liquefaction_factor": 0}], loads=CASES)
    with pytest.warns(UserWarning, match="rejected"):
        return project.solve()


def of_pier(solved, pier):
    """[method, case, pile, force]"""
    return forces(solved).xs(pier, level="pier_id").to_numpy().reshape(2, -1, 4, 4)


@pytest.mark.parametrize("rule", RULES)
def test_only_seismic_cases_stand_in_the_scaled_soil(solved, rule):
    liquefied, static, scaled = (of_pier(solved, f"{name} {rule}") for name in ("liquefied", "static", "scaled"))
    assert liquefied[:, [0, 5]] == pytest.approx(static[:, [0, 5]])
    assert liquefied[:, 1:5] == pytest.approx(scaled[:, 1:5])
    assert liquefied[:, 1:5, :, 2].min() > 1.1 * static[:, 1:5, :, 2].max()


def test_the_tip_and_torsion_stay_and_each_state_has_its_own_rows(solved):
    static, liquefied = (
        one(solved[view], pier_id="liquefied area", pile_id="1")
        for view in ("pile_stiffness", "liquefied_pile_stiffness")
    )
    kept = ["rho1", "c0_kn_m3", "k_long", "torsion_stiffness"]
    assert list(liquefied[kept]) == list(static[kept])
    assert liquefied.m_kn_m4 == pytest.approx(6e3 * (2 / 4.4) ** 2)
    liquefying = {"only seismic", *(f"liquefied {rule}" for rule in RULES)}
    for view in ("soil_m", "pile_stiffness", "pile_segments", "cap_stiffness"):
        assert set(solved[f"liquefied_{view}"].pier_id) == liquefying
        assert liquefying < set(solved[view].pier_id)
    assert solved["closure_summary"].query("method == 'two_way'").closed.all()


def test_the_envelope_spans_both_states(solved):
    envelope = one(solved["pile_envelope"], pier_id="liquefied area", method="two_way")
    values = of_pier(solved, "liquefied area")[1]
    assert (envelope.n_max_case, envelope.n_min_case, envelope.m_max_case) == ("1", "5", "5")
    extremes = [envelope.n_max_kn, envelope.q_max_kn, envelope.m_max_knm, envelope.shaft_m_max_knm]
    assert extremes == list(values.max(axis=(0, 1))) and envelope.n_min_kn == np.min(values[..., 0])


def test_a_factor_that_no_case_uses_and_soil_that_holds_nothing_are_reported(solved):
    assert set(solved["problems"].query("code == 'unused'").pier_id) == {"never seismic", "misnamed"}
    assert "震时" in one(solved["problems"], pier_id="misnamed", field="combination").message
    error = one(solved["problems"], severity="error")
    assert error.pier_id == "all liquid" and "liquefy" in error.message
