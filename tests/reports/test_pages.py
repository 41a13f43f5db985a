"""The line report in a real browser."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from projects import EXAMPLES, NAMES, cli, example, query, write_csv

import pileline
from pileline.catalogue import entries, say
from pileline.reports.drawings.long_section import section_words
from pileline.reports.line.report import line_report
from pileline.warehouse.store.runs import Warehouse

pytestmark = pytest.mark.slow

TEMPLATES = Path(__file__).parents[2] / "reports" / "line" / "templates"


@pytest.fixture
def visit(browser):
    page, complaints = browser.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or complaints.append(request.url))

    def go(path):
        page.goto(path.as_uri())
        return page

    yield go
    page.close()
    assert not complaints


def test_the_report_gives_the_verdict_and_filters(visit, demo):
    assert (demo / "report.html").stat().st_size < 1e6
    page = visit(demo / "report.html")
    assert page.locator(".counts b").all_inner_texts()[:2] == ["2038", "0"]
    for control, value, count in (
        ("verdict", "flagged", 38),
        ("kind", "battered", 13),
        ("bridge", "文献算例", 1),
        ("kind", "asymmetric", 1),
    ):
        page.select_option(f"#{control}", value)
        assert page.inner_text("#shown").endswith(f"/ {count}")
    assert page.locator("#cards .pile").count() == 5 and page.locator("#chart circle").count() == 3
    assert re.search(r"纵向弯矩.*1257\.8\s+-21\d\.\d\s+-116\.\d\d\s+1257\.8\s+0\.00", page.inner_text("#cards .card"))
    page.fill("#search", "nothing")
    assert page.inner_text("#shown") == "0–0 / 0"


def test_the_table_sorts_and_pages(visit, demo):
    page = visit(demo / "report.html")
    for _ in range(2):
        page.click("th[data-key=n2]")
    assert page.locator("#piers tbody td").nth(1).inner_text() == "sea"
    page.click("#next")
    assert page.inner_text("#shown") == "26–50 / 2038"
    page.locator("#chart circle").last.click()
    assert "replaced" in page.inner_text("#cards")


def test_chinese_is_drawn_with_real_glyphs(visit, demo):
    # Without a font, every character is the same empty box.
    draw = """letter => { const c = document.createElement("canvas"), pen = c.getContext("2d");
        pen.font = "40px " + getComputedStyle(document.body).fontFamily;
        pen.fillText(letter, 0, 50); return c.toDataURL(); }"""
    page = visit(demo / "report.html")
    assert len({page.evaluate(draw, letter) for letter in "桩墩闭"}) == 3


def test_names_stay_text_and_rejected_piers_come_first(visit, awkward):
    page = visit(awkward / "report.html")
    assert sorted(page.locator("#piers tbody td:nth-child(2)").all_inner_texts()) == sorted(NAMES)
    assert "<i>bad" in page.inner_text("#rejected") and page.locator("h2").first.inner_text() == "错误与被拒绝的墩"


def test_the_printed_report_holds_every_flagged_pier(visit, demo):
    flagged = "select bridge, pier_id from method_audit where verdict <> 'same' or not one_way_closed"
    page = visit(demo / "report.html")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    rows = [tuple(row.split("\t")[:2]) for row in page.locator("#piers tbody tr").all_inner_texts()]
    assert len(rows) > 25 and sorted(rows) == sorted(query(demo, flagged))
    assert page.locator("#cards .card").count() == len(rows) and str(len(rows)) in page.text_content("#printed")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator("#piers tbody tr").count() == 25


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Forty railway piers under growing loads; one lacks its span, one is rejected, and a file is not read."""
    tables = example("railway_line")
    first = {name: tables[name].query("pier_id == 'P00001'") for name in ("piers", "piles", "loads")}
    for name, rows in first.items():
        tables[name] = pd.concat([rows.assign(pier_id=str(n)) for n in range(41)], ignore_index=True)
    tables["piers"] = tables["piers"].assign(chainage=lambda piers: 1000 + 32 * piers.index, 设计人="张")
    tables["piers"].loc[1, "span_m"] = None
    tables["piers"].loc[40, "borehole_id"] = "无"
    tables["loads"]["v_kn"] *= 1 + 0.12 * tables["loads"].pier_id.astype(int)
    folder = write_csv(tables | {"杂项": pd.DataFrame({"甲": [1, 2]})}, tmp_path_factory.mktemp("checked"))
    return pileline.run(folder, direct=True, code="railway").warehouse


