"""Starts a run, with or without Prefect. Imports come late, so that they overlap a server's start."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError, refusal

if TYPE_CHECKING:
    from pileline.flows.line import Prepare, Progress
    from pileline.flows.summary import Summary

# The model's, the report's, and the one that writes `warehouse.duckdb`.
DATABASES_OF_A_RUN = 3


def warehouse_of(project: Path | Mapping[str, Any], out: Path | None) -> Path:
    if isinstance(project, Path) and not project.exists():
        raise refusal("missing_table", say("runs.no_project"), str(project))
    if out:
        return out.resolve()
    if isinstance(project, Mapping):
        raise UsageError(say("runs.frames_need_out"))
    return ((project.parent if project.is_file() else project) / "results").resolve()


def launch(
    project: Path | Mapping[str, Any],
    out: Path | None,
    settings: Mapping[str, Any],
    *,
    label: str,
    force: bool,
    direct: bool,
    dask: str | None,
    progress: "Progress",
    prepare: "Prepare | None" = None,
    flow_name: str = "pileline",
) -> "Summary":
    if direct and dask:
        raise UsageError(say("runs.dask_and_direct"))
    warehouse = warehouse_of(project, out)
    if direct:
        from pileline.warehouse.engine import opening_ahead

        with opening_ahead(DATABASES_OF_A_RUN):
            from pileline.flows.direct import DirectRunner
            from pileline.flows.line import Request, recalculate

            return recalculate(Request(project, warehouse, settings, label, force, prepare), DirectRunner(), progress)
    from pileline.flows.server import early_server, prefect_server

    progress(say("runs.starting_prefect"), 0, 0)
    source = project.resolve() if isinstance(project, Path) else project
    started = early_server()
    from pileline.flows.line import Request
    from pileline.warehouse.engine import opening_ahead

    request = Request(source, warehouse, settings, label, force, prepare)
    read_early: list[Any] = []

    def read_meanwhile() -> None:
        from pileline.flows.prefect_flow import get_ready

        read_early.extend(get_ready(request))

    with opening_ahead(DATABASES_OF_A_RUN), prefect_server(started, meanwhile=read_meanwhile) as own_server:
        from pileline.flows.prefect_flow import Call, run_flow

        return run_flow(Call(request, progress, read_early), dask, flow_name, await_records=own_server is not None)
