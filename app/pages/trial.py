"""Try a change to a pier, beside the published results."""

import math
from dataclasses import replace
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from pileline.app.trials.edits import Change, as_seen, edited, edits_for, number_for
from pileline.app.trials.excerpt import Excerpt, Row
from pileline.app.trials.figure import ratio_figure
from pileline.app.trials.lengths import curves_of
from pileline.app.trials.solving import try_edits
from pileline.app.visit import Form, Visit
from pileline.catalogue import say
from pileline.flows.design import DesignedLine
from pileline.generated.designed import write_designed
from pileline.reports.book.chapters.check_tables import is_least, ratio_text, worst_first
from pileline.reports.book.document.numbers import significant
from pileline.rules.items import ITEMS
from pileline.warehouse.engine import quoted
from pileline.warehouse.errors import UsageError, describe
from pileline.warehouse.schema.check_names import missing_text, not_covered_text
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES

router = APIRouter()
BETWEEN_PIERS = "settlement_difference"


@router.get("/trial")
def trial(visit: Visit, pier: str, bridge: str, run: str = "") -> Response:
    shown, state = visit.desk.run(run), visit.desk.input_state
    excerpt = Excerpt(visit.desk.checked(), bridge, pier)
    types = excerpt.checked.resolved["pile_types"].columns
    bars = dict(zip(types["pile_type"].to_pylist(), types["bar_count"].to_pylist(), strict=True))
    return visit.show(
        "trial",
        run=shown,
        excerpt=excerpt,
        input_state=state,
        loads=[INPUTS["loads"][name] for name in LOAD_NAMES],
        bars=excerpt.record["bar_count"] or bars.get(excerpt.pile_type),
        is_designed=bool(shown.parts("designs")),
    )


def _asked(visit: Visit, form: dict[str, Any]) -> tuple[Excerpt, Change]:
    """The form was filled from the input as it then stood, so a save in Excel since then must not be undone by it."""
    checked = visit.desk.checked()
    if form.get("input_state") != visit.desk.input_state:
        raise UsageError(say("workbench.input_moved"))
    excerpt = Excerpt(checked, str(form.get("bridge")), str(form.get("pier")))

    def number(table: str, name: str) -> Any:
        return number_for(INPUTS[table][name], form[name]) if str(form.get(name, "")).strip() else None

    length, pile_type = number("piles", "length_m"), str(form.get("pile_type") or "") or None
    of_pier = {name: str(form.get(name) or "") for name in ("cap_id", "deck_id")}
    of_pier["bar_count"] = number("piers", "bar_count")
    return excerpt, Change(
        None if length == excerpt.length_m else length,
        None if pile_type == excerpt.pile_type else pile_type,
        str(form.get("layout_id") or "") or None,
        {name: value for name, value in of_pier.items() if value},
        str(form.get("load_row")),
        {name: value for name in LOAD_NAMES if (value := number("loads", name)) is not None},
    )


@router.post("/try")
def try_change(visit: Visit, form: Form) -> Response:
    excerpt, change = _asked(visit, form)
    edits, shown = edits_for(excerpt, change), visit.desk.run(form.get("run"))
    outcome, near = try_edits(excerpt, edits), [row["pier_id"] for row in excerpt.near(1)]
    with visit.desk.reading(shown) as line:
        where = f"bridge = {quoted(excerpt.bridge)} and pier_id in ({', '.join(map(quoted, near))})"
        checks, verdicts = line.read("checks", where), line.read("pier_checks", where)
    published, tried, own = _governing(checks), _governing(outcome.checks), excerpt.pier_id
    places = [(own, item) for item in ITEMS] + [(pier, BETWEEN_PIERS) for pier in near if pier != own]
    rows = [(pier, ITEMS[item].title, published.get((pier, item)), tried.get((pier, item))) for pier, item in places]
    # Without chainages the whole bridge is solved, and only what changes there is of interest.
    rows = [row for row in rows if any(row[2:]) and (row[0] == own or len(near) <= 9 or _differ(row[2], row[3]))]
    return visit.show(
        "outcome",
        pier=own,
        run=shown,
        rows=sorted(rows, key=lambda row: worst_first(row[3]) if row[3] else (math.inf, 0)),
        verdicts=[next((row for row in side if row["pier_id"] == own), None) for side in (verdicts, outcome.verdicts)],
        problems=describe(outcome.problems),
        cells=[as_seen(excerpt.checked.project.tables[edit.table], edit) for edit in edits],
        missing_text=missing_text,
        not_covered_text=not_covered_text,
        sides=_sides,
        ratio_text=ratio_text,
    )


def _sides(check: Row) -> str:
    """What the pier has, and then its limit."""
    demand, allowed = (significant(value and round(value, 6), 4) for value in (check["demand"], check["allowed"]))
    return f"{allowed} / ≥ {demand} {check['unit']}" if is_least(check) else f"{demand} / {allowed} {check['unit']}"


def _differ(published: Row | None, tried: Row | None) -> bool:
    return not (published and tried) or published["status"] != tried["status"]


def _governing(checks: list[Row]) -> dict[tuple[str, str], Row]:
    worst_last = sorted((row for row in checks if row["method"] == "two_way"), key=worst_first, reverse=True)
    return {(row["pier_id"], row["item"]): row for row in worst_last}


@router.post("/curves")
def curves(visit: Visit, form: Form) -> Response:
    excerpt, change = _asked(visit, form)
    # A length typed for a layout holds for all its piles, so the curves must be those of equal piles too.
    found = curves_of(excerpt, edits_for(excerpt, replace(change, length_m=change.length_m or excerpt.length_m)))
    if not (found and found.ratios):
        return visit.tell(say("workbench.no_curves"))
    return Response(visit.printed([ratio_figure(found)]), media_type="text/html")


@router.post("/copy")
def save_copy(visit: Visit, form: Form) -> Response:
    excerpt, change = _asked(visit, form)
    project = edited(excerpt.checked.project, edits_for(excerpt, change))
    folder = visit.desk.new_output(say("workbench.output_trial"))
    said = write_designed(folder, DesignedLine(project, excerpt.checked.settings))
    return visit.show("saved", folder=folder) if folder.is_dir() else visit.tell(*said, status=400)
