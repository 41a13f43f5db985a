"""Number formats, rich text and merges: what a cell shows is read as if it had been typed."""

import csv
import io
import math
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from projects import missing
from sheets import BRIDGE, CLEAN, Outcome, read, save

from pileline.warehouse.intake.reading.formats.number_formats import number_format
from pileline.warehouse.intake.reading.formats.workbook import Workbook

pytestmark = pytest.mark.slow
TONNE = 9.80665
ONE_IN_EIGHT = math.degrees(math.atan(1 / 8))
KINDS = ["line.xlsx", "saved/line.xlsx", "saved/line.xls", "saved/line.ods"]
# The format, the stored value, and the moment or the force in kN that is read. None is a refusal.
LOADS = [
    (r'\+0.0"t";\-0.0"t"', 910, 910 * TONNE),
    (r'\+0.0"t";\-0.0"t"', -91.26, -91.26 * TONNE),
    (r"0\ [$t]", 910, 910 * TONNE),
    ('[=0]"-";0" t"', 910, 910 * TONNE),
    ('[=0]"-";0" t"', 0, 0),
    (r'0\.0"t"', 9105.4, 910.54 * TONNE),
    ('General"吨"', 91.5, 91.5 * TONNE),
    (r'0"t"_);\(0"t"\)', -8, -8 * TONNE),
    ('[>=1000]0.0,"MN";0"kN"', 9123.4, 9123.4),
    ('[>=1000]0.0,"MN";0"kN"', 91, 91),
    ('[>100]0"t";0', 100, 100),
    ('0.00E+00"t"', 912.345, 912.345 * TONNE),
    ('0"(t)"', 910, 910 * TONNE),
    ('0"（吨）"', 910, 910 * TONNE),
    ('@"t"', "910", 910 * TONNE),
    ("General", "10⁴", None),
    ("0", 9100.125, 9100.125),
    ("0.00;[Red]0.00", -8, -8),
    (r"#,##0.00_);\(#,##0.00\)", -1234.567, -1234.567),
    (r'_ * #,##0.00_ ;_ * \-#,##0.00_ ;_ * "-"??_ ;_ @_ ', 0, 0),
    (r"\-0;0", 91, -91),
    ("0;0", -8, None),
    ('0"000"', 9.1, None),
    (r'0\.0,"万"', 91000, None),
    ("0.0,", 9100, None),
    ('0"kip"', 910, None),
    (";;;", 910, None),
    (";;;", "910", None),
]
BATTERS = [
    ('"-1:"0', 8, -ONE_IN_EIGHT),
    ('[Blue]"1:"0', 8, ONE_IN_EIGHT),
    ('[Blue]"1:"0', -8, -ONE_IN_EIGHT),
    ('"1:"0', 0, 0),
    ('"1:"0', 7.5, math.degrees(math.atan(1 / 7.5))),
    ('"1/"0;"-1/"0;"直"', -8, -ONE_IN_EIGHT),
    ("# ?/?", 0.125, ONE_IN_EIGHT),
    ("# ?/?", 8, 8),
    ('0"°"', 7.25, 7.25),
    ('"-1:"0', -8, None),
]
# LibreOffice shows these without rounding, so its text is the one to be read.
UNROUNDED = [
    ('0"(t)"', 910),
    ('0":1"', 8),
    ('"DK"0\\+000.00', 12005.6),
    ('0"#台"', 0),
    ('"ZK"00', 7),
    ("000", 7),
    ('"C"0', 30),
    ('"是";;"否"', 0),
    ('"是";;"否"', 1),
    ("0.0%", -0.125),
    ('0"°"00"′"', 730),
    ('0\\ "t;f"', 9),
    ('#.##"t"', 0.25),
    ('0.0,,"GN"', 2_500_000),
    ('[<=-100]\\-0"t";[<0]\\-0"kN";0', -8),
    ('"K"@', "1"),
]
STRUCK, RAISED, LOWERED = {"font_strikeout": True}, {"font_script": 1}, {"font_script": 2}
# The runs, the cell's own font, the text that is read, and whether it is reported as struck out.
RICH = [
    (["70", STRUCK, "62"], {}, "70", True),
    ([STRUCK, "62", {"bold": True}, " 70"], {}, "70", True),
    (["62", {"bold": True}, "70"], STRUCK, "70", True),
    ([STRUCK, "6", STRUCK | {"bold": True}, "2"], {}, "62", True),
    (["10", RAISED, "4"], {}, "10^4", False),
    (["10", RAISED, "-3"], {}, "10^-3", False),
    (["10", LOWERED, "4"], {}, "10_4", False),
    (["kN/m", RAISED, "4"], {}, "kN/m4", False),
    (["1", RAISED, "#"], {}, "1#", False),
    (["91", {"bold": True}, "00"], {}, "9100", False),
]


