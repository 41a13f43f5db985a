"""Calculation books: what they print, and that a calculator agrees with it."""

import re
import zipfile
from pathlib import Path

import docx
import pytest
from calculator import calculated, html_steps, word_steps
from every_kind import every_kind
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from projects import EXAMPLES, Project, cli, query

import pileline
from pileline.catalogue import entries, say
from pileline.reports.book.book import book_of
from pileline.reports.book.chapters.input_cells import batter
from pileline.reports.book.document.formulas import formula
from pileline.reports.book.document.html import as_html
from pileline.reports.book.document.model import Document
from pileline.reports.book.reading import StoredLine
from pileline.reports.book.symbols import UNITS, listed_as
from pileline.reports.book.working import Working
from pileline.reports.book.writing import write_book, write_books
from pileline.rules.items import FILES, ITEMS, axial
from pileline.warehouse.store.runs import Warehouse

pytestmark = pytest.mark.slow

OVERRIDDEN = {"top_movement_factor": 4.5, "driven_safety": 2.2, "fixity_alpha_h": 3.5}
SETTINGS = {
    "railway": {"code": "railway", "code_values": OVERRIDDEN, "project_name": "甲乙铁路"},
    "highway": {"code": "highway", "two_way_form": "published", "one_way_moment_about": "origin"},
    "tz2008": {"code": "railway", "conventions": "tz2008", "block_moment_at": "tips"},
    "bcad": {"conventions": "bcad"},
}
# The piers whose steps these settings change.
PIERS = {
    "highway": (
        "plain",
        "battered",
        "short",
        "socket",
        "pulled",
        "bent",
        "buckled",
        "swayed",
        "swaying",
        "lifted",
        "capped",
        "thin cap",
    ),
    "tz2008": ("plain", "stepped", "socket"),
    "bcad": ("battered", "stepped", "wall", "short", "on rock", "column"),
}


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    made = {}

    def warehouse(name):
        if name not in made:
            project = every_kind(SETTINGS[name].get("code", "railway"), PIERS.get(name)).frames()
            made[name] = pileline.run(project, tmp_path_factory.mktemp(name), direct=True, **SETTINGS[name]).warehouse
        return made[name]

    return warehouse


def pages(warehouse, folder, **options):
    write_books(warehouse, folder, **options)
    return {path.stem.removeprefix("pier-"): path.read_text(encoding="utf-8") for path in folder.glob("pier-*.html")}


def book(warehouse, pier, path, language=None):
    return write_book(warehouse, pier, path, bridge=None, run=None, language=language)


def words(page):
    tree = html.fromstring(page)
    for node in tree.xpath("//math | //style"):
        node.drop_tree()
    return " ".join(" ".join(tree.itertext()).split())


def assert_recomputed(books, least_steps):
    for name, page in books.items():
        steps, text = html_steps(page), words(page)
        assert len(steps) >= least_steps and [step for step in steps if not step.holds] == [], name
        assert not re.search(r"\b(nan|inf|None)\b|[{}$]", text), name
        assert say("book.does_not_follow").zh not in text and say("book.not_worked").zh not in text, name
        assert re.findall(r"\b[A-Za-z][a-z]{2,}(?: [a-z]{2,}){2,}", text) == [], "English on a Chinese page"


@pytest.mark.parametrize("name", SETTINGS)
def test_every_printed_step_follows_from_its_printed_numbers(line, tmp_path, name):
    books = pages(line(name), tmp_path)
    assert len(books) == len(every_kind(only=PIERS.get(name))["piers"])
    assert_recomputed(books, 40)


def test_those_books_work_every_rule_of_the_checks(line):
    applied = {rule for name in SETTINGS for (rule,) in query(line(name), "select rule from checks where ratio >= 0")}
    sources = "".join(Path(file.__file__).read_text(encoding="utf-8") for file in FILES)
    named = re.findall(r'\.rule\(\s*"(\w+)"(?: if [^"]+ else "(\w+)")?', sources)
    of_caps = re.findall(r'caps\.sheet\("(\w+)"', sources)
    applied = {re.sub(r"^(cap_\w+)_(long|trans)$", r"\1", rule) for rule in applied}
    assert applied == {*axial.FORMULAS, *of_caps, *(name for names in named for name in names if name)}


