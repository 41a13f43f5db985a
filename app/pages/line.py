"""The line: a run's report, whose piers lead to their own pages."""

from contextlib import suppress

from fastapi import APIRouter
from fastapi.responses import Response
from markupsafe import Markup

from pileline.app.desk import Desk
from pileline.app.visit import Visit, body_of
from pileline.reports.line.report import line_report
from pileline.tasks.prepare.origin import input_change
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.store.runs import Run

router = APIRouter()


@router.get("/line")
def line(visit: Visit, run: str = "") -> Response:
    desk, shown = visit.desk, visit.desk.run(run)
    body = _report(desk, shown, visit.language)
    return visit.show(
        "line", run=shown, report=Markup(body.replace("<script>", f'<script nonce="{visit.request.state.nonce}">'))
    )


@router.get("/standing")
def standing(visit: Visit, run: str) -> Response:
    """Whether what a page shows is still the latest, and still what the input holds."""
    desk, shown = visit.desk, visit.desk.run(run)
    change = desk.staleness.get((shown.run_id, desk.input_state), lambda: input_change(shown))
    return visit.show("standing", run=shown, latest=desk.run(), is_stale=bool(change))


def _report(desk: Desk, run: Run, language: str) -> str:
    def make() -> str:
        with desk.reading(run):
            return str(body_of(line_report(run, language)))

    return desk.report.get((run.run_id, language), make)


def get_ready(desk: Desk, language: str) -> None:
    """Makes the latest run's page before it is asked for. The page itself tells what goes wrong."""
    with suppress(PilelineError, OSError):
        _report(desk, desk.run(), language)
