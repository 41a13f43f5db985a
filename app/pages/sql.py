"""Read-only SQL on the warehouse, with a limit on time and rows."""

import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from pileline.app.desk import Desk
from pileline.app.jobs import python
from pileline.app.visit import Form, Visit
from pileline.catalogue import say, translated
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.results import VIEWS

router = APIRouter()
MOST_SECONDS, MOST_SHOWN, MOST_SAVED = 30, 1000, 100_000
AUDIT_QUERIES = {
    path.stem: path.read_text(encoding="utf-8").strip() for path in sorted(Path(__file__).parents[1].glob("sql/*.sql"))
}


@router.get("/sql")
def sql(visit: Visit) -> Response:
    visit.desk.run()
    limits = say("workbench.sql_limits", seconds=MOST_SECONDS, shown=MOST_SHOWN, saved=MOST_SAVED)
    return visit.show("sql", queries=AUDIT_QUERIES, views=VIEWS, translated=translated, limits=limits)


@router.post("/query")
def query(visit: Visit, form: Form) -> Response:
    answer = _ask(visit.desk, form, MOST_SHOWN)
    # A column's name alone tells its meaning only where the views that the query names agree on it.
    meanings: dict[str, set[str]] = {}
    for view in (view for name, view in VIEWS.items() if name in form["query"]):
        for column in view.shown:
            meanings.setdefault(column.name, set()).add(column.meaning)
    titles = {name: translated(*each) for name, each in meanings.items() if len(each) == 1}
    return visit.show("rows", titles=titles, **answer)


@router.post("/query.xlsx")
def download(visit: Visit, form: Form) -> Response:
    with TemporaryDirectory(prefix="pileline-") as folder:
        workbook = Path(folder, "query.xlsx")
        if _ask(visit.desk, form, MOST_SAVED, str(workbook))["is_cut"]:
            raise UsageError(say("workbench.too_many_rows", most=MOST_SAVED))
        return Response(workbook.read_bytes(), headers={"X-Save": workbook.name})


def _ask(desk: Desk, form: dict[str, Any], most: int, workbook: str | None = None) -> dict[str, Any]:
    if not (text := str(form.get("query", "")).strip()):
        raise UsageError(say("workbench.no_query"))
    question = json.dumps({"results": str(desk.results), "query": text, "most": most, "workbook": workbook})
    try:
        ended = subprocess.run(
            **python("pileline.app.query_worker"), input=question, stdout=subprocess.PIPE, timeout=MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise UsageError(say("workbench.query_too_slow", seconds=MOST_SECONDS)) from None
    if ended.returncode:
        raise UsageError(say("workbench.query_too_large"))
    answer: dict[str, Any] = json.loads(ended.stdout)
    if "error" in answer:
        # The command's advice names one of its flags; here the views stand beside the query.
        raise UsageError(answer["error"].removesuffix(str(say("store.see_views", fault=""))))
    return answer
