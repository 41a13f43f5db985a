"""The flow on real Prefect servers and a real Dask cluster, all on loopback."""

import os
import re
import sqlite3
import subprocess
import uuid
from contextlib import ExitStack, closing
from datetime import timedelta
from pathlib import Path

import pytest
from processes import (
    PASSWORD,
    ask,
    free_port,
    is_gone,
    module,
    post,
    relay,
    started,
    stop,
    wait_until,
    with_server,
    write_line,
)
from projects import EXAMPLES, Project, cli, need, query

import pileline
from pileline.catalogue import say
from pileline.flows.orchestration.orphans import marked_as_running
from pileline.flows.orchestration.server import OwnServer
from pileline.tasks.prepare.origin import input_change
from pileline.warehouse.store.runs import Warehouse

pytestmark = pytest.mark.processes
STEPS = {
    "read-input",
    "store-input",
    "divide-piers",
    "derive-m",
    "solve-single-piles",
    "solve-groups",
    "check-closure",
    "gather-chunks",
    "audit-methods",
    "seal-run",
    "write-report",
    "publish-run",
}


@pytest.fixture(scope="module")
def server():
    """It wants a password, and fires no schedules."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PREFECT_SERVER_API_AUTH_STRING", PASSWORD)
        own = OwnServer(0, with_ui=False)
    yield own.url
    own.stop()


def pointed_at(url, password=PASSWORD):
    """For runs in this process, which spare the import of Prefect."""
    from prefect.settings import PREFECT_API_AUTH_STRING, PREFECT_API_URL, temporary_settings

    return temporary_settings({PREFECT_API_URL: url, PREFECT_API_AUTH_STRING: password})


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    return write_line(tmp_path_factory.mktemp("line"), piers=150)


@pytest.fixture
def crowded(tmp_path):
    """A working folder with modules of the user's that must never be imported."""
    (tmp_path / "flows").mkdir()
    for name in ("tasks.py", "solvers.py", "warehouse.py", "reports.py", "flows/__init__.py"):
        (tmp_path / name).write_text("raise SystemExit('a user module was imported')")
    return tmp_path


def latest_flow_run(server):
    run = ask(server, "flow_runs", sort="START_TIME_DESC", limit=1)[0]
    return run, {"flow_runs": {"id": {"any_": [run["id"]]}}}


def recorded(sql):
    with closing(sqlite3.connect(Path(os.environ["PREFECT_HOME"]) / "prefect.db")) as records:
        return records.execute(sql.format(last="(select id from flow_run order by start_time desc limit 1)")).fetchall()


def wait_until_solving(warehouse):
    wait_until(lambda: list(warehouse.glob(".staging/*/piers")), pause=0.005)


def test_its_own_server_records_every_task_whatever_the_surroundings(server, crowded):
    Project().add("A").add("B", loads=[]).write(crowded / "line")
    env = os.environ | {
        "all_proxy": f"socks5://127.0.0.1:{free_port()}",
        "PREFECT_SERVER_API_BASE_PATH": "/elsewhere",
        "PREFECT_SERVER_API_AUTH_STRING": "other:password",
        "PREFECT_FLOWS_DEFAULT_RETRIES": "2",
    }
    with started("run", "line", "--force", cwd=crowded, env=env) as run:
        (own,) = wait_until(run.children)
        (listening,) = wait_until(lambda: [c.laddr for c in own.net_connections() if c.status == "LISTEN"])
        assert "Published run 0001" in run.communicate()[0] and run.returncode == 3
    assert is_gone(own) and listening.ip == "127.0.0.1" and len(query(crowded / "line", "from runs")) == 1
    names = recorded("select name from task_run where state_type = 'COMPLETED' and flow_run_id = {last}")
    assert {name.rpartition("-")[0] for (name,) in names} == STEPS
    assert f":{listening.port}/api" in (Path(os.environ["PREFECT_HOME"]) / "pileline-server.log").read_text()


