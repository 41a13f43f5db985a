import numpy as np
import pandas as pd
import pytest
from bents import COLUMN, ROW, Bents
from projects import forces, one

import pileline

SAND = [{"bottom_elev_m": -90, "py_curve": "api_sand", "effective_weight_kn_m3": 9, "phi_deg": 32}]
# By name: a column's height, and its top above the ground.
LEVELS = {"high": (8, 11), "level": (8, 8), "buried": (8, 6), "short": (0.7, 1.1)}
WEAK = {"bar_count": 8, "bar_diameter_mm": 16}


@pytest.fixture(scope="module", params=["highway", "railway"])
def found(request):
    project = Bents(request.param)
    project["pile_types"].append(COLUMN | WEAK | {"pile_type": "weak"})
    for name, (height, top) in LEVELS.items():
        project.bent(name, height=height, top=top).stepped(f"stepped {name}", height, top)
    project.bent("py", nonlinear=True, layers=SAND).stepped("stepped py", nonlinear=True, layers=SAND)
    project.bent("usual").stepped("column's bars", bars=COLUMN).stepped("pile's bars")
    project.bent("weak column", column_type="weak")
    project.bent("weak pile", section=WEAK)
    project.bent("no height", pier_height_m=None).bent("three metres", pier_height_m=3)
    project.bent("hole", section={"hole_diameter_m": 1.6})
    project.bent("uneven", [ROW[0], ROW[1] | {"column_height_m": 5, "length_m": 33}])
    project.bent("shallow", [pile | {"length_m": 3.5} for pile in ROW], top=6)
    project.bent("sections").extend("pile_sections", {"pile_type": "sections", "below_head_m": 12, "diameter_m": 1.2})
    return project.solve()


def strength_of(found):
    return ("strength", "basic") if "strength" in set(found.checks["item"]) else ("steel", "main")


@pytest.mark.parametrize("name", LEVELS)
def test_the_forces_are_those_of_the_same_stepped_pile(found, name):
    table = forces(found.results, ["n_kn", "q_kn", "m_knm", "m_max_knm", "m_max_depth_m"])
    pd.testing.assert_frame_equal(*(table.xs(each, level="pier_id") for each in (name, f"stepped {name}")), rtol=1e-9)
    kind = strength_of(found)[1]
    assert found.row(name, "stability", kind).ratio == pytest.approx(
        found.row(f"stepped {name}", "stability", kind).ratio
    )


def test_on_py_springs_too(found):
    rows = found["nonlinear_forces"].set_index(["pier_id", "case_id", "pile_id"]).select_dtypes("number")
    pd.testing.assert_frame_equal(rows.loc["py"], rows.loc["stepped py"], rtol=1e-9)


def test_each_stretch_is_checked_with_its_own_bars(found):
    item, kind = strength_of(found)
    assert found.row("weak column", item, kind).depth_m <= 8 < found.row("weak pile", item, kind).depth_m
    # The pile governs, and has the bars that this stepped pile has throughout.
    assert found.row("usual", item, kind).ratio <= found.row("pile's bars", item, kind).ratio + 1e-9
    assert found.row("usual", item, kind).ratio >= found.row("column's bars", item, kind).ratio - 1e-9
    terms = found.terms("weak column", item, kind)
    assert (terms["d"], terms["bar_count"], terms["bar_mm"]) == (1.3, 8, 16)
    terms = found.terms("weak pile", item, kind)
    assert (terms["d"], terms["bar_count"], terms["bar_mm"]) == (1.5, 8, 16)


def test_the_column_has_its_own_row_of_bars(found):
    rows = found["reinforcement"]
    column, pile = (one(rows, pier_id="usual", pile_type=name) for name in ("column", "usual"))
    assert (column.piles, column.bar_count, column.length_m, column.bar_length_m) == (2, 30, 8, 8)
    assert column.steel_ratio_pct == pytest.approx(100 * 30 * 0.028**2 / 1.3**2)
    assert (pile.piles, pile.bar_count, pile.length_m) == (2, 24, 30)
    assert pile.bar_length_m == pytest.approx(one(rows, pier_id="pile's bars").bar_length_m - 8)


def test_the_piles_own_rules_leave_the_column_out(found):
    kind = "frequent" if strength_of(found)[1] == "basic" else "main"
    assert found.row("usual", "spacing").demand == pytest.approx(2.5 * 1.5)
    buried, stepped = (found.terms(name, "axial", kind) for name in ("buried", "stepped buried"))
    assert buried["skin"] == pytest.approx(np.pi * 1.5 * 60 * 30)
    assert stepped["skin"] - buried["skin"] == pytest.approx(np.pi * 1.3 * 60 * 2)
    assert found.terms("buried", "block", kind)["size_long"] == pytest.approx(1.5 + 60 * np.tan(np.radians(6)))
    assert found.terms("hole", "axial", kind)["own_weight"] == pytest.approx(
        25 * np.pi / 4 * (1.6**2 * 30 + 1.3**2 * 8)
    )
    shallow = found.row("shallow", "embedment")
    assert (shallow.allowed, shallow.status) == (pytest.approx(3.5), "fail")


