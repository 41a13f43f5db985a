"""Faults injected into real runs. After each, the last whole run stands and the next one succeeds."""

import os
import subprocess
import sys
import tempfile
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from processes import posix_only, started, stop, wait_until, write_line
from projects import Project, cli, query

import pileline
from pileline.warehouse.intake.reading import sources

pytestmark = pytest.mark.processes
WHOLE = "select (select count(*) from runs), count(*), (select bool_and(closed) from closure) from pile_forces"


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    return write_line(tmp_path_factory.mktemp("line"), piers=200)


@pytest.fixture
def warehouse(tmp_path):
    small = Project().add("A").frames()
    yield pileline.run(small, tmp_path, direct=True).warehouse
    runs = len(query(tmp_path, "from runs"))
    assert pileline.run(small, tmp_path, direct=True, force=True).published
    assert query(tmp_path, WHOLE) == [(runs + 1, 8, True)]
    assert {path.name for path in tmp_path.iterdir()} - {".lock"} == {
        "report.html",
        "runs",
        "warehouse.duckdb",
        "warehouse.json",
    }


def sabotaged(code):
    return [sys.executable, "-P", "-c", f"import os, pileline.cli\n{code}\npileline.cli.main()"]


@pytest.mark.parametrize(
    ("how", "moment"),
    [("SIGKILL", "pile_forces"), ("SIGKILL", "_ledger"), ("SIGINT", "piers"), ("SIGINT", "pile_forces")],
)
def test_a_signal_in_the_middle(line, warehouse, how, moment):
    with started("run", line, "--direct", "--out", warehouse) as run:
        wait_until(lambda: list(warehouse.glob(f".staging/*/{moment}")), pause=0.002)
        stop(run, how)
        assert "Traceback" not in run.communicate()[0] and run.returncode != 0
    assert query(warehouse, WHOLE) == [(1, 8, True)]


def test_a_kill_just_after_publishing(line, warehouse):
    code = "import pileline.tasks.publish.release as step; step.refresh = lambda _: os.kill(os.getpid(), 9)"
    with started("run", line, "--direct", "--out", warehouse, command=sabotaged(code)) as run:
        assert abs(run.wait()) == 9
    assert query(warehouse, WHOLE) == [(2, 400_000, True)]
    summary = pileline.run(line, warehouse, direct=True)
    assert not summary.published and summary.run_id in summary.report.read_text(encoding="utf-8")


def test_a_long_run_removes_what_a_killed_one_spilled_but_not_what_a_live_one_needs(tmp_path, monkeypatch):
    code = "from pileline.warehouse.spill import spill_folder; print(spill_folder(), flush=True); input()"
    options = {"env": os.environ | {"TMPDIR": str(tmp_path)}, "stdin": subprocess.PIPE}
    with ExitStack() as stack:
        live, killed = (stack.enter_context(started(command=[sys.executable, "-c", code], **options)) for _ in "ab")
        needed, left = (Path(process.stdout.readline().strip()) for process in (live, killed))
        killed.kill()
        killed.wait()
        assert left.is_dir()
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
        monkeypatch.setattr("pileline.warehouse.intake.checking.model.LONG_LINE_ROWS", 0)
        pileline.check(Project().add("A").frames())
        assert needed.is_dir() and not left.exists()
        live.communicate("\n")
        assert not needed.exists()


def test_a_failing_task(line, warehouse):
    code = "import pileline.tasks.groups.group_batch as step; step.two_way = lambda *_: 1 / 0"
    with started("run", line, "--direct", "--out", warehouse, command=sabotaged(code)) as run:
        assert "ZeroDivisionError" in run.communicate()[0] and run.returncode == 1
    assert query(warehouse, WHOLE) == [(1, 8, True)]


@posix_only
def test_a_disk_that_takes_no_more(line, warehouse):
    code = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))"
    with started("run", line, "--direct", "--out", warehouse, command=sabotaged(code)) as run:
        output = run.communicate()[0]
        assert run.returncode == 1 and "Nothing was published" in output and "Traceback" not in output
    assert query(warehouse, WHOLE) == [(1, 8, True)]


def test_a_run_blocks_no_query_and_a_second_run_waits(line, warehouse):
    with started("run", line, "--direct", "--out", warehouse) as first:
        wait_until(lambda: list(warehouse.glob(".staging/*/piers")), pause=0.002)
        first.suspend()
        assert cli("sql", warehouse, "select count(*) as n from pile_forces", "--format", "csv").stdout == "n\n8\n"
        with started("run", line, "--direct", "--out", warehouse, "--force") as second:
            next(said for said in second.stdout if "Waiting" in said)
            first.resume()
            assert (first.wait(), second.wait()) == (0, 0)
    assert query(warehouse, WHOLE) == [(3, 400_000, True)]


def test_a_file_that_is_being_saved_is_read_again(tmp_path):
    loads = Project().add("A").write(tmp_path) / "loads.csv"
    content = loads.read_bytes()
    loads.write_bytes(b"")
    threading.Timer(1, loads.write_bytes, [content]).start()
    assert pileline.run(tmp_path, direct=True).piers_solved == 1


@pytest.mark.parametrize(("moment", "stored"), [("while reading", 8000), ("while solving", 4000)])
def test_results_match_the_stored_input_when_a_file_changes(tmp_path, monkeypatch, moment, stored):
    from pileline.flows import line as flow

    Project().add("A", loads=[{"v_kn": 4000}]).write(tmp_path)
    owner, name = (sources.Sources, "check_unchanged") if moment == "while reading" else (flow, "store_input")
    step = getattr(owner, name)

    def edit_first(*arguments):
        monkeypatch.setattr(owner, name, step)
        Project().add("A", loads=[{"v_kn": 8000.0}]).write(tmp_path)
        return step(*arguments)

    monkeypatch.setattr(owner, name, edit_first)
    pileline.run(tmp_path, direct=True)
    assert query(tmp_path, "select v_kn, round(4 * two_way_n_max_kn) from loads, method_audit") == [(stored, stored)]