def test_a_file_that_is_saved_while_the_server_starts_counts_as_a_change(server, tmp_path):
    from pileline.flows.orchestration.flow import Call, get_ready, run_flow
    from pileline.flows.request import Request

    project = Project().add("A", loads=[{"v_kn": 4000}]).write(tmp_path)
    call = Call(Request(project, project / "results"))
    get_ready(call)
    Project().add("A", loads=[{"v_kn": 80_000}]).write(project)
    with pointed_at(server):
        run_flow(call, None, False)
    assert query(project, "select v_kn from loads") == [(4000,)]
    assert "has changed" in str(input_change(Warehouse.open(project).run()))


def test_its_own_server_carries_out_the_users_automations(server):
    queue = post(server, "work_queues/", name="paused")["id"]
    trigger = {"type": "event", "posture": "Reactive", "expect": ["prefect.flow-run.Paused"], "threshold": 1}
    pause = {"type": "pause-work-queue", "source": "selected", "work_queue_id": queue}
    post(server, "automations/", name="on a pause", trigger=trigger, actions=[pause])
    with ExitStack() as stack:
        stack.callback((own := OwnServer(0, with_ui=False)).stop)
        flow_id = post(own.url, "flows/", name="another")["id"]
        post(own.url, "flow_runs/", flow_id=flow_id, state={"type": "PAUSED"})
        assert wait_until(lambda: recorded("select name from work_queue where is_paused"), 30, 0.2) == [("paused",)]


@pytest.mark.parametrize(("how", "own_server"), [("SIGKILL", True), ("SIGKILL", False), ("SIGINT", False)])
def test_a_stopped_run_shows_as_crashed_and_leaves_no_process(server, line, tmp_path, how, own_server):
    with started("run", line, "--out", tmp_path, env=None if own_server else with_server(server)) as run:
        wait_until_solving(tmp_path)
        (helper,) = run.children()
        stop(run, how)
        assert "Traceback" not in run.communicate()[0] and run.returncode != 0
        wait_until(lambda: is_gone(helper), 60)
    assert recorded("select state_type from flow_run where id = {last}") == [("CRASHED",)]
    assert not list(tmp_path.glob("runs/*")) and (how == "SIGKILL" or not (tmp_path / ".staging").exists())


def test_the_users_server_shows_the_flow_and_learns_of_a_run_that_died_with_its_machine(server, tmp_path):
    flow_id = post(server, "flows/", name="pileline")["id"]
    dead, alive = (post(server, "flow_runs/", flow_id=flow_id, state={"type": "RUNNING"})["id"] for _ in range(2))
    with marked_as_running(uuid.UUID(dead)):
        pass
    with marked_as_running(uuid.UUID(alive)) as mark, pointed_at(server):
        pileline.run(EXAMPLES / "replaced_pile", tmp_path, two_way_form="published")
        mark.unlink()
    states = {run["id"]: run["state_type"] for run in ask(server, "flow_runs")}
    assert (states[dead], states[alive]) == ("CRASHED", "RUNNING")
    run, of_run = latest_flow_run(server)
    assert run["state_type"] == "FAILED" and "1 with an open two-way closure" in run["state"]["message"]
    wait_until(
        lambda: {task["name"].rpartition("-")[0] for task in ask(server, "task_runs", **of_run)} == STEPS, 30, 0.3
    )
    (artifact,) = ask(server, "artifacts", **of_run)
    assert "Piers rejected" in artifact["data"]


@pytest.mark.parametrize(("content", "tries"), [("", 4), ("pier_id,case_id\nA,1\n", 1)])
def test_a_source_is_retried_but_bad_data_is_not(server, tmp_path, monkeypatch, content, tries):
    monkeypatch.setattr("pileline.flows.orchestration.steps_as_tasks.RETRY_DELAYS_S", [0.01] * 3)
    (Project().add("A").write(tmp_path) / "loads.csv").write_text(content)
    with pointed_at(server), pytest.raises(pileline.InputError, match=r"loads\.csv"):
        pileline.run(tmp_path)
    of_run = latest_flow_run(server)[1] | {"task_runs": {"state": {"type": {"any_": ["FAILED"]}}}}
    assert wait_until(lambda: ask(server, "task_runs", **of_run), 30, 0.3)[0]["run_count"] == tries


