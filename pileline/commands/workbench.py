"""The command that serves the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pileline.catalogue import say
from pileline.commands.arguments import help_of


def app(
    project: Annotated[Path | None, Argument(metavar="[PROJECT]", help=help_of("project"))] = None,
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help=str(say("workbench.help_port")))] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help=str(say("workbench.help_no_browser")))] = False,
) -> None:
    from pileline.app.server import serve

    serve(project, port, browser=not no_browser)
