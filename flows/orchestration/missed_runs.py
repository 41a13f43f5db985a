"""Notices a scheduled run that did not start. A server can take a schedule and then never fire it."""

import asyncio
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from datetime import UTC, datetime, timedelta
from uuid import UUID

from prefect.server.schemas.schedules import CronSchedule

from pileline.catalogue import Text, say
from pileline.flows.orchestration.watch import impatient_client

# The server makes its runs, and the schedule looks for them, every few seconds.
GRACE = timedelta(seconds=45)
LOOK_EVERY_S = 1


def due_times(schedule: CronSchedule, count: int, after: datetime | None = None) -> list[datetime]:
    """As the server will work them out."""
    return list(asyncio.run(schedule.get_dates(n=count, start=after and after + timedelta(seconds=1))))


@contextmanager
def reporting_missed_runs(
    deployment_id: UUID, schedule: CronSchedule, log: Text, show: Callable[[str], None]
) -> Iterator[None]:
    ended = threading.Event()

    def follow() -> None:
        due = datetime.now(UTC)
        # After the machine has slept, only the first of the runs that it slept through is named.
        while coming := due_times(schedule, 1, after=max(due, datetime.now(UTC) - 2 * GRACE)):
            due = coming[0]
            while datetime.now(UTC) < due + GRACE:
                if ended.wait(LOOK_EVERY_S):
                    return
            if complaint := why_not_started(deployment_id, due, log):
                show(str(complaint))

    threading.Thread(target=copy_context().run, args=[follow], daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def why_not_started(deployment_id: UUID, due: datetime, log: Text) -> Text | None:
    shown = f"{due:%Y-%m-%d %H:%M:%S %z}"
    margin = timedelta(seconds=0.5)
    around = {"after_": (due - margin).isoformat(), "before_": (due + margin).isoformat()}
    try:
        with impatient_client() as client:
            runs, running = (
                client.request(
                    "POST",
                    "/flow_runs/filter",
                    json={"deployments": {"id": {"any_": [str(deployment_id)]}}, "flow_runs": wanted},
                ).json()
                for wanted in ({"expected_start_time": around}, {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}})
            )
    except Exception:
        return say("prefect.missed", due=shown, reason=say("prefect.silent"), log=log)
    if any(run["start_time"] or run["state_type"] == "PENDING" for run in runs):
        return None
    if runs and running and runs[0]["state_type"] == "SCHEDULED":
        return say("prefect.queued", due=shown)
    reason = say("prefect.in_state", state=runs[0]["state_name"]) if runs else say("prefect.never_scheduled")
    return say("prefect.missed", due=shown, reason=reason, log=log)
