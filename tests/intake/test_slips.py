"""Slips that a checker would catch, on one generated bridge. Each is found once, at its cell."""

import random

import pandas as pd
import pytest
from projects import Project

import pileline
from pileline.warehouse.intake.checking import model

pytestmark = pytest.mark.slow

CASES = {"main": (15000, 0, 600), "wind": (13800, 120, 1900), "braking": (14800, 380, 5100)}
ROCK = {"stratum": "rock", "rock_strength_kpa": 3e4}


def bridge(piers=6):
    """Standard layouts, and a log by from and to depths."""
    names = [f"{n}#墩" for n in range(piers)]
    place = {"borehole_id": "ZK1", "layout_id": "2x2", "pile_length_m": 20.0, "pile_type": "bored"}
    log = [(0, 8, "clay"), (8, 18, "sand"), (18, 60, "gravel")]
    return {
        "piers": [
            place | {"pier_id": name, "cap_bottom_elev_m": 30.0, "ground_elev_m": 29 + n % 3}
            for n, name in enumerate(names)
        ],
        "pile_types": Project()["pile_types"],
        "layouts": [{"layout_id": "2x2", "pile_id": f"{x}{z}", "x_m": x, "z_m": z} for x in (-2, 2) for z in (-2, 2)],
        "layers": [
            {
                "borehole_id": "ZK1",
                "collar_elev_m": 32,
                "top_depth_m": top,
                "bottom_depth_m": bottom,
                "stratum": stratum,
            }
            for top, bottom, stratum in log
        ],
        "strata": [
            *({"stratum": stratum, "m_kn_m4": 1e4, "phi_deg": 25} for _, _, stratum in log),
            ROCK,
            {"stratum": "cave", "m_kn_m4": 0},
        ],
        "loads": [
            {"pier_id": name, "case_id": case, "v_kn": v + 100 * n, "h_long_kn": h, "m_long_knm": m}
            for n, name in enumerate(names)
            for case, (v, h, m) in CASES.items()
        ],
    }


def frames(tables):
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def found(tables, **settings):
    """By (severity, file, row, field), the piers' numbers."""
    places = {}
    for p in pileline.check(frames(tables), **settings):
        assert p.message_zh and p.message_zh != p.message
        if p.code not in ("no_piers", "unchecked"):
            places.setdefault((p.severity, p.file, p.row, p.field), []).append(p.pier_id and int(p.pier_id[:-2]))
    return places


ALL = list(range(6))


def changed(table, row, **values):
    tables = bridge()
    tables[table][row - 1] |= values
    return tables


def test_the_plain_bridge_has_no_finding():
    assert found(bridge()) == {}


def test_each_wrong_cell_is_blamed_once():
    tables = bridge(12)
    piers, loads = tables["piers"], tables["loads"]
    piers[0]["pile_length_m"] = "2o"
    piers[1]["pile_length_m"] = 70
    piers[2]["pile_length_m"] = None
    piers[3]["scour_elev_m"] = 31
    piers[4]["ground_elev_m"] = None
    piers[7]["ground_elev_m"] = 13
    piers[11] |= {"scour_elev_m": 15}
    loads[16]["v_kn"] *= 10
    loads[29]["v_kn"] //= 10
    assert found(tables) == {
        ("error", "piers", 1, "pile_length_m"): [0],
        ("error", "piers", 2, "pile_length_m"): [1],
        ("error", "piers", 3, "pile_length_m"): [2],
        ("error", "piers", 4, "scour_elev_m"): [3],
        ("error", "piers", 5, "ground_elev_m"): [4],
        ("warning", "piers", 8, "ground_elev_m"): [7],
        ("warning", "piers", 12, "scour_elev_m"): [11],
        ("warning", "loads", 17, "v_kn"): [5],
        ("warning", "loads", 30, "v_kn"): [9],
    }


def test_a_value_that_a_stratum_lacks_is_blamed_there():
    assert found(changed("strata", 2, phi_deg=None)) == {("error", "strata", 2, "phi_deg"): ALL}


@pytest.mark.parametrize("top", [9, 7.5, 19])
def test_a_gap_an_overlap_or_an_upturned_layer_in_a_log_by_depths(top):
    assert found(changed("layers", 2, top_depth_m=top)) == {("error", "layers", 2, "top_depth_m"): ALL}


def test_a_gap_below_the_piles_is_an_error_too():
    tables = bridge()
    tables["layers"].append(tables["layers"][-1] | {"top_depth_m": 62, "bottom_depth_m": 70})
    assert found(tables) == {("error", "layers", 4, "top_depth_m"): ALL}


def test_a_scour_line_is_the_level_that_is_used_and_stored():
    plain, scoured = bridge(2), bridge(2)
    for pier in scoured["piers"]:
        pier |= {"scour_elev_m": pier["ground_elev_m"], "ground_elev_m": 32}
    plain, scoured = (pileline.solve(frames(tables)) for tables in (plain, scoured))
    assert list(scoured.piers.ground_elev_m) == [29, 30] and list(scoured.layers.top_elev_m) == [32, 24, 14]
    pd.testing.assert_frame_equal(plain.pile_forces, scoured.pile_forces)


def test_tips_over_a_cavity_and_sockets_in_soil():
    tables = bridge()
    tables["layers"][2:] = [
        tables["layers"][2] | {"top_depth_m": top, "bottom_depth_m": bottom, "stratum": stratum}
        for top, bottom, stratum in [(18, 30, "rock"), (30, 33, "cave"), (33, 60, "rock")]
    ]
    # The cavity's roof is 28 m below the caps; 1.5 m sockets ask for 5 m of rock.
    for pier, length in zip(tables["piers"], (28, 27.5, 23.1, 23, 34, 12), strict=True):
        pier |= {"pile_type": "socket", "pile_length_m": length}
    assert found(tables) == {
        ("error", "piers", 1, "pile_length_m"): [0],
        ("warning", "piers", 2, "pile_length_m"): [1],
        ("warning", "piers", 3, "pile_length_m"): [2],
        ("warning", "strata", 2, "rock_strength_kpa"): [5],
    }


