"""An import is whole or absent."""

import errno
import subprocess
import sys
from pathlib import Path

import pytest
from foreign_files import DAT, imported, snapshot, table, written
from projects import COMMAND, Project

import pileline
from pileline.warehouse.folder_writes import locked, settle, write_together
from pileline.warehouse.intake.importers import importing

# Ends as a kill would, with no clearing up, when so many renames are done.
KILLED = """
import os, sys
from pathlib import Path
left, replace = int(sys.argv.pop(1)), Path.replace
def counted(source, target):
    global left
    left -= 1
    return replace(source, target) if left >= 0 else os._exit(9)
Path.replace = counted
"""
IMPORT = "from pileline.cli import main; main()"
WRITE = """
from pileline.warehouse.folder_writes import locked, write_together
with locked(folder := Path(sys.argv[1])):
    write_together(folder, dict.fromkeys(["a", "b", "added"], b"new"))
"""


def killed(renames, script, *arguments):
    return subprocess.run([sys.executable, "-P", "-c", KILLED + script, str(renames), *arguments]).returncode == 9


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.processes
def test_imports_at_once_all_arrive(tmp_path):
    files = [written(tmp_path / f"P{number}.dat", DAT) for number in range(3)]
    commands = [[*COMMAND, "import", file, "--output", tmp_path / "p"] for file in files]
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    assert [process.wait(120) for process in processes] == [0, 0, 0]
    assert sorted(table(tmp_path / "p", "loads", "pier_id")) == [("P0",), ("P1",), ("P2",)]


@pytest.mark.processes
def test_an_import_killed_between_two_renames_is_absent_and_can_be_repeated(tmp_path):
    project, file = Project().add("1").write(tmp_path / "p"), written(tmp_path / "P9.dat", DAT)
    before = snapshot(project)
    assert killed(2, IMPORT, "import", file, "--output", project)
    assert all(path.exists() for path in before) and any(path.read_bytes() != old for path, old in before.items())
    assert table(project, "piers", "pier_id") == [("1",)] and snapshot(project) == before
    imported(project, file)
    assert table(project, "piers", "pier_id") == table(project, "loads", "pier_id") == [("1",), ("P9",)]


@pytest.mark.parametrize("renames", range(5))
def test_a_step_killed_at_any_rename_is_undone(tmp_path, renames):
    for name in "ab":
        written(tmp_path / name, "old")
    assert killed(renames, WRITE, tmp_path) == (renames < 4)
    with locked(tmp_path):
        pass
    assert contents(tmp_path) == (
        {"a": "old", "b": "old"} if renames < 4 else dict.fromkeys(["a", "b", "added"], "new")
    )


def test_what_the_user_saved_after_a_kill_is_not_undone(tmp_path):
    for name in "ab":
        written(tmp_path / name, "old")
    assert killed(3, WRITE, tmp_path)
    written(tmp_path / "a", "mine")
    settle(tmp_path)
    assert contents(tmp_path) == {"a": "mine", "b": "old"}


def test_a_full_disk_leaves_no_folder(tmp_path, monkeypatch):
    write = Path.write_bytes

    def filling_up(path, content):
        write(path, b"")
        if path.suffix == ".toml":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", filling_up)
    with pytest.raises(OSError, match="No space"), locked(tmp_path / "p"):
        write_together(tmp_path / "p", {"line.xlsx": b"a", "pileline.toml": b"b"})
    assert not (tmp_path / "p").exists()


def test_a_file_that_excel_holds_is_named_and_nothing_changes(tmp_path, monkeypatch):
    project, replace = Project().add("1").write(tmp_path / "p"), Path.replace
    before = snapshot(project)

    def as_on_windows(source, target):
        if project / "loads.csv" in (source, target):
            raise PermissionError(errno.EACCES, "in use", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr("pileline.warehouse.files.time.sleep", lambda _: None)
    with pytest.raises(pileline.UsageError) as raised:
        imported(project, written(tmp_path / "P9.dat", DAT))
    assert str(raised.value).startswith(f"{project / 'loads.csv'} cannot") and snapshot(project) == before


def test_a_file_saved_during_the_import_is_not_overwritten(tmp_path, monkeypatch):
    project, merged = Project().add("1").write(tmp_path / "p"), importing.merged_files

    def saving_meanwhile(*arguments):
        files = merged(*arguments)
        written(project / "loads.csv", "pier_id,case_id,v_kn\n1,mine,5\n")
        return files

    monkeypatch.setattr(importing, "merged_files", saving_meanwhile)
    with pytest.raises(pileline.UsageError, match="saved during"):
        imported(project, written(tmp_path / "P9.dat", DAT))
    assert table(project, "loads", "case_id") == [("mine",)]
