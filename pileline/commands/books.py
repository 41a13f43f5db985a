"""Commands that write calculation books."""

import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Exit, Option

from pileline.catalogue import say
from pileline.commands.arguments import Bridge, Language, PierId, RunName, Warehouse
from pileline.commands.progress import showing_progress
from pileline.commands.stored_runs import prepare

Brief = Annotated[bool, Option("--brief", help=str(say("volume.help_brief")))]
Revision = Annotated[str, Option(metavar="TEXT", help=str(say("changes.help_revision")))]


def pier(
    warehouse: Warehouse,
    pier_id: PierId,
    output: Annotated[Path, Option(metavar="FILE.html|FILE.docx", help=str(say("books.help_file")))],
    bridge: Bridge = None,
    run: RunName = None,
    language: Language = None,
    revision: Revision = "",
    brief: Brief = False,
) -> None:
    from pileline.reports.book.writing import write_book

    prepare(warehouse, run, output)
    path = write_book(
        warehouse, pier_id, output, bridge=bridge, run=run, language=language, revision=revision, brief=brief
    )
    print(say("books.wrote_book", path=path))


def books(
    warehouse: Warehouse,
    output: Annotated[Path, Option(metavar="DIR", help=str(say("books.help_folder")))],
    bridge: Annotated[str | None, Option(help=str(say("books.help_bridge")))] = None,
    failing: Annotated[bool, Option("--failing", help=str(say("books.help_failing")))] = False,
    kind: Annotated[Literal["html", "docx"], Option("--format", help=str(say("books.help_format")))] = "html",
    run: RunName = None,
    language: Language = None,
    changed_since: Annotated[str | None, Option(metavar="RUN", help=str(say("changes.help_since")))] = None,
    revision: Revision = "",
    brief: Brief = False,
    volume: Annotated[bool, Option("--volume", help=str(say("volume.help_volume")))] = False,
) -> None:
    from pileline.reports.book.writing import write_books

    prepare(warehouse, run, output)
    with showing_progress() as show:
        written = write_books(
            warehouse,
            output,
            bridge=bridge,
            failing=failing,
            kind=kind,
            run=run,
            language=language,
            changed_since=changed_since,
            revision=revision,
            brief=brief,
            volume=volume,
            progress=show,
        )
    wrote = "volume.wrote" if volume else "books.wrote_books"
    print(say(wrote, count=written.books, volumes=written.volumes, index=written.index))
    if written.rejected:
        print(say("books.rejected", count=written.rejected), file=sys.stderr)
    if written.others:
        print(say("books.others", count=written.others), file=sys.stderr)
    if written.held:
        print(*written.held, say("books.held", count=len(written.held)), sep="\n", file=sys.stderr)
        raise Exit(1)


COMMANDS = (pier, books)
