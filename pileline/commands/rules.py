"""The command that writes the rule sheet."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from pileline.catalogue import say
from pileline.commands.arguments import Language, Project, Set, settings_of


def rules(
    project: Project,
    output: Annotated[Path, Option(metavar="FILE.xlsx", help=str(say("rule_sheet.help_output")))],
    setting: Set = None,
    language: Language = None,
) -> None:
    from pileline.flows.rule_sheet import write_rule_sheet

    written = write_rule_sheet(project, output, settings_of(setting), language)
    print(say("rule_sheet.wrote", path=written.path, count=written.rules, verified=written.verified))
    if written.lapsed:
        print(say("rule_sheet.moved", count=written.lapsed), file=sys.stderr)
