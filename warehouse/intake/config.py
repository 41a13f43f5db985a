"""The settings of a calculation, and where and how to read the input: from `pileline.toml` and from sheets."""

import copy
import json
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, PrivateAttr, ValidationError

from pileline.catalogue import Text, entries, say
from pileline.warehouse.errors import InputError, Problem, near_names, refusal
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.rule_rows import RuleSheets
from pileline.warehouse.intake.reading.text import decode
from pileline.warehouse.intake.setting_names import CHINESE
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.settings import Settings, Strict

CONFIG_FILE = "pileline.toml"
TOP_LEVEL_LISTS = ("ignore", "join")


class InputOptions(Strict):
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    blank_loads: Literal["error", "zero"] = "error"


class Database(Strict):
    url: str | None = None
    path: str | None = None
    password_env: str = "PGPASSWORD"
    tables: dict[str, str] = Field(default_factory=dict)


class Config(Settings):
    input: InputOptions = InputOptions()
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    database: Database | None = None
    ignore: list[str] = Field(default_factory=list)
    join: dict[str, list[str]] = Field(default_factory=dict)
    _sheets: set[str] = PrivateAttr(default_factory=set)
    _rule_sheets: RuleSheets = PrivateAttr(default_factory=RuleSheets)

    @property
    def settings(self) -> Settings:
        return Settings(**self.model_dump(include=set(Settings.model_fields)))

    @property
    def sheets(self) -> set[str]:
        """Those that settings were read from."""
        return self._sheets

    @property
    def rule_sheets(self) -> RuleSheets:
        return self._rule_sheets


@dataclass(frozen=True)
class Entry:
    """A row of a sheet of settings. One without a key stands for the sheet itself."""

    key: tuple[str, ...]
    value: Any
    file: str
    row: int | None = None


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def config_path(folder: Path) -> Path:
    """In any letter case, as Windows finds it."""
    return min(_config_files(folder), default=folder / CONFIG_FILE)


def _config_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("".join(f"[{letter}{letter.upper()}]" for letter in CONFIG_FILE)))


def toml_values(folder: Path) -> dict[str, Any]:
    path, *twins = _config_files(folder) or [folder / CONFIG_FILE]
    if twins:
        raise refusal("settings", say("settings.two_files", other=twins[0].name), path.name)
    try:
        values = tomllib.loads(decode(path.read_bytes(), path.name)) if path.is_file() else {}
    except (tomllib.TOMLDecodeError, OSError) as error:
        raise refusal("settings", say("settings.unreadable", reason=cause_of(error)), path.name) from None
    _lift_lists(values, values)
    return values


def _lift_lists(section: dict[str, Any], values: dict[str, Any]) -> None:
    """A line that is added at the end of the file falls into its last section. It means the same there."""
    for inner in [value for key, value in section.items() if isinstance(value, dict) and key != "join"]:
        for key in TOP_LEVEL_LISTS:
            added, earlier = inner.get(key), values.get(key)
            if isinstance(added, list) and isinstance(earlier, list | None):
                values[key] = (earlier or []) + inner.pop(key)
            elif isinstance(added, dict) and isinstance(earlier, dict | None):
                values[key] = (earlier or {}) | inner.pop(key)
        _lift_lists(inner, values)


def checked_config(toml: Mapping[str, Any], rows: Sequence[Entry], overrides: Mapping[str, Any]) -> Config:
    values = copy.deepcopy(dict(toml))
    for entry in rows:
        _merge(values, entry, rows)
    values |= overrides
    for group in ("columns", "join"):
        if isinstance(values.get(group), dict):
            values[group] = _by_table(values[group], group, rows)
    try:
        config = Config(**values)
    except ValidationError as error:
        problems = {detail["loc"][:2]: _problem(dict(detail), rows, overrides) for detail in reversed(error.errors())}
        raise InputError(list(problems.values())[::-1]) from None
    for name in config.database.tables if config.database else ():
        if name not in INPUTS:
            raise refusal("settings", say("settings.no_table", name=name, hint=near_names(name, INPUTS)), CONFIG_FILE)
    config.sheets.update(entry.file for entry in rows)
    return config


def _merge(values: dict[str, Any], entry: Entry, rows: Sequence[Entry]) -> None:
    if not entry.key:
        return
    section: Any = values
    for name in entry.key[:-1]:
        section = section.setdefault(name, {}) if isinstance(section, dict) else None
    earlier = section.setdefault(entry.key[-1], entry.value) if isinstance(section, dict) else None
    if entry.key[0] in TOP_LEVEL_LISTS and isinstance(earlier, list):
        section[entry.key[-1]] = list(dict.fromkeys(map(str, earlier + entry.value)))
    elif _comparable(earlier) != _comparable(entry.value):
        twin = next(other for other in rows if other.key == entry.key)
        text = say("settings.given_twice", key=".".join(entry.key), other=CONFIG_FILE if twin is entry else twin.file)
        raise refusal("settings", text, entry.file, entry.row)


def _comparable(value: Any) -> Any:
    """A sheet's 1 is the file's 1.0."""
    try:
        return list(map(float, value)) if isinstance(value, list) else float(value)
    except (TypeError, ValueError):
        return value


def _by_table(sections: dict[str, Any], group: str, rows: Sequence[Entry]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for name, section in sections.items():
        if not (table := table_named(name)):
            text = say("settings.no_table", name=name, hint=near_names(name, INPUTS))
            raise refusal("settings", text, *_place((group, name), rows))
        if table in named:
            raise refusal("settings", say("settings.given_twice", key=f"{group}.{table}", other=name), CONFIG_FILE)
        named[table] = section
    return named


def _place(key: tuple[Any, ...], rows: Sequence[Entry]) -> tuple[str, int | None]:
    sharing = (
        entry for entry in rows if entry.key and key and all(a == b for a, b in zip(entry.key, key, strict=False))
    )
    return next(((entry.file, entry.row) for entry in sharing), (CONFIG_FILE, None))


def _problem(detail: dict[str, Any], rows: Sequence[Entry], overrides: Mapping[str, Any]) -> Problem:
    """The value is left out of the message, since it could be a password."""
    # After the name of one of the code's values, pydantic names the type that it tried.
    place = detail["loc"][:2] if detail["loc"][:1] == ("code_values",) else detail["loc"]
    key = ".".join(map(str, place))
    if detail["type"] == "extra_forbidden":
        known = [
            *Config.model_fields,
            *(f"database.{name}" for name in Database.model_fields),
            *CHINESE,
            *CHINESE.values(),
        ]
        text = say("settings.unknown", key=key, hint=near_names(key, dict.fromkeys(known)))
    else:
        text = say("settings.invalid", key=key, reason=_reason(detail)) if key else _reason(detail)
    if place and place[0] in overrides:
        return Problem.of("error", "settings", text)
    file, row = _place(place, rows) if place or not rows else (rows[0].file, None)
    return Problem.of("error", "settings", text, file, row)


def _reason(detail: dict[str, Any]) -> Text:
    context = detail.get("ctx", {})
    if "error" in context and isinstance(error := context["error"], Exception):
        return error.args[0] if error.args and isinstance(error.args[0], Text) else Text.verbatim(str(error))
    kind = (
        detail["type"].replace("_parsing", "_type").replace("model_type", "dict_type").replace("_from_float", "_type")
    )
    if "expected" in context:
        context = {
            "expected": Text(context["expected"], context["expected"].replace(", ", "、").replace(" or ", " 或 "))
        }
    return say(f"settings.{kind if kind in entries('settings') else 'other_value'}", **context)
