"""What is handed in, and the folder `outputs` that holds it."""

from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse, Response

from pileline.app import desktop
from pileline.app.actions import ISSUING
from pileline.app.desk import FileNotOfferedError
from pileline.app.guard import FILE_POLICY
from pileline.app.pages.history import listed_runs
from pileline.app.visit import Form, Visit
from pileline.reports.book.writing import INDEX_FILE

router = APIRouter()
MOST_OUTPUTS, MOST_FILES = 30, 8


@router.get("/issue")
def issue(visit: Visit, run: str = "") -> Response:
    desk, shown = visit.desk, visit.desk.run(run)
    with desk.reading(shown) as line:
        bridges = list(filter(None, line.indexed("method_audit", "bridge")))
    return visit.show("issue", run=shown, runs=listed_runs(desk.runs()), actions=ISSUING, bridges=bridges)


@router.get("/outputs")
def outputs(visit: Visit) -> Response:
    paths = [path for path in visit.desk.outputs.glob("[!.~]*") if path.exists()]
    newest = sorted(paths, key=lambda path: -path.stat().st_mtime)[:MOST_OUTPUTS]
    return visit.show("outputs", outputs={path: _files(path) for path in newest}, most=MOST_FILES)


def _files(path: Path) -> list[Path]:
    if (path / INDEX_FILE).is_file():
        return [path / INDEX_FILE]
    return sorted(filter(Path.is_file, path.glob("[!.~]*"))) if path.is_dir() else [path]


@router.get("/outputs/{name:path}")
def output(visit: Visit, name: str) -> Response:
    if not (path := visit.desk.output(name)).is_file():
        raise FileNotOfferedError
    saved_as = None if path.suffix == ".html" else path.name
    return FileResponse(path, filename=saved_as, headers={"Content-Security-Policy": FILE_POLICY})


@router.post("/reveal")
def reveal(visit: Visit, form: Form) -> Response:
    path = visit.desk.output(str(form.get("name", "")))
    desktop.open_in_its_program(path if path.is_dir() else path.parent)
    return Response()
