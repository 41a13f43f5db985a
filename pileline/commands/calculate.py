"""Commands that write, check and calculate projects."""

import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from pileline.catalogue import say
from pileline.commands.arguments import (
    Dask,
    Direct,
    Force,
    Label,
    Out,
    Project,
    Set,
    Strict,
    SummaryFormat,
    help_of,
    settings_of,
)
from pileline.commands.outcome import (
    SOME_REJECTED,
    end_with,
    failure_as_json,
    print_account,
    print_json,
    problems_as_json,
)
from pileline.commands.progress import showing_progress
from pileline.warehouse.errors import InputError, count_warnings, describe


def demo(
    folder: Annotated[Path, Argument(metavar="[DIR]")] = Path("pileline-demo"),
    direct: Direct = False,
    settings: Set = None,
) -> None:
    from pileline.generated.demo import write_demo

    write_demo(folder)
    print(say("commands.wrote_demo", folder=folder), file=sys.stderr)
    run(folder, settings=settings, label="demo", direct=direct)


def init(
    folder: Annotated[Path, Argument(metavar="DIR")],
    kind: Annotated[Literal["xlsx", "csv"], Option("--format", help=help_of("project_format"))] = "xlsx",
    language: Annotated[Literal["zh", "en"], Option(help=help_of("project_language"))] = "zh",
    code: Annotated[Literal["railway", "highway"], Option(help=help_of("project_code"))] = "railway",
) -> None:
    from pileline.generated.template import write_template

    for path in write_template(folder, kind, language, code):
        print(say("commands.wrote", path=path))


def check(project: Project, settings: Set = None, kind: SummaryFormat = "text") -> None:
    from pileline.flows.unpublished import problems_foreseen
    from pileline.tasks.prepare.intake import read_input
    from pileline.warehouse.engine import records

    try:
        model = read_input(project, settings_of(settings)).model
    except InputError as error:
        if kind == "json":
            print_json({"exit_status": error.exit_status, "problems": problems_as_json(error.problems)})
        else:
            print(error)
        raise Exit(error.exit_status) from None
    problems, (sound, rejected) = problems_foreseen(model), model.count_piers()
    sources, warnings, status = (
        records(model.database, "from sources"),
        count_warnings(problems),
        SOME_REJECTED if rejected else 0,
    )
    if kind == "json":
        counts = {"exit_status": status, "piers_solvable": sound, "piers_rejected": rejected, "warnings": warnings}
        print_json(counts | {"problems": problems_as_json(problems), "sources": sources})
    else:
        print_account(sources)
        print(*describe(problems), say("commands.checked", sound=sound, rejected=rejected, warnings=warnings), sep="\n")
    raise Exit(status)


def run(
    project: Project,
    out: Out = None,
    settings: Set = None,
    label: Label = "",
    direct: Direct = False,
    dask: Dask = None,
    force: Force = False,
    strict: Strict = False,
    kind: SummaryFormat = "text",
) -> None:
    from pileline.flows.launch import launch

    with failure_as_json(kind), showing_progress() as progress:
        summary = launch(
            project, out, settings_of(settings), label=label, force=force, direct=direct, dask=dask, progress=progress
        )
    end_with(summary, kind, strict)


def schedule(
    project: Project,
    cron: Annotated[str, Option(metavar="EXPR", help=help_of("cron"))],
    timezone: Annotated[str | None, Option(metavar="ZONE", help=help_of("timezone"))] = None,
    out: Out = None,
    settings: Set = None,
    label: Label = "",
    force: Force = False,
    port: Annotated[int, Option(min=0, max=65535, help=help_of("port"))] = 0,
) -> None:
    from pileline.flows.launch import warehouse_of
    from pileline.flows.orchestration.schedule import serve_schedule
    from pileline.flows.request import Request
    from pileline.warehouse.intake.reading.project import project_config

    request = Request(project.resolve(), warehouse_of(project, out), settings_of(settings), label, force)
    project_config(project, request.settings)
    serve_schedule(request, cron, timezone, port, lambda line: print(line, flush=True))
