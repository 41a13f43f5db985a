import errno
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path, PureWindowsPath

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from projects import EXAMPLES, Project, cli, query

import pileline
from pileline.catalogue import say
from pileline.reports.book.writing import write_books
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store import publishing
from pileline.warehouse.store.runs import FORMAT_VERSION
from pileline.warehouse.store.spans import scan

pytestmark = pytest.mark.slow
FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture
def project(tmp_path):
    return Project().add("A").add("墩2").write(tmp_path / f"it's a [line] x=1{'?' * (os.name != 'nt')}")


@pytest.fixture
def warehouse(project):
    return pileline.run(project, direct=True, label="first").warehouse


def run_again(project, **settings):
    return pileline.run(project, direct=True, **{"force": True} | settings)


def test_views_show_the_latest_run_and_history_all(project, warehouse):
    second = run_again(project, m_rule="layered").run_id
    with duckdb.connect(warehouse / "warehouse.duckdb", read_only=True) as client, pileline.connect(warehouse) as own:
        for database in (client, own):
            for name, view in VIEWS.items():
                latest = database.sql(f"from {name}")
                assert latest.columns == view.names
                columns = "*" if name == "runs" else "* exclude (run_id)"
                past = database.execute(f"select {columns} from history.{name} where run_id = ?", [second]).fetchall()
                assert len(past) == (1 if name == "runs" else len(latest.fetchall()))
            assert database.sql(
                "select count(*), count(distinct run_id), bool_and(closed) from history.closure"
            ).fetchall() == [(48, 2, True)]
            assert database.sql("select distinct m_rule from pile_stiffness").fetchall() == [("layered",)]


def test_a_spoilt_pile_force_opens_closure_and_is_reported_as_damage(warehouse):
    (part,) = warehouse.glob("runs/*/pile_forces/*.parquet")
    with part.open("rb") as file:
        table = pq.read_table(file)
    spoilt = table["v_kn"].to_pylist()
    spoilt[-1] += 50
    pq.write_table(table.set_column(table.column_names.index("v_kn"), "v_kn", pa.array(spoilt)), part)
    with duckdb.connect(warehouse / "warehouse.duckdb", read_only=True) as client:
        rows = client.sql(
            "select method, pier_id, component, round(residual, 6) from closure where not closed order by all"
        ).fetchall()
    assert rows == [("two_way", "墩2", "m_long", 90), ("two_way", "墩2", "m_trans", 100), ("two_way", "墩2", "v", 50)]
    with pytest.raises(pileline.PilelineError, match="damaged"):
        pileline.connect(warehouse)


@pytest.mark.parametrize("damage", ["flip", "cut", "delete", "manifest"])
def test_damage_gets_a_clear_message_and_the_next_run_mends_the_views(project, warehouse, damage):
    (part,) = warehouse.glob("runs/*/run.json" if damage == "manifest" else "runs/*/pile_forces/*.parquet")
    data = part.read_bytes()
    part.unlink() if damage == "delete" else part.write_bytes(
        data[:200] + bytes([data[200] ^ 1]) + data[201:] if damage == "flip" else data[:99]
    )
    asked = cli("sql", warehouse, "select sum(n_kn) from pile_forces")
    assert asked.returncode == 1 and part.name in asked.stderr and "Traceback" not in asked.stderr
    assert run_again(project, force=False).published
    assert cli("sql", warehouse, "select count(*) as n from pile_forces", "--format", "csv").stdout == "n\n16\n"
    with pytest.warns(UserWarning, match="damaged"):
        assert query(warehouse, "select count(*) from history.pile_forces") == [(16,)]


def test_a_newer_format_is_refused(project, warehouse):
    (warehouse / "warehouse.json").write_text('{"format_version": 99}')
    for call in (["sql", warehouse, "select 1"], ["run", project, "--direct"], ["prune", warehouse, "--keep", 1]):
        assert "Upgrade Pileline" in cli(*call).stderr


def test_every_format_has_a_sample():
    assert {path.stem for path in FORMATS.glob("*.zip")} == {str(n + 1) for n in range(FORMAT_VERSION)}


def first_two_runs(warehouse):
    with pileline.connect(warehouse) as database:
        return {
            name: database.execute(f"from history.{name} where run_id < '0003' order by all").fetchall()
            for name in VIEWS.keys() - {"closure"}
        }


@pytest.mark.parametrize("version", [2, 3])
def test_a_stored_warehouse_still_opens_and_keeps_its_verdicts(tmp_path, version):
    """It holds `railway_line`, and a second run in which the first load is 1 % larger."""
    with zipfile.ZipFile(FORMATS / f"{version}.zip") as stored:
        stored.extractall(tmp_path)
    assert query(tmp_path, "select piers_passing, piers_reused from runs order by run_id") == [(4, 0), (4, 3)]
    assert list(pileline.diff(tmp_path).inputs_changed) == ["loads.v_kn"]
    stored = first_two_runs(tmp_path)
    assert write_books(tmp_path, tmp_path / "books").books == 4
    assert not any(say("book.does_not_follow").zh in book.read_text("utf-8") for book in tmp_path.glob("books/*.html"))
    pileline.run(EXAMPLES / "railway_line", tmp_path, direct=True, force=True)
    changes = pileline.diff(tmp_path, "1", "3")
    assert changes.inputs_changed.isna().all() and set(changes.flipped_by.dropna()) <= {"rules"}
    assert (changes.two_way_n_max_change_pct.abs() < 1e-6).all() and (version > 2 or changes.flipped_by.notna().all())
    assert first_two_runs(tmp_path) == stored


