"""Importing into a project that is there already."""

import shutil
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from foreign_files import DAT, LIZHENG, NODES, REACTIONS, imported, snapshot, table, written
from projects import LOADS, Project, cli

import pileline
from pileline.generated.template import write_template


@pytest.fixture
def foreign(tmp_path):
    files = {"P9.dat": DAT, "holes.txt": LIZHENG, "reactions.csv": REACTIONS, "nodes.csv": NODES}
    for name, text in files.items():
        written(tmp_path / "foreign" / name, text)
    return tmp_path / "foreign"


@pytest.mark.slow
def test_the_piers_that_are_there_keep_their_results(tmp_path, foreign):
    project = tmp_path / "p"
    write_template(project, "xlsx", "zh")
    before, settings = pileline.solve(project, code="none"), (project / "pileline.toml").read_bytes()
    outcome = imported(project, foreign)
    assert any("--set conventions=bcad" in warning.en for warning in outcome.warnings)
    assert (project / "pileline.toml").read_bytes() == settings
    after = pileline.solve(project, code="none").pile_forces
    pd.testing.assert_frame_equal(after.query("pier_id != 'P9'").reset_index(drop=True), before.pile_forces)
    assert set(after.query("pier_id == 'P9'").case_id) == {"1", "DL"}
    files = snapshot(project)
    assert imported(project, foreign).added == {} and snapshot(project) == files


def test_conventions_are_set_while_no_pier_can_change(tmp_path, foreign):
    imported(tmp_path / "p", foreign / "holes.txt")
    with (tmp_path / "p" / "pileline.toml").open("a", encoding="utf-8") as file:
        file.write("# mine\n")
    imported(tmp_path / "p", foreign / "P9.dat")
    settings = (tmp_path / "p" / "pileline.toml").read_text(encoding="utf-8")
    assert '\nconventions = "bcad"' in settings and settings.endswith("# mine\n")
    assert [problem for problem in pileline.check(tmp_path / "p") if problem.pier_id] == []


def users_workbook(path):
    """Loads in MN with a formula, a total and a note under them, a chart, and a sheet of the user's own."""
    with xlsxwriter.Workbook(path) as book:
        red = book.add_format({"font_color": "red", "num_format": "0.000"})
        for name, frame in Project().add("1").frames().items():
            if name != "loads":
                sheet = book.add_worksheet(name)
                for number, row in enumerate([frame.columns, *frame.astype(object).fillna("").to_numpy().tolist()]):
                    sheet.write_row(number, 0, row)
        loads, own = book.add_worksheet("荷载"), book.add_worksheet("我的 计算")
        loads.write_row(0, 0, ["墩号", "工况", "竖向力(MN)"])
        loads.write_row(1, 0, ["1", "a"])
        loads.write_formula(1, 2, "='我的 计算'!A3*2", red, 9)
        loads.write(2, 0, "合计")
        loads.write_formula(2, 2, "=SUM(C2:C2)", None, 9)
        loads.merge_range("A4:C4", "注：单位见表头", red)
        own.write("A3", 4.5)
        own.write_formula("B3", '=荷载!$C$3+A3&"C3"', None, "13.5C3")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=荷载!$C$2:$C$3"})
        own.insert_chart("D2", chart)
        book.define_name("total", "=荷载!$C$3")
    return path


@pytest.mark.parametrize("named_by", ["mine.xlsx", ""])
def test_a_workbook_with_formulas_is_not_written(tmp_path, foreign, named_by):
    (tmp_path / "p").mkdir()
    path = users_workbook(tmp_path / "p" / "mine.xlsx")
    before = path.read_bytes()
    outcome = imported(tmp_path / "p" / named_by, foreign)
    assert path.read_bytes() == before and [file.name for file in outcome.written] == ["mine.导入-001.xlsx"]
    for project in (path, path.parent):
        assert table(project, "loads", "pier_id", "case_id", *LOADS[:2]) == [
            ("1", "a", 9000, 0),
            ("P9", "DL", 5000, 10),
            ("P9", "1", 9000, 400),
        ]
        assert imported(project, foreign).written == []


def plain_workbook(path, change=None):
    frames = Project().add("1").frames()
    sheets = {
        name: [list(frame.columns), *frame.astype(object).fillna("").to_numpy().tolist()]
        for name, frame in frames.items()
    }
    book = openpyxl.load_workbook(written(path, sheets))
    book["loads"]["B2"].number_format = "0.000"
    if change:
        change(book, book["loads"])
    book.save(path)
    return path


