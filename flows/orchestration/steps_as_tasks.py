"""The steps as Prefect tasks."""

from collections.abc import Callable
from typing import Any

from prefect import Task, task
from prefect.cache_policies import NO_CACHE

from pileline.tasks.prepare.intake import RETRY_DELAYS_S, read_input
from pileline.warehouse.errors import SourceUnavailableError


def _source_was_away(task: Any, task_run: Any, state: Any) -> bool:
    return isinstance(state.result(raise_on_failure=False), SourceUnavailableError)


def as_task(step: Callable[..., Any]) -> Task[..., Any]:
    # No retries, whatever Prefect's default: a step that has changed the model cannot begin again.
    wrapped = task(name=step.__name__.replace("_", "-"), cache_policy=NO_CACHE, persist_result=False, retries=0)(step)
    if step is not read_input:
        return wrapped
    return wrapped.with_options(
        retries=len(RETRY_DELAYS_S), retry_delay_seconds=RETRY_DELAYS_S, retry_condition_fn=_source_was_away
    )
