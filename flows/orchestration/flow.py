"""The run as a Prefect flow."""

import io
import sys
import time
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import httpx
from prefect import flow
from prefect.artifacts import create_table_artifact
from prefect.context import FlowRunContext
from prefect.exceptions import ObjectNotFound
from prefect.states import Cancelled, Completed, Failed, State
from prefect.task_runners import ThreadPoolTaskRunner

from pileline.catalogue import say
from pileline.flows.direct import thread_count
from pileline.flows.line import recalculate
from pileline.flows.orchestration.internals import close_connection
from pileline.flows.orchestration.orphans import marked_as_running
from pileline.flows.orchestration.runner import PrefectRunner, dask_runner
from pileline.flows.orchestration.watch import CancelledError, Watch, impatient_client, send_records, watching
from pileline.flows.request import Flow, Request
from pileline.flows.runner import Progress, silent
from pileline.flows.summary import Summary
from pileline.tasks.prepare.intake import Input, read_input
from pileline.warehouse.errors import InputError, PilelineError, is_interruption

RECORDING_TIMEOUT_S = 20
IMPORTED_BY_A_FLOW_RUN = ("fastapi.encoders", "prefect.flow_engine", "prefect.task_engine")


@dataclass
class Call:
    """What a caller in this process shares with its flow run, and a server could not carry."""

    request: Request
    progress: Progress = silent
    flow: Flow = recalculate
    read_early: list[Input] = field(default_factory=list)
    # The flow run fills in the rest.
    summary: Summary | None = None
    error: Exception | None = None
    task_runs: int = 0


_call: ContextVar[Call | None] = ContextVar("call", default=None)


# No retries, whatever Prefect's default: a run that ends Failed may have been published.
@flow(name="pileline", task_runner=ThreadPoolTaskRunner(thread_count()), persist_result=False, retries=0)
def line_flow(
    project: str, warehouse: str, settings: dict[str, Any] | None = None, label: str = "", force: bool = False
) -> State[Any]:
    """Recalculates every pile foundation of a line."""
    # Dask pickles this function whole, so what cannot be pickled stays in the next.
    return _carry_out(Request(Path(project), Path(warehouse), settings or {}, label, force))


def _carry_out(request: Request) -> State[Any]:
    context: Any = FlowRunContext.get()
    call = _call.get() or Call(request)
    with marked_as_running(context.flow_run.id) as mark, watching(context.flow_run.id) as watch:
        runner = PrefectRunner(watch, call.read_early)
        try:
            call.summary = call.flow(call.request, runner, call.progress)
        except Exception as error:
            if is_interruption(error):
                raise KeyboardInterrupt from error
            call.error = error
        call.task_runs = runner.task_runs
        if _call.get() is None:
            _log(call, is_piped=bool(context.flow_run.deployment_id))
        watch.ask()
        if not watch.answers:
            # The mark stays, for the next run to find.
            close_connection(context.client)
            send_records(timeout=0)
            raise PilelineError(say("prefect.lost"))
        try:
            return _final_state(call, watch)
        finally:
            mark.unlink()


def _log(call: Call, is_piped: bool) -> None:
    """A scheduled run has no caller to tell of its end, so it writes to the schedule's log."""
    if is_piped and isinstance(sys.stdout, io.TextIOWrapper):
        # Prefect reads the pipe as UTF-8, whatever the system's code page.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if call.summary:
        print(*filter(None, [call.summary, call.summary.attention]), sep="\n", flush=True)
    else:
        print(say("runs.failed", error=call.error), flush=True)


def _final_state(call: Call, watch: Watch) -> State[Any]:
    if isinstance(call.error, CancelledError) or (call.error and watch.cancelled):
        return Cancelled(message=str(call.error))
    if not (summary := call.summary):
        raise call.error or AssertionError
    published = say("runs.yes") if summary.published else say("runs.no")
    rows = {say("runs.run"): summary.run_id, say("runs.was_published"): published}
    table = [{"figure": str(name), "value": str(value)} for name, value in (*rows.items(), *summary.figures.items())]
    create_table_artifact(table, key="pileline-summary", description=str(summary.attention or say("runs.summary")))
    if watch.cancelled:
        return Cancelled(message=str(say("prefect.cancelled_late", outcome=summary.headline)))
    return Failed(message=str(summary.attention)) if summary.attention else Completed(message=str(summary.headline))


def get_ready(call: Call) -> None:
    """Does what needs no server, while one starts: the slow imports, and reading the input."""
    for module in IMPORTED_BY_A_FLOW_RUN:
        import_module(module)
    request = call.request
    reuse = call.flow is recalculate and not request.force
    # Unusable input is left for the flow's own task to meet, retry and record.
    with suppress(InputError):
        given = read_input(request.project, request.settings, request.warehouse, reuse)
        _ = given.model.fingerprints, given.model.input_hash  # the model keeps them
        call.read_early.append(given)


def run_flow(call: Call, dask: str | None, await_records: bool) -> Summary:
    request = call.request
    name = "pileline" if call.flow is recalculate else "pileline-design"
    chosen = line_flow.with_options(name=name, task_runner=dask_runner(dask) if dask else None)
    project = str(request.project) if isinstance(request.project, Path) else "DataFrames"
    arguments = project, str(request.warehouse), dict(request.settings), request.label, request.force
    token = _call.set(call)
    try:
        state = chosen(*arguments, return_state=True)
    except Exception as error:
        send_records(timeout=0)
        return _outcome_without_server(call, dask, error)
    finally:
        _call.reset(token)
    if await_records:
        _await_records(str(state.state_details.flow_run_id), call.task_runs)
    if call.summary:
        return call.summary
    raise call.error or PilelineError(say("prefect.ended_as", state=state.name, message=state.message))


def _outcome_without_server(call: Call, dask: str | None, error: Exception) -> Summary:
    """Prefect itself failed. What the run came to still counts."""
    if call.summary:
        return replace(call.summary, notes=[*call.summary.notes, str(say("prefect.lost"))])
    if call.error:
        raise call.error from None
    if dask and isinstance(error, OSError):
        raise PilelineError(say("prefect.bad_cluster", address=dask, error=error)) from error
    if isinstance(error, httpx.HTTPError | RuntimeError | ObjectNotFound):
        raise PilelineError(say("prefect.lost_early", error=repr(error))) from error
    raise error


def _await_records(flow_run_id: str, task_runs: int) -> None:
    """Task runs reach the server's database as events, a little after they end."""
    query = {
        "flow_runs": {"id": {"any_": [flow_run_id]}},
        "task_runs": {"state": {"type": {"any_": ["COMPLETED", "FAILED"]}}},
    }
    deadline = time.monotonic() + RECORDING_TIMEOUT_S
    with suppress(httpx.HTTPError, RuntimeError), impatient_client() as client:
        while client.request("POST", "/task_runs/count", json=query).json() < task_runs and time.monotonic() < deadline:
            time.sleep(0.03)
