"""Shear along a round pile, against hand calculations and a beam on springs solved by collocation."""

import math

import numpy as np
import pytest
from checked_projects import LONE, ROCK, Checked
from scipy.integrate import solve_bvp

HOOPS = {"stirrup_diameter_mm": 10, "stirrup_spacing_mm": 100, "stirrup_grade": "HPB300"}
LEGS_MM2, B, H0, GAMMA0 = 2 * math.pi * 25, 1056, 960, 1.1
CONCRETE, LIMIT = 0.5e-3 * 1.39 * B * H0, 0.51e-3 * math.sqrt(30) * B * H0
HOOPED = 0.45e-3 * B * H0 * math.sqrt((2 + 60 * 12 * 121 * math.pi / (B * H0)) * math.sqrt(30) * LEGS_MM2 / B * 2.5)
HELD = [{"x_m": x, "z_m": z} for x in (-1.8, 1.8) for z in (-2.0, 2.0)]


def add(project, name, q, section=None, n=2000, **pier):
    """Four piles, each with this shear at its head."""
    load = {"v_kn": 4 * n, "h_long_kn": 4 * 0.6 * q, "h_trans_kn": 4 * 0.8 * q}
    project.add(name, HELD, loads=[load], section=section, **pier)


@pytest.fixture(scope="module")
def road():
    project = Checked("highway")
    for name, q, section in (
        ("light", 600, None),
        ("bare", 800, None),
        ("half given", 800, {"stirrup_diameter_mm": 10, "stirrup_grade": "HPB300"}),
        ("hooped", 800, HOOPS),
        ("sparse", 600, HOOPS | {"stirrup_diameter_mm": 6, "stirrup_spacing_mm": 400}),
        ("crushed", 2700, None),
        ("dense", 2700, HOOPS | {"stirrup_diameter_mm": 25, "stirrup_spacing_mm": 50}),
        ("few bars", 980, HOOPS),
        ("pipe", 100, {"shape": "pipe", "wall_m": 0.15}),
    ):
        add(project, name, q, section)
    add(project, "pulled", 300, n=-500)
    add(project, "pulled, hooped", 300, HOOPS, n=-500)
    add(project, "stepped", 400, cap_bottom_elev_m=4)
    project.extend("pile_sections", {"pile_type": "stepped", "below_head_m": 2, "diameter_m": 1.0})
    add(project, "columns", 500, HOOPS, cap_bottom_elev_m=3, column_type="thin", column_height_m=3)
    project["pile_types"].append(project["pile_types"][0] | {"pile_type": "thin", "diameter_m": 1.0})
    bent = [{"v_kn": 1000, "h_long_kn": 50, "m_long_knm": 2000}]
    layers = [{"bottom_elev_m": -3, "m_kn_m4": 3000}, {"m_kn_m4": 90000}]
    project.add("deep", LONE, layers, bent, {"calc_width_m": 2, "e_kpa": 3e7, "ei_factor": 1}, m_rule="layered")
    project.add("socket", [{"length_m": 12}], [{"bottom_elev_m": -3}, ROCK], bent, {"bearing": "socketed"})
    clay = [{"py_curve": "matlock", "cu_kpa": 40, "eps50": 0.01, "effective_weight_kn_m3": 8}]
    project.add("springs", LONE, clay, [{"v_kn": 1000, "h_long_kn": 30, "m_long_knm": 2500}], nonlinear=True)
    return project.solve(importance_factor=GAMMA0)


@pytest.mark.parametrize(
    ("pier", "q", "allowed", "status", "stirrups"),
    [
        ("light", 600, CONCRETE, "pass", "nominal"),
        ("bare", 800, LIMIT, "not_checked", "calculated"),
        ("hooped", 800, HOOPED, "pass", "calculated"),
        ("sparse", 600, CONCRETE, "pass", "nominal"),
        ("crushed", 2700, LIMIT, "fail", "none_suffice"),
        ("dense", 2700, LIMIT, "fail", "none_suffice"),
        ("pulled", 300, CONCRETE - 0.2 * GAMMA0 * 500, "pass", "nominal"),
        ("pulled, hooped", 300, HOOPED - 0.2 * GAMMA0 * 500, "pass", "nominal"),
        ("stepped", 400, CONCRETE / 1.44, "pass", "nominal"),
    ],
)
def test_the_highways_rule(road, pier, q, allowed, status, stirrups):
    pulled = pier.startswith("pulled")
    row, bars = road.row(pier, "shear", "basic"), road["reinforcement"].query("pier_id == @pier")
    more_pull = 0.2 * GAMMA0 * (road.terms(pier, "shear", "basic").pull - 500) if pulled else 0
    assert (row.demand, row.allowed) == pytest.approx((GAMMA0 * q, allowed - more_pull), rel=1e-6)
    assert (row.status, bars.stirrups.item()) == (status, stirrups)
    assert set(road.rows(pier, "shear").combination) == {"basic", "accidental", "seismic"}


