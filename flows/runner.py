"""What carries out a flow's steps, and how the flow tells of its progress."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, Protocol, TypeVar

from pileline.catalogue import Text
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.steps import ChunkStep

Result = TypeVar("Result")
Progress = Callable[[Text, int, int], None]  # the stage, tasks done and tasks in all


class Runner(Protocol):
    chunk_kind: type[Chunk]  # chunks that may go to other processes must keep their values in files

    def call(self, step: Callable[..., Result], *arguments: Any) -> Result: ...

    def map(self, steps: Sequence[ChunkStep], chunks: list[Chunk], on_step: Callable[[], None]) -> None:
        """Takes each chunk through the steps. When one fails, the others are waited for."""


def silent(stage: Text, done: int, total: int) -> None:
    """Progress that shows nothing."""


def map_with_progress(
    runner: Runner, steps: Sequence[ChunkStep], chunks: list[Chunk], stage: Text, progress: Progress
) -> None:
    tasks, done = len(chunks) * len(steps), count(1)
    progress(stage, 0, tasks)
    runner.map(steps, chunks, lambda: progress(stage, next(done), tasks))