@pytest.mark.parametrize("name", ["sea_bridge", "clay", "slope", "nonlinear"])
def test_the_examples_books_follow_too(published, tmp_path, name):
    assert_recomputed(pages(published(name), tmp_path, language="zh"), 30)


def test_the_results_are_the_stored_ones_and_a_wrong_one_shows(published):
    (pier,) = StoredLine(Warehouse.open(published("railway_pier")).run()).piers([("", "R")])
    ((stored,),) = query(published("railway_pier"), "select max(rho1) from pile_stiffness")
    assert {step.result for step in html_steps(as_html(book_of(pier), "en")) if step.symbol == "rho_1"} == {
        round(stored)
    }
    for pile in pier.piles.values():
        pile["tip_area_m2"] *= 1.01
    page = as_html(book_of(pier), "en").decode()
    assert {step.symbol for step in html_steps(page) if not step.holds} == {"A_0", "rho_1"}
    assert page.count(say("book.does_not_follow").en) == 2


@given(st.lists(st.floats(0.01, 1e9) | st.floats(-1e9, -0.01), min_size=3, max_size=3))
def test_signs_powers_of_ten_and_brackets_survive_typesetting(numbers):
    working = Working(**dict(zip("bhl", numbers, strict=True)))
    for source in (
        "b - (h - l)",
        "b * (h + l)",
        "-b**2 + h",
        "b / (h * l)",
        "b - h * l",
        "(b * h)**2 / l",
        "abs(b) * -h",
    ):
        working.step(f"u = {source}", eval(source, dict(working.values)))
    steps = html_steps(
        as_html(Document(say("book.title"), (say("book.title"),) * 2, say("book.title"), [working.block()]), "en")
    )
    assert len(steps) == 7
    for step in steps:
        size = max(map(abs, numbers)) ** 2
        assert calculated(step.arithmetic) == pytest.approx(step.result, rel=3e-4, abs=1e-9 * size)


