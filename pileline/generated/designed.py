"""A designed line, saved as a project."""

from pathlib import Path
from typing import Any

from pileline.catalogue import Text, say
from pileline.flows.design import DesignedLine
from pileline.generated.tables import write_tables
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.reading.files import data_files
from pileline.warehouse.intake.reading.given import Given

# Stands in a cell that could not be read, so that its pier is rejected here too.
UNREADABLE = "#ERROR"


def require_free_folder(folder: Path) -> None:
    if folder.is_file() or (folder.is_dir() and (data_files(folder) or list(folder.glob("*.toml")))):
        raise UsageError(say("design.write_into_input", folder=folder))


def write_designed(folder: Path, line: DesignedLine) -> list[Text]:
    """Says what was written, or why nothing was."""
    project, settings = line.project, line.settings
    errors = [problem for given in project.tables.values() for problem in given.problems if problem.severity == "error"]
    # Such an error would be gone from the copy, and with it the rejection of its piers.
    if any(not (error.row and error.field) for error in errors) or any(p.severity == "error" for p in project.problems):
        return [say("design.not_written", folder=folder)]
    tables = {name: _rows(given) for name, given in project.tables.items() if len(given)}
    kind = "csv" if project.tables["piers"].source.lower().endswith((".csv", ".tsv", ".parquet")) else "xlsx"
    # A blank column stays, since its blanks may be what rejects a pier.
    columns = {name: given.headers for name, given in project.tables.items()}
    paths = write_tables(folder, tables, settings.model_dump(), kind, settings.language, columns)
    return [say("commands.wrote", path=path) for path in paths]


def _rows(given: Given) -> list[dict[str, Any]]:
    columns = {name: values.to_pylist() for name, values in given.columns.items() if values.null_count < len(values)}
    rows = {row: {name: values[index] for name, values in columns.items()} for index, row in enumerate(columns["_row"])}
    for problem in given.problems:
        if problem.severity == "error" and problem.code != "blank" and problem.row in rows and problem.field:
            rows[problem.row][problem.field] = UNREADABLE
    for row in rows.values():
        # A plain number may have been in kilometres.
        if (metres := row.pop("chainage_m", None)) is not None and "+" not in row["chainage"]:
            row["chainage"] = f"{metres:.12g}"
    return list(rows.values())
