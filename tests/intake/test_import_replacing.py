"""A revised log or reaction table."""

import pandas as pd
import pytest
from foreign_files import NODES, REACTIONS, imported, snapshot, table, written
from projects import Project

import pileline

HEADER = "钻孔编号,孔口标高,地层编号,层底深度,水位标高\n"
AS_IT_IS = HEADER + "ZK1,0,a,5,\nZK1,0,b,90,\n"


def line(bottom=5):
    project = Project().add("1", borehole_id="ZK1", layers=[]).add("2", borehole_id="ZK2", layers=[])
    for hole, first in (("ZK1", bottom), ("ZK2", 7)):
        for stratum, thickness in (("a", first), ("b", 90 - first)):
            project.extend(
                "layers", {"borehole_id": hole, "collar_elev_m": 0, "thickness_m": thickness, "stratum": stratum}
            )
    for stratum, name, m in (("a", "黏土", 4e3), ("b", "中砂", 3e4)):
        project.extend("strata", {"stratum": stratum, "name": name, "m_kn_m4": m, "phi_deg": 20})
    return project


@pytest.mark.parametrize(
    ("text", "differs"),
    [
        (AS_IT_IS, False),
        ("孔号,层底标高,岩性\nzk1,-5,黏土\nzk1,-90,中砂\n", False),
        (AS_IT_IS.replace(",5,", ",6,"), True),
        (AS_IT_IS.replace("ZK1,0", "ZK1,1"), True),
        (AS_IT_IS.replace(",a,", ",b,"), True),
        (AS_IT_IS.replace(",5,", ",5,-2"), True),
        ("孔号,层底标高\nZK1,-6\nZK1,-90\n", True),
        ("孔号,层厚,岩性\nZK1,5,淤泥\nZK1,85,中砂\n", True),
    ],
)
def test_a_revised_log_is_warned_of_whatever_its_measures(tmp_path, text, differs):
    outcome = imported(line().write(tmp_path / "p"), written(tmp_path / "log.csv", text))
    assert ["--replace" in warning.en for warning in outcome.warnings] == [True] * differs and not outcome.written


def test_a_replaced_log_gives_the_results_of_one_typed_in_and_can_be_taken_back(tmp_path):
    project = line().write(tmp_path / "p")
    before = snapshot(project)
    for depth in (3, 1.5):
        revised = written(tmp_path / "log.csv", AS_IT_IS.replace(",5,", f",{depth},").replace("ZK", "zk"))
        outcome = imported(project, revised, replace=True)
    assert "Piers that stand on them: 1 (ZK1)." in [note.en for note in outcome.notes]
    assert before.items() <= snapshot(project).items() and imported(project, revised, replace=True).written == []
    results = pileline.solve(project)
    pd.testing.assert_frame_equal(results.pile_forces, line(1.5).solve().pile_forces)
    assert "layers.csv" in set(results.problems.query("code == 'unread_table'").file)
    outcome.written[0].unlink()
    assert table(project, "layers", "bottom_depth_m")[2:] == [(3,), (90,)]


def test_soil_values_of_the_earlier_layers_are_not_dropped_in_silence(tmp_path):
    project = Project().add("ZK1").write(tmp_path / "p")
    outcome = imported(project, written(tmp_path / "log.csv", AS_IT_IS.replace(",5,", ",6,")), replace=True)
    assert ["soil values of their own" in warning.en for warning in outcome.warnings] == [True]


def test_revised_reactions_keep_their_kind_and_leave_other_bridges_and_cases_alone(tmp_path):
    project = Project()
    for bridge in "AB":
        cases = [{"case_id": case, "v_kn": 1, "combination": "主力", "height_m": 9} for case in ("DL", "own")]
        project.add("P9", bridge=bridge, loads=[case | {"bridge": bridge} for case in cases])
    folder = project.write(tmp_path / "p")
    before = snapshot(folder)
    files = written(tmp_path / "r.csv", REACTIONS), written(tmp_path / "n.csv", NODES)
    outcome = imported(folder, *files, bridge="B", replace=True)
    assert table(folder, "loads", "bridge", "case_id", "v_kn", "combination", "height_m") == [
        ("A", "DL", 1, "主力", 9),
        ("A", "own", 1, "主力", 9),
        ("B", "own", 1, "主力", 9),
        ("B", "DL", 5000, "主力", None),
    ]
    assert ["P9/own" in warning.en for warning in outcome.warnings] == [True] and "B P9" in outcome.notes[0].en
    assert before.items() <= snapshot(folder).items()
