"""Records that a checker would query, on a generated bridge. Each cause is found once, at its cell."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pileline
from pileline.warehouse.engine import memory_database
from pileline.warehouse.errors import findings
from pileline.warehouse.intake.checking.scripts import FOLDER
from pileline.warehouse.schema import limits
from pileline.warehouse.schema.inputs.checks import kind_of, kind_spellings

PIERS = 6
HIGHWAY = {"dead": ("quasi_permanent", 1), "main": ("frequent", 1), "additional": ("basic", 1.45)}
SOUND = {
    "piers": (
        "bridge cap_bottom_elev_m ground_elev_m borehole_id layout_id pile_length_m pile_type span_m pier_height_m "
        "shaft_stiffness_kn_m water_elev_m",
        [["甲桥", 18.5, 21.0, "ZK1", "2x3", 36, "D100", 32, 9, 400_000, 15.0]],
    ),
    "pile_types": (
        "pile_type shape diameter_m material bearing hole_diameter_m bar_count bar_diameter_mm bar_grade bar_inset_mm",
        [["D100", "circle", 1.0, "C35", "bored_friction", 1.05, 18, 20, "HRB400", 80]],
    ),
    "layouts": (
        "layout_id pile_id x_m z_m",
        [["2x3", str(3 * i + j + 1), x, z] for i, x in enumerate((-1.4, 1.4)) for j, z in enumerate((-2.8, 0, 2.8))],
    ),
    "layers": (
        "borehole_id collar_elev_m layer_no thickness_m stratum",
        [
            [hole, collar, number, thickness, f"S{number}"]
            for hole, collar, thicknesses in (("ZK1", 21.0, (6.5, 14.0, 50.0)), ("ZK2", 17.5, (4.2, 17.3, 50.0)))
            for number, thickness in enumerate(thicknesses, 1)
        ],
    ),
    "strata": (
        "stratum name m_kn_m4 phi_deg unit_weight_kn_m3 cohesion_kpa skin_friction_kpa bearing_kpa k1 k2 k2_deep "
        "es_kpa",
        [
            ["S1", "silty clay", 9000, 18, 19.0, 25, 40, 150, 0, 1.5, 1.0, 6_000],
            ["S2", "fine sand", 15000, 28, 19.5, 0, 45, 200, 1.5, 3.0, 1.5, 15_000],
            ["S3", "gravel", 40000, 36, 21.0, 0, 110, 450, 3.0, 5.0, 2.5, 45_000],
        ],
    ),
    "loads": (
        "case_id combination v_kn h_long_kn m_long_knm h_trans_kn m_trans_knm torque_knm",
        [
            ["1", "main", 14200, 0, 620, 100, 1500, 0],
            ["2", "additional", 12800, 380, 4100, 210, 3900, 0],
            ["3", "dead", 10500, 0, 0, 0, 0, 0],
        ],
    ),
}
# These say what the design checks go without, and doubt no record.
LEFT_OUT = ("unchecked", "no_characteristic")


def bridge(code="railway"):
    tables = {
        table: [dict(zip(names.split(), row, strict=True)) for row in rows] for table, (names, rows) in SOUND.items()
    }
    (pier,), cases = tables["piers"], tables["loads"]
    tables["piers"] = [pier | {"pier_id": f"{n}#", "chainage": str(1000 + 32.7 * n)} for n in range(PIERS)]
    tables["loads"] = [case | {"bridge": "甲桥", "pier_id": f"{n}#"} for n in range(PIERS) for case in cases]
    for case in tables["loads"] if code == "highway" else ():
        case["combination"], factor = HIGHWAY[case["combination"]]
        case["v_kn"] *= factor
    return tables


def frames(tables):
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def found(tables, code="railway"):
    """Each finding's table, row and column, and its piers' numbers."""
    problems = [problem for problem in pileline.check(frames(tables), code=code) if problem.code not in LEFT_OUT]
    assert all(p.message_zh != p.message and "?" not in p.message for p in problems)
    return [(p.file, p.row, p.field, "".join(name.split()[1][0] for name in piers)) for p, piers in findings(problems)]


def changed(table, rows, code="railway", **values):
    tables = bridge(code)
    for row in tables[table][rows] if isinstance(rows, slice) else [tables[table][rows]]:
        row |= values
    return tables


ALL, EVERY = "012345", slice(None)
MAIN, ADDITIONAL = slice(0, None, 3), slice(1, None, 3)
ROCK = {"name": "中风化砂岩", "m_kn_m4": None, "rock_strength_kpa": 8000, "rock_state": "intact"}


@pytest.mark.parametrize("code", ["railway", "highway"])
def test_a_sound_bridge_gets_no_finding(code):
    assert found(bridge(code), code) == []


@pytest.mark.parametrize(
    ("table", "rows", "values", "row", "field", "piers"),
    [
        ("strata", 0, {"skin_friction_kpa": 400}, 1, "skin_friction_kpa", ALL),
        ("strata", 1, {"bearing_kpa": 35, "es_kpa": 6000}, 2, "skin_friction_kpa", ALL),
        ("strata", EVERY, {"es_kpa": 9e6}, 1, "es_kpa", ALL),
        ("strata", 1, {"name": None, "es_kpa": 150_000}, 2, "es_kpa", ALL),
        ("strata", 2, {"name": "卵石土", "rock_strength_kpa": 4500}, 3, "rock_strength_kpa", ALL),
        ("strata", 1, {"k1": 3, "k2": 1.5}, 2, "k2", ALL),
        ("strata", 1, {"name": "粉砂(可液化)"}, 2, "liquefaction_factor", ALL),
        ("strata", 2, ROCK | {"name": "破碎灰岩"}, 3, "rock_state", ALL),
        ("strata", 2, ROCK | {"rock_strength_kpa": 80_000}, 3, "rock_strength_kpa", ALL),
        ("strata", 2, ROCK | {"name": "全风化泥岩"}, 3, "rock_strength_kpa", ALL),
        ("strata", 1, {"soil_class": "卵石"}, 2, "soil_class", ALL),
        ("piers", EVERY, {"shaft_stiffness_kn_m": 4e7}, 1, "shaft_stiffness_kn_m", ALL),
        ("piers", 2, {"water_elev_m": -15}, 3, "water_elev_m", "2"),
        ("piers", EVERY, {"post_track_share": 0}, 1, "post_track_share", ALL),
        ("layers", 2, {"layer_no": 4}, 1, "layer_no", ALL),
        ("layers", slice(3), {"collar_elev_m": 31.0}, 1, "borehole_id", ALL),
        ("piers", 2, {"pier_height_m": 0}, 3, "pier_height_m", "2"),
        ("piers", EVERY, {"span_m": 24}, 2, "span_m", "1234"),
        ("piers", 5, {"span_m": 40}, 6, "span_m", "5"),
        ("piers", 3, {"chainage": "DK10+098.1"}, 4, "span_m", "3"),
        ("piers", 3, {"chainage": None}, 4, "chainage", "3"),
        ("piers", 3, {"water_elev_m": None}, 4, "water_elev_m", "3"),
        ("piers", EVERY, {"water_elev_m": -60}, 1, "water_elev_m", ALL),
        ("piers", EVERY, {"scour_elev_m": 0}, 1, "scour_elev_m", ALL),
        ("piers", EVERY, {"scour_elev_m": 3.5}, 1, "scour_elev_m", ALL),
        ("piers", 1, {"shaft_move_mm": 0}, 2, "shaft_move_mm", "1"),
        ("pile_types", 0, {"bar_count": 120}, 1, "bar_count", ALL),
        ("pile_types", 0, {"tip_factor": 0.9}, 1, "tip_factor", ALL),
        ("loads", EVERY, {"allowed_factor": 1.2}, 1, "allowed_factor", ALL),
        ("loads", MAIN, {"v_kn": 10500}, 1, "combination", ALL),
        ("loads", 3, {"v_kn": 3700}, 4, "combination", "1"),
        ("loads", 4, {"case_id": "主力(单孔)"}, 5, "combination", "1"),
    ],
)
def test_a_slip_is_one_finding_at_its_first_cell(table, rows, values, row, field, piers):
    file = "piers" if field == "borehole_id" else table
    assert found(changed(table, rows, **values)) == [(file, row, field, piers)]


@pytest.mark.parametrize(
    ("table", "rows", "values"),
    [
        ("strata", 2, ROCK | {"es_kpa": 5e6, "bearing_kpa": 900}),
        ("strata", 1, {"name": "不液化细砂"}),
        ("strata", 0, {"name": "淤泥质黏土夹粉砂", "skin_friction_kpa": 65}),
        ("piers", slice(2, 4), {"scour_elev_m": 16.0}),
        ("piers", slice(3), {"water_elev_m": None}),
        ("piers", EVERY, {"chainage": None}),
        ("pile_types", 0, {"bar_count": 44, "bar_diameter_mm": 28}),
        ("loads", ADDITIONAL, {"allowed_factor": 1.2}),
    ],
)
def test_what_real_bridges_have_is_not_queried(table, rows, values):
    assert found(changed(table, rows, **values)) == []


def test_piers_that_a_table_leaves_out_make_no_span():
    tables = {name: [row for row in rows if row.get("pier_id") not in ("1#", "3#")] for name, rows in bridge().items()}
    assert found(tables) == []


@pytest.mark.parametrize(("name", "queried"), [("0#台", True), ("0号桥台(左)", True), ("0#台州墩", False)])
def test_an_abutment_by_name(name, queried):
    tables = bridge()
    for row in (tables["piers"][0], *tables["loads"][:3]):
        row["pier_id"] = name
    assert found(tables) == [("piers", 1, "abutment", "0")] * queried


def test_weathered_rock_is_queried_only_where_a_highway_pile_stands_on_it():
    tables = changed("strata", 2, "highway", **ROCK)
    assert found(tables, "highway") == []
    tables["pile_types"][0]["bearing"] = "socketed"
    assert found(tables, "highway") == [("strata", 3, "weathered", ALL)]


@pytest.mark.parametrize(("code", "first", "second"), [("highway", 3, 4), ("railway", 3, 5), ("railway", 3, 4)])
def test_swapped_kinds_at_one_pier(code, first, second):
    tables = bridge(code)
    one, other = tables["loads"][first], tables["loads"][second]
    one["combination"], other["combination"] = other["combination"], one["combination"]
    assert [finding[2:] for finding in found(tables, code)] == [("combination", "1")]


def test_a_pier_that_alone_lacks_a_case():
    tables = bridge()
    tables["loads"] += [case | {"case_id": "E", "combination": "多遇地震"} for case in tables["loads"][ADDITIONAL][1:]]
    assert found(tables) == [("piers", 1, "pier_id", "0")]
    tables = bridge()
    del tables["loads"][6]
    assert found(tables) == [("piers", 3, "pier_id", "2")]


def test_one_pier_whose_moments_all_oppose_their_forces():
    assert found(changed("loads", slice(3, 5), m_trans_knm=-1500)) == [("loads", 4, "m_trans_knm", "1")]


def test_a_sorted_log_without_numbers_and_a_length_that_no_pile_takes():
    tables = changed("layers", EVERY, layer_no=None)
    tables["layers"].sort(key=lambda layer: -layer["thickness_m"])
    tables["piers"][1] |= {"borehole_id": "ZK2", "ground_elev_m": 17.5, "layout_id": None}
    tables["piles"] = [pile | {"pier_id": "1#", "length_m": 30} for pile in tables["layouts"]]
    tables["piles"] = [{name: pile[name] for name in pile if name != "layout_id"} for pile in tables["piles"]]
    assert found(tables) == [("layers", 1, "borehole_id", ALL), ("piers", 2, "pile_length_m", "1")]


@pytest.mark.filterwarnings("ignore:.*rejected")
@pytest.mark.parametrize(("name", "loads_name_it"), [("甲", True), ("甲", False), (None, True)])
def test_piers_do_not_pass_as_neighbours_across_one_whose_bridge_is_misnamed(name, loads_name_it):
    tables = changed("piers", 2, bridge=name)
    for case in () if loads_name_it else tables["loads"]:
        del case["bridge"]
    verdicts = pileline.solve(frames(tables), code="railway").pier_checks.set_index("pier_id").status
    assert dict(verdicts) == {"0#": "pass", "1#": "incomplete", "3#": "incomplete", "4#": "pass", "5#": "pass"}


@pytest.mark.parametrize(
    ("table", "row", "count"),
    [
        ("combinations", {"case_id": "A", "part_id": "1", "factor": 1}, 200),
        ("layouts", {"layout_id": "2x3", "pile_id": "7", "x_m": 9, "z_m": 9}, 200),
        ("pile_sections", {"pile_type": "D100", "below_head_m": 1, "diameter_m": 1}, 30),
    ],
)
def test_what_would_expand_beyond_the_limit_is_refused_first(monkeypatch, table, row, count):
    monkeypatch.setattr(limits, "EXPANDED_ROWS", 1000)
    assert [(p.code, p.file) for p in pileline.check(frames(bridge() | {table: [row] * count}))] == [("limit", table)]


def test_a_type_has_a_limit_of_sections():
    sections = [{"pile_type": "D100", "below_head_m": n / 200, "diameter_m": 1} for n in range(5000)]
    (problem,) = pileline.check(frames(bridge() | {"pile_sections": sections}))
    assert problem.code == "limit" and str(limits.SECTIONS_PER_TYPE) in problem.message


@pytest.fixture(scope="module")
def spelt():
    database = memory_database()
    macro = next(part for part in (FOLDER / "prelude.sql").read_text("utf-8").split(";\n") if "macro spelt" in part)
    database.execute(macro.replace("$$", "$"))
    return lambda word: database.execute("select spelt(?)", [word]).fetchone()[0]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(["主力", "＋附", "+特", "组合", "(纵)", "（", " ", "2", "-", "Main", "地震"]), max_size=4)
)
def test_the_input_check_and_the_design_checks_know_the_same_kinds(spelt, pieces):
    word = "".join(pieces)
    assert kind_spellings("railway").get(spelt(word)) == kind_of(word, "railway")
