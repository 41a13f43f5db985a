"""A project: its files and findings, and the commands that work on it."""

import base64
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path, PureWindowsPath

from fastapi import APIRouter, BackgroundTasks
from fastapi.responses import JSONResponse, Response

from pileline.app import desktop
from pileline.app.actions import ACTIONS, CALCULATING, IMPORTING
from pileline.app.desk import FileNotOfferedError
from pileline.app.jobs import Job
from pileline.app.pages.line import get_ready
from pileline.app.visit import Form, Visit, state_of
from pileline.catalogue import say
from pileline.rules.items import ITEMS
from pileline.warehouse.errors import UsageError, findings
from pileline.warehouse.intake.reading.files import TABLE_SUFFIXES
from pileline.warehouse.intake.reading.project import input_files

router = APIRouter()


@router.get("/project")
def project(visit: Visit) -> Response:
    return visit.show("project", actions=CALCULATING, importing=IMPORTING, items=ITEMS)


@router.get("/state")
def state(visit: Visit) -> Response:
    return JSONResponse(state_of(visit.desk))


@router.get("/findings")
def found(visit: Visit) -> Response:
    checked, causes = visit.desk.checked(), defaultdict(list)
    for problem, piers in findings(checked.problems):
        if problem.code != "unchecked":
            causes[problem.severity, problem.code, problem.file, problem.field].append((problem, piers))
    return visit.show(
        "findings",
        checked=checked,
        is_empty=visit.desk.project.is_dir() and not any(visit.desk.project.iterdir()),
        files=_editable(visit.desk.project),
        causes=sorted(causes.values(), key=lambda cause: cause[0][0].severity),
        unchecked=[problem for problem in checked.problems if problem.code == "unchecked"],
        unread=[source for source in checked.sources if source["use"] != "read"],
    )


@router.post("/check")
def check(visit: Visit) -> Response:
    visit.desk.check_again()
    return Response()


def _editable(project: Path) -> list[Path]:
    return [path for path in input_files(project) if path.suffix.lower() in (*TABLE_SUFFIXES, ".toml")]


@router.post("/edit")
def edit(visit: Visit, form: Form) -> Response:
    desk = visit.desk
    offered = {"": desk.folder} | {path.name: path for path in _editable(desk.project)}
    if (name := str(form.get("name", ""))) not in offered:
        raise FileNotOfferedError
    desktop.open_in_its_program(offered[name])
    return Response()


@router.post("/start/{name}")
def start(visit: Visit, name: str, form: Form) -> Response:
    if name not in ACTIONS:
        raise FileNotOfferedError
    desk, action = visit.desk, ACTIONS[name]
    fields: dict[str, object] = {"project": desk.project, "results": desk.results, "language": visit.language}
    title = str(say(f"workbench.output_{name}")) if action.suffix is not None else ""
    if "{run}" in action.command:
        run = desk.run(form.get("run"))
        fields["run"], title = run.run_id, f"{run.number:04} {title}"
    if "{since}" in action.command:
        if not form.get("since"):
            raise UsageError(say("workbench.one_run"))
        fields["since"] = desk.run(form.get("since")).run_id
    output = None if action.suffix is None else desk.new_output(title, action.suffix)
    draft = output and output.with_name(f"~{say('workbench.unfinished')} {output.name}")
    desk.start(lambda: Job(name, action.arguments(form, output=draft, **fields), draft, output))
    return Response()


@router.post("/import")
def import_files(visit: Visit, form: Form) -> Response:
    if not (files := form.get("files")):
        raise UsageError(say("workbench.choose_files"))
    desk, scratch = visit.desk, Path(tempfile.mkdtemp(prefix="pileline-"))
    try:
        paths = [scratch / PureWindowsPath(file["name"]).name for file in files]
        for path, file in zip(paths, files, strict=True):
            with path.open("xb") as copy:
                copy.write(base64.b64decode(file["content"]))
        arguments = [*IMPORTING.arguments(form, folder=desk.folder, language=visit.language), *map(str, paths)]
        desk.start(lambda: Job("import", arguments, scratch))
    except Exception:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    return Response()


@router.get("/job")
def job(visit: Visit, afterwards: BackgroundTasks) -> Response:
    afterwards.add_task(get_ready, visit.desk, visit.language)
    job = visit.desk.job
    lines = list(map(ACTIONS.get(job.name, IMPORTING).in_page_words, job.lines)) if job else []
    return visit.show("job", job=job, lines=lines)


@router.post("/cancel")
def cancel(visit: Visit) -> Response:
    if visit.desk.job:
        visit.desk.job.cancel()
    return Response()
