"""The workbench's guards and failures, against a server of the tests' own on loopback."""

import io
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import openpyxl
import pytest
from projects import COMMAND
from workbench import BRIDGE, ODD, serving, small_line, written

import pileline
from pileline.app.actions import ACTIONS, IMPORTING
from pileline.app.pages import sql
from pileline.catalogue import say
from pileline.cli import app as commands
from pileline.warehouse.errors import UsageError
from pileline.warehouse.store.publishing import writing


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = written(small_line(), tmp_path_factory.mktemp("served") / "线路 A")
    pileline.run(folder, direct=True)
    return folder


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home")) as client:
        yield client


@pytest.fixture(scope="module")
def desk(client, project):
    return client.open(project)


def test_it_wants_its_key_its_host_and_its_origin(client, desk):
    guard = client.bench.guard
    own = f"http://{guard.host}"
    assert client.get(f"{desk}/project", headers={"Origin": own}).status_code == 200
    refused = [client.get(f"{own}/{path}") for path in ("", f"{desk}/project", f"{guard.key[:-1]}/", "密/", "docs")]
    foreign = [{"Host": "example.invalid"}, {"Host": f"localhost:{guard.port}"}, {"Origin": "null"}]
    for headers in (*foreign, {"Origin": "http://example.invalid"}, {"Origin": f"{own}0"}):
        refused += [client.get("", headers=headers), client.post(f"{desk}/start/run", json={}, headers=headers)]
    assert {answer.status_code for answer in refused} == {403} and client.bench.desks[desk].job is None
    assert not any(guard.key in answer.text for answer in refused) and "完整地址" in refused[0].text


def test_it_serves_and_opens_nothing_outside_the_outputs(client, desk, project):
    (project / "outputs").mkdir(exist_ok=True)
    (project / "outputs" / "page.html").write_text("mine")
    (project / "tool.cmd").write_text("")
    names = ["..%2Fpiers.csv", "%2E%2E/piers.csv", "..%5Cpiers.csv", str(project / "piers.csv"), "%00", "none"]
    if sys.platform != "win32":
        (project / "outputs" / "link.csv").symlink_to(project / "piers.csv")
        names.append("link.csv")
    assert {client.get(f"{desk}/outputs/{name}").status_code for name in names} == {404}
    page = client.get(f"{desk}/outputs/page.html")
    assert page.text == "mine" and page.headers["Content-Security-Policy"].startswith("sandbox")
    for way, name in (
        ("edit", "tool.cmd"),
        ("edit", "../线路 A/piers.csv"),
        ("reveal", ".."),
        ("reveal", "../tool.cmd"),
    ):
        assert client.post(f"{desk}/{way}", json={"name": name}).status_code == 404
    client.post(f"{desk}/edit", json={"name": "piers.csv"})
    client.post(f"{desk}/reveal", json={"name": "page.html"})
    assert client.opened == [project / "piers.csv", project / "outputs"]


def test_sql_reads_only_the_warehouse_within_its_limits(client, desk, project, monkeypatch):
    def ask(query, way="query"):
        return client.post(f"{desk}/{way}", json={"query": query}, headers={"X-Part": "1"})

    for query in (f"from read_csv('{project / 'piers.csv'}')", f"copy piers to '{project / 'out.csv'}'"):
        assert ask(query).status_code == 400 and not (project / "out.csv").exists()
    many = ask("from range(5000)").text
    assert many.count("<tr>") == 1001 and "Only the first 1000" in many
    book = ask("select pier_id, '=1+1', '{=1}', 2.5 from piers order by 1 desc", "query.xlsx").content
    cells = openpyxl.load_workbook(io.BytesIO(book)).active[2]
    assert [(cell.value, cell.data_type) for cell in cells] == [(ODD, "s"), ("=1+1", "s"), ("{=1}", "s"), (2.5, "n")]
    monkeypatch.setattr(sql, "MOST_SECONDS", 1)
    assert "stopped after 1 s" in ask("select sum(hash(range)) from range(1000000000000)").text


def test_the_audit_queries_are_the_manuals():
    manual = (Path(__file__).parents[2] / "docs" / "queries.md").read_text(encoding="utf-8")
    assert all(query in manual and say(f"workbench.query_{name}") for name, query in sql.AUDIT_QUERIES.items())


def test_every_option_offered_is_one_that_its_command_has():
    import typer

    known = typer.main.get_command(commands).commands
    for action in (*ACTIONS.values(), IMPORTING):
        flags = {flag for parameter in known[action.command.split()[0]].params for flag in parameter.opts}
        assert {f"--{option.name}" for option in action.options} | set(re.findall(r"--[\w-]+", action.command)) <= flags


def test_a_commands_advice_names_the_pages_fields_and_buttons(monkeypatch):
    monkeypatch.setenv("PILELINE_LANGUAGE", "zh")
    unit = IMPORTING.in_page_words(say("import.tonnes", modulus=3e6).zh)
    run = IMPORTING.in_page_words(say("import.then_run", project='"D:/a b"').zh)
    bars = ACTIONS["design"].in_page_words(say("design.try_bars").zh)
    assert unit.count(say("workbench.option_force_unit").zh) == 2 and say("workbench.option_bars").zh in bars
    assert run.endswith("下一步：开始计算。") and "--" not in unit + bars


