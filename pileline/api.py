"""The Python API."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pileline.catalogue import say
from pileline.results import Results
from pileline.warehouse.errors import InputError, Problem

if TYPE_CHECKING:
    import duckdb
    import pandas as pd

    from pileline.flows.summary import Summary
    from pileline.warehouse.store.held_run import HeldRun

Place = str | PathLike[str]
ProjectLike = Place | Mapping[str, "pd.DataFrame"]


def _project(project: ProjectLike) -> Path | Mapping[str, Any]:
    return project if isinstance(project, Mapping) else Path(project)


def solve(project: ProjectLike, **settings: Any) -> Results:
    """Solves a project, given as a path or as DataFrames by table name, without Prefect or a warehouse.

    Rejected piers raise a warning and stand in `problems`. Unusable input raises InputError.
    """
    from pileline.flows.unpublished import solve_line

    return _results(solve_line(_project(project), settings))


def design(
    project: ProjectLike,
    *,
    step: float = 0.5,
    least: float = 6.0,
    lengths_per_bridge: int | None = None,
    without: str | Iterable[str] = (),
    bars: bool = False,
    piers: str | Iterable[str] = (),
    bridge: str | None = None,
    only_longer: bool = False,
    least_socket: str | float | None = None,
    **settings: Any,
) -> Results:
    """As `solve`, for the line with each pier's shortest piles that pass. `designs` tells what was chosen."""
    from pileline.flows.design import Design
    from pileline.flows.unpublished import design_line

    search = Design(
        step,
        least,
        lengths_per_bridge,
        without,
        bars=bars,
        piers=piers,
        bridge=bridge,
        only_longer=only_longer,
        least_socket=least_socket,
    )
    return _results(design_line(_project(project), settings, search))


def _results(run: "HeldRun") -> Results:
    from pileline.warehouse.schema.results import VIEWS

    if rejected := run.record["piers_rejected"]:
        warnings.warn(str(say("commands.rejected", count=rejected)), stacklevel=3)
    return Results.lazy(VIEWS, run.frame)


def check(project: ProjectLike, **settings: Any) -> list[Problem]:
    """Every problem in a project's input, and what a run will leave unchecked. Stores nothing."""
    from pileline.flows.unpublished import problems_foreseen
    from pileline.tasks.prepare.intake import read_input

    try:
        return problems_foreseen(read_input(_project(project), settings).model)
    except InputError as error:
        return error.problems


def run(
    project: ProjectLike,
    out: Place | None = None,
    *,
    label: str = "",
    force: bool = False,
    direct: bool = False,
    dask: str | None = None,
    **settings: Any,
) -> "Summary":
    """Runs the flow and publishes to the warehouse `out`, by default the project's `results` folder."""
    from pileline.flows.launch import launch

    warehouse = Path(out) if out else None
    options: dict[str, Any] = {"label": label, "force": force, "direct": direct, "dask": dask}
    return launch(_project(project), warehouse, settings, progress=lambda *_: None, **options)


def connect(warehouse: Place) -> "duckdb.DuckDBPyConnection":
    """A DuckDB connection with the views of the runs published so far. It locks nothing."""
    from pileline.warehouse.store.views import open_warehouse

    return open_warehouse(Path(warehouse))


def profile(
    source: Place | Results,
    pier_id: str,
    pile_id: str,
    case_id: str,
    *,
    method: str = "two_way",
    bridge: str | None = None,
    step_m: float = 0.25,
    run: str | None = None,
) -> "pd.DataFrame":
    """Movement, rotation, moment, shear and soil pressure along one pile, from a warehouse or from `solve`."""
    import pandas as pd

    from pileline.reports.pier import Pier, open_pier
    from pileline.reports.profiles import shaft_profile
    from pileline.warehouse.engine import memory_database

    if isinstance(source, Mapping):
        database = memory_database()
        for name, frame in source.items():
            database.register(name, frame)
        pier = Pier(database, str(pier_id), bridge)
    else:
        pier = open_pier(Path(source), str(pier_id), bridge, run)
    return pd.DataFrame(shaft_profile(pier, str(pile_id), str(case_id), method, step_m))


def diff(warehouse: Place, run_a: str | None = None, run_b: str | None = None) -> "pd.DataFrame":
    """The piers that were added, removed or changed between two runs, by default the last two."""
    from pileline.reports.line.diff import compare_runs

    return compare_runs(Path(warehouse), run_a, run_b).df()
