"""The tables of the Excel export that engineers file."""

import math
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from projects import LOADS, Project, query

import pileline
from pileline.reports.exports.export import export_run

pytestmark = pytest.mark.slow

OPTIONS = {"pier_id": None, "bridge": None, "spacing": 1.0, "run": None, "language": None}
SOIL = {"unit_weight_kn_m3": 19, "cohesion_kpa": 20, "skin_friction_kpa": 60, "bearing_kpa": 300, "k1": 1, "k2": 3}
BARS = {"material": "C35", "bar_count": 20, "bar_diameter_mm": 22, "bar_grade": "HRB400", "bar_inset_mm": 80}


def exported(warehouse, folder, **options):
    return openpyxl.load_workbook(export_run(warehouse, "xlsx", folder, **OPTIONS | options)[0])


def rows(sheet):
    """By header, down to the notes."""
    headers, *body = sheet[sheet.auto_filter.ref]
    return [{h.value.replace("\n", ""): cell.value for h, cell in zip(headers, row, strict=True)} for row in body]


def notes(sheet):
    return " ".join(str(row[0]) for row in sheet.values)


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    """Two bridges, entered against their chainage: an overloaded pier, one without soil values and a rejected one."""
    project = Project()
    project["pile_types"][0] |= BARS
    project.extend("pile_sections", {"pile_type": "bored", "above_tip_m": 10, "diameter_m": 1.0})
    light = [{"v_kn": 6000, "m_long_knm": 4000}, {"v_kn": 8000}, {"v_kn": 7000}]
    for name, bridge, chainage, options in [
        ("10", "乙桥", "DK2+100", {"loads": [{"v_kn": 60000}]}),
        ("9", "乙桥", "DK2+050", {}),
        ("=1", "甲桥", "DK1+900", {"layers": [{}], "piles": [{"pile_type": "steel", "length_m": 20}]}),
        ("broken", "甲桥", "DK1+800", {"loads": []}),
    ]:
        loads = [load | {"combination": "main"} for load in options.pop("loads", light)]
        project.add(name, **{"layers": [SOIL], "loads": loads} | options, bridge=bridge, chainage=chainage)
    folder = tmp_path_factory.mktemp("filed")
    warehouse = pileline.run(project.frames(), folder / "w", direct=True, code="railway", project_name="某线").warehouse
    return warehouse, exported(warehouse, folder)


def test_the_summary_lists_every_pier_by_chainage_with_its_checks(line):
    warehouse, book = line
    summary = rows(book["桩基检算汇总表"])
    assert [(row["墩号"], row["结论"]) for row in summary] == [
        ("broken", "未计算"),
        ("=1", "检算不全"),
        ("9", "检算不全"),
        ("10", "不满足"),
    ]
    ((ratio,),) = query(
        warehouse,
        "select ratio from checks where method = 'two_way' and pier_id = '10' and item = 'axial' and ratio > 0",
    )
    overloaded = summary[3]
    assert overloaded["最大轴力(kN)"] == pytest.approx(15000) and overloaded["单桩轴向承载力"] == pytest.approx(ratio)
    assert overloaded["单桩检算轴力(kN)"] / overloaded["容许承载力(kN)"] == pytest.approx(ratio) and ratio > 1
    assert summary[1]["单桩轴向承载力"] == "未检算" and "极限摩阻力" in summary[1]["备注"]
    assert "满足 0 个，不满足 1 个，检算不全 2 个，未计算 1 个" in notes(book["桩基检算汇总表"])


def test_forces_per_pile_are_those_of_the_governing_cases(line):
    forces = [row for row in rows(line[1]["单桩内力表"]) if row["墩号"] == "9"]
    by_case = {case: [row["桩顶轴力(kN)"] for row in forces if row["工况"] == case] for case in "123"}
    assert [sum(by_case[case]) for case in "12"] == pytest.approx([6000, 8000]) and by_case["3"] == []
    (least,) = [row for row in forces if "最小轴力" in (row["控制项目"] or "")]
    assert least["桩顶轴力(kN)"] == pytest.approx(min(by_case["1"])) and least["x(m)"] < 0


