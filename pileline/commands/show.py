"""Commands that read a warehouse."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from pileline.catalogue import say
from pileline.commands.arguments import Bridge, Format, Language, Output, PierId, RunName, Warehouse, help_of
from pileline.commands.stored_runs import prepare, protect_input
from pileline.warehouse.errors import UsageError


def sql(
    warehouse: Warehouse,
    query: Annotated[str | None, Argument(metavar="[QUERY]", help=help_of("query"))] = None,
    kind: Format = None,
    output: Output = None,
    views: Annotated[bool, Option("--views", help=help_of("views"))] = False,
) -> None:
    from pileline.reports.tabular import write_rows
    from pileline.warehouse.store.query import describe_views, run_query

    protect_input(warehouse, output)
    if views:
        write_rows(*describe_views(query), kind, output)
    elif query:
        write_rows(*run_query(warehouse, query), kind, output)
    else:
        raise UsageError(say("commands.no_query"))


def runs(warehouse: Warehouse, kind: Format = None, output: Output = None) -> None:
    columns = "run_id, label, started_at, piers_solved, piers_rejected, piers_differing, version"
    sql(warehouse, f"select {'*' if kind in ('csv', 'json') else columns} from runs", kind, output)


def diff(
    warehouse: Warehouse,
    run_a: Annotated[str | None, Argument(metavar="[RUN_A]", help=help_of("run_a"))] = None,
    run_b: Annotated[str | None, Argument(metavar="[RUN_B]", help=help_of("run_b"))] = None,
    kind: Format = None,
    output: Annotated[Path | None, Option(help=str(say("changes.help_output")))] = None,
    language: Language = None,
) -> None:
    from pileline.reports.exports.change_table import write_change_table
    from pileline.reports.line.change_text import write_change_text
    from pileline.reports.line.changes import changes_between
    from pileline.reports.line.diff import compare_runs
    from pileline.reports.tabular import chosen_format, write_rows

    protect_input(warehouse, output)
    if output and output.suffix.lower() == ".xlsx":
        if kind:
            raise UsageError(say("changes.xlsx_alone", path=output))
        write_change_table(changes_between(warehouse, run_a, run_b), output, language)
        print(say("commands.wrote", path=output))
    elif chosen_format(kind, output) == "table":
        write_change_text(changes_between(warehouse, run_a, run_b), output, language)
    else:
        changes = compare_runs(warehouse, run_a, run_b)
        write_rows(changes.columns, changes.fetchall(), kind, output)


def profile(
    warehouse: Warehouse,
    pier_id: PierId,
    pile: Annotated[str, Option(help=help_of("pile"))],
    case: Annotated[str, Option(help=help_of("case"))],
    method: Literal["two_way", "one_way", "nonlinear"] = "two_way",
    step: Annotated[float, Option(help=help_of("profile_step"))] = 0.25,
    bridge: Bridge = None,
    run: RunName = None,
    kind: Format = None,
    output: Output = None,
) -> None:
    from pileline.reports.pier import open_pier
    from pileline.reports.profiles import shaft_profile
    from pileline.reports.tabular import write_rows

    prepare(warehouse, run, output)
    columns = shaft_profile(open_pier(warehouse, pier_id, bridge, run), pile, case, method, step)
    write_rows(list(columns), zip(*(values.tolist() for values in columns.values()), strict=True), kind, output)


def export(
    warehouse: Warehouse,
    kind: Annotated[Literal["xlsx", "dxf", "springs", "opensees"], Option("--format")],
    output: Annotated[Path, Option(metavar="PATH", help=help_of("export_output"))],
    pier_id: Annotated[str | None, Option("--pier", help=help_of("export_pier"))] = None,
    bridge: Bridge = None,
    spacing: Annotated[float, Option(min=0.05, max=50, help=help_of("spacing"))] = 1.0,
    run: RunName = None,
    language: Language = None,
    method: Annotated[Literal["two_way", "nonlinear"] | None, Option(help=help_of("export_method"))] = None,
) -> None:
    from pileline.reports.exports.export import export_run

    prepare(warehouse, run, output)
    for path in export_run(
        warehouse,
        kind,
        output,
        pier_id=pier_id,
        bridge=bridge,
        spacing=spacing,
        run=run,
        language=language,
        method=method,
    ):
        print(say("commands.wrote", path=path))
