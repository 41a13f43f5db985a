"""A cell of a workbook is what its user sees, in xlsx, xls and ods alike."""

import datetime
import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.comments import Comment
from openpyxl.styles import Font
from projects import missing, need
from sheets import BRIDGE, CASES, CLEAN, HEAD, Outcome, bridge, read, save, with_column, write_book

from pileline.warehouse.intake.reading.formats import xlsx_scan
from pileline.warehouse.intake.reading.formats.workbook import Workbook

pytestmark = pytest.mark.slow


def batters(value, code):
    def edit(book):
        for (cell,) in book["桩基布置"]["E2:E5"]:
            cell.value, cell.number_format = -value if cell.value.startswith("-") else value, code

    return edit


@pytest.mark.parametrize(
    ("value", "code"), [(0.125, "0.0%"), (0.125, "0%"), (0.125, "# ?/?"), (8, '"1:"0'), (12.5, '0.0"%"')]
)
def test_a_batter_is_read_as_it_is_shown(tmp_path, value, code):
    outcome = read(tmp_path, BRIDGE, edit=batters(value, code))
    assert (outcome.values, outcome.codes) == (CLEAN, [])


@pytest.mark.parametrize("typed", ["12.5%", "12.5 %", "1/8"])
def test_a_batter_typed_as_a_slope(tmp_path, typed):
    rows = [
        [cell.replace("1:8", typed) if isinstance(cell, str) else cell for cell in row] for row in BRIDGE["桩基布置"]
    ]
    assert read(tmp_path, bridge(桩基布置=rows), "csv").values == CLEAN


@pytest.mark.parametrize(
    ("value", "code", "finding"),
    [(0.125, "General", "unusual"), (68 / 1440, "h:mm", "not_a_number"), (46030, "m/d", "not_a_number")],
)
def test_a_batter_that_excel_has_changed(tmp_path, value, code, finding):
    assert finding in [problem.code for problem in read(tmp_path, BRIDGE, edit=batters(value, code)).problems]


@pytest.mark.parametrize(
    ("code", "v_kn"),
    [
        ('0" MN"', 9_100_000),
        ("#,##0.00_);[Red](#,##0.00)", 9100),
        ("0.00E+00", 9100),
        ("# ?/?", 9100),
        ("0%", None),
        ("0.0,", None),
    ],
)
def test_the_format_of_a_load(tmp_path, code, v_kn):
    outcome = read(tmp_path, BRIDGE, edit=lambda book: setattr(book["荷载"]["C2"], "number_format", code))
    assert outcome.values["loads"]["v_kn"][0] == v_kn and bool(outcome.problems) == (v_kn != 9100)


def by_script(path, write_moment):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in BRIDGE.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        for number, row in enumerate(CASES, 1):
            write_moment(sheet, number, row[4])


@pytest.mark.parametrize(
    "write",
    [
        lambda sheet, row, moment: sheet.write_formula(row, 4, f"={moment}"),
        lambda sheet, row, moment: sheet.write_formula(row, 4, f"={moment}", None, ""),
        lambda sheet, row, moment: row == 6 and sheet.write_array_formula("E2:E7", "{=D2:D7*10}"),
    ],
    ids=["zero", "nothing", "array"],
)
def test_formulas_that_a_script_wrote_are_not_zero(tmp_path, write):
    by_script(tmp_path / "line.xlsx", write)
    (tmp_path / "pileline.toml").write_text('input.blank_loads = "zero"')
    assert [p.row for p in Outcome(tmp_path).problems if "never calculated" in p.message] == [2, 3, 4, 5, 6, 7]


def test_formulas_with_their_results_are_read(tmp_path):
    by_script(
        tmp_path / "line.xlsx", lambda sheet, row, moment: sheet.write_formula(row, 4, "=1", None, moment * (row > 1))
    )
    outcome = Outcome(tmp_path)
    assert (outcome.values["loads"]["m_long_knm"][:2], outcome.codes) == ([0, 3300], [])


def test_an_uncalculated_formula_in_xls_is_no_blank(tmp_path):
    book = xlwt.Workbook()
    for name, rows in BRIDGE.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for index, cell in enumerate(row):
                sheet.write(number, index, xlwt.Formula("ATAN(1/8)") if cell == "1:8" else cell)
    book.save(tmp_path / "line.xls")
    assert [p.row for p in Outcome(tmp_path).problems if "never calculated" in p.message] == [4, 5]


@pytest.mark.parametrize("stored", [{}, {"valuetype": "float", "value": 0}])
def test_an_uncalculated_formula_in_ods(tmp_path, stored):
    need("odf")
    from odf import opendocument, table, text

    document = opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet := table.Table(name="荷载"))
    for row in BRIDGE["荷载"]:
        sheet.addElement(cells := table.TableRow())
        for value in row:
            cells.addElement(cell := table.TableCell(**({"formula": "of:=3300"} | stored if value == 3650.5 else {})))
            cell.addElement(text.P(text="" if value == 3650.5 else str(value)))
    document.save(save(tmp_path, bridge(荷载=None), "csv") / "荷载.ods")
    assert [(p.row, "never calculated" in p.message) for p in Outcome(tmp_path).problems] == [(6, True)]


