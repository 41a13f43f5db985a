import ast
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from projects import NAMES, Project, cli, query

import pileline
from pileline.reports.exports.export import export_run

pytestmark = pytest.mark.slow

OPTIONS = {"pier_id": None, "bridge": None, "spacing": 1.0, "run": None, "language": None}


def test_the_workbook_holds_the_audit_as_text_and_numbers(awkward, tmp_path):
    assert (
        cli("export", awkward, "--format", "xlsx", "--output", tmp_path / "a.xlsx", "--language", "en").returncode == 0
    )
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[-5:] == ["summary", "audit", "envelopes", "closure", "problems"]
    assert all(sheet.freeze_panes == "A2" for sheet in book.worksheets[-5:])
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    audit = pd.read_excel(tmp_path / "a.xlsx", "audit", engine="openpyxl")
    assert list(audit.pier_id) == NAMES
    assert list(audit["two_way_n_max_kn (kN)"]) == pytest.approx(
        [n for (n,) in query(awkward, "select two_way_n_max_kn from method_audit")]
    )
    assert book["closure"].max_row == 1 + 12 * len(NAMES) and "<i>bad" in [cell.value for cell in book["problems"]["C"]]


def test_a_long_sheet_goes_on_in_the_next(awkward, tmp_path, monkeypatch):
    monkeypatch.setattr("pileline.reports.exports.view_sheets.ROWS_PER_SHEET", 50)
    monkeypatch.setattr("pileline.reports.exports.view_sheets.FULL_CLOSURE_ROWS", 10)
    (path,) = export_run(awkward, "xlsx", tmp_path, **OPTIONS)
    book = openpyxl.load_workbook(path)
    assert [book[name].max_row - 1 for name in ("闭合校核", "闭合校核 2")] == [50, 12 * len(NAMES) - 50]
    assert book["内力包络"]["D1"].value == "最大轴力\nn_max_kn (kN)"


def test_springs_are_the_stored_stiffness_in_the_models_axes(published, tmp_path):
    warehouse = published("replaced_pile")
    assert cli("export", warehouse, "--format", "springs", "--spacing", 0.7, "--output", tmp_path).returncode == 0
    stiffness = pd.read_csv(tmp_path / "cap_stiffness.csv", index_col="freedom").loc[:, "UX":"RZ"]
    ((v, long, rot_long, trans, rot_trans, twist),) = query(
        warehouse, "select * exclude (method, bridge, pier_id, case_id) from cap_movement where method = 'two_way'"
    )
    # Z is up: pressing down at +X turns about +Y, and pressing down at +Y about -X.
    load = stiffness.to_numpy() @ [long, trans, -v, -rot_trans, rot_long, twist]
    assert load == pytest.approx([26.6, 280.7, -12886.3, -3296.7, 1257.8, 0], abs=1e-6)
    springs = pd.read_csv(tmp_path / "soil_springs.csv").query("pile_id == 5")
    ((width,),) = query(warehouse, "select width_long from pile_stiffness where pile_id = '5'")
    assert list(springs.depth_m) == pytest.approx([*np.arange(0, 32, 0.7), 32])
    assert [springs.k_long_kn_m.sum(), springs.k_long_kn_m.iloc[2]] == pytest.approx(
        [12600 * width * 32**2 / 2, 12600 * width * 1.4 * 0.7]
    )
    assert list(pd.read_csv(tmp_path / "tip_springs.csv").embedded_ea_factor) == pytest.approx([2] * 5)


def test_names_stay_text_in_scripts_csv_and_file_names(awkward, tmp_path):
    for name in NAMES:
        (script,) = export_run(awkward, "opensees", tmp_path / "out", **OPTIONS | {"pier_id": name})
        (data,) = [
            node.value for node in ast.parse(script.read_text(encoding="utf-8")).body if isinstance(node, ast.AnnAssign)
        ]
        assert script.parent == tmp_path / "out" and list(ast.literal_eval(data)["loads"]) == [name]
    assert len(list(tmp_path.rglob("*.py"))) == len(NAMES)
    export_run(awkward, "springs", tmp_path, **OPTIONS)
    assert set(pd.read_csv(tmp_path / "soil_springs.csv").pier_id) == {
        f"'{name}" if name[0] == "=" else name for name in NAMES
    }


@pytest.mark.parametrize(("pier", "words"), [("it", "no such pier"), ("<i>bad", "was rejected")])
def test_a_pier_without_results_is_explained(awkward, tmp_path, pier, words):
    asked = cli("pier", awkward, pier, "--output", tmp_path / "a.html")
    assert asked.returncode == 2 and words in asked.stderr and not list(tmp_path.iterdir())


def test_diff_lists_only_what_changed(tmp_path):
    uniform = {"layers": [{}]}
    before = (
        Project()
        .add("same", **uniform)
        .add("gone")
        .add("heavier", loads=[{"v_kn": 4000}], **uniform)
        .add("softer")
        .add("broken")
    )
    after = (
        Project()
        .add("new")
        .add("heavier", loads=[{"v_kn": 5000}], **uniform)
        .add("softer")
        .add("same", **uniform)
        .add("broken", loads=[])
    )
    next(layer for layer in after["layers"] if layer["borehole_id"] == "softer")["m_kn_m4"] = 5e3
    for project, label in ((before, "old"), (after, "new")):
        pileline.run(project.frames(), tmp_path, direct=True, label=label)
    changes = pileline.diff(tmp_path).set_index("pier_id")
    assert dict(changes.change) == {
        "new": "added",
        "gone": "removed",
        "heavier": "changed",
        "softer": "changed",
        "broken": "changed",
    }
    assert list(changes.inputs_changed[["heavier", "softer", "broken"]]) == [
        "loads.v_kn",
        "layers.m_kn_m4",
        "loads (row removed)",
    ]
    assert list(
        changes.loc["heavier", ["two_way_n_max_kn_a", "two_way_n_max_kn_b", "two_way_n_max_change_pct"]]
    ) == pytest.approx([1000, 1250, 25])
    assert changes.verdict_b["broken"] == "rejected"

    pileline.run(after.frames(), tmp_path, direct=True, m_rule="layered")
    by_setting = json.loads(cli("diff", tmp_path, "new", "3", "--format", "json").stdout)
    assert {row["pier_id"]: row["settings_changed"] for row in by_setting} == dict.fromkeys(
        ["new", "softer"], "m_rule: area -> layered"
    )
    assert "softer" in cli("diff", tmp_path).stdout
