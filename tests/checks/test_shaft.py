"""The soil beside the shaft, the round section and the bars, against hand calculations."""

from math import cos, pi, radians, sqrt, tan

import numpy as np
import pytest
from checked_projects import LONE, ROCK, Checked
from pytest import approx

import pileline
from pileline.warehouse.schema.results.checks import LARGEST_RATIO

A, BAR_AREA = pi * 0.36, 24 * pi * 0.011**2
PUSH = [{"h_long_kn": 300, "h_trans_kn": 400, "dead_share": 0.5}]
TWO_SOILS = [{"bottom_elev_m": -1, "phi_deg": 10, "cohesion_kpa": 30, "unit_weight_kn_m3": 17}, {}]
FOUR = [{"x_m": x, "z_m": z} for x in (-3, 3) for z in (-3, 3)]
ROW = [{"z_m": z} for z in (-4, 0, 4)]
CONSTANT = {"m_kn_m4": None, "m_source": "constant", "lateral_modulus_kn_m3": 3e4, "c0_kn_m3": 3e5}
CLAY = {"py_curve": "matlock", "cu_kpa": 15, "effective_weight_kn_m3": 8}


def bent(n, m, **more):
    return [{"v_kn": n, "m_long_knm": m, "h_long_kn": 0} | more]


@pytest.fixture(scope="module")
def rail():
    project = Checked("railway").add("long", LONE, TWO_SOILS, PUSH, side_factor=0.7, water_elev_m=-0.5)
    project.add("third", [x | {"length_m": 8.1} for x in FOUR], loads=PUSH)
    project.add("in_rock", LONE, [ROCK], section={"bearing": "socketed"})
    project.add("group").add("row", ROW).add("pinned", section={"head": "pinned"})
    project.add("slender", LONE, loads=bent(4000, 800), section={"buckling_length_m": 18})
    project.add("beyond", LONE, loads=bent(1000, 0), section={"buckling_length_m": 24})
    project.add("buckled", LONE, loads=bent(9000, 5000), section={"buckling_length_m": 45})
    project.add("tie", LONE, loads=bent(-900, 0)).add("cracked", LONE, loads=bent(0, 700, dead_share=0.4))
    project.add("pipe", section={"shape": "pipe", "wall_m": 0.2}).add(
        "no_grade", section={"material": None, "e_kpa": 3e7}
    )
    project.add("stepped", LONE, loads=PUSH).extend(
        "pile_sections", {"pile_type": "stepped", "below_head_m": 9, "diameter_m": 0.5}
    )
    project.add("light", LONE, loads=[{"v_kn": 60, "h_long_kn": 300}])
    project.add("two_types", [{"x_m": -2}, {"x_m": 2, "pile_type": "thick"}]).add("thick", section={"diameter_m": 2})
    project.add("constant", LONE, [CONSTANT], PUSH).add("slope", ROW)
    thrust = {"slip_depth_m": 5, "back_pile_id": "1", "thrust_kn_m": 80, "axial_kn": 1000}
    project.extend("slopes", {"bridge": "slope", "pier_id": "slope"} | thrust)
    project.add("linear", LONE, [CLAY], PUSH).add("soft", LONE, [CLAY], PUSH, nonlinear=True)
    project.add(
        "collapsing",
        LONE,
        [CLAY],
        [{"combination": "main"}, {"combination": "special", "h_long_kn": 9e3}],
        {"bar_count": 60},
        nonlinear=True,
    )
    return project.solve()


@pytest.fixture(scope="module")
def road():
    project = Checked("highway").add("long", LONE).add("rigid", [{"length_m": 6}], loads=PUSH)
    project.add("bent", LONE, loads=bent(0, 700)).add("tie", LONE, loads=bent(-900, 0))
    project.add("salt", LONE, loads=bent(500, 700), environment="salt").add("constant", LONE, [CONSTANT])
    return project.add("old_bars", section={"bar_grade": "Q235"}).solve()


def profile(found, pier, case="2"):
    return pileline.profile(found.results, pier, "1", case, step_m=0.002)


