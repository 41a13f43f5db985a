"""The two ends of a pile on p-y springs: a blank tip, and the soil above a buried cap."""

import runpy

import pytest
from projects import Project, need, one, query

import pileline
from pileline.reports.nonlinear.opensees import FRAME_SCRIPT, frame_data
from pileline.reports.pier import Pier

CLAY = {"py_curve": "matlock", "cu_kpa": 30, "effective_weight_kn_m3": 8}
SAND = {"py_curve": "api_sand", "phi_deg": 32, "effective_weight_kn_m3": 9}
PUSH = [{"v_kn": 900, "h_long_kn": 150}]
FILL = {"top_elev_m": 2, "bottom_elev_m": 0, "effective_weight_kn_m3": 18}
BURIED = {"ground_elev_m": 2, "nonlinear": True, "py_from_ground": True}


def short_piles(tips):
    project = Project()
    for name, tip in tips.items():
        project.extend("pile_types", project["pile_types"][0] | {"pile_type": name, "tip": tip})
        # pu is at most 9 cu d, so 6 m of pile can never take 2,000 kN.
        loads = [*PUSH, {"v_kn": 900, "h_long_kn": 2000}]
        project.add(name, [{"length_m": 6, "pile_type": name}], [CLAY], loads, nonlinear=True)
    return project


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    project = short_piles({"blank": None, "free": "free", "spring": "spring"})
    layers = [CLAY | {"bottom_elev_m": -4}, {"top_elev_m": -4}]
    project.add("linear tip", [{"length_m": 6}], layers, PUSH, nonlinear=True).add("unmarked")
    for name, soil in (("clay", CLAY), ("sand", SAND)):
        project.add(name, [{}], [FILL, soil], PUSH, **BURIED)
        project.add(f"bare {name}", [{}], [FILL, soil], PUSH, **BURIED | {"py_from_ground": None})
    project.add("own ground", [{"ground_elev_m": 0.5, "batter_long_deg": 10}], [FILL, SAND], PUSH, **BURIED)
    project.add("no weight", [{}], [FILL | {"effective_weight_kn_m3": None}, SAND], PUSH, **BURIED)
    project.add("not logged", [{}], [FILL | {"top_elev_m": 1}, SAND], PUSH, **BURIED)
    project.add("only from ground", [{}], [FILL, SAND], PUSH, **BURIED | {"nonlinear": None})
    return pileline.run(project.frames(), tmp_path_factory.mktemp("ends"), direct=True).warehouse


def by_pier(warehouse, value, view):
    return dict(query(warehouse, f"select pier_id, {value} from {view}"))


def test_a_blank_tip_is_free_in_a_curve_and_on_py_springs_alone(warehouse):
    moved = by_pier(warehouse, "long_m", "nonlinear_movement where case_id = '1'")
    assert moved["blank"] == moved["free"] > 1.1 * moved["spring"]
    linear = by_pier(warehouse, "long_m", "cap_movement where case_id = '1' and method = 'two_way'")
    assert linear["blank"] == linear["spring"] < linear["free"]
    assert by_pier(warehouse, "cases_failed", "nonlinear_summary")["blank"] == 1
    assert by_pier(warehouse, "tip_rotation_stiffness", "nonlinear_piles")["linear tip"] > 0
    profile = pileline.profile(warehouse, "blank", "1", "1", method="nonlinear")
    assert profile.m_knm.iloc[-1] < 1e-4 * profile.m_knm.max()


def test_writing_spring_in_a_blank_tip_solves_the_pier_again(tmp_path):
    for tip in (None, "spring"):
        pileline.run(short_piles({"P": tip}).frames(), tmp_path, direct=True)
        assert (by_pier(tmp_path, "tip_rotation_stiffness", "nonlinear_piles")["P"] > 0) == bool(tip)
    assert list(pileline.diff(tmp_path).inputs_changed) == ["pile_types.tip_is_blank"]


def test_depth_and_overburden_count_from_the_ground(warehouse):
    tops = by_pier(warehouse, "[cover_m, overburden_kpa]", "nonlinear_segments")
    assert tops["sand"] == [2, 36] and tops["bare sand"] == [0, 0]
    assert tops["own ground"] == pytest.approx([0.5 / 0.984808, 9])
    # At the head, pu = (3 + 36/30 + 0.5 × 2/1.2) cu d, and y50 = 2.5 × 0.01 d.
    head = pileline.profile(warehouse, "clay", "1", "1", method="nonlinear").iloc[0]
    assert head.reaction_kn_m == pytest.approx(181.2 * (head.move_m / 0.03) ** (1 / 3) / 2)
    linear = by_pier(warehouse, "long_m", "cap_movement where method = 'two_way'")
    assert linear["sand"] == linear["bare sand"]


def test_the_soil_above_the_cap_must_be_known(warehouse):
    with pileline.connect(warehouse) as database:
        problems = database.sql("from problems where code in ('py_curve', 'not_nonlinear')").df()
    for pier, severity, field in (
        ("no weight", "error", "effective_weight_kn_m3"),
        ("not logged", "error", "py_from_ground"),
        ("only from ground", "warning", "py_from_ground"),
    ):
        assert one(problems, pier_id=pier, severity=severity).field == field
    assert len(problems) == 3


@pytest.mark.parametrize("pier_id", ["blank", "clay", "sand"])
def test_the_opensees_frame_follows(warehouse, pier_id):
    need("openseespy.opensees")
    with pileline.connect(warehouse) as database:
        pier = Pier(database, pier_id, None)
        ((_, _, _, _, _, moment, *_),) = runpy.run_path(FRAME_SCRIPT)["solve"](frame_data(pier))
        assert moment == pytest.approx(pier.rows("nonlinear_forces")[0]["m_max_knm"], rel=0.01)
