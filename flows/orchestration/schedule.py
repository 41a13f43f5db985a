"""Serves the flow as a Prefect deployment on a cron schedule."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from typing import cast
from uuid import UUID
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from prefect import serve
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import GlobalConcurrencyLimitUpdate
from prefect.client.schemas.objects import ConcurrencyLimitConfig, ConcurrencyLimitStrategy
from prefect.deployments.runner import RunnerDeployment
from prefect.schedules import Cron
from prefect.server.schemas.schedules import CronSchedule
from prefect.types.entrypoint import EntrypointType
from tzlocal import get_localzone_name

from pileline.catalogue import say
from pileline.flows.orchestration.flow import line_flow
from pileline.flows.orchestration.missed_runs import due_times, reporting_missed_runs
from pileline.flows.orchestration.server import connected_to, own_server_if_needed
from pileline.flows.request import Request
from pileline.warehouse.errors import PilelineError, UsageError

ENTRYPOINT = "pileline.flows.prefect_flow.line_flow"


def time_zone(name: str | None) -> str:
    try:
        return ZoneInfo(name or get_localzone_name() or "").key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise UsageError(say("prefect.no_zone", name=name) if name else say("prefect.nameless_zone")) from None


def cron_schedule(cron: str, zone: str) -> CronSchedule:
    with suppress(ValueError):
        if due_times(schedule := CronSchedule(cron=cron, timezone=zone), 1):
            return schedule
    raise UsageError(say("prefect.no_cron", cron=cron))


def serve_schedule(request: Request, cron: str, timezone: str | None, port: int, show: Callable[[str], None]) -> None:
    zone = time_zone(timezone)
    schedule = cron_schedule(cron, zone)
    # One deployment to a warehouse, so that serving it again replaces the old schedule.
    place = hashlib.sha256(str(request.warehouse).encode()).hexdigest()[:8]
    name = re.sub(r"\W+", "-", f"{request.warehouse.parent.name}-{place}")
    with own_server_if_needed(port, with_ui=True) as own_server, connected_to(own_server):
        deployment = RunnerDeployment.from_flow(
            line_flow,
            name,
            schedule=Cron(cron, timezone=zone),
            parameters={
                "project": str(request.project),
                "warehouse": str(request.warehouse),
                "settings": dict(request.settings),
                "label": request.label,
                "force": request.force,
            },
            concurrency_limit=ConcurrencyLimitConfig(limit=1, collision_strategy=ConcurrencyLimitStrategy.ENQUEUE),
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
        deployment.entrypoint = ENTRYPOINT
        deployment_id = cast(UUID, deployment.apply())
        log = say("prefect.log_is", log=own_server.log) if own_server else say("prefect.see_log")
        if own_server:
            _free_slot(deployment_id)
            show(str(say("prefect.ui", url=own_server.url.removesuffix("/api"))))
        show(str(say("prefect.serving", name=name, zone=zone)))
        for time in due_times(schedule, 3):
            show(f"  {time:%Y-%m-%d %H:%M:%S %z}")
        if own_server:
            show(str(log))
        with reporting_missed_runs(deployment_id, schedule, log, show):
            serve(deployment, limit=1, print_starting_message=False)
        if own_server and own_server.process.poll() is not None:
            raise PilelineError(say("prefect.stopped", log=log))


def _free_slot(deployment_id: UUID) -> None:
    """A server that was killed during a run has forgotten the lease, but not the slot that it held."""
    with get_client(sync_client=True) as client:
        client.update_global_concurrency_limit(
            f"deployment:{deployment_id}", GlobalConcurrencyLimitUpdate(active_slots=0)
        )
