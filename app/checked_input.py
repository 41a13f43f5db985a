"""A project's input as it stands on disk, read and checked as `pileline check` does."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from pileline.flows.unpublished import problems_foreseen
from pileline.warehouse.engine import records
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.checking.model import load_model
from pileline.warehouse.intake.checking.references import resolve_references
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.settings import Settings


@dataclass
class CheckedInput:
    problems: list[Problem]
    project: ReadProject
    settings: Settings
    sources: list[dict[str, Any]]
    sound: int = 0
    rejected: int = 0

    @classmethod
    def of(cls, path: Path) -> "CheckedInput":
        try:
            model = load_model(path, {})
        except InputError as error:
            return cls(error.problems, ReadProject({}, [], []), Settings(), [])
        (sound, rejected), sources = model.count_piers(), records(model.database, "from sources")
        problems = problems_foreseen(model) if sound else model.problems()
        return cls(problems, model.project, model.settings, sources, sound, rejected)

    @cached_property
    def resolved(self) -> dict[str, Given]:
        """The tables, row for row, with `_pier` and with each reference spelt as its id."""
        tables = {name: replace(given, columns=dict(given.columns)) for name, given in self.project.tables.items()}
        resolve_references(tables)
        return tables

    def cell_of(self, problem: Problem) -> str:
        """Such as F12; empty if the finding names no cell."""
        for part in (part for given in self.project.tables.values() for part in given.parts):
            if part.source == problem.file and problem.row and problem.field in part.headings:
                return f"{xl_col_to_name(part.headings[problem.field].index)}{problem.row}"
        return ""