def test_the_report_opens_with_the_checks_and_filters_by_item(visit, checked):
    page = visit(checked / "report.html")
    counts = dict(query(checked, "select status, count(*) from pier_checks group by 1"))
    ((from_memory,),) = query(checked, "select count(*) from pier_checks where basis = 'from_memory'")
    expected = [counts["pass"], counts["fail"], counts["incomplete"], 0, from_memory]
    assert page.locator(".tallies b").all_inner_texts() == list(map(str, expected)) and counts["fail"] > 25

    page.select_option("#item", "axial")
    page.select_option("#status", "fail")
    failing = query(
        checked,
        "select pier_id, max(ratio), arg_max(demand, ratio) from checks "
        "where method = 'two_way' and item = 'axial' and status = 'fail' group by 1 order by 2 desc",
    )
    assert page.inner_text("#checked-shown").endswith(f"/ {len(failing)}")
    assert page.locator("#ratios circle").count() == len(failing)
    cells = page.locator("#checked tbody tr").first.locator("td").all_inner_texts()
    assert cells[1] == failing[0][0] and cells[6] == f"{failing[0][2]:.1f} kN"
    assert cells[8] == f"{failing[0][1]:.3f}"

    page.select_option("#item", "")
    page.select_option("#status", "incomplete")
    assert "未检算，缺少：跨度" in page.inner_text("#checked")
    page.select_option("#status", "")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#checked tbody tr:not(.more)").count() == counts["fail"] + counts["incomplete"]


def test_the_report_says_what_was_not_read(visit, checked):
    text = visit(checked / "report.html").inner_text("#sources")
    assert "杂项.csv" in text and "设计人" in text


def test_a_chinese_page_has_no_english_sentence(visit, checked, published):
    for warehouse in (checked, published("nonlinear")):
        page = visit(warehouse / "report.html")
        page.evaluate("document.querySelector('#run').remove()")
        assert not re.findall(r"\b[a-z]{2,} [a-z]{2,} [a-z]{2,}|undefined|NaN|null|None", page.inner_text("body"))


def test_the_report_in_english_links_to_the_books(visit, checked, tmp_path):
    run = Warehouse.open(checked).run()
    (tmp_path / "report.html").write_text(line_report(run, "en", {("", "39"): "a%20b/39.html"}), encoding="utf-8")
    page = visit(tmp_path / "report.html")
    assert page.locator("#checked a.book").get_attribute("href") == "a%20b/39.html"
    assert "'无' is not in layers.csv" in page.inner_text("#rejected")
    assert page.inner_text("h1") == say("report.title_checks").en


def test_nonlinear_results_stand_beside_the_two_way_ones(visit, published):
    warehouse = published("nonlinear")
    page = visit(warehouse / "report.html")
    page.fill("#search", "grid")
    ((two_way, nonlinear),) = query(
        warehouse,
        "select two_way, nonlinear from nonlinear_comparison where pier_id = 'grid' and quantity = 'shaft_m_max'",
    )
    rows = [row.split("\t") for row in page.locator("#compared tbody tr").all_inner_texts()]
    assert [float(row[-2]) for row in rows[:2]] == pytest.approx([two_way, nonlinear], abs=0.06)
    assert say("nonlinear.m_method_understates").zh in page.inner_text("#compared")
    assert page.locator("#curves polyline").count() == 6


def test_the_scripts_use_only_words_that_they_are_given(checked):
    page = (checked / "report.html").read_text(encoding="utf-8")
    given = set(json.loads(re.search(r'id="data-words">(.*?)</script>', page)[1]))
    for script in TEMPLATES.glob("*.js"):
        used = set(re.findall(r'(?:\bwords\.|\bsay\(")(\w+)', script.read_text(encoding="utf-8")))
        assert used <= (set(section_words()) if script.name == "long_section.js" else given), script.name
    assert not any(
        ":" in field for entry in entries("report_script").values() for field in re.findall("{.*?}", entry["en"])
    )


def test_a_designed_run_shows_lengths_strata_and_concrete(visit, tmp_path):
    assert cli("design", EXAMPLES / "railway_line", "--direct", "--out", tmp_path).returncode == 0
    page = visit(tmp_path / "report.html")
    rows = [row.split("\t") for row in page.locator("#designed tbody tr").all_inner_texts()]
    designs = query(tmp_path, "select pier_id, given_length_m, length_m, concrete_m3 - given_concrete_m3 from designs")
    shown = {row[1]: [float(row[4]), float(row[5]), float(row[8])] for row in rows}
    assert shown == {pier: pytest.approx(values, abs=0.11) for pier, *values in designs}
    assert f"节省 {-sum(row[3] for row in designs):,.0f} m³" in page.inner_text("#design-verdict")
    assert "单桩轴向承载力" in page.inner_text("#design-legend")
    assert page.locator("#lengths path[fill]").count() > 1 and page.locator("#lengths circle").count() == 4


def test_the_long_section_follows_the_filters_and_shows_the_verdicts(visit, demo):
    page = visit(demo / "report.html")
    ((bridge, pier, tip),) = query(
        demo,
        "select bridge, pier_id, min(tip_elev_m) from pile_schedule join pier_checks using (bridge, pier_id) "
        "where status = 'fail' group by 1, 2 order by length(pier_id) desc, bridge, pier_id limit 1",
    )
    page.wait_for_selector("#section [data-pier]")
    page.select_option("#bridge", bridge)
    page.fill("#search", pier)
    drawn = page.locator(f"#section [data-pier='{pier}'][data-status=fail]")
    assert f"{tip:.3f}" in drawn.text_content() and "不满足" in drawn.text_content()
    page.click("#section button >> nth=0")
    assert drawn.count() == 0
    page.click("#section button >> nth=1")
    assert drawn.count() == 1
