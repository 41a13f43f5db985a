"""Generated tables as lists of rows, and writing them without touching a user's files."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError
from pileline.warehouse.folder_writes import locked, write_together
from pileline.warehouse.intake.writing.layout import Row, Tables, csv_bytes
from pileline.warehouse.intake.writing.new_project import project_files
from pileline.warehouse.schema.inputs import INPUTS


def used_columns(table: str, rows: list[Row]) -> list[str]:
    used = set().union(*rows)
    return [name for name in INPUTS[table].names if name in used]


def csv_files(tables: Tables) -> dict[str, bytes]:
    files = {}
    for table, rows in tables.items():
        names = used_columns(table, rows)
        files[f"{table}.csv"] = csv_bytes([names, *([row.get(name) for name in names] for row in rows)])
    return files


def write_project(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Refuses a folder that holds other tables, or these files with other content. All are written, or none."""
    if folder.is_file():
        raise UsageError(say("template.is_a_file", folder=folder))
    with locked(folder):
        for path in folder.iterdir():
            is_input = path.suffix.lower() in (".csv", ".xlsx", ".xls", ".parquet", ".toml") and path.is_file()
            if is_input and path.read_bytes() != files.get(path.name):
                raise UsageError(say("template.not_empty", folder=folder, name=path.name))
        write_together(folder, files)
    return [folder / name for name in files]


def write_tables(
    folder: Path,
    tables: Mapping[str, Sequence[Row]],
    settings: Mapping[str, Any],
    kind: str,
    language: str,
    also: Mapping[str, Iterable[str]] | None = None,
) -> list[Path]:
    """Any input tables as a project, laid out as `init` does."""
    return write_project(folder, project_files(tables, settings, kind, language, also))