def test_a_long_pile_is_checked_at_the_peak_of_its_pressure(rail):
    shaft, row = profile(rail, "long"), rail.row("long", "side_pressure", "main")
    peak = shaft.loc[shaft.pressure_with_k_kpa.idxmax()]
    assert (row.demand, row.depth_m) == (approx(peak.pressure_with_k_kpa, rel=1e-4), approx(peak.depth_m, abs=0.005))
    y, w = row.depth_m, 0.9 * 2.2 / 1.2
    gamma, phi, c = ((upper + lower * (y - 1)) / y for upper, lower in ((17, 19), (10, 24), (30, 15)))
    kp, ka, gamma = tan(radians(45 + phi / 2)) ** 2, tan(radians(45 - phi / 2)) ** 2, gamma - 10 * (y - 0.5) / y
    assert row.allowed == approx(0.7 * 0.75 * (gamma * y * (w * kp - ka) + 2 * c * (w * sqrt(kp) + sqrt(ka))))


def test_a_shorter_pile_is_checked_at_a_third_and_a_rigid_one_also_at_its_tip(rail, road):
    assert rail.row("third", "side_pressure", "main").depth_m == approx(8.1 / 3)
    shaft = profile(road, "rigid").set_index("depth_m").pressure_with_k_kpa
    ratios = {y: shaft[y] / (0.6 * 4 * (19 * y * tan(radians(24)) + 15) / cos(radians(24))) for y in (2.0, 6.0)}
    row = road.row("rigid", "side_pressure", "frequent")
    assert (row.depth_m, row.ratio) == approx(max(ratios.items(), key=lambda pair: pair[1]))
    assert road.rows("long", "side_pressure").empty and rail.rows("in_rock", "side_pressure").empty


def test_soil_of_constant_modulus_is_not_taken_for_a_rigid_piles(rail, road):
    assert rail.row("constant", "side_pressure", "main").demand == approx(
        profile(rail, "constant").pressure_with_k_kpa.max()
    )
    assert road.row("constant", "side_pressure", "frequent").missing == "rule_for_constant_modulus"


@pytest.mark.parametrize(("pier", "factor"), [("group", 0.5), ("row", 0.7), ("pinned", 0.7)])
def test_buckling_length(rail, pier, factor):
    alpha = rail["pile_stiffness"].query("pier_id == @pier")[["alpha_long", "alpha_trans"]].min().min()
    assert rail.terms(pier, "concrete", "main").lc == approx(factor * 4 / alpha)


@pytest.mark.parametrize(("kind", "safety"), [("main", 2), ("additional", 1.6)])
def test_an_uncracked_slender_section(rail, kind, safety):
    inertia = pi * 1.2**4 / 64
    eta = 1 / (1 - safety * 4000 * 18**2 / ((0.16 + 0.1 / (0.2 + 0.2 / 1.2)) * pi**2 * 32e6 * inertia))
    assert rail.terms("slender", "concrete", kind).eta == approx(eta)
    assert rail.row("slender", "centric", kind).demand == approx(4 / (0.83 * (A + BAR_AREA * 20)))
    assert rail.row("beyond", "concrete", kind).demand == approx(1 / (A + 9 * BAR_AREA))


def test_a_pile_beyond_the_table_is_not_checked_and_one_that_buckles_fails(rail):
    assert rail.row("beyond", "centric", "main").missing == "rule_for_slenderness"
    row = rail.row("buckled", "concrete", "main")
    assert (row.status, row.ratio, row.rule) == ("fail", LARGEST_RATIO, "buckled") and np.isnan(row.demand)
    assert rail["reinforcement"].query("pier_id == 'buckled'").required_bar_count.isna().all()


def test_railway_cracks(rail):
    spacing = 100 + (4 + 0.2 * 22) / sqrt(BAR_AREA / (4 * pi * 0.52 * 0.08))
    assert rail.row("tie", "steel", "main").demand == approx(0.9 / BAR_AREA)
    assert rail.row("tie", "crack", "main").demand == approx(0.8 * 1.3 * 0.9 / BAR_AREA / 2e5 * spacing)
    terms = rail.terms("cracked", "crack", "main")
    g = (1.2 - terms.neutral_axis) / (1.12 - terms.neutral_axis)
    assert rail.row("cracked", "crack", "main").demand == approx(0.8 * 1.38 * g * terms.bar_tension_mpa / 2e5 * spacing)
    limits = rail.rows("cracked", "crack").set_index("combination").allowed.to_dict()
    assert limits == {"dead": 0.2, "main": 0.2, "additional": 0.24, "special": 0.2}


