"""Starts a run, with or without Prefect. Imports come late, so that they overlap a server's start."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError, refusal

if TYPE_CHECKING:
    from pileline.flows.request import Flow
    from pileline.flows.runner import Progress
    from pileline.flows.summary import Summary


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
    flow: "Flow | None" = None,
) -> "Summary":
    """The flow is `recalculate` unless another is given."""
    if direct and dask:
        raise UsageError(say("runs.dask_and_direct"))
    warehouse = warehouse_of(project, out)
    if direct:
        from pileline.flows.direct import DirectRunner
        from pileline.flows.line import recalculate
        from pileline.flows.request import Request

        return (flow or recalculate)(Request(project, warehouse, settings, label, force), DirectRunner(), progress)
    from pileline.flows.orchestration.server import connected_to, own_server_if_needed

    progress(say("runs.starting_prefect"), 0, 0)
    with own_server_if_needed() as own_server:
        from pileline.flows.line import recalculate
        from pileline.flows.orchestration.flow import Call, get_ready, run_flow
        from pileline.flows.request import Request

        source = project.resolve() if isinstance(project, Path) else project
        call = Call(Request(source, warehouse, settings, label, force), progress, flow or recalculate)
        if own_server:
            get_ready(call)
        with connected_to(own_server):
            return run_flow(call, dask, await_records=own_server is not None)