@pytest.mark.parametrize(("field", "row"), [("m_long_knm", 2), ("v_kn", 1)])
def test_another_programs_signs(field, row):
    tables = bridge()
    for load in tables["loads"]:
        load[field] *= -1
    assert found(tables) == {("warning", "loads", row, field): ALL}


def test_ordinary_variety_raises_no_alarm():
    rng, tables = random.Random(5), bridge(200)
    for load in tables["loads"]:
        load["v_kn"] *= rng.uniform(0.5, 1.6) * (8 if load["pier_id"] in ("50#墩", "51#墩") else 1)
        load["m_long_knm"] *= rng.choice([1, 1, -1])
    for n, pier in enumerate(tables["piers"]):
        # A river valley, where the piles stand free.
        pier["ground_elev_m"] -= max(0, 14 - 3 * abs(n - 100))
    assert found(tables) == {}


@pytest.mark.parametrize("by_case", [False, True])
@pytest.mark.parametrize(("row", "typed"), [(7, "2#"), (8, "22#墩"), (9, "2墩"), (9, None), (18, "x")])
def test_a_mistyped_pier_rejects_the_one_that_lost_the_row_and_makes_no_other(row, typed, by_case):
    tables = changed("loads", row, pier_id=typed)
    if by_case:
        tables["loads"].sort(key=lambda load: load["case_id"])
    named = {problem.pier_id for problem in pileline.check(frames(tables)) if problem.severity == "error"}
    assert named == {None, f"{(row - 1) // 3}#墩"}


def test_a_case_of_one_pier_alone_is_not_lost_either():
    tables = bridge()
    tables["loads"].append(tables["loads"][0] | {"pier_id": "2#", "case_id": "ship"})
    assert 2 in found(tables)["error", "loads", 19, "pier_id"]


def test_the_id_of_another_pier_rejects_both():
    assert found(changed("loads", 9, pier_id="3#墩")) == {
        ("error", "loads", 9, "pier_id"): [2],
        ("error", "loads", 12, "pier_id"): [2],
        ("error", "loads", 12, "case_id"): [3],
    }


def test_a_pier_that_is_missing_from_piers_is_rejected_alone():
    tables = bridge()
    del tables["piers"][2]
    assert found(tables) == {("error", "loads", row, "pier_id"): [2] for row in (7, 8, 9)}


def test_findings_name_the_part_of_a_joined_table(tmp_path):
    tables = frames(bridge())
    loads = tables.pop("loads")
    tables |= {"loads": loads[:9], "more": pd.concat([loads[9:], loads[4:5]]).rename(columns={"case_id": "工况"})}
    for name, frame in tables.items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "pileline.toml").write_text('join.loads = ["loads.csv", "more.csv"]\n', encoding="utf-8")
    (problem,) = pileline.check(tmp_path)
    assert (problem.file, problem.row, problem.header, problem.pier_id) == ("more.csv", 11, "工况", "1#墩")
    assert "loads.csv, row 6" in problem.message and "loads.csv 第 6 行" in problem.message_zh


def test_the_railway_has_its_own_moduli_and_none_is_guessed():
    tables = bridge(2)
    tables["pile_types"] = [
        {"pile_type": name, "shape": "circle", "diameter_m": 1.2, "material": grade, "bearing": "bored_friction"}
        for name, grade in (("bored", "C30"), ("high", "C60"))
    ]
    tables["piers"][1]["pile_type"] = "high"
    for load in tables["loads"]:
        load["combination"] = "main"
    moduli = {
        code: model.load_model(frames(tables), {"code": code}).table("from pile_types")["e_kpa"].to_pylist()
        for code in ("none", "railway")
    }
    assert moduli == {"none": [30e6, 36e6], "railway": [32e6, None]}
    assert found(tables, code="railway") == {("error", "pile_types", 2, "material"): [1]}


def test_the_hashes_change_with_whatever_is_stored():
    def hashes(tables):
        line = model.load_model(tables, {})
        return line.input_hash, line.findings_hash

    plain = hashes(frames(bridge()))
    remarked = hashes(frames(changed("piers", 1, 备注="x")))
    assert remarked[0] == plain[0] and remarked[1] != plain[1]
    # The same cases, from other parts.
    lower, higher = (changed("loads", 2, height_m=height, m_long_knm=1900 - 120 * height) for height in (1, 2))
    assert len({plain[0], hashes(frames(lower))[0], hashes(frames(higher))[0]}) == 3


def test_a_budget_of_memory_that_is_too_small_changes_nothing(monkeypatch):
    tables = frames(changed("loads", 5, v_kn=150_000))
    expected = pileline.check(tables)
    monkeypatch.setattr(model, "LONG_LINE_ROWS", 0)
    monkeypatch.setattr(model, "LEAST_BUDGET_MB", 1)
    assert pileline.check(tables) == expected != []


def test_a_pier_whose_every_v_is_ten_times_its_neighbours():
    project = Project()
    for name, scale in zip("ABCD", (1, 1.1, 10, 0.9), strict=True):
        project.add(name, loads=[{"v_kn": scale * v} for v in (8000, 9000, 9500)])
    assert [(p.code, p.pier_id, p.field) for p in pileline.check(project.frames())] == [("unusual", "C", "v_kn")]
