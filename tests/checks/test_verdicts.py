"""What a verdict needs and what it leaves out, and the corrections that sound piers and p-y springs ask for."""

from math import pi, radians, tan

import pytest
from checked_projects import LONE, ROCK, Checked
from pytest import approx

import pileline
from pileline.rules.items import ITEMS
from pileline.rules.not_covered import NOT_COVERED

A = pi * 0.36
WIDE = [{"x_m": -6}, {"x_m": 6}]
DRAGGED = [{"downdrag_factor": 0.3, "effective_weight_kn_m3": 9}]
CLAY = [{"py_curve": "matlock", "cu_kpa": 15, "effective_weight_kn_m3": 7, "m_kn_m4": 2e4}]


def left_out(found, pier):
    return set(found["pier_checks"].set_index("pier_id").not_covered[pier].split(", "))


@pytest.fixture(scope="module")
def rail():
    project = Checked("railway").add("plain").add("dead_only", loads=[{"combination": "dead"}])
    project.add("wide", WIDE, loads=[{"v_kn": 4000, "m_long_knm": 6000}]).add("lone", LONE)
    project.add("dragged", layers=DRAGGED, neutral_depth_m=10)
    project.add("across", shaft_move_trans_mm=3, loads=[{"h_trans_kn": 200}])
    project.add("swaying", loads=[{"h_trans_kn": 4000}], cap_bottom_elev_m=4)
    project.add("rock", layers=[{"bottom_elev_m": -27}, ROCK], section={"bearing": "socketed"}, top_held=True)
    project.add("springs", layers=CLAY, loads=[{"h_long_kn": 900}], nonlinear=True)
    project.add("collapsing", [{"length_m": 8}], CLAY, [{"h_long_kn": 900, "v_kn": 10}], nonlinear=True)
    project.add("short", [{"x_m": x, "z_m": z, "length_m": 7} for x in (-2, 2) for z in (-2, 2)])
    return project.solve()


@pytest.fixture(scope="module")
def road():
    def cases(*kinds):
        return [
            {"combination": kind, "v_kn": v, "m_long_knm": m, "h_long_kn": 0, "long_term_share": None}
            for kind, v, m in kinds
        ]

    usual = [("basic", 1500, 900), ("frequent", 1000, 800), ("quasi_permanent", 700, 200)]
    project = Checked("highway").add("frequent", LONE, loads=cases(*usual))
    project.add("full", LONE, loads=cases(*usual, ("标准组合", 1200, 850))).add(
        "no_lasting", LONE, loads=cases(*usual[:2])
    )
    return project.solve()


def test_a_pier_that_lacks_a_kind_of_case_is_incomplete(rail, road):
    verdict = rail["pier_checks"].set_index("pier_id").loc["dead_only"]
    assert (verdict.status, verdict.missing) == ("incomplete", "additional_case, main_case")
    assert "quasi_permanent_case" in road["pier_checks"].set_index("pier_id").missing["no_lasting"]


def test_a_verdict_names_what_it_leaves_out(rail, road):
    assert left_out(rail, "plain") >= {"cap", "downdrag", "deck_angle", "top_movement_trans", "capacity_design"}
    assert left_out(rail, "plain") - left_out(rail, "dragged") == {"downdrag"}
    assert left_out(rail, "plain") - left_out(rail, "across") == {"top_movement_trans"}
    assert left_out(rail, "rock") - left_out(rail, "plain") == {"rock_settlement", "held_top"}
    assert left_out(road, "frequent") - left_out(road, "full") == {"characteristic"}


def test_a_way_to_fail_is_either_checked_or_named(rail, road):
    for found in (rail, road):
        for pier, rows in found.checks.groupby("pier_id"):
            assert not left_out(found, pier) & set(rows["item"]) and left_out(found, pier) <= set(NOT_COVERED)
    assert set(rail.checks["item"]) <= set(ITEMS)


def test_highway_bearing_takes_the_characteristic_case_and_the_line_is_warned_once(road):
    assert list(road.rows("full", "axial").combination) == ["characteristic", "frequent"]
    (message,) = road["problems"].query("code == 'no_characteristic'").message.unique()
    assert message.startswith("2 piers")


