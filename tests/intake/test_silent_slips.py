"""Slips that would change the loads while every cell that is read looks sound."""

import re

import pytest
from openpyxl.comments import Comment
from sheets import BRIDGE, CASES, CLEAN, HEAD, bridge, read

from pileline.warehouse.intake.reading.names import Names
from pileline.warehouse.schema.inputs import INPUTS

BARE = [header.partition("(")[0] for header in HEAD]


def offered(outcome):
    return re.search(r'ignore = \[.*?"\]', outcome.message("second_table"))[0]


@pytest.mark.parametrize("header", ["M2", "弯矩M3", "Ft", "Hz 组合", "H横(地震工况)"])
def test_a_load_under_a_symbol_that_looks_like_a_unit_or_a_label_is_refused(tmp_path, header):
    assert read(tmp_path, bridge(荷载=[[*HEAD[:-1], header], *CASES]), "csv").codes == [("error", "unread_load")]


def test_loads_without_a_unit_beside_one_in_tonnes_are_refused_until_they_are_mapped(tmp_path):
    rows = [[*BARE[:2], "竖向力(t)", *BARE[3:]], *([*row[:2], row[2] / 9.80665, *row[3:]] for row in CASES)]
    refused = read(tmp_path, bridge(荷载=rows), "csv")
    assert refused.codes == [("error", "unit")]
    lines = [re.search(r'"[^"]+" = "[^"]+"', problem.message)[0] for problem in refused.problems]
    settled = read(tmp_path, bridge(荷载=rows), "csv", toml="\n".join(["[columns.loads]", *lines]))
    assert (settled.values, settled.codes) == (CLEAN, [])


@pytest.mark.parametrize("title", ["荷载表（×10³ kN）", "Loads in thousands of kN", "荷载 (10^2 kN)"])
def test_a_multiple_of_a_unit_in_a_title_is_refused(tmp_path, title):
    assert read(tmp_path, bridge(荷载=[[title], BARE, *CASES]), "csv").codes == [("error", "unit")]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("说明", [["荷载单位：t"]]),
        ("Notes", [["All loads are in tonnes."]]),
        ("地震", [["墩号", "工况", "P1", "Hx"], ["1#", "E2", 20000, 900]]),
        ("Sheet2", [["2#", "地震", 20000, 900, 9000, 0, 0]]),
    ],
)
def test_another_sheet_that_bears_on_the_loads_stops_the_run_until_it_is_ignored(tmp_path, name, rows):
    sheets = bridge(**{"荷载": [BARE, *CASES], name: rows})
    refused = read(tmp_path, sheets)
    assert refused.codes == [("error", "second_table")]
    settled = read(tmp_path, sheets, toml=offered(refused))
    assert (settled.values, settled.codes) == (CLEAN, [])


@pytest.mark.parametrize(
    ("head", "note"), [(HEAD, "单位：t"), (BARE, "钢筋重量单位为t"), (BARE, "荷载单位：kN"), (BARE, "架桥机 2×100t")]
)
def test_other_notes_stop_nothing(tmp_path, head, note):
    outcome = read(tmp_path, bridge(荷载=[head, *CASES], 说明=[[note]]))
    assert (outcome.values, outcome.codes) == (CLEAN, [])


def test_a_title_may_give_the_unit_of_m_by_its_symbol(tmp_path):
    head, *layers = BRIDGE["地层"]
    rows = [["地层（m：MN/m⁴）"], [*head[:4], "比例系数", head[5]], *([*r[:4], r[4] / 1000, r[5]] for r in layers)]
    assert read(tmp_path, bridge(地层=rows), "csv").values == CLEAN


def test_a_log_may_be_headed_from_and_to():
    found = [Names(INPUTS["layers"]).recognise(text).column.name for text in ("From (m)", "To (m)", "自(m)", "至(m)")]
    assert found == ["top_depth_m", "bottom_depth_m"] * 2


def commented(cell, text, sheet="荷载"):
    def edit(book):
        book[sheet][cell].comment = Comment(text, "")

    return edit


@pytest.mark.parametrize(
    ("head", "cell", "text"),
    [(BARE, "C1", "单位：t"), (BARE, "E3", "复核:\nt·m"), (BARE, "D1", "tf"), (HEAD, "C1", "本列单位为吨")],
)
def test_another_unit_in_a_comment_is_refused_until_the_column_is_mapped(tmp_path, head, cell, text):
    sheets, edit = bridge(荷载=[head, *CASES]), commented(cell, text)
    (problem,) = read(tmp_path, sheets, edit=edit).problems
    assert (problem.severity, problem.code, problem.row) == ("error", "unit", int(cell[1]))
    assert problem.header == head["ABCDE".index(cell[0])]
    line = re.search(r'"[^"]+" = "[^"]+"', problem.message)[0]
    assert read(tmp_path, sheets, edit=edit, toml=f"[columns.loads]\n{line}").values == CLEAN


@pytest.mark.parametrize(
    ("cell", "text"), [("C1", "单位：kN"), ("C2", "含架桥机 900 t"), ("B2", "单位：t"), ("C3", "T 梁")]
)
def test_a_comment_that_denies_no_unit_stops_nothing(tmp_path, cell, text):
    outcome = read(tmp_path, bridge(荷载=[BARE, *CASES]), edit=commented(cell, text))
    assert (outcome.values, outcome.codes) == (CLEAN, [])


@pytest.mark.parametrize("labels", [[], ["制动"]])
def test_a_second_sheet_with_a_row_for_each_force_is_warned_of(tmp_path, labels):
    rows = [[*labels, *row] for row in zip(HEAD, *CASES, strict=True)]
    outcome = read(tmp_path, bridge(Sheet2=rows))
    assert (outcome.values, outcome.codes) == (CLEAN, [("warning", "unread_table")])


def test_a_list_of_other_figures_may_name_some_loads(tmp_path):
    rows = [[name, 1.5] for name in ("跨度", "墩高", "混凝土方量", "竖向力", "纵向弯矩")]
    assert read(tmp_path, bridge(Sheet2=rows)).codes == []
