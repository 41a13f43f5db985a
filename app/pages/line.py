"""The line: a run's report, whose piers lead to their own pages."""

from fastapi import APIRouter
from fastapi.responses import Response
from markupsafe import Markup

from pileline.app.visit import Visit, body_of
from pileline.reports.line.report import line_report
from pileline.tasks.prepare.origin import input_change

router = APIRouter()


@router.get("/line")
def line(visit: Visit, run: str = "") -> Response:
    desk, shown = visit.desk, visit.desk.run(run)

    def report() -> str:
        with desk.reading(shown):
            return str(body_of(line_report(shown, visit.language)))

    body = desk.report.get((shown.run_id, visit.language), report)
    return visit.show(
        "line", run=shown, report=Markup(body.replace("<script>", f'<script nonce="{visit.request.state.nonce}">'))
    )


@router.get("/standing")
def standing(visit: Visit, run: str) -> Response:
    """Whether what a page shows is still the latest, and still what the input holds."""
    desk, shown = visit.desk, visit.desk.run(run)
    change = desk.staleness.get((shown.run_id, desk.input_state), lambda: input_change(shown))
    return visit.show("standing", run=shown, latest=desk.run(), is_stale=bool(change))
