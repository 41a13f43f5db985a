"""Axial capacity, uplift and downdrag, against hand calculations."""

from math import pi

import pytest
from checked_projects import CAVITY, LONE, ROCK, Checked
from pytest import approx

U, A = pi * 1.2, pi * 0.36
SOCKET = [{"bottom_elev_m": -27}, ROCK]
PULL = [{"v_kn": -1500}]
DRAG = [{"effective_weight_kn_m3": 9, "downdrag_factor": 0.3, "skin_friction_kpa": 20}]


@pytest.fixture(scope="module")
def rail():
    project = Checked("railway").add("plain", LONE)
    project.add("given", LONE, [{"k2_deep": 2}], [{"allowed_factor": 1.1}], {"tip_factor": 0.5})
    project.add("clay", LONE, [{"soil_class": "stiff_clay"}])
    project.add("short", [{"length_m": 2.5}], section={"tip_factor": 0.5})
    project.add("wet", LONE, water_elev_m=-6).add("sealed", LONE, [{"pervious": False}], water_elev_m=-6)
    project.add("wet_hole", LONE).extend(
        "boreholes", {"borehole_id": "wet_hole", "collar_elev_m": 0, "water_elev_m": -6}
    )
    project.add("stepped", LONE, section={"hole_diameter_m": 1.25}, cap_bottom_elev_m=4)
    project.extend("pile_sections", {"pile_type": "stepped", "below_head_m": 14, "diameter_m": 1.0})
    project.add("socket", LONE, SOCKET, section={"bearing": "socketed", "hole_diameter_m": 1.3})
    project.add("shallow", [{"length_m": 27.5}], SOCKET, section={"bearing": "socketed"})
    project.add("on_rock", LONE, SOCKET, section={"bearing": "end_bearing"})
    project.add("drilled", LONE, SOCKET, section={"bearing": "end_bearing", "drilled": True})
    pipe = {"bearing": "driven_friction", "shape": "pipe", "wall_m": 0.15}
    project.add("pipe", LONE, section=pipe).add("vibrated", LONE, section=pipe | {"vibrated": True})
    for name, vibrated in (("hammered", False), ("shaken", True), ("unsaid", None)):
        project.add(name, LONE, [{"driving_factor": 1.1}], section={"bearing": "driven_friction", "vibrated": vibrated})
    project.add("cave", LONE, [{"bottom_elev_m": -20}, CAVITY | {"bottom_elev_m": -23}, {}])
    project.add("pulled", LONE, loads=PULL).add("afloat", LONE, loads=PULL, water_elev_m=5, cap_bottom_elev_m=2)
    project.add("drag", LONE, DRAG, neutral_depth_m=10, surcharge_kpa=20)
    project.add("quake", LONE, [{"bottom_elev_m": -10, "liquefaction_factor": 0.25}, {}])
    return project.solve()


@pytest.fixture(scope="module")
def road():
    project = Checked("highway").add("plain", [{"length_m": 27}])
    project.add("long", [{"length_m": 50}], [{"pervious": False}])
    project.add("sand", LONE, [{"soil_class": "fine_sand"}])
    project.add("limited", LONE, [{"soil_class": "fine_sand", "tip_limit_kpa": 900}])
    rocks = [{"bottom_elev_m": -25}, ROCK | {"bottom_elev_m": -28, "weathered": True}]
    rocks.append(ROCK | {"rock_strength_kpa": 45_000, "rock_state": "intact"})
    project.add("dug", LONE, rocks, section={"bearing": "socketed", "drilled": False})
    project.add("shallow", [{"length_m": 27.4}], SOCKET, section={"bearing": "end_bearing"})
    return project.add("no_m0", LONE, section={"tip_factor": None}).solve()


def bored(gamma=19, k2_deep=1.5, m0=0.4, friction=60 * 30):
    return U * friction / 2 + m0 * A * (300 + 3 * gamma * 1.8 + k2_deep * gamma * 7.2)


@pytest.mark.parametrize(
    ("pier", "allowed", "weight"),
    [
        ("plain", bored(), 6 * 30 * A),
        ("given", 1.1 * bored(k2_deep=2, m0=0.5), 6 * 30 * A),
        ("clay", bored(k2_deep=1), 6 * 30 * A),
        ("short", U * 60 * 2.5 / 2 + 0.5 * A * 300, 6 * 2.5 * A),
        ("wet", bored(gamma=19 - 10 * 24 / 30), 6 * 30 * A),
        ("wet_hole", bored(gamma=19 - 10 * 24 / 30), 6 * 30 * A),
        ("sealed", bored(), 6 * 30 * A),
        (
            "stepped",
            pi * 60 * (1.25 * 10 + 1.05 * 16) / 2 + 0.396 * pi / 4 * (300 + 3 * 19 + 1.5 * 19 * 6),
            pi / 4 * (1.25**2 * (25 * 4 + 6 * 10) + 1.05**2 * 6 * 16),
        ),
        ("socket", 20_000 * (0.4 * A + 0.03 * U * 3), 25 * 30 * pi * 0.65**2),
        ("shallow", 20_000 * 0.7 * 0.4 * A, 25 * 27.5 * A),
        ("on_rock", 0.3 * 20_000 * A, 25 * 30 * A),
        ("drilled", 20_000 * (0.4 * A + 0.03 * U * 3), 25 * 30 * A),
        ("pipe", (U * 60 * 30 + 3000 * A) / 2, 6 * 30 * pi * (0.36 - 0.45**2)),
        ("cave", bored(gamma=19 * 27 / 30, friction=60 * 27), (6 * 27 + 25 * 3) * A),
    ],
)
def test_railway_piles(rail, pier, allowed, weight):
    row = rail.row(pier, "axial", "main")
    assert (row.allowed, row.demand) == approx((allowed, 2000 + weight))


