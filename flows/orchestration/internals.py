"""Every use of Prefect's internals, for which it has no public way.

Each only saves waiting. If a release of Prefect drops a name, the function does nothing and the run takes longer.
"""

import asyncio
from contextlib import suppress
from importlib import import_module
from typing import Any

NAME_IS_GONE = (ImportError, AttributeError)
USED_BY_A_RUN = {"/flows", "/flow_runs", "/task_runs", "/logs", "/artifacts", "/events", "/admin", "/csrf-token"}
RECORD_EVERY_S = 0.2


def close_connection(client: Any) -> None:
    """Once the server is gone, Prefect would try each of a flow run's last requests for a minute."""
    with suppress(*NAME_IS_GONE):
        client._client.close()


def drop_unsent_records() -> None:
    """At exit Prefect would try to send each queued log and event for seconds."""
    with suppress(*NAME_IS_GONE, RuntimeError):  # the loop may have ended
        loop = import_module("prefect._internal.concurrency.threads").get_global_loop().loop
        for task in asyncio.all_tasks(loop):
            if getattr(task.get_coro(), "__qualname__", "").endswith("ServiceBase._run"):
                task.get_loop().call_soon_threadsafe(task.cancel)


def put_used_routes_first() -> None:
    """A request makes the server build every route ahead of its own, which takes longer than a small run."""
    with suppress(*NAME_IS_GONE):
        server: Any = import_module("prefect.server.api.server")
        server.API_ROUTERS = sorted(server.API_ROUTERS, key=lambda router: router.prefix not in USED_BY_A_RUN)


def record_task_runs_promptly() -> None:
    """A run waits at its end for its task runs to be recorded, and Prefect's setting allows only whole seconds."""
    with suppress(*NAME_IS_GONE):
        recorder: Any = import_module("prefect.server.services.task_run_recorder")
        consumer = recorder.consumer

        def prompt_consumer(*arguments: Any, **options: Any) -> Any:
            sooner = {"flush_every": RECORD_EVERY_S} if "flush_every" in options else {}
            return consumer(*arguments, **options | sooner)

        recorder.consumer = prompt_consumer