def test_quantities_add_up_by_hand(line):
    quantities = {(row["桥名"], row["桩型"]): row for row in rows(line[1]["桩基工程数量表"])}
    assert list(quantities) == [
        ("甲桥", "steel"),
        ("甲桥", "合计"),
        ("乙桥", "bored"),
        ("乙桥", "合计"),
        (None, "全线总计"),
    ]
    whole = quantities[None, "全线总计"]
    assert (whole["墩台数"], whole["桩数"], whole["总桩长(m)"]) == (3, 9, 8 * 30 + 20)
    assert whole["混凝土(m³)"] == pytest.approx(8 * math.pi / 4 * (20 * 1.2**2 + 10 * 1.0**2))
    assert whole["钢管(t)"] == pytest.approx(20 * math.pi / 4 * (1 - 0.96**2) * 7.85)
    # A bar of 22 mm weighs 2.98 kg a metre.
    assert whole["主筋（通长）(t)"] == pytest.approx(8 * 30 * 20 * 2.98e-3, rel=2e-3)
    assert "1 个墩台因输入有误" in notes(line[1]["桩基工程数量表"])


def assert_fit_to_file(book, own_words):
    for sheet in book.worksheets[:-5]:
        assert (sheet.page_setup.paperSize, sheet.print_title_rows) == (
            9,
            "$1:$3",
        ) and sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet["A1"].value.endswith(sheet.title) and "复核" in sheet.cell(sheet.max_row, 1).value
        cells = [cell for row in sheet.rows for cell in row]
        assert not [cell for cell in cells if cell.data_type in "bf"]
        words = {
            word
            for cell in cells
            for word in re.findall(r"[a-z][a-z_0-9]{2,}", str(cell.value or ""))
            if cell.data_type == "s"
        }
        assert words <= {"ileline", *own_words}, sheet.title


def test_filed_tables_are_chinese_and_ready_to_print(line):
    book = line[1]
    assert book.sheetnames[:-5] == [
        "桩基检算汇总表",
        "桩表",
        "桩基工程数量表",
        "钻孔数量表",
        "桩身配筋表",
        "桩基检算明细表",
        "单桩内力表",
    ]
    assert book.active["A1"].value == "某线  桩基检算汇总表"
    assert_fit_to_file(book, {"broken", "steel", "bored"})


def test_one_bridge_in_english(line, tmp_path):
    book = exported(line[0], tmp_path, bridge="乙桥", language="en")
    assert [row["Pier"] for row in rows(book["summary of checks"])] == ["9", "10"]
    assert [row["Pile type"] for row in rows(book["quantities"])] == ["bored", "Total"]


def test_a_run_of_format_1_exports(tmp_path):
    zipfile.ZipFile(Path(__file__).parents[1] / "formats" / "1.zip").extractall(tmp_path / "w")
    book = exported(tmp_path / "w", tmp_path)
    assert [row["结论"] for row in rows(book["桩基检算汇总表"])] == ["未检算"]
    assert rows(book["桩基工程数量表"])[-1]["混凝土(m³)"] == pytest.approx(5 * 32 * math.pi / 4)


def test_nonlinear_results_are_filed(tmp_path):
    sand = {"py_curve": "api_sand", "py_modulus_kn_m3": 2e4, "effective_weight_kn_m3": 9, "phi_deg": 33}
    project = Project().add("1", layers=[sand], loads=[{"v_kn": 9000, "h_long_kn": 2500}], nonlinear=True)
    project.add("2", layers=[sand], loads=[dict.fromkeys(LOADS, 0) | {"h_long_kn": 1.5e6}], nonlinear=True)
    warehouse = pileline.run(project.frames(), tmp_path / "w", direct=True).warehouse
    book = exported(warehouse, tmp_path)
    compared = rows(book["非线性计算对比表"])
    ((move_m,),) = query(warehouse, "select long_m from nonlinear_movement")
    assert [row["非线性p-y法"] for row in compared if row["单位"] == "mm"] == [pytest.approx(1000 * move_m)]
    assert (compared[-1]["墩号"], compared[-1]["结论"]) == ("2", "有工况无平衡解")
    assert sum(row["桩顶轴力(kN)"] for row in rows(book["非线性单桩内力表"])) == pytest.approx(9000)
    assert_fit_to_file(book, {"bored"})
