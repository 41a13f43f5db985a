"""What lies under the tips, against hand calculations and printed exam answers."""

from math import pi, radians, sqrt, tan

import numpy as np
import pytest
from checked_projects import CAVITY, ROCK, Checked
from pytest import approx
from scipy.integrate import dblquad

from pileline.solvers.half_space import stress_factor

A, U = pi * 0.36, pi * 1.2
SPREAD = 2 * 30 * tan(radians(6))
MUD = {"name": "淤泥", "bearing_kpa": 60, "k2": 1, "es_kpa": 2500, "unit_weight_kn_m3": 17}
GRAVEL = {"name": "gravel", "bearing_kpa": 900, "k2": 6}
SOCKET = {"bearing": "socketed"}
M0 = {"tip_factor": 0.5}


def log(*layers):
    """From (bottom depth, values)."""
    return [values | {"bottom_elev_m": -depth} for depth, values in layers]


def exam_pile(project, name, lengths, frictions, tip, **section):
    """The tip's layer runs on, and 5 m of it are logged below the tip."""
    soil = tip | {"unit_weight_kn_m3": tip.get("unit_weight_kn_m3", 19)}
    bottoms = np.cumsum(lengths) + np.eye(len(lengths))[-1] * 5
    layers = log(*((depth, soil | {"skin_friction_kpa": f}) for depth, f in zip(bottoms, frictions, strict=True)))
    project.add(name, [{"length_m": sum(lengths)}], layers, section={"diameter_m": 1.0} | section)


@pytest.fixture(scope="module")
def rail():
    project = Checked("railway").add("plain", section=M0)
    project.add("crust", layers=log((31, {}), (40, MUD), (90, {})), section=M0)
    project.add("wet", layers=log((36, {}), (40, MUD), (90, {})), water_elev_m=-6)
    project.add("deep_mud", layers=log((70, {}), (90, MUD | {"k2": 0.5})))
    project.add("weak_tips", layers=log((31, {"bearing_kpa": 50, "k2": 6}), (90, MUD)), loads=[{"v_kn": 20_000}])
    project.add("barely", layers=log((29.99, {}), (90, GRAVEL)), section=M0)
    project.add("well_in", layers=log((28.7, {}), (90, GRAVEL)))
    project.add("short_log", layers=log((32, {}))).add("blank", layers=log((32, {}), (90, {"bearing_kpa": None})))
    project.add("over_rock", layers=log((31, {}), (90, ROCK | {"bearing_kpa": None})))
    project.add("over_cavity", layers=log((32, {}), (34, CAVITY), (90, {})))
    broken, strong = ROCK | {"rock_strength_kpa": 3000, "rock_state": "broken"}, ROCK | {"rock_strength_kpa": 40_000}
    project.add("two_rocks", layers=log((20, {}), (29, broken), (90, strong)), section=SOCKET)
    project.add("slab", layers=log((28, {}), (31, ROCK), (40, MUD), (90, ROCK)), section=SOCKET)
    project.add("ends_in_rock", layers=log((28, {}), (34, ROCK)), section=SOCKET)
    project.add("above_rock", layers=log((32, {"name": "黏土"}), (90, ROCK)), section={"bearing": "end_bearing"})
    on_rock = log((28, {}), (90, ROCK))
    project.add("bored", layers=on_rock, section={"bearing": "end_bearing", "hole_diameter_m": 1.25})
    project.add("stub", [{"length_m": 5.5}], cap_bottom_elev_m=2).add("buried", [{"length_m": 3}], cap_bottom_elev_m=-2)
    sand = log((8, {}), (19, {"liquefaction_factor": 1 / 3}), (90, {}))
    project.add("liquefying", [{"length_m": 20}], sand).add("through", [{"length_m": 40}], sand, [{"v_kn": 3000}])
    tip = {"bearing_kpa": 800, "k2": 5, "unit_weight_kn_m3": 12}
    exam_pile(project, "exam 1", (10, 15, 3), (60, 100, 200), tip, hole_diameter_m=1.1, tip_factor=0.6)
    tip = {"bearing_kpa": 180, "k2": 3, "unit_weight_kn_m3": 18.5}
    exam_pile(project, "exam 2", (2, 3, 15, 4), (30, 50, 40, 50), tip, tip_factor=0.7)
    exam_pile(project, "exam 3", (5, 15, 4), (50, 65, 100), {"tip_resistance_kpa": 5000}, bearing="driven_friction")
    return project.solve()


@pytest.fixture(scope="module")
def road():
    project, tip = (
        Checked("highway"),
        {"soil_class": "coarse_sand", "bearing_kpa": 500, "k2": 6, "unit_weight_kn_m3": 9},
    )
    exam_pile(project, "exam 4", (35, 10, 5), (40, 60, 120), tip, diameter_m=1.2)
    loads = [{"h_long_kn": 600, "m_long_knm": 1000}]
    project.add("sheared", [{"length_m": 7}], [ROCK | {"rock_strength_kpa": 5000}], loads, SOCKET, cap_bottom_elev_m=5)
    return project.solve()