@pytest.mark.slow
def test_the_table_of_changes_and_the_drawings_get_new_names_in_the_outputs(client, project, tmp_path):
    copy = shutil.copytree(project, tmp_path / "copy", ignore=shutil.ignore_patterns("outputs"))
    pileline.run(copy, direct=True, m_rule="layered")
    desk = client.open(copy)
    first, _ = client.bench.desks[desk].runs()
    for name, form in (("changes", {"since": first.run_id}), ("drawings", {"bridge": BRIDGE, "run": first.run_id})):
        client.post(f"{desk}/start/{name}", json=form)
        assert client.finish(desk).status == "done"
    drawing, table = sorted(re.findall(r'href="/[^/]+/([^"]+)"', client.get(f"{desk}/outputs").text))
    assert "0001%20drawings" in drawing and b"ENTITIES" in client.get(drawing).content
    assert "0002%20changes" in table and openpyxl.load_workbook(io.BytesIO(client.get(table).content)).sheetnames


def test_a_failure_is_a_sentence_in_the_users_language(client, desk, monkeypatch):
    form = client.trial_form(desk, "4")
    monkeypatch.setenv("PILELINE_LANGUAGE", "zh")
    monkeypatch.setattr("pileline.app.pages.history.listed_runs", lambda runs: 1 / 0)
    answers = {
        "可能已被清理": [client.get(f"{desk}/line?run=0009-20200101T000000Z")],
        "没有这个页面": [client.get(path) for path in ("other/line", f"{desk}/none", f"{desk}/trial")],
        "没有结果": [client.get(f"{desk}/pier", params={"bridge": BRIDGE, "pier": "7"})],
        "完整路径": [client.post("open", json={"path": "line"})],
        "桩长应为": [client.post(f"{desk}/try", json=form | {"length_m": text}) for text in ("-3", "nan", "x", "1e9")],
        "整数": [client.post(f"{desk}/try", json=form | {"bar_count": "20.5"})],
        "已有改动": [client.post(f"{desk}/try", json=form | {"input_state": "older"})],
        "意外错误": [client.get(f"{desk}/runs")],
    }
    for words, found in answers.items():
        assert all(each.is_error and words in each.text and "Traceback" not in each.text for each in found), words


def test_a_run_waits_for_one_elsewhere_and_cancelling_loses_nothing(client, desk, project):
    with writing(project / "results", lambda: None):
        assert client.post(f"{desk}/start/run", json={"force": True, "label": "--help"}).is_success
        assert "still running" in client.post(f"{desk}/start/design", json={}).text
        assert "Cancel" in client.get(f"{desk}/job").text
        client.post(f"{desk}/cancel")
    assert client.finish(desk).status == "cancelled" and len(client.bench.desks[desk].runs()) == 1
    assert client.get(f"{desk}/line").is_success


def test_two_tabs_keep_their_own_projects_and_a_pruned_run_is_told(client, desk, project, tmp_path):
    other = client.open(shutil.copytree(project, tmp_path / "other", symlinks=True))
    (run,) = client.bench.desks[other].runs()
    address = f"pier?bridge={BRIDGE}&pier=4&run={run.run_id}"
    assert client.get(f"{other}/{address}").is_success
    shutil.rmtree(run.folder)
    assert "no results yet" in client.get(f"{other}/{address}").text and client.get(f"{desk}/{address}").is_success


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_the_command_prints_its_address_binds_to_loopback_and_ends_on_ctrl_c(client, project):
    import psutil

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*COMMAND, "app", project, "--no-browser"], **options) as process:
        try:
            address = process.stdout.readline().strip()
            assert project.name in httpx.get(address, trust_env=False, timeout=60).text
            assert {each.laddr.ip for each in psutil.Process(process.pid).net_connections()} == {"127.0.0.1"}
            assert client.bench.guard.key not in address
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[1] and process.returncode == 0
        finally:
            process.kill()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="signals a group of processes")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_books_that_are_cut_short_never_look_whole(client, project, tmp_path, how):
    copy = shutil.copytree(project, tmp_path / "copy", ignore=shutil.ignore_patterns("outputs"))
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "start_new_session": True}
    with subprocess.Popen([*COMMAND, "app", copy, "--no-browser"], **options) as process:
        try:
            address = process.stdout.readline().strip().removesuffix("project")
            httpx.post(f"{address}start/books", json={"format": "docx"}, trust_env=False, timeout=60)
            end = time.monotonic() + 120
            while not list(copy.glob("outputs/*/*.docx")) and time.monotonic() < end:
                time.sleep(0.01)
            os.killpg(process.pid, getattr(signal, how))  # as Ctrl-C does, or closing the window
            assert "Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert [path.name.split()[0] for path in copy.glob("outputs/*")] == ["~unfinished"] * (how == "SIGKILL")
    desk = client.open(copy)
    assert "Nothing yet" in client.get(f"{desk}/outputs").text and client.get(f"{desk}/line").is_success


def test_a_port_that_is_taken_is_told():
    from pileline.app.server import serve

    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(UsageError, match="Choose another"):
        serve(None, taken.getsockname()[1], browser=False)