def test_highway_sections_without_compression(road):
    assert road.row("tie", "strength", "basic").ratio == approx(1.1 * 900 / (330e3 * BAR_AREA))
    row = road.row("bent", "strength", "basic")
    t, u = road.terms("bent", "strength", "basic")[["t", "u"]]
    assert 13.8 * A * (t - np.sin(2 * pi * t) / (2 * pi)) == approx((u - t) * 330 * BAR_AREA)
    moment = 2 / 3 * 13.8 * A * 0.6 * np.sin(pi * t) ** 3 + 330 * BAR_AREA * 0.52 * (np.sin(pi * t) + np.sin(pi * u))
    assert (row.demand, row.allowed, row.unit) == (approx(770), approx(1000 * moment / pi), "kN·m")
    # A tie's bars take all of N, and its crack has 1.2 for 0.75.
    rho = (0.4 + 2.5 * BAR_AREA / A) * BAR_AREA / (4 * pi * 0.52 * 0.08)
    width = 1.2 * 1.4 * 900 / (1000 * BAR_AREA) / 2e5 * (50 + 22) / (0.36 + 1.7 * max(rho, 0.01))
    assert road.row("tie", "crack", "frequent").demand == approx(width)
    assert road.row("salt", "crack", "frequent").allowed == 0.1


def test_a_section_without_a_rule_says_so(rail, road):
    for item in ("concrete", "steel", "centric", "crack", "steel_ratio"):
        assert set(rail.rows("pipe", item).missing) == {"rule_for_shape"}
        assert set(rail.rows("no_grade", item).missing) == {"material"}
    assert set(rail.rows("slope", "concrete").missing) == {"rule_for_slope"}
    assert set(road.rows("old_bars", "strength").missing) == {"rule_for_bar_grade"}
    assert rail["reinforcement"].query("pier_id == 'pipe'").empty


def test_a_stepped_pile_is_checked_in_each_stretch(rail):
    row, shaft = rail.row("stepped", "concrete", "main"), profile(rail, "stepped")
    terms = rail.terms("stepped", "concrete", "main")
    assert row.depth_m == approx(9) and shaft.m_knm.max() > 2 * terms.m
    assert (terms.d, terms.m) == approx((0.5, shaft.query("depth_m >= 9").m_knm.max()))
    assert rail.row("stepped", "steel_ratio").allowed == approx(100 * BAR_AREA / A)


def test_bars_stop_below_four_over_alpha_and_the_last_tension(rail):
    bars = rail["reinforcement"].set_index(["pier_id", "pile_type"])[["bar_length_m", "bar_length_by"]]
    alpha = rail["pile_stiffness"].query("pier_id == 'group'")[["alpha_long", "alpha_trans"]].min().min()
    assert bars.loc["group", "group"].tolist() == [approx(4 / alpha + 2), "bending"]
    last = profile(rail, "light").query("m_knm > 60 * 1.2 / 8").depth_m.max()
    assert bars.loc["light", "light"].tolist() == [approx(last + 2, abs=0.05), "tension"]
    assert [bars.loc[pier, pier].tolist() for pier in ("tie", "in_rock")] == [[30, "uplift"], [30, "rock"]]


def test_each_type_under_a_cap_has_its_own_bars(rail):
    bars = rail["reinforcement"].query("pier_id == 'two_types'").set_index("pile_type").required_bar_count
    assert bars.to_dict() == {"two_types": 16, "thick": 42}


def test_the_section_takes_the_worse_of_two_way_and_nonlinear_forces(rail):
    worst = rail["nonlinear_forces"].query("pier_id == 'soft'").m_max_knm.max()
    assert (
        rail.terms("soft", "concrete", "main").m == approx(worst) and worst > rail.terms("linear", "concrete", "main").m
    )
    rows = rail.indexed().xs(("concrete", "main"), level=("item", "combination"))
    assert rows.forces.dropna().to_dict().get(("two_way", "soft")) == "nonlinear"
    assert rows.ratio["one_way", "soft"] == approx(rows.ratio["one_way", "linear"])
    lost = rail.row("collapsing", "centric", "special")
    assert (lost.status, lost.missing) == ("not_checked", "nonlinear_forces")
    assert rail.row("collapsing", "centric", "main").status == "pass"


def test_a_highway_pile_too_slender_for_the_magnifier_does_not_pass():
    found = Checked("highway").add("reed", LONE, section={"buckling_length_m": 150}).solve()
    assert found.row("reed", "strength", "basic")[["status", "missing"]].tolist() == [
        "not_checked",
        "rule_for_slenderness",
    ]
