"""All the tables of a project, read together."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, Problem, SourceUnavailableError, refusal
from ..schema.inputs import INPUTS
from ..settings import Config, load_config
from .header import HeaderReader
from .sources import Sources
from .table import Given, read_table

Project = Path | Mapping[str, Any]
# Columns of `piles` that `piers` can give for a whole pier.
PIER_DEFAULTS = {"length_m": "pile_length_m", "pile_type": "pile_type"}


def project_folder(project: Path) -> Path:
    return project.parent if project.is_file() else project


def project_config(project: Project, overrides: Mapping[str, Any]) -> Config:
    if isinstance(project, Mapping):
        return load_config(None, overrides)
    if not project.exists():
        raise refusal("missing_table", "there is no such folder or file", str(project))
    return load_config(project_folder(project), overrides)


def read_project(project: Project, config: Config) -> dict[str, Given]:
    """Raises InputError, with every problem found so far, if a table cannot be used at all."""
    sources = Sources(project, config)
    tables = {name: Given.absent(table) for name, table in INPUTS.items()}
    failures: list[InputError] = []
    for name, table in INPUTS.items():
        if name in sources.loaders:
            by_pier = (own for own, pier in PIER_DEFAULTS.items() if pier in tables["piers"].headers)
            try:
                reader = HeaderReader(table, config.columns.get(name, {}))
                excused = frozenset(by_pier if name == "piles" else ())
                tables[name] = read_table(sources.loaders[name](reader), reader, config.input.decimal, excused)
            except InputError as failure:
                failures.append(failure)
        elif table.required or (name == "piles" and "layouts" not in sources.loaders):
            chinese = table.aliases.split()[0]
            message = f"the table is missing. Add {name}.csv, .xlsx or .parquet, or a sheet {name} or {chinese}"
            failures.append(InputError([Problem("error", "missing_table", message, name)]))
    sources.check_unchanged()
    if failures:
        passing = any(isinstance(failure, SourceUnavailableError) for failure in failures)
        problems = [problem for failure in failures for problem in failure.problems]
        problems += [problem for given in tables.values() for problem in given.problems]
        raise (SourceUnavailableError if passing else InputError)(problems)
    return tables
