"""The first page: open a project, or start one."""

import os
from itertools import count
from pathlib import Path
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from pileline.app.actions import ACTIONS
from pileline.app.desktop import documents, drives
from pileline.app.jobs import Job
from pileline.app.visit import Form, Visit
from pileline.catalogue import say
from pileline.generated.demo import write_demo
from pileline.generated.template import write_template
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.reading.files import WORKBOOK_SUFFIXES

router = APIRouter()
STARTS = ("template", "demo", "empty")
MOST_NAMES = 500


@router.get("/")
def home(visit: Visit) -> Response:
    starts = {kind: _unused(documents() / "Pileline", str(say(f"workbench.folder_{kind}"))) for kind in STARTS}
    return visit.show("home", recent=visit.bench.preferences.recent, starts=starts, folder=documents())


def _unused(parent: Path, name: str) -> Path:
    paths = (parent / (f"{name} {number}" if number > 1 else name) for number in count(1))
    return next(path for path in paths if not os.path.lexists(path))


@router.post("/folders")
def folders(visit: Visit, form: Form) -> Response:
    """A browser tells a page no paths, so the folders are listed here."""
    folder = _path(form).resolve()
    with os.scandir(folder) as found:
        entries = sorted((not e.is_dir(), e.name) for e in found if not e.name.startswith((".", "~$", "$")))
    shown = [
        (name, is_file) for is_file, name in entries if not is_file or name.lower().endswith((*WORKBOOK_SUFFIXES,))
    ]
    return visit.show("folders", folder=folder, entries=shown[:MOST_NAMES], more=shown[MOST_NAMES:], drives=drives())


@router.post("/open")
def open_project(visit: Visit, form: Form) -> Response:
    return visit.go(visit.bench.open(_path(form)))


@router.post("/new/{kind}")
def new_project(visit: Visit, kind: str, form: Form) -> Response:
    folder = _path(form)
    if kind == "template":
        write_template(folder, "xlsx", visit.language)
    elif kind == "demo":
        write_demo(folder)
    else:
        folder.mkdir(parents=True, exist_ok=True)
    desk = visit.bench.open(folder)
    if kind == "demo":
        desk.start(lambda: Job("run", ACTIONS["run"].arguments({}, project=desk.project)))
    return visit.go(desk)


@router.post("/language")
def language(visit: Visit, form: Form) -> Response:
    chosen = "zh" if form.get("language") == "zh" else "en"
    visit.bench.speak(chosen)
    visit.bench.preferences.save(language=chosen)
    return Response(headers={"X-Go": "reload"})


def _path(form: dict[str, Any]) -> Path:
    # Explorer's "Copy as path" adds the quotes.
    text = str(form.get("path", "")).strip().strip('"')
    if "\0" in text or not (path := Path(os.path.expanduser(text))).is_absolute():  # noqa: PTH111
        raise UsageError(say("workbench.whole_path", example=documents() / "Pileline"))
    return path
