"""The runs, and what changed between two of them."""

import re
from datetime import UTC, datetime
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from pileline.app.visit import Form, Visit
from pileline.catalogue import Text, listed, say
from pileline.reports.line.diff import compare_runs
from pileline.reports.pages import table_name
from pileline.warehouse.schema.check_names import CHINESE_COLUMNS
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
    changes = compare_runs(desk.results, before.run_id, after.run_id).to_arrow_table()
    rows = sorted(changes.to_pylist(), key=lambda row: row["status_a"] == row["status_b"])[:MOST_CHANGES]
    return visit.show("changes", rows=rows, count=len(changes), before=before, after=after, inputs_text=_inputs_text)


def _inputs_text(changed: str | None) -> Text:
    def text(what: str) -> Text:
        table, column = re.split(r"[. ]", f"{what} ", maxsplit=1)
        column = column.strip()
        chinese = {"(row added)": say("workbench.row_added").zh, "(row removed)": say("workbench.row_removed").zh}
        return Text(what, f"{table_name(table).zh} {(CHINESE_COLUMNS | chinese).get(column, column)}")

    return listed(map(text, changed.split(", ") if changed else ()))
