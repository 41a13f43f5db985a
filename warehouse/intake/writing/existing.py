"""The project that an import adds to, read as a run would read it. It may be empty or incomplete."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pileline.warehouse.intake.config import checked_config
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import input_files, project_config, read_project
from pileline.warehouse.intake.reading.sources import stamp
from pileline.warehouse.intake.reading.text import loose_id
from pileline.warehouse.intake.writing.layout import Row
from pileline.warehouse.schema.inputs import INPUTS


@dataclass(frozen=True)
class Place:
    file: Path
    sheet: str | None


def rows_of(given: Given) -> list[Row]:
    columns = {name: values.to_pylist() for name, values in given.columns.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


class Existing:
    def __init__(self, project: Path, passed_over: Sequence[str] = ()) -> None:
        """`project` is a workbook, or a folder that need not be there yet. `passed_over` names files in it."""
        self.project = project
        self.folder = project.parent if project.is_file() else project
        self._stamps = {path: stamp(path) for path in input_files(project)}
        self.config = project_config(project, {}) if project.exists() else checked_config({}, [], {})
        ignoring = self.config.model_copy(update={"ignore": [*self.config.ignore, *passed_over]})
        tables = read_project(project, ignoring, complete=False).tables if project.exists() else {}
        self.tables: dict[str, Given] = {name: given for name, given in tables.items() if given.parts}
        self.files = [file for file in self._stamps if file.name not in passed_over]
        self.rows = cache(self._rows)
        self.values = cache(self._values)
        self._index = cache(self._indexed)

    def saved_since(self) -> list[Path]:
        return [path for path in self.files if stamp(path) != self._stamps[path]]

    def matching(self, table: str, **ids: str) -> list[Row]:
        """As a reference would match, whatever the case or width of its letters."""
        return self._index(table, tuple(ids)).get(tuple(map(loose_id, ids.values())), [])

    def holds(self, table: str, **ids: str) -> Row | None:
        return next(iter(self.matching(table, **ids)), None)

    def ids(self, name: str) -> set[str]:
        """Every id of one kind that the project gives or refers to."""
        return {
            value
            for table in self.tables
            for column in INPUTS[table].columns
            if column.name.endswith(name)
            for value in self.values(table, column.name)
            if value
        }

    def places(self, table: str) -> list[Place]:
        """The files and sheets that a table is read from."""
        return [
            Place(path, part.source[len(path.name) + 1 : -1] or None)
            for part in (self.tables[table].parts if table in self.tables else ())
            for path in self.files
            if part.source == path.name or part.source.startswith(f"{path.name}[")
        ]

    def _rows(self, table: str) -> list[Row]:
        return rows_of(self.tables[table]) if table in self.tables else []

    def _values(self, table: str, column: str) -> set[str | None]:
        return set(self.tables[table].columns[column].unique().to_pylist()) if table in self.tables else set()

    def _indexed(self, table: str, columns: tuple[str, ...]) -> dict[tuple[str, ...], list[Row]]:
        index = defaultdict(list)
        for row in self.rows(table):
            index[tuple(loose_id(row[column] or "") for column in columns)].append(row)
        return index