@pytest.mark.parametrize(
    ("pier", "allowed"),
    [
        ("plain", U * 60 * 27 / 2 + A * 0.8 * 0.775 * (300 + 3 * 19 * 24)),
        ("long", U * 60 * 50 / 2 + A * 0.8 * 0.72 * (300 + 3 * 19 * 37)),
        ("sand", U * 60 * 30 / 2 + A * 1150),
        ("limited", U * 60 * 30 / 2 + A * 900),
        ("dug", 0.6 * A * 45_000 + U * (0.03 * 20_000 * 3 + 0.05 * 45_000 * 2) + 0.35 * U * 60 * 25 / 2),
        ("shallow", 0.75 * 0.4 * A * 20_000 + 0.7 * U * 60 * 27 / 2),
    ],
)
def test_highway_piles(road, pier, allowed):
    assert road.row(pier, "axial", "frequent").allowed == approx(allowed)


def test_each_kind_of_case_has_its_factor(rail, road):
    def factors(found, pier):
        rows = found.rows(pier, "axial")
        return dict(zip(rows.combination, (rows.allowed / rows.allowed.min()).round(9), strict=True))

    assert factors(rail, "plain") == {"dead": 1, "main": 1, "additional": 1.2, "special": 1.3, "seismic": 1.3}
    assert factors(rail, "socket") == {"dead": 1, "main": 1, "additional": 1.2, "special": 1.4, "seismic": 1.5}
    assert factors(road, "plain") == {"frequent": 1, "accidental": 1.25, "seismic": 1.25}
    assert set(factors(rail, "given").values()) == {1}


def test_a_row_takes_the_weakest_rule_that_the_input_did_not_replace(rail):
    assert set(rail.rows("given", "axial").basis) == {"confirmed"}
    plain = rail.row("plain", "axial", "main")
    assert (plain.basis, plain.unconfirmed) == ("second_hand", "k2_deep_share, tip_factor")
    assert rail.row("pipe", "axial", "main").basis == "second_hand"
    assert rail.row("pipe", "axial", "special").basis == "from_memory"
    assert rail.row("socket", "axial", "seismic").basis == "confirmed"


def test_uplift(rail):
    assert rail.rows("plain", "uplift").empty
    row = rail.row("pulled", "uplift", "additional")
    assert (row.demand, row.allowed, row.status) == (approx(1500 - 25 * 30 * A), approx(0.3 * U * 60 * 30), "pass")
    assert rail.row("afloat", "uplift", "seismic").demand == approx(1500 - 15 * 30 * A)
    main = rail.row("pulled", "uplift", "main")
    assert (main.allowed, main.ratio, main.status) == (0, 999, "fail")


def test_downdrag_is_at_most_the_skin_friction_at_each_depth(rail):
    slices = [min(0.3 * (20 + 9 * (step + 0.5) / 1000), 20) / 1000 for step in range(10_000)]
    row = rail.row("drag", "axial", "main")
    assert row.demand == approx(2000 + 6 * 30 * A + U * sum(slices))
    assert row.allowed == approx(bored(friction=20 * 20))


def test_liquefaction_takes_friction_in_seismic_cases_only(rail):
    assert rail.row("quake", "axial", "special").allowed == approx(1.3 * bored())
    assert rail.row("quake", "axial", "seismic").allowed == approx(1.3 * bored(friction=60 * 22.5))


@pytest.mark.parametrize(("pier", "a"), [("hammered", 1), ("shaken", 1.1), ("unsaid", 1.1)])
def test_a_pile_that_is_not_vibrated_takes_no_driving_factor(rail, pier, a):
    assert rail.row(pier, "axial", "main").allowed == approx(a * (U * 60 * 30 + A * 3000) / 2)


def test_no_default_stands_in_for_a_factor_that_only_the_engineer_knows(rail, road):
    assert rail.row("vibrated", "axial", "main")[["status", "missing"]].tolist() == ["not_checked", "driving_factor"]
    assert road.row("no_m0", "axial", "frequent")[["status", "missing"]].tolist() == ["not_checked", "tip_factor"]
