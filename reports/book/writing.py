"""Writing one pier's book, or many with their index."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from urllib.parse import quote

from pileline.catalogue import Text, listed, say
from pileline.reports.book.batches import books_of
from pileline.reports.book.book import file_contents
from pileline.reports.book.document.html import as_html
from pileline.reports.book.file_names import PREFIX, VOLUME_PREFIX, file_stems, volume_stems
from pileline.reports.book.index import index_of
from pileline.reports.book.reading import PierName, StoredLine
from pileline.reports.book.reissue import changed_piers
from pileline.reports.book.volume import volumes_of
from pileline.reports.line.report import line_report
from pileline.reports.pier import PIER_VIEWS, solved_pier
from pileline.reports.tabular import output_file
from pileline.warehouse.errors import PilelineError, UsageError, near_names
from pileline.warehouse.file_faults import HeldError
from pileline.warehouse.files import RENAME_DELAYS_S, draft_excess
from pileline.warehouse.long_paths import length_of, require_room
from pileline.warehouse.store.runs import Warehouse

INDEX_FILE = "index.html"
# A run's own report never changes, so the one with links is written anew beside the books.
LINKED_REPORT = "line/report.html"
# After so many files that stayed held, it is no virus scanner, and the rest are not waited for.
MOST_WAITS = 3


@dataclass(frozen=True)
class Written:
    index: Path
    books: int
    rejected: int
    others: int  # books in the folder from earlier calls, which the index does not list
    held: tuple[HeldError, ...] = ()  # files that could not be replaced
    volumes: int = 0


def write_book(
    warehouse: Path,
    pier_id: str,
    output: Path,
    *,
    bridge: str | None,
    run: str | None,
    language: str | None,
    revision: str = "",
    brief: bool = False,
) -> Path:
    """To the file `output`, or as HTML into that folder."""
    if output.suffix.lower() in (".doc", ".pdf", ".wps"):
        warnings.warn(str(say("books.wrong_suffix", name=output.name)), stacklevel=1)
    with _opened(warehouse, run, revision) as line:
        name = solved_pier(line.with_views(PIER_VIEWS), pier_id, bridge), pier_id
        if not output.suffix or output.is_dir():
            output /= f"{file_stems(_solved(line))[name]}.html"
        kind = "docx" if output.suffix.lower() == ".docx" else "html"
        with output_file(output) as draft:
            draft.write_bytes(file_contents(line.piers([name])[0], kind, language or line.settings["language"], brief))
    return output


def write_books(
    warehouse: Path,
    folder: Path,
    *,
    bridge: str | None = None,
    failing: bool = False,
    kind: str = "html",
    run: str | None = None,
    language: str | None = None,
    changed_since: str | None = None,
    revision: str = "",
    brief: bool = False,
    volume: bool = False,
    progress: Callable[[Text, int, int], None] = lambda stage, done, total: None,
) -> Written:
    with _opened(warehouse, run, revision) as line:
        language = language or line.settings["language"]
        solved = _solved(line)
        chosen, rejected = _chosen(line, solved, bridge, failing)
        scope = [_scope(bridge, failing), *[say("changes.books_revision", mark=revision)] * bool(revision)]
        if changed_since is not None:
            changed, since = changed_piers(warehouse, changed_since, line.run.run_id)
            chosen, rejected = ([name for name in names if name in changed] for names in (chosen, rejected))
            scope.append(since)
        if folder.is_file():
            raise UsageError(say("books.not_a_folder", path=folder))
        stems = volume_stems(solved) if volume else file_stems(solved)
        files = {name: f"{stems[name]}.{kind}" for name in chosen}
        longest = max(length_of(file) + draft_excess(Path(file)) for file in (*files.values(), LINKED_REPORT))
        require_room(folder.resolve(), 1 + longest)
        links: dict[PierName, str] = {}
        held: list[HeldError] = []
        stage = say("books.writing", count=len(chosen))
        done = count()

        def advance() -> None:
            progress(stage, next(done), len(chosen))

        advance()
        # A held file shows an earlier run, so the index must not lead to it.
        if volume:
            for bound in volumes_of(line, chosen, rejected, brief, advance):
                file = files[bound.piers[0]]
                if _write(folder / file, partial(bound.write, kind=kind, language=language), held):
                    links |= {name: quote(file) + f"#{at}" * (kind == "html") for name, at in bound.anchors.items()}
        else:
            for name, contents in books_of(line, chosen, kind, language, brief):
                if _write(folder / files[name], contents, held):
                    links[name] = quote(files[name])
                advance()
        report = line_report(line.run, language, {name: f"../{link}" for name, link in links.items()})
        _write(folder / LINKED_REPORT, report.encode(), held)
        index = index_of(line, links, rejected, listed(scope, zh="，"), LINKED_REPORT)
        _write(folder / INDEX_FILE, as_html(index, language), held)
        others = {path.name for path in folder.glob(f"{VOLUME_PREFIX if volume else PREFIX}*.{kind}")} - set(
            files.values()
        )
    volumes = len({files[name] for name in links}) * volume
    return Written(folder / INDEX_FILE, len(links), len(rejected), len(others), tuple(held), volumes)


@contextmanager
def _opened(warehouse: Path, name: str | None, revision: str) -> Iterator[StoredLine]:
    run = Warehouse.open(warehouse).run(name)
    try:
        run.verify()
        yield StoredLine(run, revision)
    except Exception as error:
        # Readers take no lock, so `prune` may remove the run under them.
        if run.folder.exists():
            raise
        raise PilelineError(say("books.run_removed", run=run.run_id)) from error


def _write(path: Path, contents: bytes | Callable[[Path], None], held: list[HeldError]) -> bool:
    """False if another program holds the file, which then joins `held`."""
    try:
        with output_file(path, RENAME_DELAYS_S if len(held) < MOST_WAITS else ()) as draft:
            if callable(contents):
                contents(draft)
            else:
                draft.write_bytes(contents)
    except HeldError as error:
        held.append(error)
        return False
    return True


def _solved(line: StoredLine) -> list[PierName]:
    """Bridge by bridge, in the order of chainage; without one, in that of the input."""
    bridges: dict[str, list[tuple[float, int, str]]] = {}
    for place, row in enumerate(line.read("method_audit")):
        chainage = float("inf") if row["chainage_m"] is None else row["chainage_m"]
        bridges.setdefault(row["bridge"], []).append((chainage, place, row["pier_id"]))
    in_order = sorted(bridges.items(), key=lambda bridge: min(bridge[1]))
    return [(bridge, pier_id) for bridge, piers in in_order for _, _, pier_id in sorted(piers)]


def _chosen(
    line: StoredLine, solved: list[PierName], bridge: str | None, failing: bool
) -> tuple[list[PierName], list[PierName]]:
    """The piers that get a book, and the rejected ones that would have."""
    named = [*line.read("piers", "pier_id is not null"), *line.read("problems", "pier_id is not null")]
    every = dict.fromkeys((row["bridge"] or "", row["pier_id"]) for row in named)
    bridges = {name for name, _ in every}
    if bridge is not None and bridge not in bridges:
        raise UsageError(say("books.no_such_bridge", bridge=bridge, hint=near_names(bridge, bridges)))
    if failing and line.settings["code"] == "none":
        raise UsageError(say("books.nothing_checked"))
    has_results = set(solved)
    wanted = {(row["bridge"], row["pier_id"]) for row in line.read("pier_checks", "status = 'fail'")}
    chosen = [name for name in solved if bridge in (None, name[0]) and (name in wanted or not failing)]
    return chosen, [name for name in every if name not in has_results and bridge in (None, name[0])]


def _scope(bridge: str | None, failing: bool) -> Text:
    return listed(
        [say("books.whole_line") if bridge is None else bridge, *[say("books.failing_only")] * failing], zh="，"
    )
