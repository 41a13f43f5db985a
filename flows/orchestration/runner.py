"""The steps as Prefect tasks, on threads or on a Dask cluster."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from pileline.catalogue import say
from pileline.flows.direct import thread_count
from pileline.flows.orchestration.steps_as_tasks import as_task
from pileline.flows.orchestration.watch import CancelledError, Watch
from pileline.flows.runner import Result
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.prepare.intake import read_input
from pileline.tasks.publish.release import publish_run
from pileline.tasks.steps import ChunkStep
from pileline.warehouse.errors import UsageError


class PrefectRunner:
    chunk_kind: type[Chunk] = Chunk

    def __init__(self, watch: Watch, read_early: list[Any]) -> None:
        """`read_early` may hold the input, read while the server started; the first read takes it."""
        self.watch, self.read_early = watch, read_early
        self.task_runs = 0

    def call(self, step: Callable[..., Result], *arguments: Any) -> Result:
        if step is publish_run:
            self.watch.ask()
        if self.watch.cancelled:
            raise CancelledError
        self.task_runs += 1
        if step is read_input and self.read_early:
            return as_task(wraps(step)(lambda *_: self.read_early.pop()))(*arguments)
        return as_task(step)(*arguments)

    def map(self, steps: Sequence[ChunkStep], chunks: list[Chunk], on_step: Callable[[], None]) -> None:
        # A task that is handed an unfinished future asks the server for its state, and fails if the server is gone.
        for step in steps:
            futures = []
            try:
                for chunk in chunks:
                    futures.append(as_task(step).submit(chunk))
                self._finish(futures, on_step)
            except (CancelledError, KeyboardInterrupt):
                # A thread's future says False if it has begun. Those are waited for, since they write to the run.
                for begun in [left for left in reversed(futures) if left.wrapped_future.cancel() is False]:
                    begun.wait()
                raise

    def _finish(self, futures: list[Any], on_step: Callable[[], None]) -> None:
        for future in futures:
            if self.watch.cancelled:
                raise CancelledError
            future.wait()
            self.task_runs += 1
            on_step()
        for future in futures:
            future.result()


def dask_runner(address: str) -> Any:
    try:
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise UsageError(say("prefect.no_dask")) from None
    if address != "local":
        return DaskTaskRunner(address=address)
    cluster = {"n_workers": thread_count(), "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    return DaskTaskRunner(cluster_kwargs=cluster | {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}})