def test_a_stored_warehouse_of_format_1_still_opens(tmp_path):
    with zipfile.ZipFile(FORMATS / "1.zip") as stored:
        stored.extractall(tmp_path)
    assert query(tmp_path, "select max(n_kn) from pile_forces where method = 'two_way'") == [
        (pytest.approx(3312.6411, abs=0.04),)
    ]
    assert pileline.profile(tmp_path, "replaced", "1", "1").m_knm[0] == pytest.approx(120.464, abs=0.003)
    old_tables = {path.name for path in tmp_path.glob("runs/*/*")} | {"closure", "pile_schedule", "pile_drilling"}
    assert pileline.run(EXAMPLES / "replaced_pile", tmp_path, direct=True).piers_reused == 0
    assert pileline.diff(tmp_path).empty
    assert json.loads((tmp_path / "warehouse.json").read_bytes()) == {"format_version": FORMAT_VERSION}
    with pileline.connect(tmp_path) as database:
        for name in VIEWS:
            latest, all_runs = (len(database.sql(f"from {view}").fetchall()) for view in (name, f"history.{name}"))
            assert all_runs == latest * (2 if name in old_tables - {"runs"} else 1), name


def test_unchanged_input_publishes_nothing(project, warehouse, monkeypatch):
    (project / "loads.csv").write_bytes((project / "loads.csv").read_bytes().decode().encode("utf-16"))
    ran = cli("run", project, "--direct")
    assert ran.returncode == 0 and "unchanged" in ran.stdout
    assert run_again(project).published and run_again(project, force=False, m_rule="gamma").published
    Project().add("A").add("墩2", loads=[{"v_kn": 1}]).write(project)
    assert [run_again(project, force=False).published for _ in range(2)] == [True, False]
    monkeypatch.setattr("pileline.tasks.reuse.basis.VERSION", "99")
    assert run_again(project, force=False).published


def test_a_moved_warehouse_answers(warehouse, tmp_path):
    moved = shutil.move(warehouse, tmp_path / "归档")
    assert json.loads(cli("sql", moved, "select label from runs", "--format", "json").stdout) == [{"label": "first"}]
    assert cli("refresh", moved).returncode == 0
    with duckdb.connect(moved / "warehouse.duckdb", read_only=True) as client:
        assert client.sql("select count(*) from pile_forces").fetchall() == [(16,)]


def test_an_open_client_blocks_no_run(project, warehouse):
    hold = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); input(); "
    hold += "print(c.sql('select count(*) from closure').fetchall())"
    with subprocess.Popen(
        [sys.executable, "-c", hold, warehouse / "warehouse.duckdb"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as client:
        client.stdout.readline()
        assert run_again(project).published and len(query(warehouse, "from runs")) == 2
        assert client.communicate("\n")[0].strip() == "[(24,)]"


def test_a_run_counts_where_the_database_file_cannot_be_replaced(project, warehouse, monkeypatch):
    replace = Path.replace

    def as_on_windows(path, target):
        if target.name == "warehouse.duckdb":
            raise PermissionError("in use")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr("pileline.warehouse.files.time.sleep", lambda _: None)
    assert "could not be replaced" in str(run_again(project)) and len(query(warehouse, "from runs")) == 2


def test_every_file_of_a_run_is_flushed_before_it_is_published(project, monkeypatch):
    flushed = set()
    monkeypatch.setattr(publishing, "flush_to_disk", flushed.add)
    summary = pileline.run(project, direct=True)
    run, staged = (summary.warehouse / folder / summary.run_id for folder in ("runs", ".staging"))
    assert {staged / path.relative_to(run) for path in run.rglob("*")} | {run.parent} <= flushed


def test_a_shares_path_keeps_the_backslashes_that_duckdb_knows_it_by():
    assert r"'\\server\share\[[]line]\part.parquet'" in scan([PureWindowsPath("//server/share/[line]/part.parquet")])


def test_prune_removes_only_old_runs(project, warehouse):
    _, annotated, latest = (run_again(project).run_id for _ in range(3))
    kept = [
        warehouse / "runs" / "notes" / "a.txt",
        warehouse / "runs" / annotated / "signed.pdf",
        warehouse / "runs" / "0000-20200101T000000Z" / "x",
    ]
    for path in kept:
        path.parent.mkdir(exist_ok=True)
        path.write_text("mine")
    assert cli("prune", warehouse, "--keep", 0).returncode == 2
    assert cli("prune", warehouse, "--keep", 1).stdout.count("Removed") == 2
    assert all(path.exists() for path in kept)
    with duckdb.connect(warehouse / "warehouse.duckdb", read_only=True) as client:
        assert client.sql("select run_id from runs").fetchall() == [(annotated,), (latest,)]


@pytest.mark.parametrize("full_at", ["temporary folder", "warehouse", "rename"])
def test_prune_removes_no_run_that_the_database_file_still_shows(project, warehouse, monkeypatch, full_at):
    def no_room(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    run_again(project)
    failing = {"temporary folder": "tempfile.mkdtemp", "warehouse": "shutil.copyfile"}
    with monkeypatch.context() as patch, publishing.writing(warehouse, print) as locked:
        patch.setattr(failing.get(full_at, "pileline.warehouse.files.rename"), no_room)
        with pytest.raises(pileline.PilelineError, match=r"No run was removed.*No space left"):
            publishing.prune(locked, 1)
    with duckdb.connect(warehouse / "warehouse.duckdb", read_only=True) as client:
        assert client.sql("select count(n_kn) from history.pile_forces").fetchall() == [(32,)]
    assert cli("prune", warehouse, "--keep", 1).stdout.count("Removed") == 1


def test_a_folder_of_other_things_is_not_overwritten(project, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    assert cli("run", project, "--direct", "--out", tmp_path).returncode == 2
    assert (tmp_path / "report.html").read_text() == "mine"
