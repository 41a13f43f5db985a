"""Brief books, volumes and contents; and how a least value and a scour line are printed."""

import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest
from every_kind import every_kind
from lxml import html
from projects import missing, query

import pileline
from pileline.reports.book.writing import write_book, write_books
from pileline.rules.items import ITEMS

pytestmark = pytest.mark.slow
PIERS = ("plain", "cavity", "capped")


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    project = every_kind(only=PIERS)
    project["piers"][0]["scour_elev_m"] = -1.5
    for load in project["loads"]:
        load["case_id"] = f"主+纵附(单孔活载, 制动力, 风力 {load['case_id']})"
    project["piers"].append(project["piers"][0] | {"pier_id": "no piles"})
    return pileline.run(project.frames(), tmp_path_factory.mktemp("line"), direct=True, code="railway").warehouse


def book(line, pier, path, **options):
    return write_book(line, pier, path, bridge=None, run=None, **{"language": "zh"} | options)


def test_a_brief_book_gives_each_item_once_with_its_stored_sides(line, tmp_path):
    page = html.parse(book(line, "capped", tmp_path, brief=True))
    worst = "select item, arg_max(demand, ratio), arg_max(allowed, ratio) from checks where pier_id = 'capped'"
    rows = query(line, f"{worst} and method = 'two_way' and ratio > 0 group by 1")
    assert len(rows) > 15
    for item, demand, allowed in rows:
        (stated,) = page.xpath("//p[@class='item'][b[1] = $title]", title=ITEMS[item].title.zh)
        sides = re.findall(r" = ([\d.]+)(?:×10(\d))?", stated.text_content())
        expected = [allowed, demand] if ITEMS[item].least else [demand, allowed]
        assert [float(f"{digits}e{power or 0}") for digits, power in sides] == pytest.approx(expected, rel=1e-4), item


def test_a_least_value_stands_after_its_sign_and_the_ground_beside_the_scour_line(line, tmp_path):
    page = html.parse(book(line, "plain", tmp_path))
    ((has,),) = query(line, "select min(allowed) from checks where pier_id = 'plain' and item = 'line_stiffness'")
    cells = [cell.text_content() for cell in page.xpath("(//table)[2]//tr[td[1] = '墩顶纵向线刚度']/td")]
    assert float(cells[4]) == pytest.approx(has, rel=1e-3) and cells[5].split() == ["≥", "350"]
    after = "//td[. = $name]/following-sibling::td[1]/text()"
    assert [page.xpath(after, name=f"{name}标高 (m)") for name in ("地面", "局部冲刷线")] == [["0"], ["-1.5"]]
    listed = {link.get("href")[1:]: link.text_content().strip() for link in page.xpath("//a")}
    assert listed == {heading.get("id"): heading.text_content() for heading in page.xpath("//h2 | //h3")}


def test_a_volume_is_signed_once_and_the_index_leads_to_its_piers(line, tmp_path):
    written = write_books(line, tmp_path, volume=True)
    assert (written.books, written.volumes, written.rejected) == (3, 1, 1)
    page = html.parse(tmp_path / "volume.html")
    chapters = [heading.text_content().split(" ", 1)[1] for heading in page.xpath("//h2")]
    assert chapters == ["检算结果汇总", "计算依据", *(f"墩台 {pier}" for pier in PIERS), "符号"]
    assert len(page.xpath("//td[. = '复核']")) == 1 and page.xpath("//td[. = 'no piles']")
    for link in html.parse(written.index).xpath("//td/a"):
        file, anchor = unquote(link.get("href")).split("#")
        assert file == "volume.html" and page.xpath(f"//h2[@id = '{anchor}']")[0].text.endswith(link.text)


def test_in_libreoffice_a_brief_book_has_four_pages_and_the_contents_give_the_right_ones(line, tmp_path):
    office, reader = (shutil.which(name) or missing(name) for name in ("soffice", "pdftotext"))
    book(line, "plain", tmp_path / "brief.docx", brief=True)
    write_books(line, tmp_path, kind="docx", language="en", brief=True, volume=True)
    convert = [office, f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", "pdf"]
    subprocess.run([*convert, "brief.docx", "volume.docx"], cwd=tmp_path, check=True, capture_output=True)

    def pages(name):
        return subprocess.check_output([reader, "-layout", tmp_path / name, "-"], encoding="utf-8").split("\f")[:-1]

    assert len(pages("brief.pdf")) <= 4
    volume = pages("volume.pdf")
    assert "Plan" in "".join(volume).replace(" ", ""), "the figures' own text"
    listed = dict(re.findall(r"Pier (\w+) +(\d+)", volume[1]))
    assert set(listed) == set(PIERS)
    assert all(re.search(rf"^ *\d Pier {pier}$", volume[int(page) - 1], re.MULTILINE) for pier, page in listed.items())
