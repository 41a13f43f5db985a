"""Which books are written, under what names, and how they print."""

import re
import shutil
import subprocess
import sys
import time
from urllib.parse import unquote

import docx
import psutil
import pytest
from every_kind import every_kind
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from projects import NAMES, Project, cli, missing, query

import pileline
from pileline.reports.book.batches import PIERS_PER_BATCH
from pileline.reports.book.file_names import file_stems
from pileline.reports.book.writing import write_book, write_books
from pileline.warehouse.errors import UsageError

pytestmark = pytest.mark.slow


def linked(index):
    links = html.fromstring(index.read_bytes()).xpath("//td/a")
    return [(link.text, index.parent / unquote(link.get("href"))) for link in links]


@pytest.fixture(scope="module")
def bridges(tmp_path_factory):
    """Two bridges with the same pier ids, listed against their chainage. Every fifth pier's piles are too close."""
    project = Project()
    for number in range(PIERS_PER_BATCH + 4):
        spacing = 4 if number % 5 else 2
        project.add(
            f"p{number}",
            [{}, {"x_m": spacing}],
            chainage=9000 - 30 * number,
            loads=[{"v_kn": 900, "combination": "main"}],
        )
    project.add("p44", loads=[])
    for table in ("piers", "piles", "loads"):
        for row in project[table]:
            number = int(row["pier_id"][1:])
            row |= {"bridge": "AB"[number % 2], "pier_id": str(number // 2)}
    return pileline.run(project.frames(), tmp_path_factory.mktemp("bridges"), direct=True, code="railway").warehouse


@pytest.mark.processes
def test_a_lines_books_come_with_an_index_and_are_those_of_the_pier_command(bridges, tmp_path):
    stored_report = (bridges / "report.html").read_bytes()
    done = cli("books", bridges, "--output", tmp_path, "--language", "en")
    assert done.returncode == 0 and "Wrote 44 books" in done.stdout and "Writing 44 books" in done.stderr
    books = linked(tmp_path / "index.html")
    assert [name for name, _ in books] == [str(number) for number in reversed(range(22))] * 2
    assert {path for _, path in books} == set(tmp_path.glob("pier-*"))
    assert "A 22" in (tmp_path / "index.html").read_text(encoding="utf-8") and "rejected" in done.stderr
    one = write_book(bridges, "7", tmp_path / "one", bridge="B", run=None, language="en")
    assert one.read_bytes() == (tmp_path / one.name).read_bytes()
    assert "../pier-B%207.html" in (tmp_path / "line" / "report.html").read_text(encoding="utf-8")
    assert (bridges / "report.html").read_bytes() == stored_report


@pytest.mark.processes
@pytest.mark.parametrize(
    ("cores", "lost", "complaint"), [(1, None, "was removed"), (2, None, "was removed"), (2, "run.json", "is damaged")]
)
def test_books_say_what_became_of_their_run(bridges, tmp_path, monkeypatch, cores, lost, complaint):
    def lose(stage, done, total):
        if done == 0 and lost:
            (run / lost).unlink()
        elif done == 0:
            assert "Removed" in cli("prune", warehouse, "--keep", 1).stdout

    warehouse = shutil.copytree(bridges, tmp_path / "results")
    (run,) = warehouse.glob("runs/*")
    pileline.run(Project().add("A").frames(), warehouse, direct=True)
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    with pytest.raises(pileline.PilelineError, match=complaint):
        write_books(warehouse, tmp_path / "books", run="1", progress=lose)
    assert not (tmp_path / "books" / "index.html").exists()


@pytest.mark.processes
def test_the_workers_end_when_books_is_killed(bridges, tmp_path):
    script = """if True:
        import os, pathlib, sys
        from pileline.reports.book.writing import write_books
        os.cpu_count = lambda: 2
        write_books(*map(pathlib.Path, sys.argv[1:]), progress=lambda _, done, total: done and input("writing\\n"))
    """
    command = [sys.executable, "-c", script, bridges, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as books:
        assert books.stdout.readline() == "writing\n"
        workers = psutil.Process(books.pid).children(recursive=True)
        books.kill()
    deadline = time.monotonic() + 60
    while (left := list(filter(is_running, workers))) and time.monotonic() < deadline:
        time.sleep(0.1)
    for worker in left:
        worker.kill()
    assert len(workers) >= 2 and not left


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_one_bridges_failing_piers_in_word(bridges, tmp_path):
    (tmp_path / "pier-old.docx").write_text("signed")
    written = write_books(bridges, tmp_path, bridge="B", failing=True, kind="docx")
    failing = query(bridges, "select pier_id from pier_checks where status = 'fail' and bridge = 'B'")
    assert sorted((name,) for name, _ in linked(written.index)) == sorted(failing) and len(failing) == 4
    for name, path in linked(written.index):
        assert docx.Document(path).tables[0].rows[1].cells[3].text == name
    assert written.others == 1 and (tmp_path / "pier-old.docx").read_text() == "signed"


def test_wrong_calls_are_refused_before_anything_is_written(bridges, published, tmp_path):
    folder = tmp_path / "books"
    with pytest.raises(UsageError, match="no bridge 'C'"):
        write_books(bridges, folder, bridge="C")
    with pytest.raises(UsageError, match="no design checks"):
        write_books(published("sea_bridge"), folder, failing=True)
    for pier, bridge, name, complaint in (
        ("7", None, "a.html", "Give --bridge"),
        ("22", "A", "a.html", "was rejected"),
    ):
        with pytest.raises(UsageError, match=complaint):
            write_book(bridges, pier, folder / name, bridge=bridge, run=None, language=None)
    assert not folder.exists()
    with pytest.warns(UserWarning, match="holds HTML"):
        assert write_book(bridges, "7", folder / "a.doc", bridge="A", run=None, language=None).is_file()


AWKWARD_TEXT = st.text("aA.~ /\\:*é\u0301e墩%\n", max_size=4) | st.sampled_from(["con", "墩" * 200, "墩" * 201])


@given(st.sets(st.tuples(AWKWARD_TEXT, AWKWARD_TEXT.filter(bool)), max_size=30))
def test_file_names_differ_and_are_allowed_on_windows(names):
    names |= {("", "P1"), ("", "p1"), ("a b", "c"), ("a", "b c")}
    stems = file_stems(names).values()
    assert len({stem.upper() for stem in stems}) == len(names)
    assert all(re.fullmatch(r'pier-[^\x00-\x1f<>:"/\\|?*]*', stem) and len(stem.encode()) < 240 for stem in stems)


def test_names_stay_text_in_both_formats(awkward, tmp_path):
    for name, path in linked(write_books(awkward, tmp_path).index):
        page = html.fromstring(path.read_bytes())
        assert path.parent == tmp_path and page.findtext(".//title").endswith(name)
        assert name in page.xpath("(//svg)[1]/text/text()") and not page.xpath("//script | //img")
    for name in NAMES[-2:]:
        path = write_book(awkward, name, tmp_path / "book.docx", bridge=None, run=None, language=None)
        assert docx.Document(path).sections[0].header.paragraphs[0].text.startswith(f"\t{name} ·")


def printed(pdf):
    """Each page's text."""
    program = shutil.which("pdftotext") or missing("pdftotext")
    text = subprocess.run([program, "-layout", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    return [re.sub(r"\s", "", page) for page in text.split("\f")[:-1]]


def test_books_print_to_a4_with_a_header_and_numbers_on_every_page(browser, published, tmp_path):
    name = 'A "line" </style>'
    warehouse = pileline.run(
        every_kind(only=("plain", "battered")).frames(), tmp_path / "w", direct=True, code="railway", project_name=name
    ).warehouse
    books = [
        write_book(source, pier, tmp_path, bridge=None, run=None, language=language)
        for source, pier, language in (
            (published("highway_piles"), query(published("highway_piles"), "from piers select pier_id")[0][0], "zh"),
            (published("slope"), "tied", "en"),
            (warehouse, "battered", "zh"),
            (warehouse, "plain", "en"),
        )
    ]
    overflowing = """[...document.querySelectorAll('math, table')]
        .filter(each => each.getBoundingClientRect().right > document.body.getBoundingClientRect().right + 1)
        .map(each => each.textContent)"""
    page = browser.new_page()
    for path in books:
        page.goto(path.as_uri())
        assert page.evaluate(overflowing) == []
    pdf = page.pdf(path=tmp_path / "book.pdf", prefer_css_page_size=True)
    assert re.search(rb"/MediaBox \[0 0 59[45]\.\d+ 84[12]\.\d+\]", pdf)
    sheets = printed(tmp_path / "book.pdf")
    assert "pilespacing" in sheets[0] and "Approved" in sheets[0]
    for number, text in enumerate(sheets, 1):
        assert text.startswith(name.replace(" ", "")) and text.endswith(f"Page{number}of{len(sheets)}")
