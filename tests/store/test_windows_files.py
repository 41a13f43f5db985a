"""What Windows does differently to files, paths and pipes, played on any system."""

import csv
import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import COMMAND, Project

import pileline
from pileline.catalogue import FOLDER
from pileline.cli import main
from pileline.commands.windows_line import with_folders_closed
from pileline.reports.book.writing import write_books
from pileline.warehouse import long_paths
from pileline.warehouse.spelling import spelled
from pileline.warehouse.store.publishing import DEEPEST_IN_WAREHOUSE

RARE = "𠮷³墩"  # GBK has only the last


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = Project().add("甲").add("乙").add(RARE).write(tmp_path_factory.mktemp("line"))
    pileline.run(folder, direct=True)
    return folder


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs one in this process, in Chinese, and gives its status and all that it said."""
    monkeypatch.setenv("PILELINE_LANGUAGE", "zh")
    monkeypatch.setattr("pileline.cli.tune_process", lambda: None)
    monkeypatch.setattr("warnings.formatwarning", None)
    monkeypatch.setattr("time.sleep", lambda _: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["pileline", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, "".join(capsys.readouterr())

    return run


def refuse(monkeypatch, method, name):
    real = getattr(Path, method)

    def refusing(*paths):
        if name in (path.name for path in paths):
            raise PermissionError(errno.EACCES, "Permission denied", str(paths[0]))
        return real(*paths)

    monkeypatch.setattr(Path, method, refusing)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (["pier", "甲", "--output", "书.docx"], "书.docx"),
        (["export", "--format", "xlsx", "--output", "表.xlsx"], "表.xlsx"),
        (["export", "--format", "springs", "--output", "."], "tip_springs.csv"),
        (["sql", "from piers", "--output", "墩.csv"], "墩.csv"),
    ],
)
def test_a_held_output_is_named_and_kept(project, command, tmp_path, monkeypatch, call, name):
    monkeypatch.chdir(tmp_path)
    assert command(call[0], project, *call[1:])[0] == 0
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    refuse(monkeypatch, "replace", name)
    status, said = command(call[0], project, *call[1:])
    assert status == 1 and f"{name} 无法覆盖" in said and ".tmp" not in said
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_other_books_are_written_and_the_index_leaves_out_a_held_one(project, command, tmp_path, monkeypatch):
    (tmp_path / "pier-甲.html").write_text("old")
    refuse(monkeypatch, "replace", "pier-甲.html")
    status, said = command("books", project, "--output", tmp_path)
    assert status == 1 and "pier-甲.html 无法覆盖" in said and "已输出 2 份" in said
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert ">乙<" in index and ">甲<" not in index and (tmp_path / "pier-乙.html").exists()


def test_a_held_input_is_explained_in_chinese(project, command, monkeypatch):
    refuse(monkeypatch, "read_bytes", "loads.csv")
    status, said = command("check", project)
    assert status == 2 and "loads.csv" in said and "请先关闭" in said and "Permission" not in said


def test_a_path_that_windows_would_refuse_is_refused_before_anything_is_written(project, tmp_path, monkeypatch):
    monkeypatch.setattr(long_paths, "longest_path", lambda: len(str(tmp_path / "w")) + DEEPEST_IN_WAREHOUSE)
    with pytest.raises(pileline.UsageError, match="by 2 characters"):
        pileline.run(project, tmp_path / "w𠮷", direct=True)
    monkeypatch.setattr(long_paths, "longest_path", lambda: len(str(tmp_path / "w")) + 20)
    with pytest.raises(pileline.UsageError, match="too deep"):
        write_books(project, tmp_path / "w")
    assert list(tmp_path.iterdir()) == []


def test_a_run_goes_no_deeper_than_is_reserved_for_it(tmp_path, monkeypatch):
    from every_kind import every_kind

    lengths, replace = [], Path.replace
    monkeypatch.setattr(Path, "replace", lambda *ends: lengths.extend(len(str(end)) for end in ends) or replace(*ends))
    for label in ("first", "with reused piers"):
        frames = every_kind().frames()
        frames["loads"].loc[0, "v_kn"] += len(label)
        pileline.run(frames, tmp_path, direct=True, code="railway")
        lengths += [len(str(path)) for path in tmp_path.rglob("*")]
    assert 70 < max(lengths) - len(str(tmp_path)) <= DEEPEST_IN_WAREHOUSE


def piped(*arguments):
    environment = os.environ | {"PYTHONIOENCODING": "gbk", "PILELINE_LANGUAGE": "zh"}
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, env=environment, check=True).stdout


def test_a_chinese_pipe_loses_no_character_of_a_name(project):
    every = "select pier_id from piers order by 1"
    assert [row["pier_id"] for row in json.loads(piped("sql", project, every, "--format", "json"))][-1] == RARE
    rows = piped("sql", project, every, "--format", "csv")
    assert rows.startswith(b"\xef\xbb\xbf") and list(csv.reader(io.StringIO(rows.decode())))[-1] == [RARE]
    assert piped("sql", project, f"{every} limit 2", "--format", "csv").decode("gbk").split() == ["pier_id", "乙", "甲"]


def test_units_can_be_read_through_a_chinese_pipe(project):
    assert "kN/m^4" in piped("sql", project, "layers", "--views").decode("gbk")
    assert spelled("3 m³, 10⁻¹², −1½, 墩𠮷", "gbk") == r"3 m^3, 10^-12, -1(1/2), 墩\U00020bb7"
    for subject in ("commands", "runs", "model", "soil", "design", "doubts", "files", "help", "import"):
        text = (FOLDER / f"{subject}.toml").read_text(encoding="utf-8")
        assert spelled(text, "gbk").count("\\") == text.count("\\"), subject


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'check ".\线路 A\"', r'check ".\线路 A\\"'),
        (r'check "线路 A\" --format json', r'check "线路 A\\" --format json'),
        (r'books "D:\a b\" --output ".\c d\" --bridge "e f"', r'books "D:\a b\\" --output ".\c d\\" --bridge "e f"'),
        (r'run x --out="\\server\a b\"', r'run x --out="\\server\a b\\"'),
    ],
)
def test_a_folder_from_tab_completion_ends_at_its_quote(typed, meant):
    assert with_folders_closed(typed) == meant


@given(st.lists(st.text('ab "', max_size=8) | st.sampled_from(['select "a b" from t', "C:\\a b\\", '5" pipe'])))
def test_what_a_script_has_quoted_stays_as_it_is(arguments):
    line = subprocess.list2cmdline(arguments)
    assert with_folders_closed(line) == line
