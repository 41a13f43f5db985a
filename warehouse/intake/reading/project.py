"""All the tables of a project, read together."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.warehouse.errors import InputError, Problem, SourceUnavailableError, refusal
from pileline.warehouse.folder_writes import settle
from pileline.warehouse.intake.config import Config, checked_config, config_path, toml_values
from pileline.warehouse.intake.reading.choosing import choose, ignore_line
from pileline.warehouse.intake.reading.files import (
    WORKBOOK_SUFFIXES,
    Sheet,
    data_files,
    is_database,
    matches,
    sheets_of,
)
from pileline.warehouse.intake.reading.given import Given, Source
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.imported import give_way, joined_imports, others_imports
from pileline.warehouse.intake.reading.likeness import PIER_DEFAULTS
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.others import Others
from pileline.warehouse.intake.reading.rule_sheets import config_with_rules, is_rules_name
from pileline.warehouse.intake.reading.setting_sheets import is_settings_name, sheet_settings
from pileline.warehouse.intake.reading.sources import Sources
from pileline.warehouse.intake.reading.table import ReadOptions, read_table
from pileline.warehouse.schema.inputs import INPUTS, checks

Project = Path | Mapping[str, Any]
ONLY_FOR_CHECKS = frozenset(
    column.name for column in (*checks.OF_PIERS, *checks.OF_PILE_TYPES, *checks.OF_SOIL, *checks.OF_LOADS)
)
# The loads that follow from a cap or a deck need these too.
FOR_STRUCTURES = frozenset({"pier_height_m", "water_elev_m"})
# Engineers also give these names to sheets of their own.
COMMONLY_NAMED = ("combinations", "cap_springs", "candidates", "caps", "shafts", "decks")


@dataclass
class ReadProject:
    tables: dict[str, Given]
    sources: list[Source]
    problems: list[Problem]  # warnings of files and sheets


def project_folder(project: Path) -> Path:
    return project.parent if project.is_file() else project


def project_config(project: Project, overrides: Mapping[str, Any]) -> Config:
    if isinstance(project, Mapping):
        return config_with_rules(project, {}, [], overrides)
    settle(project_folder(project))
    if not project.exists():
        raise refusal("missing_table", say("files.not_there"), str(project))
    values = toml_values(project_folder(project))
    return config_with_rules(project, values, sheet_settings(project, values), overrides)


def input_files(project: Path) -> list[Path]:
    """The files that a run's tables and settings could be read from, even if it would now fail."""
    if not project.exists():
        return []
    folder, config = project_folder(project), checked_config({}, [], {})
    with suppress(InputError):
        config = project_config(project, {})
    joined = [pattern.partition("[")[0] for patterns in config.join.values() for pattern in patterns]

    def holds_input(path: Path) -> bool:
        if path == project or matches(joined, path.name) or is_rules_name(path.stem):
            return True
        if project.is_file():
            return False
        if table_named(path.stem) or is_settings_name(path.stem) or is_database(path) or matches(joined, path.stem):
            return True
        try:
            sheets = sheets_of(path) if path.suffix.lower() in WORKBOOK_SUFFIXES else []
        except InputError:
            return True
        return any(table_named(sheet.name) or matches(joined, sheet.name) for sheet in sheets)

    named = [config_path(folder), folder / str(config.database and config.database.path), *config.rule_sheets.files]
    named += [book.path for book in joined_imports(project, config.ignore)]
    return list(dict.fromkeys([*filter(holds_input, data_files(folder)), *filter(Path.is_file, named)]))


def read_project(project: Project, config: Config, complete: bool = True) -> ReadProject:
    """Raises InputError, with every problem found so far, if a table cannot be used at all.

    A project that is still being put together need not be `complete`.
    """
    failures: list[InputError] = []
    with Sources(config) as sources:
        sources.gather(project)
        chosen = {name: _sheets_of_table(sources, name) for name in INPUTS}
        tables, problems = _read_tables(sources, chosen, failures)
        others = Others(sources, tables, chosen)
        others.judge()
        sources.check_unchanged({sheet.file for sheets in chosen.values() for sheet in sheets})
    problems += others.problems()
    problems += others_imports(project, config.ignore) if isinstance(project, Path) and project.is_file() else []
    lacking = lacking_tables({name for name, sheets in chosen.items() if sheets})
    for name, table in INPUTS.items():
        if complete and name in lacking:
            text = say("files.missing_table", name=name, chinese=table.aliases.split()[0])
            problems.insert(0, Problem.of("error", "missing_table", text, name))
    if failures or any(problem.severity == "error" for problem in problems):
        passing = any(isinstance(failure, SourceUnavailableError) for failure in failures)
        problems = [problem for failure in failures for problem in failure.problems] + problems
        problems += [problem for given in tables.values() for problem in given.problems_as_seen()]
        raise (SourceUnavailableError if passing else InputError)(sorted(problems, key=lambda p: p.severity))
    account = [source for given in tables.values() for source in given.account]
    return ReadProject(tables, account + others.account, problems)


