"""Many piers' books, made in batches on several processes."""

import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import cache
from multiprocessing import get_context
from pathlib import Path

from pileline.catalogue import say
from pileline.reports.book.book import file_contents
from pileline.reports.book.reading import PierName, StoredLine
from pileline.reports.book.worker import end_with_the_command
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.store.runs import Run

PIERS_PER_BATCH = 40
MOST_WORKERS = 8  # each takes a few hundred MB


def books_of(
    line: StoredLine, names: list[PierName], kind: str, language: str, brief: bool
) -> Iterator[tuple[PierName, bytes]]:
    batches = [names[start : start + PIERS_PER_BATCH] for start in range(0, len(names), PIERS_PER_BATCH)]
    workers = min(os.cpu_count() or 1, MOST_WORKERS, len(batches))
    if workers < 2:
        for batch in batches:
            yield from (
                (name, file_contents(pier, kind, language, brief))
                for name, pier in zip(batch, line.piers(batch), strict=True)
            )
        return
    # Spawned, as on Windows: a forked DuckDB may hang.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), end_with_the_command)
    waiting: deque[Future[list[tuple[PierName, bytes]]]] = deque()
    try:
        for batch in batches:
            waiting.append(pool.submit(_batch_of_books, line.run.folder, line.revision, batch, kind, language, brief))
            # A slow disk must not let finished books pile up in memory.
            if len(waiting) > 2 * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BrokenProcessPool as error:
        raise PilelineError(say("books.worker_died")) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _batch_of_books(
    run_folder: Path, revision: str, names: Sequence[PierName], kind: str, language: str, brief: bool
) -> list[tuple[PierName, bytes]]:
    piers = _line_of_worker(run_folder, revision).piers(names)
    return [(name, file_contents(pier, kind, language, brief)) for name, pier in zip(names, piers, strict=True)]


@cache
def _line_of_worker(run_folder: Path, revision: str) -> StoredLine:
    return StoredLine(Run(run_folder), revision)
