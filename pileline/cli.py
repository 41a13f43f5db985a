"""The command line. Commands import what they need when they run, which keeps `--help` quick."""

import io
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from pileline.catalogue import say
from pileline.commands import books, calculate, designing, importing, maintain, rules, show, workbench
from pileline.commands.arguments import help_of
from pileline.commands.parser import Command, Commands
from pileline.commands.process import ending_quickly, tune_process
from pileline.version import VERSION
from pileline.warehouse.errors import PilelineError, is_interruption
from pileline.warehouse.file_faults import fault_of
from pileline.warehouse.spelling import SPELLED

app = typer.Typer(
    cls=Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
COMMANDS: tuple[Callable[..., None], ...] = (
    calculate.demo,
    calculate.init,
    *importing.COMMANDS,
    calculate.check,
    calculate.run,
    designing.design,
    calculate.schedule,
    show.sql,
    show.runs,
    show.diff,
    *books.COMMANDS,
    rules.rules,
    show.profile,
    show.export,
    maintain.prune,
    maintain.refresh,
)
app.command(cls=Command, help=str(say("workbench.help")))(workbench.app)
for command in COMMANDS:
    name = command.__name__.removesuffix("_")  # `import` is taken in Python
    app.command(name, cls=Command, help=help_of(name))(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(VERSION)
        raise typer.Exit


@app.callback(help=help_of("pileline"))
def pileline(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help=help_of("version"))] = False,
) -> None:
    """The options that stand before a command."""


def main() -> None:
    tune_process()
    warnings.formatwarning = lambda message, *_: f"{say('commands.warning', message=message)}\n"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELLED)
    try:
        app(prog_name="pileline")
    except (PilelineError, OSError) as error:
        print(fault_of(error) if isinstance(error, OSError) else error, file=sys.stderr)
        sys.exit(getattr(error, "exit_status", 1))
    except Exception as error:
        if not is_interruption(error):
            raise
        sys.exit(130)


def program() -> None:
    """`main` as a process of its own."""
    ending_quickly(main)