def test_word_holds_the_same_steps_as_real_equations_in_real_tables(line, tmp_path):
    for pier in ("plain", "battered"):
        path = book(line("railway"), pier, tmp_path / "book.docx")
        in_word, in_html = (
            word_steps(path),
            html_steps(book(line("railway"), pier, tmp_path / "book.html").read_bytes()),
        )
        assert [step.result for step in in_word] == pytest.approx([step.result for step in in_html])
        assert [step for step in in_word if not step.holds] == []
    file = docx.Document(path)
    page = file.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert page.header.paragraphs[0].text == "甲乙铁路\tbattered · 桩基计算书"
    assert page.footer._element.xpath("//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    assert [cell.text for cell in file.tables[0].rows[2].cells] == ["计算", "", "复核", "", "审核", ""]
    assert [each.text for each in file.paragraphs if each.style.name == "Heading 1"][:2] == ["1 计算依据", "2 输入资料"]


def test_the_first_page_gives_every_checks_worst_row_and_what_is_lacking(line, tmp_path):
    tree = html.parse(book(line("railway"), "battered", tmp_path, "en"))
    printed = {row[0].text: [cell.text_content() for cell in row] for row in tree.xpath("(//table)[2]/tbody/tr")}
    rows = query(
        line("railway"),
        "select item, max(ratio), bool_or(status = 'fail') from checks "
        "where pier_id = 'battered' and method = 'two_way' group by 1",
    )
    assert len(printed) == len(rows) > 8
    for item, ratio, fails in rows:
        cells = printed[ITEMS[item].title.en]
        assert cells[-2] == ("not checked" if ratio is None else "fail" if fails else "pass")
        if ratio is None:
            assert cells[2].startswith("lacks: a rule for this section")
        else:
            assert float(cells[7]) == pytest.approx(ratio, abs=5e-4)
    assert tree.xpath("//p[@class='verdict']")[0].text_content().startswith("Verdict: fail")


def test_the_governing_pile_is_worked_down_to_the_ground_and_the_plan_is_seen_from_above(published, tmp_path):
    page = book(published("sea_bridge"), "sea", tmp_path, "en").read_text(encoding="utf-8")
    ((pile, largest, moved),) = query(
        published("sea_bridge"),
        "select n_max_pile, n_max_kn, ground_move_m from pile_envelope where method = 'two_way'",
    )
    steps = html_steps(page)
    assert f"Pile {pile}, two-way: largest N" in page
    assert next(step.result for step in steps if step.symbol == "N_i") == pytest.approx(largest, rel=1e-4)
    assert max(step.result for step in steps if step.symbol == "y_0") == pytest.approx(moved, rel=1e-4)
    circles = html.fromstring(page).xpath("(//svg)[1]/circle")
    drawn = {each.getnext().text: (float(each.get("cx")), float(each.get("cy"))) for each in circles}
    places = {name: (x, z) for name, x, z in query(published("sea_bridge"), "select pile_id, x_m, z_m from piles")}
    # As in the line report: z to the right, and x up the page.
    assert sorted(drawn, key=lambda name: drawn[name]) == sorted(
        drawn, key=lambda name: (places[name][1], -places[name][0])
    )


@pytest.mark.parametrize(
    ("degrees", "text"),
    [(7.125016348901798, "1:8"), (-5.710593137499643, "-1:10"), (5.0, "5°"), (45.0, "45°"), (0.0, "0°")],
)
def test_a_batter_is_printed_as_it_was_given(degrees, text):
    assert batter(degrees) == text


def test_every_symbol_in_a_sentence_or_with_a_unit_has_one_meaning():
    assert set(UNITS) <= set(entries("symbols"))
    for name, entry in entries("book").items():
        used = [
            {
                each
                for source in entry[language].split("$")[1::2]
                for side in source.split(" = ")
                for each in formula(side).names
            }
            for language in ("en", "zh")
        ]
        assert used[0] == used[1] and {listed_as(each) for each in used[0]} <= set(entries("symbols")), name


def test_findings_on_whole_tables_and_unread_input_are_in_the_book(tmp_path):
    project = Project().add("1").add("2", loads=[{"v_kn": 100, "m_long_knm": 9000}])
    project["piers"][0]["checked_by"] = "Li"
    warehouse = pileline.run(project.write(tmp_path / "line"), direct=True).warehouse
    books = {name: words(page) for name, page in pages(warehouse, tmp_path / "books", language="zh").items()}
    found = query(warehouse, "select pier_id, message_zh from problems")
    assert {pier for pier, _ in found} == {None, "2"}
    for name, text in books.items():
        assert all((message in text) == (pier in (None, name)) for pier, message in found)
        assert "checked_by（1 行）" in text


def test_books_of_a_run_of_format_1(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "formats" / "1.zip") as archive:
        archive.extractall(tmp_path / "old")
    assert_recomputed(pages(tmp_path / "old", tmp_path / "books", language="zh"), 30)


def test_a_designed_piers_book_says_what_was_chosen_and_why(tmp_path):
    assert cli("design", EXAMPLES / "railway_line", "--direct", "--out", tmp_path / "w").returncode == 0
    books = pages(tmp_path / "w", tmp_path / "books", language="en")
    for name, given_length, length in query(
        tmp_path / "w", "select trim(bridge || ' ' || pier_id), given_length_m, length_m from designs"
    ):
        text = words(books[name])
        assert f"as given (m) {given_length:.2f} Shortest pile in this book (m) {length:.2f}" in text


def test_piers_that_are_read_together_keep_their_layers_in_order(demo):
    line = StoredLine(Warehouse.open(demo).run())
    names = query(demo, "select bridge, pier_id from method_audit")
    # A join loses the order where a batch begins just short of the end of one of DuckDB's blocks of 2,048 rows.
    for start in range(20, 60):
        for pier in line.piers(names[start : start + 10]):
            places = {row["pile_id"]: place for place, row in enumerate(pier.rows("piles"))}
            layers = [(places[row["pile_id"]], row["layer"]) for row in pier.rows("soil_m")]
            assert layers and layers == sorted(layers), pier.name