def lacking_tables(there: set[str]) -> list[str]:
    """The tables that a project still needs. Layouts stand in for piles, and a combined structure for loads."""
    served = there | ({"piles"} if "layouts" in there else set())
    served |= {"loads"} if "combinations" in there and there & {"caps", "decks"} else set()
    return [name for name, table in INPUTS.items() if (table.required or name == "piles") and name not in served]


def _sheets_of_table(sources: Sources, name: str) -> list[Sheet]:
    own = [sheet for sheet in choose(sources, name) if sheet not in sources.imported]
    return _without_namesakes(sources, name, own) + [s for s in sources.imported if table_named(s.name) == name]


def _without_namesakes(sources: Sources, name: str, sheets: list[Sheet]) -> list[Sheet]:
    """A sheet that has not one of such a table's columns is something else, and is warned of."""
    if name not in COMMONLY_NAMED:
        return sheets
    return [sheet for sheet in sheets if sources.readers[name].read(sheet.load(whole=False)).headings]


def _read_tables(
    sources: Sources, chosen: dict[str, list[Sheet]], failures: list[InputError]
) -> tuple[dict[str, Given], list[Problem]]:
    config, tables, problems = sources.config, dict[str, Given](), list[Problem]()
    only_for_checks = ONLY_FOR_CHECKS - FOR_STRUCTURES if chosen["caps"] or chosen["decks"] else ONLY_FOR_CHECKS

    def read(name: str) -> Given:
        by_pier = tables["piers"].headers if name == "piles" and "piers" in tables else {}
        options = ReadOptions(
            config.input.decimal,
            excused=frozenset(own for own, pier in PIER_DEFAULTS.items() if pier in by_pier),
            unused=only_for_checks if config.code == "none" else frozenset(),
            blank_loads_are_zero=config.input.blank_loads == "zero",
        )
        given, *more = [_read_part(sources, sheet, name, options) for sheet in chosen[name]] or [
            Given.absent(INPUTS[name])
        ]
        for sheet, part in zip(chosen[name][1:], more, strict=True):
            if sheet in sources.imported and sources.imported[sheet].replaces:
                problems.extend(give_way(given, part))
            problems.extend(given.append(part))
        return given

    with ThreadPoolExecutor(1) as pool:
        # The loads take longer than all other tables together.
        loads = pool.submit(read, "loads")
        for name in sorted(INPUTS, key=lambda name: name == "loads"):
            try:
                tables[name] = loads.result() if name == "loads" else read(name)
            except InputError as failure:
                failures.append(failure)
    problems += [
        Problem.of("warning", "hidden", say("files.hidden_is_read"), sheet.label)
        for name, sheets in chosen.items()
        for sheet in sheets
        if sheet.hidden and len(tables.get(name, ()))
    ]
    return {name: tables[name] for name in INPUTS if name in tables}, sorted(problems, key=lambda p: str(p.file))


def _read_part(sources: Sources, sheet: Sheet, name: str, options: ReadOptions) -> Given:
    # The user's mappings, which may turn a sign or give a unit, speak of the user's own headers.
    reader = HeaderReader(INPUTS[name], {}) if sheet in sources.imported else sources.readers[name]
    try:
        return read_table(sheet.load(), reader, options)
    except InputError as failure:
        if INPUTS[name].required:
            raise
        for place, problem in enumerate(failure.problems):
            if problem.code == "missing_column":
                text = say("files.ignore", text=problem.text, ignore=ignore_line(sources, [sheet.label]))
                failure.problems[place] = replace(problem, message=text.en, message_zh=text.zh)
                break
        raise InputError(failure.problems) if type(failure) is InputError else failure from None
