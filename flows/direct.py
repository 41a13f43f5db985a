"""The steps on threads of this process, without Prefect."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from pileline.flows.runner import Result
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.memory_chunk import MemoryChunk
from pileline.tasks.prepare.intake import RETRY_DELAYS_S
from pileline.tasks.steps import ChunkStep
from pileline.warehouse.errors import SourceUnavailableError

# Each thread holds one chunk in memory, and more of them only contend for the interpreter.
MOST_THREADS = 6


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_THREADS)


class DirectRunner:
    chunk_kind: type[Chunk] = MemoryChunk

    def call(self, step: Callable[..., Result], *arguments: Any) -> Result:
        for delay in RETRY_DELAYS_S:
            try:
                return step(*arguments)
            except SourceUnavailableError:
                time.sleep(delay)
        return step(*arguments)

    def map(self, steps: Sequence[ChunkStep], chunks: list[Chunk], on_step: Callable[[], None]) -> None:
        def take_through(chunk: Chunk) -> None:
            for step in steps:
                step(chunk)
                on_step()

        pool = ThreadPoolExecutor(thread_count())
        try:
            for future in as_completed([pool.submit(take_through, chunk) for chunk in chunks]):
                future.result()
        finally:
            pool.shutdown(cancel_futures=True)