def test_a_plain_sheet_gets_the_rows_in_its_own_formats_and_nothing_else_changes(tmp_path, foreign):
    path = plain_workbook(tmp_path / "p" / "mine.xlsx")
    before, old = zipfile.ZipFile(shutil.copy(path, tmp_path)), list(openpyxl.load_workbook(path)["loads"].values)
    assert imported(path, foreign / "reactions.csv", foreign / "nodes.csv").written == [path]
    after, sheet = zipfile.ZipFile(path), openpyxl.load_workbook(path)["loads"]
    assert sum(before.read(name) != after.read(name) for name in before.namelist()) == 1
    assert list(sheet.values)[:2] == old and sheet["B3"].number_format == "0.000"
    assert table(path, "loads", "pier_id", *LOADS)[1] == ("P9", 5000, 10, 40, -20, 30, -5)


def chart_of(book, sheet):
    chart = openpyxl.chart.BarChart()
    chart.add_data(openpyxl.chart.Reference(sheet, min_col=2, min_row=1, max_row=9))
    book.create_sheet("图").add_chart(chart)


NOT_PLAIN = {
    "a formula elsewhere": lambda book, _: book.create_sheet("地层（详勘）汇总").append(
        ['=SUM(INDIRECT("loads!B:B"))']
    ),
    "a chart": chart_of,
    "an Excel table": lambda _, sheet: sheet.add_table(openpyxl.worksheet.table.Table(displayName="t", ref="A1:H2")),
    "a note below": lambda _, sheet: sheet.cell(6, 1, "注：单位见表头"),
    "a merge below": lambda _, sheet: sheet.merge_cells("A3:C3"),
    "a lacking column": lambda _, sheet: sheet.delete_cols(7),
    "protection": lambda _, sheet: sheet.protection.enable(),
    "a row struck out": lambda _, sheet: setattr(sheet["B2"], "font", openpyxl.styles.Font(strike=True)),
}


@pytest.mark.parametrize("feature", NOT_PLAIN)
def test_any_other_sheet_is_left_as_it_is(tmp_path, foreign, feature):
    path = plain_workbook(tmp_path / "p" / "mine.xlsx", NOT_PLAIN[feature])
    before = path.read_bytes()
    imported(path, foreign / "reactions.csv", foreign / "nodes.csv")
    assert path.read_bytes() == before
    assert table(path, "loads", "pier_id", *LOADS)[1] == ("P9", 5000, 10, 40, -20, 30, -5)


def test_the_users_mappings_do_not_turn_the_signs_of_an_imports_own_workbook(tmp_path, foreign):
    project = Project().add("1").write(tmp_path / "p")
    written(project / "loads.csv", "墩号,工况,竖向力,纵向弯矩\n1,a,900,5\n")
    written(project / "pileline.toml", '[columns.loads]\n"纵向弯矩" = "-m_long_knm"\n')
    imported(project, foreign / "reactions.csv", foreign / "nodes.csv")
    # The second import adds to the first one's workbook.
    later = written(tmp_path / "later.csv", REACTIONS.replace("DL", "LL"))
    assert [path.name for path in imported(project, later, foreign / "nodes.csv").written] == ["pileline.导入-001.xlsx"]
    assert table(project, "loads", "case_id", "m_long_knm") == [("a", -5), ("DL", 40), ("LL", 40)]


def test_an_import_stays_with_its_own_workbook(tmp_path, foreign):
    path = plain_workbook(tmp_path / "p" / "a.xlsx", NOT_PLAIN["protection"])
    imported(path, foreign / "reactions.csv", written(tmp_path / "n.csv", NODES.replace("P9", "1")))
    copy = shutil.copy(path, path.with_name("b.xlsx"))
    assert table(copy, "loads", "case_id") == [("1",)]
    assert [problem.file for problem in pileline.check(copy) if problem.code == "unread_table"] == [
        "a.imported-001.xlsx"
    ]
    written(path.with_name("pileline.toml"), 'ignore = ["a.xlsx"]')
    assert table(path.parent, "loads", "case_id") == [("1",)]
    path.unlink()  # as if it had been renamed
    assert table(copy, "loads", "case_id") == [("1",), ("DL",)]


def test_a_damaged_import_stops_the_run(tmp_path):
    project = Project().add("1").write(tmp_path / "p")
    written(project / "pileline.导入-001.xlsx", "half")
    with pytest.raises(pileline.InputError, match="导入-001"):
        table(project, "loads")


def test_the_next_command_can_be_pasted(tmp_path, foreign):
    done = cli("import", foreign / "holes.txt", "--output", "线路 A", cwd=tmp_path)
    assert done.stdout.rstrip().endswith('pileline check "线路 A"')