def test_a_pull_is_that_of_the_pile_that_is_pulled_most(road):
    least = road["pile_envelope"].query("pier_id == 'pulled' and method == 'two_way'").n_min_kn.min()
    assert road.terms("pulled", "shear", "basic").pull == pytest.approx(-least)


def test_what_is_lacking(road):
    assert road.row("bare", "shear", "basic").missing == "stirrup_diameter_mm, stirrup_grade, stirrup_spacing_mm"
    assert road.row("half given", "shear", "basic").missing == "stirrup_spacing_mm"
    assert road.row("pipe", "shear", "basic").missing == "rule_for_shape"


def test_the_widest_spacing_and_the_bars_beside_the_stirrups(road):
    bars = road["reinforcement"].set_index("pier_id")
    widest = math.floor(100 * (HOOPED / (GAMMA0 * 800)) ** 2)
    assert bars.required_stirrup_spacing_mm[["hooped", "half given"]].tolist() == [widest, widest]
    assert bars.required_stirrup_spacing_mm[["light", "bare", "crushed"]].isna().all()
    steel = ((GAMMA0 * 980 / (0.45e-3 * B * H0)) ** 2 / (math.sqrt(30) * LEGS_MM2 / B * 2.5) - 2) / 0.6
    assert bars.required_bar_count["few bars"] >= steel / 50 * B * H0 / (121 * math.pi) > 24


def test_a_column_has_its_own_stirrups(road):
    needed = road["reinforcement"].query("pier_id == 'columns'").set_index("pile_type").stirrups
    assert needed.to_dict() == {"columns": "nominal", "thin": "calculated"}
    assert road.row("columns", "shear", "basic").status == "not_checked"


def test_the_largest_shear_may_lie_deep_in_the_ground(road):
    ei, length = 3e7 * math.pi * 1.2**4 / 64, road["piles"].query("pier_id == 'deep'").length_m.item()
    spans = ((0, 3, 3000), (3, length - 3, 90000))

    def slopes(t, state):
        rises = [
            span * np.stack([own[1], own[2] / ei, own[3], -2 * m * (top + span * t) * own[0]])
            for own, (top, span, m) in zip(np.split(state, 2), spans, strict=True)
        ]
        return np.vstack(rises)

    def ends(start, end):
        return np.array([start[2] - 2000, start[3] - 50, *(end[:4] - start[4:]), *end[6:]])

    t = np.linspace(0, 1, 2001)
    shear = np.abs(solve_bvp(slopes, ends, t[::10], np.zeros((8, 201)), tol=1e-5).sol(t)[7])
    row = road.row("deep", "shear", "basic")
    assert row.demand / GAMMA0 == pytest.approx(shear.max(), rel=2e-3) and shear.max() > 300
    assert row.depth_m == pytest.approx(3 + (length - 3) * t[shear.argmax()], abs=0.05)
    assert road.row("socket", "shear", "basic").depth_m > 3


def test_the_springs_shear_counts_where_it_is_the_larger(road):
    row = road.row("springs", "shear", "basic")
    profile = road["nonlinear_profile"].query("pier_id == 'springs'")
    one_way = road.indexed().loc["one_way", "springs", "shear", "basic"].demand
    assert row.demand == pytest.approx(max(GAMMA0 * profile.q_kn.abs().max(), one_way), rel=0.01)


def test_the_railways_rule():
    project, area = Checked("railway"), math.pi * 0.36
    strong = HOOPS | {"stirrup_diameter_mm": 20, "stirrup_grade": "HRB400"}
    for name, q, section in (
        ("light", 600, None),
        ("bare", 650, None),
        ("hooped", 650, strong),
        ("crushed", 1700, None),
    ):
        add(project, name, q, section)
    found = project.solve()
    rows = {name: found.row(name, "shear", "main") for name in ("light", "bare", "hooped", "crushed")}
    assert [row.status for row in rows.values()] == ["pass", "not_checked", "pass", "fail"]
    assert rows["light"].allowed == pytest.approx(2200 / 3 * 0.75 * area)
    assert rows["crushed"].allowed == pytest.approx(0.9 * 2200 * 0.75 * area)
    carried = 2 * math.pi * 100 * 210 * 840 / 100 / 1000
    assert rows["hooped"].allowed == pytest.approx(carried)
    assert found.row("hooped", "shear", "additional").allowed == pytest.approx(carried * 270 / 210)
    widest = found["reinforcement"].query("pier_id == 'hooped'").required_stirrup_spacing_mm.item()
    assert widest == math.floor(100 * carried / 650)