def test_a_blank_long_term_share_follows_from_the_quasi_permanent_cases(road):
    assert road.terms("frequent", "crack", "frequent").long_term_share == approx(700 / 1000)
    assert "long_term_share" in road.row("no_lasting", "crack", "frequent").missing


def test_a_pile_that_stands_apart_settles_as_its_own_block(rail):
    side, row = 1.2 + 60 * tan(radians(6)), rail.row("wide", "settlement", "dead")
    n = rail["pile_forces"].query("pier_id == 'wide' and method == 'two_way'").n_kn.max()
    assert row.pile_id == "2" and rail.terms("wide", "settlement", "dead").p == approx((n + 6 * 30 * A) / side**2)
    assert rail.terms("lone", "settlement", "dead").p == approx((2000 + 6 * 30 * A) / side**2)


def test_downdrag_loads_the_section_and_the_block(rail):
    drag = pi * 1.2 * 0.3 * 9 * 10**2 / 2
    dragged, plain = (rail.row(pier, "centric", "dead") for pier in ("dragged", "plain"))
    n = rail.terms("plain", "centric", "dead").n
    assert (dragged.demand / plain.demand, dragged.depth_m) == approx((1 + drag / n, 10))
    dragged, plain = (rail.terms(pier, "settlement", "dead") for pier in ("dragged", "plain"))
    assert dragged.p - plain.p == approx(4 * drag / (plain.size_long * plain.size_trans))


def test_the_top_moves_across_the_bridge_too(rail):
    moved = rail["cap_movement"].query("method == 'two_way' and pier_id == 'across'").iloc[0]
    assert rail.row("across", "top_movement_trans", "main").demand == approx(
        1000 * (moved.trans_m + 8 * moved.rot_trans_rad) + 3
    )
    assert rail.rows("plain", "top_movement_trans").empty
    assert set(rail.rows("swaying", "top_movement_trans").status) == {"fail"}


def test_p_y_springs_govern_where_they_are_worse(rail):
    n = rail["nonlinear_forces"].query("pier_id == 'springs'").n_kn.max()
    assert (
        rail.terms("springs", "axial", "main").n == approx(n)
        and rail.row("springs", "axial", "main").forces == "nonlinear"
    )
    moved = rail["nonlinear_movement"].query("pier_id == 'springs'").iloc[0]
    top = 1000 * (moved.long_m + 8 * moved.rot_long_rad) + 900 / 400
    assert rail.row("springs", "top_movement", "main").demand == approx(top)
    assert [set(rail.rows(pier, "equilibrium").ratio) for pier in ("springs", "collapsing", "plain")] == [
        {0},
        {999},
        set(),
    ]


def test_a_short_pile_has_a_longer_buckling_length(rail):
    assert rail.terms("short", "centric", "main").lc == approx(0.7 * 7)


def test_check_says_beforehand_what_will_go_unchecked():
    project = Checked("railway").add("sound").add("no_es", layers=[{"es_kpa": None}], bridge="B", chainage=0)
    project.add("beside", bridge="B", chainage=32)
    for name in "123":
        project.add(name, shaft_stiffness_kn_m=None)
    said = [problem for problem in pileline.check(project.frames(), code="railway") if problem.code == "unchecked"]
    assert [problem.field for problem in said] == ["es_kpa", None, "shaft_move_mm", "shaft_stiffness_kn_m"]
    assert said[0].message.startswith("settlement, settlement difference will go unchecked")
    assert said[0].message.endswith("cannot pass: 1 (B no_es)")
    assert "B beside" in said[1].message and "3 个墩台" in said[3].message_zh


def test_the_warning_of_a_thin_roof_follows_the_codes_number():
    layers = [{"bottom_elev_m": -27}, ROCK | {"bottom_elev_m": -36}, {"bottom_elev_m": -38, "m_kn_m4": 0}, ROCK]
    frames = Checked("railway").add("cave", layers=layers, section={"bearing": "socketed"}).frames()
    for values, count in (({}, 0), ({"least_roof_m": 8}, 1)):
        said = [problem.message for problem in pileline.check(frames, code="railway", code_values=values)]
        assert sum("8 m is needed" in message for message in said) == count