def as_people_keep_it(book):
    loads = book["荷载"]
    batters(0.125, "0.0%")(book)
    book["桩基布置"]["E5"].number_format = "# ?/?"
    loads.insert_rows(1)
    for address, text in {"A1": "墩号", "D1": "纵向", "D2": "水平力", "E2": "弯矩"}.items():
        loads[address] = text
    for cells in ("A1:A2", "D1:E1", "A3:A5"):
        loads.merge_cells(cells)
    loads.row_dimensions[4].hidden = True
    loads.column_dimensions["G"].hidden = True
    loads["C7"].font = Font(strike=True)
    book["旧"].sheet_state = "hidden"
    for (cell,) in [*book["墩台"]["D2:D2"], *book["地层"]["A2:A3"]]:
        cell.value = datetime.date(2026, 1, 2)


def with_a_comment(book):
    book["荷载"]["D3"].comment = Comment("复核:\n单位：t", "")


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    """One workbook, and as LibreOffice saves it in each format once it has calculated its formulas."""
    folder = tmp_path_factory.mktemp("kept")
    write_book(folder / "plain.xlsx", bridge(旧=BRIDGE["荷载"]), as_people_keep_it)
    sheets = bridge(旧=BRIDGE["荷载"], 地层=with_column("地层", "岩石强度", [None, '=""', "=1/0", None]))
    sheets["荷载"] = [[*HEAD, "扭矩"], *([*row[:2], f"={row[2]}*1", *row[3:], "=1-1"] for row in CASES)]
    write_book(folder / "formulas.xlsx", sheets, as_people_keep_it)
    write_book(folder / "commented.xlsx", BRIDGE, with_a_comment)
    office = shutil.which("soffice") or missing("LibreOffice")
    for kind in ("xlsx", "xls", "ods"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", kind, "--outdir", "saved"]
        subprocess.run(
            [*command, "formulas.xlsx", "commented.xlsx"], cwd=folder, check=True, capture_output=True, timeout=300
        )
    return folder


@pytest.mark.parametrize("name", ["plain.xlsx", "saved/formulas.xlsx", "saved/formulas.xls", "saved/formulas.ods"])
def test_each_format_shows_the_same(kept, name):
    outcome = Outcome(kept / name)
    assert [outcome.values[table] for table in ("loads", "layouts")] == [CLEAN["loads"], CLEAN["layouts"]]
    assert outcome.values["piers"]["borehole_id"] == ["2026-01-02", "K2"]
    assert {(p.code, p.file.partition("[")[2], p.row) for p in outcome.problems} == {
        ("unread_table", "旧]", None),
        ("date_as_id", "墩台]", 2),
        ("date_as_id", "地层]", 2),
        ("hidden", "荷载]", 4),
        ("hidden", "荷载]", 2),
        ("struck_out", "荷载]", 7),
        *[("not_a_number", "地层]", 4)] * ("saved" in name),
    }


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_format_shows_its_comments(kept, kind):
    (problem,) = Outcome(kept / f"saved/commented.{kind}").problems
    assert (problem.code, problem.row, problem.field) == ("unit", 3, "h_long_kn")


def test_formats_without_values_far_from_the_table(tmp_path):
    def decorate(book):
        book["荷载"]["XFD900000"].font = Font(bold=True)
        book.create_sheet("空").row_dimensions[3].height = 30

    outcome = read(tmp_path, BRIDGE, edit=decorate)
    assert (outcome.values, outcome.codes) == (CLEAN, [])


WORDS = st.text("墩#1a <>&\"'\n", max_size=6)
CELLS = st.one_of(st.none(), st.floats(-1e12, 1e12), st.integers(-999, 999), WORDS, st.booleans())
REWRITES = {
    "as written": lambda xml: xml,
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "indented": lambda xml: re.sub(r"(?=<(c|row|v|is)\b)", "\n  ", xml),
    "style first": lambda xml: xml.replace("<c r=", "<c s='0' r="),
    "commented": lambda xml: xml.replace("</row>", "<!-- <c r='A9'> --></row>"),
}


@given(
    st.dictionaries(st.tuples(st.integers(0, 120), st.integers(0, 30)), CELLS),
    st.booleans(),
    st.sampled_from(list(REWRITES)),
)
def test_the_scanner_agrees_with_another_reader(cells, shared_strings, rewrite):
    calamine = need("python_calamine")
    written, rewritten = io.BytesIO(), io.BytesIO()
    if shared_strings:
        with xlsxwriter.Workbook(written, {"in_memory": True}) as book:
            sheet = book.add_worksheet("Sheet")
            for place, value in cells.items():
                sheet.write(*place, value)
    else:
        book = openpyxl.Workbook()
        for (row, column), value in cells.items():
            book.active.cell(row + 1, column + 1, value)
        book.save(written)
    with zipfile.ZipFile(written) as package, zipfile.ZipFile(rewritten, "w") as changed:
        for name in package.namelist():
            part = package.read(name).decode()
            changed.writestr(name, REWRITES[rewrite](part) if "worksheets/" in name else part)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(xlsx_scan, "BLOCK_BYTES", 700)
        grid = Workbook(rewritten.getvalue(), "any.xlsx").grid("Sheet")
    written.seek(0)
    rows = calamine.CalamineWorkbook.from_filelike(written).get_sheet_by_name("Sheet").to_python(skip_empty_area=False)
    expected = {
        (row, column): f"{value:.15g}" if isinstance(value, float) else str(value).strip()
        for row, values in enumerate(rows)
        for column, value in enumerate(values)
    }
    found = {(row, column): text for row in range(len(grid)) for column, text in enumerate(grid.row(row)) if text}
    assert found == {place: text for place, text in expected.items() if text}
