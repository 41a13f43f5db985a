"""The command that finds the shortest piles."""

from pathlib import Path
from typing import Annotated

from typer import Option

from pileline.catalogue import say
from pileline.commands.arguments import (
    Dask,
    Direct,
    Label,
    Out,
    Project,
    Set,
    Strict,
    SummaryFormat,
    help_of,
    settings_of,
)
from pileline.commands.outcome import end_with, failure_as_json
from pileline.commands.progress import showing_progress

TOTALS = """
select count(*) filter (status = 'found') as piers_designed, count(*) filter (status = 'none') as piers_without_design,
    count(*) filter (status = 'fixed') as piers_fixed, count(length_but_for_section_m) as piers_lengthened_by_section,
    sum(given_concrete_m3) as given_concrete_m3, sum(concrete_m3) as concrete_m3
from designs
"""
COUNTED_IF_ANY = ("piers_fixed", "piers_lengthened_by_section")


def design(
    project: Project,
    out: Out = None,
    step: Annotated[float, Option(help=help_of("design_step"))] = 0.5,
    least: Annotated[float, Option(help=help_of("least"))] = 6.0,
    lengths_per_bridge: Annotated[int | None, Option(min=1, metavar="N", help=help_of("lengths_per_bridge"))] = None,
    without: Annotated[list[str] | None, Option(metavar="ITEM,…", help=help_of("without"))] = None,
    bars: Annotated[bool, Option("--bars", help=str(say("design.help_bars")))] = False,
    piers: Annotated[list[str] | None, Option("--pier", metavar="ID", help=str(say("design.help_pier")))] = None,
    bridge: Annotated[str | None, Option(help=str(say("design.help_bridge")))] = None,
    only_longer: Annotated[bool, Option("--only-longer", help=str(say("design.help_only_longer")))] = False,
    least_socket: Annotated[str | None, Option(metavar="1.5|2d", help=str(say("design.help_socket")))] = None,
    write: Annotated[Path | None, Option(metavar="DIR", help=help_of("write"))] = None,
    settings: Set = None,
    label: Label = "design",
    direct: Direct = False,
    dask: Dask = None,
    strict: Strict = False,
    kind: SummaryFormat = "text",
) -> None:
    from pileline.flows.design import Design
    from pileline.flows.launch import launch
    from pileline.generated.designed import require_free_folder, write_designed
    from pileline.warehouse.engine import records
    from pileline.warehouse.store.runs import Warehouse
    from pileline.warehouse.store.views import open_run

    with failure_as_json(kind), showing_progress() as progress:
        search = Design(
            step,
            least,
            lengths_per_bridge,
            without or (),
            bars=bars,
            piers=piers or (),
            bridge=bridge,
            only_longer=only_longer,
            least_socket=least_socket,
        )
        if write:
            require_free_folder(write)
        summary = launch(
            project,
            out,
            settings_of(settings),
            label=label,
            force=False,
            direct=direct,
            dask=dask,
            progress=progress,
            flow=search.flow,
        )
    with open_run(Warehouse.open(summary.warehouse).run(summary.run_id), ["designs"]) as database:
        (totals,) = records(database, TOTALS)
    given, designed = totals["given_concrete_m3"], totals["concrete_m3"]
    lines = [
        say("design.counts", found=totals["piers_designed"], none=totals["piers_without_design"]),
        say("design.saved", designed=designed, given=given, change=designed / given - 1),
    ]
    lines += [say(f"design.{name}", count=totals[name]) for name in COUNTED_IF_ANY if totals[name]]
    if write and search.designed:
        lines += write_designed(write, search.designed)
    refused = any(problem.code == "not_designed" for problem in summary.problems)
    end_with(summary, kind, strict, lines=lines, figures=totals, rejected=refused)