def test_a_plain_csv_file_keeps_its_bytes_code_page_marks_and_mapped_signs(tmp_path, foreign):
    project = Project().add("1").write(tmp_path / "p")
    loads = '荷载表\r\n墩号;工况;竖向力;My;备注\r\n1;恒载;9000,5;12,5;"a;b"\r\n1;活载;100;0;\r\n'
    written(project / "loads.csv", loads, "gbk")
    written(project / "pileline.toml", '[columns.loads]\n"My" = "-m_long_knm"\n')
    reactions = REACTIONS.replace("-10,20,5000,30,-40,5", "0,0,5000.25,0,-40,0").replace("12,DL", "11,风")
    imported(project, written(foreign / "reactions.csv", reactions), foreign / "nodes.csv")
    assert (project / "loads.csv").read_bytes().decode("gbk") == loads + "P9;DL;5000,25;-40;\r\nP9;风;0;0;\r\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_rows_are_appended_in_the_files_encoding(tmp_path, foreign, encoding):
    project, loads = Project().add("1").write(tmp_path / "p"), f"pier_id,case_id,{','.join(LOADS)}\n1,a,1,0,0,0,0,0"
    written(project / "loads.csv", loads, encoding)
    imported(project, foreign / "reactions.csv", foreign / "nodes.csv")
    assert (project / "loads.csv").read_bytes() == f"{loads}\nP9,DL,5000,10,40,-20,30,-5\n".encode(encoding)


def test_ids_written_once_keep_their_meaning(tmp_path):
    project = Project().add("1").write(tmp_path / "p")
    written(project / "loads.csv", "pier_id,case_id,v_kn\n1,a,10\n,b,20\n")
    for number in range(2, 7):
        written(tmp_path / "dat" / f"{number}.dat", DAT)
    imported(project, tmp_path / "dat")
    assert table(project, "loads", "pier_id", "v_kn") == [("1", 10), ("1", 20), *((str(n), 9000) for n in range(2, 7))]


def test_the_users_values_win_and_new_ids_avoid_theirs(tmp_path, foreign):
    project = Project().add("1", borehole_id="P9").add("zk8")
    project["pile_types"][1]["pile_type"] = "d120"
    project.extend("strata", {"stratum": "1", "name": "淤泥", "m_kn_m4": 3000}).write(tmp_path / "p")
    outcome = imported(tmp_path / "p", foreign / "P9.dat", foreign / "holes.txt", written(tmp_path / "1.dat", DAT))
    warnings = " ".join(warning.en for warning in outcome.warnings)
    assert "piers 1 are in the project" in warnings and "strata of their own: 1 填土" in warnings
    assert table(tmp_path / "p", "strata", "stratum", "m_kn_m4")[0] == ("1", 3000)
    assert table(tmp_path / "p", "piers", "pier_id", "borehole_id") == [("1", "P9"), ("zk8", "zk8"), ("P9", "P9_2")]
    assert table(tmp_path / "p", "piles", "pile_type")[-1] == ("D120_2",)
    assert ("ZK8",) not in table(tmp_path / "p", "layers", "borehole_id")


def test_a_second_bridge_may_not_make_old_rows_ambiguous(tmp_path):
    project = Project().add("1", bridge="A").write(tmp_path / "p")
    before = snapshot(project)
    with pytest.raises(pileline.InputError, match="without its bridge"):
        imported(project, written(tmp_path / "1.dat", DAT), bridge="B")
    assert snapshot(project) == before


def test_a_file_that_is_imported_is_never_written(tmp_path):
    rows = [["孔号", "孔口标高", "主层号", "亚层号", "层厚"], ["ZK1", 10, 3, 1, 5]]
    for name in ("line.xlsx", "地层.xlsx"):
        path = written(tmp_path / name[:2] / name, {"Sheet1": rows})
        before = snapshot(path.parent)
        with pytest.raises(pileline.UsageError, match=name):
            imported(path.parent, path)
        assert snapshot(path.parent) == before


def test_a_table_of_another_format_is_added_to_beside_it(tmp_path, foreign):
    project = Project().add("1").write(tmp_path / "p")
    pd.read_csv(project / "loads.csv").to_parquet(project / "loads.parquet")
    (project / "loads.csv").unlink()
    before = (project / "loads.parquet").read_bytes()
    imported(project, foreign / "P9.dat")
    assert (project / "loads.parquet").read_bytes() == before
    assert table(project, "loads", "pier_id", "v_kn") == [("1", 9000), ("P9", 9000)]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_names_stay_text(tmp_path, kind):
    for number, name in enumerate(["=1+1", "@a<b>&"]):
        imported(
            tmp_path / "p",
            written(tmp_path / "a.txt", LIZHENG.replace("ZK", name).replace(f"#{name}#", "#ZK#")),
            kind=kind,
        )
        assert table(tmp_path / "p", "boreholes", "borehole_id")[2 * number] == (f"{name}7",)
    if kind == "csv":
        assert "\n =1+17," in (tmp_path / "p" / "钻孔.csv").read_text(encoding="utf-8")
    else:
        book = openpyxl.load_workbook(tmp_path / "p" / "line.xlsx")
        assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
