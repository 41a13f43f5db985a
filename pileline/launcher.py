"""What the offline folder's launcher does: it opens the workbench, on the project that was dropped if any."""

import os
import re
import sys
from pathlib import Path

from pileline import cli
from pileline.catalogue import say


def dropped(arguments: list[str], explorers_line: str) -> list[Path]:
    """Explorer quotes only paths with a space, so cmd cuts `A&B` short and drops a `^`. Its own line has them whole."""
    if whole := re.search(r'(?i) /c ""[^"]+\.cmd" (.*)"\s*$', explorers_line):
        arguments = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^ ]+)', whole[1])]
    return [Path(argument).absolute() for argument in arguments]


def main() -> None:
    os.environ.setdefault("PILELINE_LANGUAGE", "zh")
    projects = dropped(sys.argv[1:], os.environ.get("PILELINE_LAUNCHED_BY", ""))
    if len(projects) > 1:
        sys.exit(str(say("windows.one_at_a_time")))
    sys.argv[1:] = ["app", *map(str, projects)]
    cli.program()
