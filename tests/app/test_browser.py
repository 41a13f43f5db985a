"""The workbench's main jobs in Chromium, on a laptop's screen."""

import openpyxl
import pytest
from projects import query
from workbench import BRIDGE, ODD, serving, small_line, written

import pileline

pytestmark = pytest.mark.slow


@pytest.fixture
def client(tmp_path):
    with serving(tmp_path) as client:
        yield client


@pytest.fixture
def page(browser, client):
    context, complaints, own = browser.new_context(viewport={"width": 1366, "height": 768}), [], str(client.base_url)
    context.set_default_timeout(60_000)
    context.on("console", lambda message: complaints.append(message.text))
    for event in ("weberror", "dialog"):
        context.on(event, complaints.append)
    context.on("request", lambda request: request.url.startswith((own, "data:", "blob:")) or complaints.append(request))
    page = context.new_page()
    page.goto(own)
    yield page
    context.close()
    assert not complaints


def settled(page, selector):
    page.locator(selector).first.wait_for()
    page.locator("[aria-busy]").first.wait_for(state="detached")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366 and not page.locator("img").count()
    return page.locator(selector).first


def test_from_the_template_to_a_book_in_chinese(page, client, tmp_path):
    page.click("text=中文")
    page.click("form:has-text('从模板开始') button")
    settled(page, "#findings .counts")
    workbook = tmp_path / "Pileline" / "我的线路" / "line.xlsx"
    with page.expect_response("**/edit"):
        page.click("text=打开 line.xlsx")
    assert client.opened == [workbook]

    book = openpyxl.load_workbook(workbook)
    header = next(cell for row in book["墩台"] for cell in row if str(cell.value).startswith("承台底标高"))
    cell = header.offset(2)
    cell.value = "未定"
    book.save(workbook)
    assert cell.coordinate in settled(page, ".cause:has-text('未定') td").inner_text()

    page.click("#start-run")
    page.wait_for_selector(".job")
    address, again = page.url, page.context.new_page()
    page.close()
    again.goto(address)
    again.click("#see-line")
    assert "1 个墩被拒绝" in settled(again, "#check-verdict").inner_text()
    again.click("nav >> text=出成果")
    again.select_option("form:has(#start-books) [name=format]", "html")
    again.click("#start-books")
    again.click("#outputs >> text=目录")
    again.click("a[href^='pier-']")
    assert "检算结论" in settled(again, ".verdict").inner_text()


def test_a_trial_by_keyboard_its_copy_the_history_and_sql(page, client, tmp_path):
    project = written(small_line(), tmp_path / "line")
    pileline.run(project, direct=True, label=ODD)
    settled(page, "#path").fill(str(project))
    page.keyboard.press("Enter")
    page.click("nav >> text=Line")
    page.fill("#search", "onerror")
    page.click("#checked a.book")
    assert ODD in settled(page, "h1").inner_text() and page.locator("figure svg").count() > 1
    assert page.locator("details .steps math").count() > 50
    page.click("#try")
    assert ODD[:20] in settled(page, "#curves svg").text_content()

    page.click("nav >> text=Line")
    page.select_option("#bridge", BRIDGE)
    page.click("[data-pier='3'] .pile >> nth=-1")
    assert f"{BRIDGE} 3" in settled(page, ".title h1").inner_text()
    page.click("nav >> text=Pier")
    page.fill("[type=search]", "4")
    page.keyboard.press("Enter")
    page.click("#try")
    settled(page, "#ratios")
    page.locator("[name=length_m]").fill("12")
    page.keyboard.press("Enter")
    assert settled(page, "#cells").locator("td.strong").all_inner_texts() == ["15", "12", "12", "12"]
    shown = page.inner_text("#outcome .tried b")
    assert "✗ fail" in shown and "Neighbour 3" in page.inner_text("#ratios")
    assert "does not speak of: the cap;" in page.inner_text("#outcome")
    page.click("#copy")
    settled(page, "#saved button")

    page.click("nav >> text=History")
    settled(page, "#runs table")
    (copy,) = (project / "outputs").iterdir()
    pileline.run(copy, project / "results", direct=True)  # as a schedule would
    ((ratio,),) = query(project, "select ratio from pier_checks where pier_id = '4'")
    assert f"{ratio:.3f}" in shown
    page.click("#compare")
    assert "✓ pass → ✗ fail" in settled(page, f"#changes tr:has-text('{BRIDGE} 4')").inner_text()

    page.click("nav >> text=SQL")
    page.click("#ask")
    assert BRIDGE in settled(page, "#rows tbody").inner_text()
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "query.xlsx")
    assert openpyxl.load_workbook(tmp_path / "query.xlsx").active["A1"].value == "bridge"


def test_a_file_is_imported_into_an_empty_project(page, client, tmp_path):
    log = tmp_path / "钻孔 1.csv"
    log.write_text("钻孔编号,孔口标高,层底深度,土层名称\nZK1,20,4.5,黏土\nZK1,20,30,细砂\n", encoding="utf-8")
    page.click("#new-empty")
    assert "Import files" in settled(page, "#findings .verdict").inner_text() and not page.locator(".cause").count()
    page.set_input_files("[type=file]", log)
    page.click("#start-import")
    assert "done" in settled(page, ".job:not(.running)").get_attribute("class")
    settled(page, "#findings button:has-text('.xlsx')")
    with page.expect_response("**/edit"):
        page.click("text=Further settings")
    assert [path.name for path in client.opened] == ["pileline.toml"]
    book = openpyxl.load_workbook(next((tmp_path / "Pileline" / "imported line").glob("*.xlsx")))
    assert any("ZK1" in row for row in book["layers"].values)