def test_a_failing_task_is_not_retried_by_default_and_publishes_nothing(server, tmp_path, monkeypatch):
    from prefect.settings import PREFECT_TASK_DEFAULT_RETRIES, temporary_settings

    calls = []
    monkeypatch.setattr("pileline.tasks.publish.release.write_line_report", lambda *_: calls.append(1) or 1 / 0)
    with pointed_at(server), temporary_settings({PREFECT_TASK_DEFAULT_RETRIES: 2}), pytest.raises(ZeroDivisionError):
        pileline.run(EXAMPLES / "replaced_pile", tmp_path)
    assert calls == [1] and not list(tmp_path.glob("runs/*")) and latest_flow_run(server)[0]["state_type"] == "FAILED"


def test_a_server_that_cannot_be_used_is_named_with_the_reason(server, tmp_path, monkeypatch):
    def refusal(url, password=PASSWORD):
        with pointed_at(url, password), pytest.raises(pileline.PilelineError) as raised:
            pileline.run(EXAMPLES / "clay", tmp_path)
        return str(raised.value)

    assert "does not answer" in refusal(f"http://127.0.0.1:{free_port()}/api")
    assert "wants a password" in refusal(server, "engineer:wrong")
    assert "base path" in refusal(server.removesuffix("/api"))
    monkeypatch.setattr("pileline.flows.orchestration.proxies.LOOPBACK", ())
    for name in ("no_proxy", "NO_PROXY", "http_proxy", "HTTP_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("all_proxy", f"socks://127.0.0.1:{free_port()}")
    assert "proxy" in refusal(server)


@pytest.mark.parametrize("stage", ["Solving", "Writing the report"])
def test_a_run_that_is_cancelled_in_prefect_publishes_nothing(server, line, tmp_path, monkeypatch, stage):
    from pileline.flows.launch import launch

    monkeypatch.setattr("pileline.flows.orchestration.watch.ASK_EVERY_S", 0.02 if stage == "Solving" else 60)
    stages = []

    def cancel(text, done, total):
        stages.append(text.en)
        if text.en.startswith(stage) and not done:
            post(server, f"flow_runs/{latest_flow_run(server)[0]['id']}/set_state", state={"type": "CANCELLING"})

    project = line if stage == "Solving" else EXAMPLES / "replaced_pile"
    with pointed_at(server), pytest.raises(pileline.PilelineError, match="cancelled"):
        launch(project, tmp_path, {}, label="", force=False, direct=False, dask=None, progress=cancel)
    assert stages[-1].startswith(stage) and latest_flow_run(server)[0]["state_type"] == "CANCELLED"
    assert {path.name for path in tmp_path.iterdir()} - {".lock"} == {"warehouse.json"}


def test_a_run_outlives_the_users_server(server, line, tmp_path):
    with relay(server) as (url, cut), started("run", line, "--out", tmp_path, env=with_server(url)) as run:
        wait_until_solving(tmp_path)
        cut()
        output = run.communicate(timeout=120)[0]
    assert run.returncode == 0 and "Published run" in output and "stopped answering" in output, output


def test_a_schedule_fires_picks_up_an_edit_and_logs_through_chinese_pipes(server, crowded):
    folder = Project().add("A").write(crowded / "线路")
    env = os.environ | {"TZ": "Asia/Shanghai", "PREFECT_RUNNER_POLL_FREQUENCY": "1", "PYTHONIOENCODING": "cp936"}
    # The sixth field is seconds.
    with started("schedule", "线路", "--cron", "* * * * * */4", cwd=crowded, env=env, encoding="cp936") as schedule:
        said = "".join(schedule.stdout.readline() for _ in range(3))
        assert "Asia/Shanghai" in said and "+0800" in said
        assert str(folder / "results") in next(line for line in schedule.stdout if "report.html" in line)
        Project().add("A", layers=[{"m_kn_m4": -1}]).write(folder)
        assert "kN/m^4" in next(line for line in schedule.stdout if "published nothing" in line)
        (deployment,) = ask(re.search(r"http://127.0.0.1:\d+", said)[0] + "/api", "deployments")
        assert deployment["global_concurrency_limit"]["limit"] == 1
        # Schedules that are registered already go by these.
        assert deployment["entrypoint"] == "pileline.flows.prefect_flow.line_flow"
        assert set(deployment["parameters"]) == {"project", "warehouse", "settings", "label", "force"}
        family = schedule.children(recursive=True)
        stop(schedule, "SIGINT")
        schedule.communicate(timeout=60)
        wait_until(lambda: all(map(is_gone, family)), 30)


def test_a_due_run_that_does_not_start_is_named(server, monkeypatch):
    from pileline.flows.orchestration import missed_runs
    from pileline.flows.orchestration.schedule import cron_schedule

    monkeypatch.setattr(missed_runs, "GRACE", timedelta(0))
    flow_id = post(server, "flows/", name="pileline")["id"]
    deployment_id = post(server, "deployments/", name="never fired", flow_id=flow_id)["id"]
    said, log, schedule = [], say("prefect.see_log"), cron_schedule("* * * * * *", "UTC")
    with pointed_at(server):
        with missed_runs.reporting_missed_runs(deployment_id, schedule, log, said.append):
            assert "did not start: the server did not schedule it" in wait_until(lambda: said)[0]
        (due,) = missed_runs.due_times(schedule, 1)
        state = {"type": "SCHEDULED", "state_details": {"scheduled_time": due.isoformat()}}
        flow_run_id = post(server, f"deployments/{deployment_id}/create_flow_run", state=state)["id"]
        assert "shows it as Scheduled" in missed_runs.why_not_started(deployment_id, due, log).en
        post(server, f"flow_runs/{flow_run_id}/set_state", state={"type": "RUNNING"}, force=True)
        assert missed_runs.why_not_started(deployment_id, due, log) is None


@pytest.mark.parametrize(("cron", "zone", "named"), [("at two", "UTC", "at two"), ("0 2 * * *", "Mars/Base", "Mars")])
def test_a_wrong_schedule_is_refused(cron, zone, named):
    from pileline.flows.orchestration.schedule import serve_schedule

    with pytest.raises(pileline.UsageError, match=named):
        serve_schedule(None, cron, zone, 0, print)


def test_dask_equals_the_local_run_although_a_worker_is_killed(server, crowded):
    need("prefect_dask")
    folder, address = write_line(crowded / "line", piers=400), f"tcp://127.0.0.1:{free_port()}"
    local = pileline.run(folder, crowded / "local", direct=True).warehouse
    quiet = {"command": module("dask"), "cwd": crowded, "env": os.environ | {"DO_NOT_TRACK": "1"}}
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        stack.enter_context(
            started("scheduler", *loopback, "--port", address.split(":")[-1], stdout=subprocess.DEVNULL, **quiet)
        )
        workers = [
            stack.enter_context(started("worker", address, *loopback, "--nthreads", 1, "--no-nanny", **quiet))
            for _ in range(2)
        ]
        for worker in workers:
            next(line for line in worker.stdout if "Registered to" in line)
        run = stack.enter_context(started("run", folder, "--dask", address, env=with_server(server)))
        wait_until(lambda: list(folder.glob("results/.staging/*/.scratch/*/PileResponses.npy")))
        workers[0].kill()
        assert not list(folder.glob("results/runs/*"))
        output = run.communicate(timeout=200)[0]
        assert run.returncode == 0, output
    for view in ("pile_forces", "method_audit", "closure_summary"):
        digest = f"select count(*), sum(hash(rows)) from {view} rows"
        assert query(folder, digest) == query(local, digest)


def test_a_local_dask_cluster(server, tmp_path):
    need("prefect_dask")
    ran = cli("run", EXAMPLES / "slope", "--dask", "local", "--out", tmp_path, env=with_server(server))
    assert ran.returncode == 0, ran.stderr
    assert query(tmp_path, "select min(safety_factor) from slope_stability") == [(pytest.approx(0.79058137),)]
