"""Where a run's input came from, so that later commands can spare it and tell whether it has changed."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.version import VERSION
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.intake.checking.model import load_model
from pileline.warehouse.intake.config import CONFIG_FILE
from pileline.warehouse.intake.reading.files import DATABASE_SUFFIXES, TABLE_SUFFIXES, WORKBOOK_SUFFIXES
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.project import input_files, project_config, project_folder
from pileline.warehouse.schema.settings import stored_settings
from pileline.warehouse.store.runs import DamagedError, Run, Warehouse

# A database keeps its latest changes in a log beside it.
INPUT_SUFFIXES = {
    *TABLE_SUFFIXES,
    *DATABASE_SUFFIXES,
    *(f"{suffix}-wal" for suffix in DATABASE_SUFFIXES),
    ".wal",
    ".toml",
}


def origin_of(project: Path | Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Taken before the input is read, so that an edit during the run counts as a change. DataFrames have none."""
    if isinstance(project, Mapping) or not project.exists():
        return {}
    project = project.resolve()
    files = stamps(project_folder(project))
    settings = {name: str(value) if isinstance(value, Path) else value for name, value in overrides.items()}
    return {"project": str(project), "is_file": project.is_file(), "settings": settings, "files": files}


def stamps(folder: Path) -> dict[str, list[int]]:
    """The size and time of each file that could be input."""
    found = {}
    for path in folder.iterdir():
        if path.suffix.lower() in INPUT_SUFFIXES and not path.name.startswith(("~$", ".")):
            try:
                status = path.stat()
            except OSError:  # Excel saves by renaming
                continue
            found[path.name] = [status.st_size, status.st_mtime_ns]
    return found


def project_of(run: Run) -> Path | None:
    """The run's project as it stands today, which may have been moved along with its `results`."""
    origin, warehouse = run.record.get("origin"), run.folder.parents[1]
    beside = warehouse.parent if warehouse.name == "results" else None
    if origin is None:  # format 1 did not record it
        return beside
    if not origin:
        return None
    project = Path(origin["project"])
    if beside and not project.exists():
        project = beside / project.name if origin["is_file"] else beside
    return project if project.exists() else None


def input_change(run: Run) -> Text | None:
    """A warning, if the project no longer holds what this run was given."""
    if not (project := project_of(run)):
        return None
    origin = run.record.get("origin", {})
    if not origin or run.record["version"] != VERSION:
        # Another version's hash cannot be compared, so the files' times must do.
        started = datetime.fromisoformat(str(run.record["started_at"])).replace(tzinfo=UTC).timestamp()
        saved = [path.name for path in input_files(project) if path.stat().st_mtime > started]
        return say("commands.input_saved", files=listed(saved), run=run.run_id) if saved else None
    try:
        if stamps(project_folder(project)) == origin["files"] and not _reads_elsewhere(project, origin["settings"]):
            return None
        model = load_model(project, origin["settings"])
    except PilelineError:
        return say("commands.input_unreadable", project=project, run=run.run_id)
    # A designed run stores other piles than its project holds.
    given = origin.get("input_hash", run.record["input_hash"]), stored_settings(run.record["settings"])
    if given == (model.input_hash, model.settings.model_dump()):
        return None
    return say("commands.input_changed", project=project, run=run.run_id)


def _reads_elsewhere(project: Path, overrides: Mapping[str, Any]) -> bool:
    """Whether the stamps of the project's folder miss some of its input."""
    config, folder = project_config(project, overrides), project_folder(project)
    return config.database is not None or any(file.parent != folder for file in config.rule_sheets.files)


def is_input(path: Path, warehouse: Path) -> bool:
    """Whether writing here would change what a project's next run reads."""
    path = path.resolve()
    if path.suffix.lower() not in INPUT_SUFFIXES:
        return False
    # A workbook of tables is some project's input, wherever it stands.
    read = (
        [file for file in input_files(path.parent) if file.suffix.lower() in WORKBOOK_SUFFIXES]
        if path.is_file()
        else []
    )
    projects = set()
    for run in Warehouse.open(warehouse).runs():
        with suppress(DamagedError):
            projects.add(project_of(run))
    for project in filter(None, projects):
        named_as_input = path.name.lower() == CONFIG_FILE or table_named(path.stem)
        if path == project or (path.parent == project_folder(project) and named_as_input):
            return True
        read += input_files(project) if path.is_file() else []
    return any(path.samefile(file) for file in read if file.exists())
