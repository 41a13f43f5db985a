"""The command that takes in other programs' files."""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import InputError, UsageError, describe

LINES_SHOWN = 20


def _help(name: str) -> str:
    return str(say(f"import.help_{name}"))


def import_(
    files: Annotated[list[Path], Argument(metavar="FILE...", help=_help("files"))],
    output: Annotated[Path, Option(metavar="DIR", help=_help("output"))],
    force_unit: Annotated[Literal["kN", "tf"] | None, Option(case_sensitive=False, help=_help("force_unit"))] = None,
    kind: Annotated[Literal["xlsx", "csv"] | None, Option("--format", help=_help("format"))] = None,
    language: Annotated[Literal["zh", "en"] | None, Option(help=_help("language"))] = None,
    bridge: Annotated[str | None, Option(metavar="NAME", help=_help("bridge"))] = None,
    cells: Annotated[Literal["depth", "thickness", "elevation"] | None, Option(help=_help("cells"))] = None,
    replace: Annotated[bool, Option("--replace", help=_help("replace"))] = False,
) -> None:
    from pileline.warehouse.intake.importers.gathering import Options
    from pileline.warehouse.intake.importers.importing import import_files
    from pileline.warehouse.intake.importers.missing import still_missing
    from pileline.warehouse.intake.writing.layout import table_name
    from pileline.warehouse.schema.inputs import INPUTS

    try:
        outcome = import_files(files, output, Options(force_unit, kind, language, bridge, cells, replace))
    except InputError as error:
        lines = [*_first(describe(error.problems)), say("import.nothing_written")]
        raise UsageError(listed(lines, "\n", "\n")) from None
    for warning in outcome.warnings:
        print(warning, file=sys.stderr)
    counts = [say("import.count", table=table_name(INPUTS[name]), rows=rows) for name, rows in outcome.added.items()]
    print(say("import.added", counts=listed(counts)) if counts else say("import.nothing_new"))
    for line in (*(say("import.wrote", path=path) for path in outcome.written), *outcome.notes):
        print(line)
    missing, can_be_checked = still_missing(output)
    missing += _errors(output) if can_be_checked else []
    if missing:
        print(say("import.missing"), *(f"- {line}" for line in _first(missing)), sep="\n")
    print(say("import.then_check" if missing else "import.then_run", project=_as_argument(output)))


def _as_argument(path: Path) -> str:
    """Double quotes are the ones that cmd, PowerShell and sh all know."""
    return str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'


def _first(lines: list[Text]) -> list[Text]:
    more = len(lines) - LINES_SHOWN
    return [*lines[:LINES_SHOWN], say("import.more", count=more)] if more > 0 else lines


def _errors(project: Path) -> list[Text]:
    from pileline.api import check

    return describe(problem for problem in check(project) if problem.severity == "error")


COMMANDS: tuple[Callable[..., None], ...] = (import_,)
