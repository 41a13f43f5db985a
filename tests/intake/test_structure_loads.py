"""Weights, buoyancy, wind and the shaft's bending, against volumes and cantilevers worked by hand."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from projects import need
from structures import DECK, SHAFT, SOIL, Structures

from pileline.warehouse.intake.checking.model import load_model

DERIVED = ("self_weight", "cover", "buoyancy", "buoyancy_high", "wind_long", "wind_trans")


def worked_out(project):
    """The piers, and each case by its pier and part."""
    model = load_model(project.frames(), {})
    assert [problem.message for problem in model.problems() if problem.severity == "error"] == []
    loads = {
        (row["pier_id"], row["case_id"].removeprefix("only ")): row for row in model.table("from loads").to_pylist()
    }
    return {row["pier_id"]: row for row in model.table("from piers").to_pylist()}, loads


def test_a_straight_shaft_on_a_buried_cap_and_in_a_river():
    project = Structures(head_weight_kn=400).each_alone(*DERIVED, *DECK)
    project.stand("land", ground_elev_m=4.5, water_elev_m=1, wind_kpa=1.5)
    project.stand("river", ground_elev_m=3, scour_elev_m=-2, water_elev_m=4.5, high_water_elev_m=9, wind_kpa=1.5)
    project.stand("own", wind_kpa=0, shaft_stiffness_kn_m=9e4)
    piers, loads = worked_out(project)
    vertical = {
        ("land", "self_weight"): 25 * (8 * 12 * 2.5 + 2 * 5 * 12) + 400,
        ("land", "cover"): (96 - 10) * (17 * 1 + 20 * 1),
        ("land", "buoyancy"): -10 * 96 * 1,
        ("land", "buoyancy_high"): -10 * 96 * 1,
        ("river", "cover"): 0,
        ("river", "buoyancy"): -10 * (240 + 10 * 2),
        ("river", "buoyancy_high"): -10 * (240 + 10 * 6.5),
        ("own", "buoyancy"): 0,
    }
    assert {key: loads[key]["v_kn"] for key in vertical} == pytest.approx(vertical)

    along, across = 0.8 * 3e7 * 5 * 2**3 / 12, 0.8 * 3e7 * 2 * 5**3 / 12
    assert piers["land"]["shaft_stiffness_kn_m"] == pytest.approx(3 * along / 12**3)
    assert piers["land"]["shaft_stiffness_trans_kn_m"] == pytest.approx(3 * across / 12**3)
    assert piers["own"]["shaft_stiffness_kn_m"] == 9e4
    for pier in ("land", "river"):
        for plane, width, stiffness in (("long", 5, along), ("trans", 2, across)):
            wind, per_metre = loads[pier, f"wind_{plane}"], 1.5 * width
            assert (wind[f"h_{plane}_kn"], wind[f"m_{plane}_knm"]) == pytest.approx((10 * per_metre, 95 * per_metre))
            # A load on the whole cantilever, less one on its lowest 2 m.
            moved = per_metre * (12**4 / 8 - 2**3 * (4 * 12 - 2) / 24) / stiffness
            assert wind[f"shaft_bend_{plane}_mm"] == pytest.approx(1000 * moved, rel=1e-5)
    braking = loads["land", "braking"]
    assert braking["m_long_knm"] == pytest.approx(220 * 15.1)
    assert braking["shaft_bend_long_mm"] == pytest.approx(1000 * 220 * (12**3 / 3 + 0.6 * 12**2 / 2) / along)
    assert loads["land", "one span"]["shaft_bend_long_mm"] == pytest.approx(1000 * 900 * 12**2 / 2 / along)


def test_a_part_of_loads_bends_the_shaft_from_where_it_acts():
    force = {"v_kn": 0, "h_long_kn": 500}
    parts = [force | {"case_id": name, "height_m": height} for name, height in (("ship", 6.5), ("on the cap", 0))]
    _, loads = worked_out(Structures().stand("A", parts, deck_id=None).each_alone("ship", "on the cap"))
    stiffness = 0.8 * 3e7 * 5 * 2**3 / 12
    assert loads["A", "ship"]["shaft_bend_long_mm"] == pytest.approx(1000 * 500 * 4**2 * (3 * 12 - 4) / 6 / stiffness)
    assert loads["A", "on the cap"]["shaft_bend_long_mm"] == pytest.approx(1000 * 500 * 12**3 / 3 / stiffness)


def test_a_hollow_cone_is_one_frustum_less_another():
    cone = {"shape": "circle", "size_long_m": 3, "size_trans_m": None, "taper": 24, "wall_m": 0.5}
    piers, loads = worked_out(Structures(**cone).stand("A", wind_kpa=2).each_alone("self_weight", "wind_trans"))
    outer, inner = (math.pi * 12 / 3 * (r**2 + r * (r + 0.5) + (r + 0.5) ** 2) for r in (1.5, 1.0))
    assert loads["A", "self_weight"]["v_kn"] == pytest.approx(25 * (240 + outer - inner))
    # A rectangle and two triangles.
    assert loads["A", "wind_trans"]["m_trans_knm"] == pytest.approx(2 * (36 * 8.5 + 6 * 6.5))
    assert piers["A"]["shaft_foot_long_m"] == piers["A"]["shaft_foot_trans_m"] == pytest.approx(4)


def polygon(shape, deep, wide):
    """The area and second moment of a fine polygon on the outline."""
    radius = 0 if shape == "rectangle" else min(deep, wide) / 2
    angle = np.linspace(0, 2 * np.pi, 4000, endpoint=False) + np.pi / 4000
    x = np.sign(np.cos(angle)) * (deep / 2 - radius) + radius * np.cos(angle)
    y = np.sign(np.sin(angle)) * (wide / 2 - radius) + radius * np.sin(angle)
    next_x, cross = np.roll(x, -1), x * np.roll(y, -1) - np.roll(x, -1) * y
    return np.array([cross.sum() / 2, (cross * (x**2 + x * next_x + next_x**2)).sum() / 12])


def section(shaft, depth, plane="long"):
    sizes = [shaft[name] + 2 * depth / shaft["taper"] for name in ("size_long_m", "size_trans_m")]
    sizes = sizes if plane == "long" else sizes[::-1]
    hollow = polygon(shaft["shape"], *(size - 2 * shaft["wall_m"] for size in sizes)) if shaft["wall_m"] else 0
    return polygon(shaft["shape"], *sizes) - hollow


SHAFTS = st.fixed_dictionaries(
    {
        "shape": st.sampled_from(["rectangle", "round_ended"]),
        "size_long_m": st.floats(1.5, 5),
        "size_trans_m": st.floats(1.5, 5),
        "taper": st.floats(25, 200),
        "wall_m": st.none() | st.floats(0.3, 0.7),
    }
)


@settings(max_examples=2, derandomize=True, deadline=None)
@given(st.lists(st.tuples(SHAFTS, st.floats(3, 30)), min_size=6, max_size=6))
def test_any_shaft_weighs_and_bends_as_its_slices_do(drawn):
    project = Structures().each_alone("self_weight")
    for name, (shaft, length) in enumerate(drawn):
        project.extend("shafts", SHAFT | shaft | {"shaft_id": str(name)})
        project.stand(str(name), shaft_id=str(name), deck_id=None, pier_height_m=2.5 + length)
    piers, loads = worked_out(project)
    points, weights = np.polynomial.legendre.leggauss(12)
    for name, (shaft, length) in enumerate(drawn):
        depths, slices = length * (points + 1) / 2, length * weights / 2
        for plane, column in (("long", "shaft_stiffness_kn_m"), ("trans", "shaft_stiffness_trans_kn_m")):
            area, inertia = np.array([section(shaft, depth, plane) for depth in depths]).T
            assert 1 / piers[str(name)][column] == pytest.approx(slices @ (depths**2 / inertia) / 2.4e7, rel=2e-3)
        assert loads[str(name), "self_weight"]["v_kn"] == pytest.approx(25 * (240 + slices @ area), rel=1e-3)


@pytest.mark.parametrize("plane", ["long", "trans"])
def test_a_tapered_hollow_shaft_moves_as_in_opensees(plane):
    ops = need("openseespy.opensees")
    shaft = {"shape": "round_ended", "size_long_m": 3.2, "size_trans_m": 6.4, "taper": 35, "wall_m": 0.55}
    top = {f"h_{plane}_kn": 300, f"m_{plane}_knm": -800, "height_m": 2}
    project = Structures(**shaft).deck("top", {"top": top}).case("all", "top", f"wind_{plane}")
    _, loads = worked_out(project.stand("A", deck_id="top", pier_height_m=42.5, water_elev_m=10.5, wind_kpa=1.8))

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node in range(201):
        ops.node(node, 0.0, node / 5)
    ops.fix(0, 1, 1, 1)
    for element in range(200):
        depth = 40 - (element + 0.5) / 5
        area, inertia = section(shaft, depth, plane)
        ops.element("elasticBeamColumn", element, element, element + 1, area, 3e7, 0.8 * inertia, 1)
        if depth < 32:
            width = (6.4 if plane == "long" else 3.2) + 2 * depth / 35
            ops.eleLoad("-ele", element, "-type", "-beamUniform", -1.8 * width)
    ops.load(200, 300.0, 0.0, -(-800.0 + 300 * 2))
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    case, (shear, _, moment) = loads["A", "all"], ops.nodeReaction(0)
    assert case[f"shaft_bend_{plane}_mm"] == pytest.approx(1000 * ops.nodeDisp(200, 1), rel=1e-3)
    assert (case[f"h_{plane}_kn"], case[f"m_{plane}_knm"]) == pytest.approx((-shear, moment - 2.5 * shear), rel=1e-4)


def test_either_way_and_one_of_give_every_case_under_a_readable_name():
    traffic = [{"part_id": part, "one_of": "traffic", "factor": 1.4} for part in ("one span", "both spans")]
    project = Structures().stand("A").stand("B")
    project.case("U", "自重", "girders", *traffic, {"part_id": "braking", "either_way": "±", "factor": 1.1})
    # B's own factor keeps the general row's ±, and B has one kind of traffic.
    project.case("U", {"pier_id": "B", "part_id": "braking", "factor": 2})
    project.case("U", {"pier_id": "B", "part_id": "both spans", "factor": 0})
    _, loads = worked_out(project)
    expected = {
        (pier, f"U({span}, {'+' if sign > 0 else '-'}braking)"): pytest.approx(
            (16_000 + 1.4 * v, sign * factor * 220, 120 + 1.4 * m + sign * factor * 220 * 15.1)
        )
        for pier, factor in (("A", 1.1), ("B", 2))
        for span, v, m in (("one span", 1800, 900), ("both spans", 3200, 0))[: 2 if pier == "A" else 1]
        for sign in (1, -1)
    }
    assert {key: (row["v_kn"], row["h_long_kn"], row["m_long_knm"]) for key, row in loads.items()} == expected
    assert list(loads) == list(expected)


def test_a_deck_adds_to_a_part_of_its_name_and_a_row_of_loads_replaces_it():
    project = Structures().deck("windy", {"横向风力": {"h_trans_kn": 100, "height_m": 3}})
    project.stand("A", deck_id="windy", wind_kpa=1).case("W", "self_weight", "wind_trans")
    project.stand("B", [{"case_id": "self_weight", "v_kn": 5000}], deck_id="windy", wind_kpa=0)
    _, loads = worked_out(project)
    assert (loads["A", "W"]["h_trans_kn"], loads["A", "W"]["m_trans_knm"]) == pytest.approx((124, 1750 + 24 * 8.5))
    assert (loads["A", "W"]["v_kn"], loads["B", "W"]["v_kn"]) == pytest.approx((9000, 5000))


@pytest.mark.parametrize(("code", "lasting", "kind"), [("railway", "dead", "main"), ("highway", "准永久组合", "basic")])
def test_dead_loads_share_of_the_moment_follows_from_the_parts(code, lasting, kind):
    project = Structures().stand("A").case("G", "self_weight", "girders", kind=lasting)
    if code == "highway":
        project.case("G", {"part_id": "one span", "factor": 0.4}, kind=lasting)
    project.case("with", "self_weight", {"part_id": "girders", "factor": 1.2}, "one span", kind=kind)
    project.case("against", "self_weight", "girders", {"part_id": "braking", "factor": -1}, kind=kind)
    project.case("given", "self_weight", "girders", {"part_id": "one span", "dead_share": 0.7}, kind=kind)
    shares = load_model(project.frames(), {"code": code}).table("select dead_share from loads where case_id <> 'G'")
    assert shares["dead_share"].to_pylist() == [pytest.approx(144 / 1044), None, 0.7]


def found(project):
    return {(p.pier_id, p.severity, p.file, p.field) for p in load_model(project.frames(), {}).problems()}


def test_what_a_part_lacks_rejects_its_pier_at_the_cell():
    project = Structures().deck("short", {"girders": DECK["girders"]})
    project.case("all", *DERIVED, *DECK)
    shafts = {
        "oval": {"shape": "circle"},
        "narrow": {"size_trans_m": None},
        "thick": {"wall_m": 1},
        "wide": {"taper": 3.9},
    }
    for name, shaft in shafts.items():
        project.extend("shafts", SHAFT | shaft | {"shaft_id": name}).stand(name, shaft_id=name, wind_kpa=1)
    piers = {
        "sound": {},
        "calm": {"wind_kpa": None},
        "no cap": {"cap_id": None},
        "no height": {"pier_height_m": None},
        "bad water": {"water_elev_m": "4..5"},
        "low": {"pier_height_m": 2},
        "short deck": {"deck_id": "short"},
        "weightless": {"ground_elev_m": 4, "layers": [SOIL[0] | {"unit_weight_kn_m3": None}, SOIL[1]]},
    }
    for name, pier in piers.items():
        project.stand(name, **{"wind_kpa": 1} | pier)
    assert {(pier, file, field) for pier, severity, file, field in found(project) if severity == "error"} == {
        ("oval", "shafts", "size_trans_m"),
        ("narrow", "shafts", "size_trans_m"),
        ("thick", "shafts", "wall_m"),
        ("wide", "piers", "shaft_id"),
        ("calm", "piers", "wind_kpa"),
        ("no cap", "piers", "cap_id"),
        ("no cap", "piers", "pier_id"),
        ("no cap", "combinations", "part_id"),
        ("no height", "piers", "pier_height_m"),
        ("bad water", "piers", "water_elev_m"),
        ("low", "piers", "pier_height_m"),
        ("short deck", "combinations", "part_id"),
        ("short deck", "piers", "pier_id"),
        ("weightless", "layers", "unit_weight_kn_m3"),
    }


def test_nothing_is_dropped_or_replaced_without_a_word():
    project = Structures().deck("more", DECK | {"snow": {"v_kn": 50}}).case("all", "self_weight", *DECK)
    project.stand("sound").stand("buried", ground_elev_m=4).stand("wet", water_elev_m=1).stand("windy", wind_kpa=1)
    project.stand("flooded", high_water_elev_m=3).stand("snowy", deck_id="more").stand("no shaft", shaft_id=None)
    project.stand("own weight", [{"case_id": "self_weight", "v_kn": 9000}])
    project.stand("weightless").case("all", {"pier_id": "weightless", "part_id": "self_weight", "factor": 0})
    project.stand("whole", [{"v_kn": 20_000}], shaft_id=None, deck_id=None, water_elev_m=1)
    assert found(project) == {
        ("buried", "warning", "piers", "ground_elev_m"),
        ("wet", "warning", "piers", "water_elev_m"),
        ("windy", "warning", "piers", "wind_kpa"),
        ("flooded", "warning", "piers", "high_water_elev_m"),
        ("snowy", "warning", "decks", "part_id"),
        ("no shaft", "warning", "piers", "shaft_id"),
        ("own weight", "warning", "loads", "case_id"),
        ("weightless", "warning", "combinations", "case_id"),
        ("weightless", "warning", "piers", "cap_id"),
    }


def test_a_structure_adds_nothing_to_loads_that_are_given_whole():
    rng = random.Random(5)
    whole = [{"v_kn": rng.uniform(8e3, 9e3), "h_long_kn": rng.uniform(0, 300)} for _ in range(3)]
    project = Structures().stand("A", whole, deck_id=None, ground_elev_m=4, water_elev_m=3)
    piers, loads = worked_out(project)
    assert [{name: row[name] for name in whole[0]} for row in loads.values()] == whole
    assert piers["A"]["shaft_stiffness_kn_m"] > 0 and found(project) == set()


def test_too_many_cases_are_refused_before_they_are_built():
    parts = {f"part {number}": {"h_long_kn": 1} for number in range(40)}
    project = Structures().deck("many", parts).stand("A", deck_id="many")
    project.case("all", "self_weight", *({"part_id": part, "either_way": True} for part in parts))
    assert ("A", "error", "combinations", "case_id") in found(project)


def test_a_case_may_take_another_but_no_part_twice():
    project = Structures().stand("A").stand("twice").stand("circle").stand("reversed")
    project.case("G", "self_weight", "girders").case("M", {"part_id": "G", "factor": 1.2}, "one span", kind="main")
    project.case("M", {"part_id": "braking", "either_way": True}).case("A", "M", "both spans", kind="additional")
    for pier, part in (("twice", {"part_id": "girders"}), ("reversed", {"part_id": "M", "either_way": True})):
        project.case("A", {"pier_id": pier} | part)
    project.case("G", {"pier_id": "circle", "part_id": "A"})
    model = load_model(project.frames(), {})
    own = model.table("select case_id, v_kn, h_long_kn from loads where pier_id = 'A'").to_pylist()
    assert [tuple(row.values()) for row in own] == [
        ("M(+braking)", 21_000, 220),
        ("M(-braking)", 21_000, -220),
        ("A(+braking)", 24_200, 220),
        ("A(-braking)", 24_200, -220),
    ]
    assert model.table("select pier_id from sound_piers")["pier_id"].to_pylist() == ["A"]


def test_a_bents_columns_weigh_float_and_catch_the_wind():
    project = Structures().each_alone("self_weight", "buoyancy", "wind_long")
    project.extend("pile_sections", {"pile_type": "square", "above_tip_m": 2, "diameter_m": 1})
    bent = {"column_type": "square", "column_height_m": 6, "ground_elev_m": -7, "water_elev_m": -5, "wind_kpa": 2}
    piles = [{"z_m": -3}, {"z_m": 3, "column_height_m": 4}]
    _, loads = worked_out(project.add("A", piles, SOIL, (), cap_id="K", **bent))
    long, short = 25 * (4 * 0.36 + 2), 25 * (2 * 0.36 + 2)
    weight, lift, wind = (loads["A", part] for part in ("self_weight", "buoyancy", "wind_long"))
    assert (weight["v_kn"], weight["m_trans_knm"]) == pytest.approx((6000 + long + short, 3 * (short - long)))
    assert (lift["v_kn"], lift["m_trans_knm"]) == pytest.approx((-10, 30))
    # Each face's area, and the depth of its middle.
    faces = np.array([(2.4, 2), (1, 4.5), (1.2, 1), (2, 3)]).T
    assert (wind["h_long_kn"], wind["m_long_knm"]) == pytest.approx((2 * faces[0].sum(), -2 * faces[0] @ faces[1]))
    assert wind["torque_knm"] == pytest.approx(2 * 3 * (3.4 - 3.2))