def test_lengths_and_sections_count_from_the_columns_foot(found):
    segments = found["pile_segments"].groupby(["pier_id", "pile_id", "diameter_m"]).bottom_m.max()
    assert segments["sections", "1"].to_dict() == {1.3: 8, 1.5: 20, 1.2: 38}
    assert segments["uneven", "2"].to_dict() == {1.3: 5, 1.5: 38}
    piles = found["piles"].query("pier_id == 'uneven'")
    assert (list(piles.length_m), list(piles.column_height_m)) == ([30, 33], [8, 5])


def test_a_bent_is_checked_without_its_height_or_a_shaft(found):
    blank, given = (found.checks[found.checks.pier_id == name] for name in ("no height", "three metres"))
    assert "not_checked" not in set(blank.status)
    np.testing.assert_allclose(blank.ratio, given.ratio)
    names = one(found["pier_checks"], pier_id="usual").not_covered.split(", ")
    assert {"cap_beam", "tie_beam"} <= set(names)
    assert not {"cap", "pier_shaft", "shaft_bending", "sway_across"} & set(names)
    assert "cap_beam" not in one(found["pier_checks"], pier_id="pile's bars").not_covered


def test_the_columns_weigh_once():
    project = Bents("railway")
    project.extend("caps", {"cap_id": "beam", "size_long_m": 1.6, "size_trans_m": 10, "thickness_m": 1.5})
    deck = {"case_id": "deck", "v_kn": 5000, "combination": None}
    project.bent("given", loads=[{"v_kn": 5000 + 25 * 24, "combination": "dead"}])
    project.bent("built", loads=[deck], cap_id="beam")
    project.bent("mixed", loads=[deck, {"v_kn": 5000 + 25 * 24, "combination": "main"}], cap_id="beam")
    case = {"case_id": "G", "factor": 1, "combination": "dead"}
    for pier in ("built", "mixed"):
        project.extend("combinations", *(case | {"pier_id": pier, "part_id": part} for part in ("deck", "自重")))
    found = project.solve()
    whole = 2800 + np.pi / 4 * (25 * 1.3**2 * 8 + 1.5**2 * (25 * 30 - 19 * 29.5))
    for pier, kind in (("given", "dead"), ("built", "dead"), ("mixed", "main")):
        assert found.row(pier, "axial", kind).demand == pytest.approx(whole)
    designs = pileline.design(project.frames(), code="railway", without="settlement")["designs"].set_index("pier_id")
    assert designs.ratio["built"] == pytest.approx(designs.ratio["given"])


def test_slips_are_named_at_their_cells():
    project = Bents("railway").bent("sound")
    project.bent("no type", column_type=None).bent("no height", height=None).bent("unknown", column_type="colum")
    project.bent("one height", [ROW[0] | {"column_height_m": 8}, ROW[1]], height=None)
    project.bent("battered", [ROW[0], ROW[1] | {"batter_trans_deg": 5}]).bent("pinned", section={"head": "pinned"})
    project.bent("in the air", top=40).bent("negative", height=-8).bent("close", [{"z_m": 0}, {"z_m": 1.4}])
    project.bent("head's level", top=0).bent("whole height", pier_height_m=9.8).bent("shaft", shaft_stiffness_kn_m=2e4)
    project.bent("column as pile", [ROW[0] | {"pile_type": "column"}, ROW[1]])
    problems = project.solve()["problems"].dropna(subset="pier_id")
    assert {(row.pier_id, row.severity, row.file, row.row, row.field) for row in problems.itertuples()} == {
        ("no type", "error", "piers", 2, "column_type"),
        ("no height", "error", "piers", 3, "column_height_m"),
        ("unknown", "error", "piers", 4, "column_type"),
        ("one height", "error", "piles", 10, "column_height_m"),
        ("battered", "error", "piles", 12, "batter_trans_deg"),
        ("pinned", "error", "piers", 7, "column_type"),
        ("in the air", "error", "piles", 15, "length_m"),
        ("in the air", "error", "piles", 16, "length_m"),
        ("negative", "error", "piers", 9, "column_height_m"),
        ("close", "error", "piles", 20, "x_m"),
        ("head's level", "warning", "piers", 11, "cap_bottom_elev_m"),
        ("whole height", "warning", "piers", 12, "pier_height_m"),
        ("shaft", "warning", "piers", 13, "shaft_stiffness_kn_m"),
        ("column as pile", "error", "piles", 27, "pile_type"),
    }
