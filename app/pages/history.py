"""The runs, and what changed between two of them."""

from datetime import UTC, datetime
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from pileline.app.visit import Form, Visit
from pileline.catalogue import say
from pileline.reports.line.changes import cause_of, changes_between
from pileline.warehouse.store.runs import DamagedError, Run

router = APIRouter()
MOST_CHANGES = 500


@router.get("/history")
def history(visit: Visit) -> Response:
    return visit.show("history")


@router.get("/runs")
def runs(visit: Visit) -> Response:
    return visit.show("runs", runs=listed_runs(visit.desk.runs()))


def listed_runs(runs: list[Run]) -> list[dict[str, Any]]:
    """The newest first, with the local time."""
    rows = []
    for run in reversed(runs):
        try:
            started = datetime.fromisoformat(str(run.record["started_at"])).replace(tzinfo=UTC).astimezone()
            row = run.record | {"time": f"{started:%Y-%m-%d %H:%M}"}
        except DamagedError:
            row = {"label": say("workbench.damaged"), "time": ""}
        rows.append(row | {"run_id": run.run_id, "number": run.number})
    return rows


@router.post("/compare")
def compare(visit: Visit, form: Form) -> Response:
    desk = visit.desk
    before, after = desk.run(form.get("since")), desk.run(form.get("run"))
    piers = changes_between(desk.results, before.run_id, after.run_id).piers
    rows = sorted(piers, key=lambda row: row["status_a"] == row["status_b"])[:MOST_CHANGES]
    return visit.show("changes", rows=rows, count=len(piers), before=before, after=after, cause_of=cause_of)
