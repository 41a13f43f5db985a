"""A project's rule sheets: where they are, and the signatures and corrections that they add to its settings."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.rules.signing import figures_text
from pileline.rules.values import code_values
from pileline.warehouse.errors import InputError, Problem, refusal
from pileline.warehouse.intake.config import CONFIG_FILE, Config, Entry, checked_config
from pileline.warehouse.intake.reading.files import (
    TABLE_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Sheet,
    data_files,
    matches,
    sheets_of,
)
from pileline.warehouse.intake.reading.grid import frame_grid
from pileline.warehouse.intake.reading.rule_rows import Judged, RuleRow, header_places, judged, rule_rows
from pileline.warehouse.intake.reading.text import squashed
from pileline.warehouse.schema.rule_sheet import EXAMPLES, SHEET

SETTING = "rules"


def is_rules_name(name: str) -> bool:
    return squashed(name).removesuffix("表") in (SHEET.zh, SHEET.en)


def is_examples_name(name: str) -> bool:
    return name in (EXAMPLES.zh, EXAMPLES.en)


def config_with_rules(
    project: Path | Mapping[str, Any], toml: Mapping[str, Any], entries: Sequence[Entry], overrides: Mapping[str, Any]
) -> Config:
    """The user gives the setting `rules` as a path. The run gets what the sheets hold, wherever they stand."""
    config = checked_config(
        {key: value for key, value in toml.items() if key != SETTING},
        [replace(entry, key=()) if entry.key == (SETTING,) else entry for entry in entries],
        {key: value for key, value in overrides.items() if key != SETTING},
    )
    if isinstance(project, Mapping):
        grids = [frame_grid(name, frame) for name, frame in project.items() if is_rules_name(name)]
        folder, files = Path(), {}
    else:
        grids, folder = [], project.parent if project.is_file() else project
        files = dict(_in_project(project, config))
    if path := _named(folder, toml, entries, overrides):
        files[path] = _in_file(path, config)
    for file, sheets in files.items():
        config.rule_sheets.files.append(file)
        config.sheets.update(sheet.label for sheet in sheets)
        grids += [sheet.load() for sheet in sheets if not is_examples_name(sheet.name)]
    config.rule_sheets.rows.extend(row for grid in grids for row in rule_rows(grid))
    return _reviewed(config, [row for row in config.rule_sheets.rows if row.is_filled])


def _named(
    folder: Path, toml: Mapping[str, Any], entries: Sequence[Entry], overrides: Mapping[str, Any]
) -> Path | None:
    given = [Entry((), toml[SETTING], CONFIG_FILE)] if SETTING in toml else []
    given += [entry for entry in entries if entry.key == (SETTING,)]
    given = [Entry((), overrides[SETTING], SETTING)] if SETTING in overrides else given
    if not given or given[0].value in ("", None, {}):
        return None
    first = given[0]
    if twin := next((entry for entry in given if entry.value != first.value), None):
        raise refusal("settings", say("settings.given_twice", key=SETTING, other=first.file), twin.file, twin.row)
    path = folder / first.value if isinstance(first.value, str | PathLike) else None
    if not path or path.suffix.lower() not in TABLE_SUFFIXES or not path.is_file():
        raise refusal("settings", say("rule_sheet.not_there", path=path or first.value), first.file, first.row)
    return path


def _in_file(path: Path, config: Config) -> list[Sheet]:
    """Of a file that is the rule sheet, whatever its own sheets are called."""
    sheets = sheets_of(path, config.input.encoding)
    found = [sheet for sheet in sheets if is_rules_name(sheet.name)]
    found = found or [sheet for sheet in sheets if header_places(sheet.load(whole=False))] or sheets[:1]
    if not found:
        raise refusal("settings", say("rule_sheet.not_there", path=path), path.name)
    return found + [sheet for sheet in sheets if is_examples_name(sheet.name)]


def _in_project(project: Path, config: Config) -> Iterator[tuple[Path, list[Sheet]]]:
    for path in data_files(project.parent if project.is_file() else project):
        sheets = []
        if path.suffix.lower() not in TABLE_SUFFIXES or matches(config.ignore, path.name):
            continue
        if is_rules_name(path.stem) and path != project:
            sheets = _in_file(path, config)
        elif path.suffix.lower() in WORKBOOK_SUFFIXES and (path == project or project.is_dir()):
            # Reading the tables will say what is wrong with a workbook.
            with suppress(InputError):
                sheets = [s for s in sheets_of(path) if is_rules_name(s.name) or is_examples_name(s.name)]
        sheets = [sheet for sheet in sheets if not matches(config.ignore, sheet.label, sheet.name)]
        # `rules` is also a name that users give to sheets of their own.
        own = [sheet for sheet in sheets if not is_examples_name(sheet.name)]
        if any(SHEET.zh in sheet.label or header_places(sheet.load(whole=False)) for sheet in own):
            yield path, sheets


def _reviewed(config: Config, filled: list[RuleRow]) -> Config:
    rows = [row for row in filled if row.is_for(config.code)]
    for file in {row.file for row in filled} - {row.file for row in rows}:
        config.rule_sheets.findings.append(Problem.of("warning", "rule_lapsed", say("rule_sheet.other_code"), file))
    by_rule: dict[str, Judged] = {}
    errors: list[Problem] = []
    for row in rows:
        try:
            found = _beside_code_values(judged(row, config.code), config)
            config.rule_sheets.findings.extend(found.findings)
            if found.review.checker or found.review.number is not None:
                by_rule[row["rule"]] = _one_of(by_rule.get(row["rule"], found), found, config.code)
        except InputError as failure:
            errors += failure.problems
    if errors:
        raise InputError(errors)
    for file in {found.row.file for found in by_rule.values() if found.review.checker and not found.review.stamp}:
        config.rule_sheets.findings.append(Problem.of("warning", "rule_unstamped", say("rule_sheet.no_stamp"), file))
    config.rule_sheets.findings.sort(key=lambda problem: (problem.file, problem.row or 0))
    return config.model_copy(update={SETTING: {name: by_rule[name].review for name in sorted(by_rule)}})


def _figures(code: str, name: str, replacements: Mapping[str, Any]) -> tuple[str, bool]:
    value = code_values(code, replacements)[name]
    return figures_text(() if value.number is None else value.number, value.at, 12), value.off


def _beside_code_values(found: Judged, config: Config) -> Judged:
    name, review = found.row["rule"], found.review
    if not {name, f"{name}_at"} & set(config.code_values) or (review.number is None and not review.checker):
        return found
    given = _figures(config.code, name, config.code_values)
    if given != _figures(config.code, name, review.replacements(name)):
        if review.number is not None:
            text = say("rule_sheet.disagrees", value=given[0])
            raise InputError([found.row.finding("error", "rule_sheet", "corrected", text)])
        found = Judged(found.row)
        found.warn("rule_unsigned", "value", "replaced", value=given[0])
    return found


def _one_of(first: Judged, second: Judged, code: str) -> Judged:
    """A rule may stand in two sheets, if they agree on its numbers. The later signature is cited."""
    name = first.row["rule"]
    if (
        first is not second
        and len({_figures(code, name, one.review.replacements(name)) for one in (first, second)}) > 1
    ):
        text = say("rule_sheet.twice", file=first.row.file, row=first.row.row)
        raise InputError([second.row.finding("error", "rule_sheet", "corrected", text)])
    return max(first, second, key=lambda found: found.review.date)
