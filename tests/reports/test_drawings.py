"""The schedule of piles, the quantities and the long section, against values worked out by hand."""

import math
import zipfile
from pathlib import Path

import ezdxf
import openpyxl
import pandas as pd
import pytest
from checked_projects import ROCK, Checked, varied_line
from drawn_line import ODD_BRIDGE, ODD_PIER, drawn_line
from projects import Project, cli, one, query

import pileline
from pileline.reports.drawings.long_section import long_sections
from pileline.reports.exports.export import export_run
from pileline.warehouse.engine import memory_database
from pileline.warehouse.errors import UsageError
from pileline.warehouse.store.runs import Warehouse

pytestmark = pytest.mark.slow

OPTIONS = {"pier_id": None, "bridge": None, "spacing": 1.0, "run": None, "language": None}
DOWN = 1 / math.hypot(1, math.tan(math.radians(10)), math.tan(math.radians(5)))


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drawn") / "w"
    return pileline.run(drawn_line().frames(), folder, direct=True, code="railway", project_name="某线").warehouse


@pytest.fixture(scope="module")
def sheets(warehouse):
    """Each filed table's rows, by header."""
    book = openpyxl.load_workbook(export_run(warehouse, "xlsx", warehouse.parent, **OPTIONS)[0])
    assert book.active.title == book.sheetnames[0] == "桩基检算汇总表"
    assert [book[name].print_area.endswith("$26") for name in ("闭合校核", "问题")] == [True, False]
    cells = {sheet.title: [[cell.value for cell in row] for row in sheet[sheet.auto_filter.ref]] for sheet in book}
    return {
        name: pd.DataFrame(body, columns=[h.replace("\n", "") for h in top]) for name, (top, *body) in cells.items()
    }