@pytest.mark.parametrize(("pier", "printed"), [("exam 1", 5152.74), ("exam 2", 1806.6), ("exam 3", 4513.75)])
def test_railway_exam_answers(rail, pier, printed):
    assert rail.row(pier, "axial", "main").allowed * 3.14 / pi == approx(printed, abs=0.06)


def test_highway_exam_answer(road):
    assert road.row("exam 4", "axial", "frequent").allowed * 3.14 / pi == approx(6537.5, abs=0.06)


def test_boussinesqs_factor_is_an_exams_and_a_sum_of_point_loads():
    summed = 4 * dblquad(lambda x, y: 3 * 27 / (2 * pi * (x * x + y * y + 9) ** 2.5), 0, 3, 0, 0.6)[0]
    assert stress_factor(np.array(1.2), np.array(6.0), np.array(3.0)) == approx(summed) == approx(0.219, abs=1e-3)


def test_a_tip_takes_the_weakest_layer_near_it(rail):
    def allowed(sigma0, k2):
        return U * 60 * 30 / 2 + 0.5 * A * (sigma0 + k2 * 19 * 1.8 + k2 / 2 * 19 * 7.2)

    assert rail.row("crust", "tip_layer", "main")[["allowed", "stratum"]].tolist() == [approx(allowed(60, 1)), "淤泥"]
    assert rail.row("barely", "axial", "main").allowed == approx(allowed(900, 6))
    assert rail.row("barely", "tip_layer", "main").allowed == approx(allowed(300, 3))
    assert rail.row("crust", "tip_layer", "main").demand == rail.row("crust", "axial", "main").demand
    assert all(rail.rows(pier, "tip_layer").empty for pier in ("plain", "well_in", "wet", "over_rock", "two_rocks"))
    assert rail.terms("over_cavity", "tip_layer", "main").q_tip == 0


def test_what_is_not_logged_is_not_checked_and_says_how_deep_to_go(rail):
    assert set(rail.rows("short_log", "tip_layer").missing) == {"deeper_borehole, reach_elev_m=-33.60"}
    assert rail.row("ends_in_rock", "roof")[["status", "missing"]].tolist() == [
        "not_checked",
        "deeper_borehole, reach_elev_m=-35.00",
    ]
    assert {*rail.rows("blank", "tip_layer").missing, *rail.rows("blank", "weak_layer").missing} == {"bearing_kpa"}


def test_a_weak_layer_under_water(rail):
    long, trans, gamma = 4.8 + SPREAD, 5.2 + SPREAD, 19 - 10 * 30 / 36
    p = (8000 + 4 * 6 * 30 * A) / (long * trans)
    row = rail.row("wet", "weak_layer", "additional")
    assert row.demand == approx(gamma * 36 + stress_factor(long, trans, np.array(6.0)) * p)
    assert row.allowed == approx(1.2 * (60 + gamma * 33)) and rail.rows("plain", "weak_layer").empty


def test_a_soil_that_fails_is_not_hidden_by_a_weaker_layer_at_the_tips(rail):
    assert [rail.row("weak_tips", item, "main").status for item in ("block", "weak_layer")] == ["pass", "fail"]


def test_deep_mud_may_bear_what_it_already_does(rail):
    row = rail.row("deep_mud", "weak_layer", "main")
    assert (row.allowed, row.status) == (approx(60 + 19 * 70), "pass") and "weak_layer_floor" in row.unconfirmed


def test_a_slab_is_as_thick_as_its_rock_and_spreads_no_load(rail):
    assert rail.row("slab", "roof")[["allowed", "status", "stratum"]].tolist() == [approx(1), "fail", "淤泥"]
    assert rail.terms("slab", "weak_layer", "main")[["size_long", "size_trans"]].tolist() == approx([4.8, 5.2])


def test_each_rock_beside_a_socket_counts_with_its_own_strength(rail):
    side = U * (0.02 * 3000 * 9 + 0.03 * 40_000 * 1)
    assert rail.row("two_rocks", "axial", "main").allowed == approx(0.4 * 40_000 * A + side)
    assert rail.row("bored", "axial", "main").allowed == approx(20_000 * (0.4 * A + 0.03 * U * 2))


def test_a_pile_on_rock_that_ends_in_soil_fails_and_names_it(rail):
    assert rail.row("above_rock", "socket", "main")[["ratio", "stratum"]].tolist() == [999, "黏土"]


def test_a_highway_socket_takes_the_shear_too(road):
    hold = 0.5 * 5000 * 1.2
    depth = (1.27 * 600 + sqrt(3.81 * hold * (1000 + 600 * 5) + 4.84 * 600**2)) / (0.5 * hold)
    assert road.row("sheared", "socket", "basic").demand == approx(depth)


def test_embedment_counts_from_the_ground_and_passes_what_liquefies(rail):
    assert [rail.row(pier, "embedment").allowed for pier in ("stub", "buried")] == approx([3.5, 5])
    assert rail.row("stub", "embedment").status == "fail" and rail.rows("two_rocks", "embedment").empty
    assert rail.row("liquefying", "embedment", "seismic")[["demand", "allowed"]].tolist() == approx([20.5, 20])
    bars = rail["reinforcement"].set_index("pier_id").loc["through"]
    assert (bars.bar_length_m, bars.bar_length_by) == (approx(21), "liquefaction")
