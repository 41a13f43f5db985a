"""What Pileline does to its caller's process, and what it needs of Prefect."""

import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest
from projects import EXAMPLES

import pileline.flows
from pileline.flows.orchestration import QUIET_DEFAULTS, internals

INTERNAL_MODULES = (
    "prefect._internal.concurrency.threads",
    "prefect.server.api.server",
    "prefect.server.services.task_run_recorder",
)
PLAIN_CALLS = """
import os, sys, pileline, pileline.cli
before = dict(os.environ)
pileline.solve(sys.argv[1])
pileline.run(sys.argv[1], sys.argv[2], direct=True)
assert os.environ == before and "prefect" not in sys.modules
sys.argv[1:] = ["check", sys.argv[1]]
try:
    pileline.cli.main()
except SystemExit:
    print(len(pileline.solve(sys.argv[2]).pile_forces))
"""
# Each module is imported afresh, and stopped where it would import Prefect.
UP_TO_PREFECT = """
import importlib, os, sys
class Stop:
    def find_spec(self, name, *_):
        if name == "prefect":
            raise LookupError(os.environ.get("DO_NOT_TRACK"))
sys.meta_path.insert(0, Stop())
for module in sys.argv[1:]:
    os.environ.pop("DO_NOT_TRACK", None)
    for name in [name for name in sys.modules if name.startswith("pileline.flows")]:
        del sys.modules[name]
    try:
        importlib.import_module(module)
    except LookupError as stop:
        print(stop)
"""


def output_of(script, *arguments):
    env = {name: value for name, value in os.environ.items() if name not in QUIET_DEFAULTS}
    return subprocess.check_output([sys.executable, "-P", "-c", script, *arguments], env=env, encoding="utf-8")


def test_plain_calls_leave_the_environment_alone_and_work_after_a_command(tmp_path):
    assert int(output_of(PLAIN_CALLS, EXAMPLES / "replaced_pile", tmp_path).split()[-1]) > 0


def test_telemetry_is_off_before_any_module_imports_prefect():
    modules = [module.name for module in pkgutil.walk_packages(pileline.flows.__path__, "pileline.flows.")]
    assert set(output_of(UP_TO_PREFECT, *modules).split()) == {"1"}


@pytest.mark.parametrize("module", [None, SimpleNamespace()], ids=["module gone", "name gone"])
def test_without_prefects_internals_nothing_is_done(monkeypatch, module):
    for name in INTERNAL_MODULES:
        monkeypatch.setitem(sys.modules, name, module)
    internals.close_connection(object())
    internals.drop_unsent_records()
    internals.put_used_routes_first()
    internals.record_task_runs_promptly()
    assert module is None or not vars(module)


@pytest.mark.processes
def test_a_server_without_those_internals_still_records_a_run(tmp_path, monkeypatch):
    from pileline.flows.orchestration import server

    def without_internals(module, *arguments, env, **streams):
        script = (
            "from pileline.flows.orchestration import internals, server_process\n"
            "internals.import_module = lambda name: object()\n"
            "server_process.main()"
        )
        command = [sys.executable, "-P", "-c", script, *arguments]
        return subprocess.Popen(command, stdin=subprocess.PIPE, env=os.environ | env, **streams)

    monkeypatch.setattr(server, "outliving_process", without_internals)
    monkeypatch.setattr(internals, "import_module", lambda name: object())
    assert pileline.run(EXAMPLES / "replaced_pile", tmp_path).published


@pytest.mark.slow
def test_with_them_the_server_is_changed(monkeypatch):
    _, server, recorder = map(import_module, INTERNAL_MODULES)
    monkeypatch.setattr(server, "API_ROUTERS", server.API_ROUTERS[::-1])
    monkeypatch.setattr(recorder, "consumer", dict)
    internals.put_used_routes_first()
    internals.record_task_runs_promptly()
    assert server.API_ROUTERS[0].prefix in internals.USED_BY_A_RUN
    assert recorder.consumer(flush_every=1) == {"flush_every": internals.RECORD_EVERY_S}