def audited(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def outlines(document, layer):
    return [list(line.vertices()) for line in document.query(f"LWPOLYLINE[layer=='{layer}']")]


def texts(document, layer):
    return [text.dxf.text for text in document.query(f"TEXT[layer=='{layer}']")]


def test_the_schedule_by_hand(warehouse):
    columns = "head_elev_m, tip_elev_m, length_m, bearing_stratum, socket_m, bar_count"
    found = query(warehouse, f"select pier_id, {columns} from pile_schedule where pile_id = '1' and bridge = '甲桥'")
    assert found == [
        ("埋", -3, -33, 30, "中砂", 0, 30),
        ("斜", 4, pytest.approx(4 - 30 * DOWN), 30, "中砂", 0, 24),
        ("岩", -1, -14, 13, "白云岩", pytest.approx(14 - 9.4), 24),
        ("排架", -1, -31, 30, "中砂", 0, 24),
        ("打入", 0, -30, 30, "中砂", 0, 24),
    ]


def test_drilling_by_hand(warehouse):
    found = query(warehouse, "select pier_id, diameter_m, stratum, length_m from pile_drilling where bridge = '甲桥'")
    assert {row[:3]: row[3] for row in found} == pytest.approx(
        {("埋", 1.2, "黏土"): 4 * 3, ("埋", 1.2, "中砂"): 4 * 27, ("排架", 1.2, "黏土"): 10, ("排架", 1.2, "中砂"): 50}
        | {("斜", 1.2, "黏土"): 2 * 6 / DOWN, ("斜", 1.2, "中砂"): 2 * (30 - 10 / DOWN)}
        | {("岩", 1.2, "黏土"): 10, ("岩", 1.2, "灰岩"): 4, ("岩", 1, "灰岩"): 2 * 2.6}
        | {("岩", 1, "溶洞"): 0.8, ("岩", 1, "白云岩"): 3 + 4}
    )


@pytest.mark.parametrize("code", ["railway", "highway"])
def test_they_agree_with_what_the_solver_and_the_checks_took(code):
    line = varied_line(code, piers=12, cases=1)
    found = line.solve()
    schedule, holes = found["pile_schedule"], found["pile_drilling"].groupby("pier_id").length_m.sum()
    drilled = {"bored_friction", "socketed"} | ({"end_bearing"} if code == "highway" else set())
    piers = [row["pile_type"] for row in line["pile_types"] if row["bearing"] in drilled]
    embedded = found["pile_stiffness"].groupby("pier_id").embedded_length_m.sum()
    assert dict(holes) == pytest.approx(dict(embedded[piers]))
    sockets = found.checks.query("item == 'socket'").merge(schedule, on=["pier_id", "pile_id"])
    assert len(sockets) and list(sockets.socket_m) == pytest.approx(list(sockets.allowed))
    needed = found["reinforcement"].set_index("pier_id").bar_length_m
    assert dict(schedule.groupby("pier_id").bar_length_m.max()) == pytest.approx(dict(needed))


def test_tips_on_a_boundary_and_a_piles_own_ground_without_a_code():
    layers = [{"bottom_elev_m": -30, "name": "土"}, {"bottom_elev_m": -60, "name": "岩"} | ROCK]
    line = Checked("railway").add("on", [{}], layers).add("low", [{"ground_elev_m": -4}], layers)
    line.add("in", [{}], layers, section={"bearing": "socketed"}, cap_bottom_elev_m=-31, ground_elev_m=0)
    line["layers"][-1]["bottom_elev_m"] = -90
    line.add("standing", [{}], layers, section={"bearing": "socketed"}, scour_elev_m=-30)
    results = pileline.solve(line.frames())
    schedule = results.pile_schedule
    assert list(zip(schedule.bearing_stratum, schedule.socket_m, strict=True)) == [
        ("土", 0),
        ("土", 0),
        ("岩", 30),
        ("岩", 0),
    ]
    assert list(schedule.bar_length_m) == [30] * 4
    assert dict(results.pile_drilling.set_index("pier_id").length_m) == {"on": 30, "low": 26, "in": 30}


def test_a_table_of_piles_with_its_own_levels_is_still_input(tmp_path):
    Project().add("A", [{"head_elev_m": 0, "tip_elev_m": -30}]).write(tmp_path)
    assert len(pileline.solve(tmp_path).pile_schedule) == 1


def test_the_filed_schedule_joins_like_piles(sheets):
    schedule = sheets["桩表"].query("桥名 == '甲桥'")
    assert list(zip(schedule.墩号, schedule.桩数, strict=True)) == [
        ("岩", 1),
        ("岩", 1),
        ("埋", 4),
        ("斜", 2),
        ("排架", 2),
        ("打入", 4),
    ]
    second = one(schedule, 桩号="2")
    assert list(second[["桩径(m)", "桩底标高(m)", "持力层"]]) == ["1.2 (7 m)\n1.0 (7 m)", -15, "白云岩"]
    assert one(schedule, 墩号="埋").主筋 == "30Φ22 HRB400"


def test_quantities_by_hand(sheets):
    assert one(sheets["承台数量表"], 承台编号="K")["混凝土(m³)"] == 2 * 8 * 12 * 2.5
    whole = one(sheets["钻孔数量表"], 地层="全线总计")
    assert whole["钻孔长度(m)"] == pytest.approx(120 + 2 * (30 - 4 / DOWN) + 27 + 60 + 240)
    assert whole["其中岩层(m)"] == pytest.approx(27 - 10 - 0.8)
    # Five hoops a metre, at 0.617 kg a metre. Their centre line lies 80 - 11 - 5 mm inside the face.
    stepped, column, buried = (one(sheets["桩基工程数量表"], 桩型=name) for name in ("岩", "柱", "埋"))
    per_metre = 5 * math.pi * 0.617e-3
    assert stepped["箍筋（通长）(t)"] == pytest.approx(per_metre * (14 * 1.072 + 13 * 0.872), rel=2e-3)
    assert column["箍筋（通长）(t)"] == pytest.approx(per_metre * 16 * 0.872, rel=2e-3)
    stopped = buried["主筋（按所需长度）(t)"] / buried["主筋（通长）(t)"]
    assert stopped < 0.5 and buried["箍筋（按所需长度）(t)"] == pytest.approx(stopped * buried["箍筋（通长）(t)"])


def test_the_drawing_has_true_chainages_and_levels(warehouse, tmp_path):
    assert cli("export", warehouse, "--format", "dxf", "--output", tmp_path / "图").returncode == 0
    assert len(list(tmp_path.rglob("*.dxf"))) == len(list((tmp_path / "图").iterdir())) == 2
    drawing = audited(tmp_path / "图" / "section-甲桥.dxf")
    assert [(1028, -3), (1036, -3), (1036, -0.5), (1028, -0.5)] in outlines(drawing, "承台")
    assert outlines(drawing, "墩柱") == [[(1095.5, 7), (1096.5, 7), (1096.5, -1), (1095.5, -1)]]
    piles = outlines(drawing, "桩")
    assert len(piles) == 4 + 2 + 2 + 1 + 2 and [(1001.3, -8), (1002.3, -8), (1002.3, -15), (1001.3, -15)] in piles
    toe = (1066.6 + 30 * DOWN * math.tan(math.radians(10)), 4 - 30 * DOWN)
    assert min(math.dist(toe, corner) for pile in piles for corner in pile) < 0.002
    assert {"溶洞 -9.40", "白云岩 -20.00", "中砂"} <= set(texts(drawing, "地层")) and len(drawing.query("HATCH")) == 3
    assert {"DK1+064", "-15.000 ~ -14.000", "2×1.2", "白云岩"} <= set(texts(drawing, "表格"))
    notes = " ".join(texts(drawing, "图名及附注"))
    assert "某线 甲桥" in notes and "竖向 1:500" in notes and "未绘出的墩台：有误" in notes
    assert {drawing.styles.get(text.dxf.style).dxf.font for text in drawing.query("TEXT")} == {"simfang.ttf"}


def test_piers_without_a_chainage_are_spaced_evenly_and_names_stay_text(warehouse, tmp_path):
    (path,) = export_run(warehouse, "dxf", tmp_path / "b.dxf", **OPTIONS | {"bridge": ODD_BRIDGE, "language": "en"})
    drawing = audited(path)
    notes = texts(drawing, "NOTES")
    assert "spaced evenly" in " ".join(notes) and ODD_PIER not in notes and "%%%%%%d^ J\\U+005CU+0041</script>" in notes
    assert texts(drawing, "CHECKS")[1] == "fail"
    with pytest.raises(UsageError, match="2 bridges"):
        export_run(warehouse, "dxf", tmp_path / "all.dxf", **OPTIONS)


def test_a_long_line_is_described_a_few_bridges_at_a_time(warehouse, monkeypatch):
    run = Warehouse.open(warehouse).run()
    at_once = list(long_sections(memory_database(), run))
    monkeypatch.setattr("pileline.reports.drawings.long_section.PIERS_AT_A_TIME", 2)
    assert len(at_once) == 2 and list(long_sections(memory_database(), run)) == at_once


@pytest.mark.parametrize("version", [1, 2])
def test_older_warehouses_are_drawn(tmp_path, version):
    zipfile.ZipFile(Path(__file__).parents[1] / "formats" / f"{version}.zip").extractall(tmp_path / "w")
    (path,) = export_run(tmp_path / "w", "dxf", tmp_path, **OPTIONS)
    lowest = "select min(cap_bottom_elev_m - length_m) from piles join piers using (bridge, pier_id)"
    drawn = min(level for pile in outlines(audited(path), "桩") for _, level in pile)
    assert [(pytest.approx(drawn),)] == query(tmp_path / "w", lowest)
    assert "桩表" in openpyxl.load_workbook(export_run(tmp_path / "w", "xlsx", tmp_path, **OPTIONS)[0])