def write_samples(book):
    def formatted(sheet, row, column, code, value):
        sheet.write(row, column, value, book.add_format({"num_format": code}))

    shown = book.add_worksheet("#shown")
    for row, sample in enumerate(UNROUNDED):
        formatted(shown, row, 0, *sample)
    rich = book.add_worksheet("#rich")
    for row, (runs, font, *_) in enumerate(RICH):
        parts = [book.add_format(part) if isinstance(part, dict) else part for part in runs]
        rich.write_rich_string(row, 0, *parts, book.add_format(font))
    ruled = book.add_worksheet("#ruled")
    for row, (code, style) in enumerate([('0"t"', {"font_color": "red"}), ("0", {"num_format": '0"t"'})]):
        formatted(ruled, row, 0, code, 910)
        rule = {"type": "cell", "criteria": ">", "value": 1, "format": book.add_format(style)}
        ruled.conditional_format(row, 0, row, 0, rule)
    merged = book.add_worksheet("#merged")
    merged.merge_range("A1:B2", "")
    merged.merge_range("C1:C2", "")
    for address, value in {"A1": 1, "B1": 2, "A2": 3, "B2": "4", "C2": 5, "D2": 6}.items():
        merged.write(address, value)
    sheets = {name: book.add_worksheet(name) for name in BRIDGE}
    samples = {
        "荷载": [["1#", f"c{n}", 0, 0, 0, 0, 0] for n in range(len(LOADS))],
        "桩基布置": [["2x2", str(n), n, 0, 0] for n in range(len(BATTERS))],
    }
    for name, (head, *rows) in BRIDGE.items():
        for row, cells in enumerate([head, *samples.get(name, rows)]):
            sheets[name].write_row(row, 0, cells)
    for name, column, cases in (("荷载", 3, LOADS), ("桩基布置", 4, BATTERS)):
        for row, (code, value, _) in enumerate(cases, 1):
            formatted(sheets[name], row, column, code, value)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    """A workbook, as LibreOffice saves it in each format, and its first sheet as LibreOffice shows it."""
    folder = tmp_path_factory.mktemp("shown")
    with xlsxwriter.Workbook(folder / "line.xlsx") as book:
        write_samples(book)
    office = [shutil.which("soffice") or missing("LibreOffice"), f"-env:UserInstallation={(folder / 'own').as_uri()}"]
    for kind, to in (
        *((kind, "saved") for kind in ("xlsx", "xls", "ods")),
        ("csv:Text - txt - csv (StarCalc):44,34,76", "seen"),
    ):
        command = [*office, "--headless", "--convert-to", kind, "--outdir", to, "line.xlsx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    return folder


def grid_of(path, sheet):
    return Workbook(path.read_bytes(), path.name).grid(sheet)


@pytest.mark.parametrize("kind", KINDS)
def test_loads_and_batters_are_read_as_shown_or_refused(samples, kind):
    outcome = Outcome(samples / kind)
    for table, column, cases in (("loads", "h_long_kn", LOADS), ("layouts", "batter_long_deg", BATTERS)):
        assert outcome.values[table][column] == pytest.approx([value for *_, value in cases])
        refused = {p.row for p in outcome.problems if p.field == column and p.severity == "error"}
        assert refused == {row for row, (*_, value) in enumerate(cases, 2) if value is None}


@pytest.mark.parametrize("kind", KINDS)
def test_the_text_is_that_which_libreoffice_shows(samples, kind):
    with (samples / "seen/line.csv").open(encoding="utf-8") as file:
        shown = [text for (text,) in csv.reader(file)]
    words, codes = grid_of(samples / kind, "#shown").columns[0].distinct_text()
    assert [words[code] for code in codes] == shown and len(shown) == len(UNROUNDED)


@pytest.mark.parametrize("kind", KINDS)
def test_rich_text(samples, kind):
    (cells,) = grid_of(samples / kind, "#rich").columns
    struck = cells.looking(lambda look: look.struck)
    assert list(zip(cells.text.to_pylist(), struck, strict=True)) == [tuple(sample[2:]) for sample in RICH]


@pytest.mark.parametrize("kind", KINDS)
def test_a_merge_hides_the_values_under_it(samples, kind):
    grid = grid_of(samples / kind, "#merged")
    assert [grid.row(0), grid.row(1)] == [["1", "", "", ""], ["1", "", "", "6"]]


@pytest.mark.parametrize(
    ("font", "v_kn", "finding"),
    [
        ({"strike": True}, 9100, ("warning", "struck_out")),
        ({"vertAlign": "superscript"}, None, ("error", "not_a_number")),
    ],
)
def test_rich_text_that_stands_in_its_cell(tmp_path, font, v_kn, finding):
    def edit(book):
        book["荷载"]["C2"] = CellRichText("9100", TextBlock(InlineFont(**font), "4"))

    outcome = read(tmp_path, BRIDGE, edit=edit)
    assert (outcome.values["loads"]["v_kn"][0], outcome.codes) == (v_kn, [finding])


def in_tonnes(book):
    book["荷载"]["C2"].number_format = '0"t"'


@pytest.mark.parametrize("part", ["styles", "workbook"])
def test_parts_are_found_by_their_links(tmp_path, part):
    path = save(tmp_path, BRIDGE, edit=in_tonnes) / "line.xlsx"
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as package, zipfile.ZipFile(path, "w") as moved:
        for name in package.namelist():
            content = package.read(name).replace(f"{part}.xml".encode(), b"other.xml")
            moved.writestr(name.replace(f"{part}.xml", "other.xml"), content)
    assert Outcome(tmp_path).values["loads"]["v_kn"][:2] == pytest.approx([9100 * TONNE, 8700])


@pytest.mark.parametrize("kind", [kind for kind in KINDS if not kind.endswith("xls")])
def test_a_conditional_colour_leaves_a_format_in_force(samples, kind):
    (cells,) = grid_of(samples / kind, "#ruled").columns
    assert cells.shown(0) == "910t" and cells.looking(lambda look: bool(look.unread_format)).tolist() == [False, True]


@pytest.mark.parametrize(("code", "rows"), [('0"t"', [2, 3]), ("0.00", [])])
def test_a_conditional_format_that_may_show_a_unit_is_refused(tmp_path, code, rows):
    rule = Rule("expression", formula=["TRUE"], dxf=DifferentialStyle(numFmt=NumberFormat(200, code)))
    outcome = read(tmp_path, BRIDGE, edit=lambda book: book["荷载"].conditional_formatting.add("C2:C3", rule))
    assert [problem.row for problem in outcome.problems] == rows and (outcome.values == CLEAN) == (not rows)


def test_a_shown_point_is_never_taken_for_a_thousands_separator(tmp_path):
    def edit(book):
        in_tonnes(book)
        book["荷载"]["C2"] = 9.125

    assert read(tmp_path, BRIDGE, edit=edit, toml='input.decimal = ","').values["loads"]["v_kn"][0] is None


@given(
    st.floats(-1e12, 1e12),
    st.from_regex(r"(#,##|#|0{0,3})0(\.0{0,3}#{0,2})?", fullmatch=True),
    st.sampled_from([("", 1), ("%", 100), (",", 0.001)]),
)
def test_rounding_loses_no_digit(value, digits, scale):
    ((section, _),) = number_format(f'{digits}{scale[0]}"t"').shares(np.array([value]))
    shown = float(re.sub("%?t", "", section.text_of(abs(value))))
    assert shown == pytest.approx(value * scale[1], rel=1e-14, abs=1e-300)


@given(st.lists(st.sampled_from([*'0#?.,%@;"\\_*[]/ -()tEe+1:', "[Red]", "[<0]", "[=1]", "General", "yy"]), max_size=9))
def test_no_format_makes_a_workbook_unreadable_or_drops_a_value(tokens):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        style = book.add_format({"num_format": "".join(tokens)})
        book.add_worksheet("s").write_row(0, 0, [-1.5, 0, 1, 1e20, "word"], style)
    assert sum(map(bool, Workbook(content.getvalue(), "any.xlsx").grid("s").row(0))) == 5
