"""Settings and header mappings that stand in sheets, for those who will not write TOML."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.warehouse.errors import InputError, refusal
from pileline.warehouse.intake.config import Entry
from pileline.warehouse.intake.reading.files import (
    TABLE_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Sheet,
    data_files,
    matches,
    sheets_of,
)
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import HEADER_ROWS
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.text import plain, squashed
from pileline.warehouse.intake.setting_names import CHINESE, VALUE_FILLER, VALUES

SETTINGS, MAPPINGS = ("设置", "settings"), ("表头映射", "columns")
SETTINGS_HEADER = (("设置项", "设置", "名称", "setting", "name", "key"), ("值", "取值", "value"))
MAPPINGS_HEADER = (("表", "表名", "table"), ("表头", "header"), ("列", "列名", "对应列", "column"))
NO_COLUMN = ("忽略", "不读", "ignore", '""', "-", "/", "—")
KEYS = {
    squashed(word): key
    for key, chinese in CHINESE.items()
    for word in (key, key.rpartition(".")[2], chinese, chinese.partition("(")[0])
}


def is_settings_name(name: str) -> bool:
    return squashed(name).removesuffix("表") in SETTINGS + MAPPINGS


def holds_settings(grid: Grid) -> bool:
    """Whatever its name: its rows give settings their values."""
    rows = [list(filter(None, grid.row(index))) for index in range(min(len(grid), HEADER_ROWS))]
    keys = [(key, row[1]) for row in rows if len(row) > 1 and (key := KEYS.get(squashed(row[0])))]
    # A cover sheet names the project too.
    return any(_value((key,), text) in VALUES[key] for key, text in keys if key in VALUES) or len(dict(keys)) > 2


def sheet_settings(project: Path, toml: Mapping[str, Any]) -> list[Entry]:
    """From the workbook that holds the piers, and from files that bear these sheets' names."""
    ignored = [str(name) for name in toml["ignore"]] if isinstance(toml.get("ignore"), list) else []
    entries: list[Entry] = []
    for sheet in _candidates(project):
        if is_settings_name(sheet.name) and not matches(ignored, sheet.label, sheet.name, sheet.file):
            read = _settings if squashed(sheet.name).removesuffix("表") in SETTINGS else _mappings
            entries += read(sheet.load())
    return entries


def _candidates(project: Path) -> Iterator[Sheet]:
    paths = [project] if project.is_file() else data_files(project)
    paths = [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]
    piers_have_a_file = any(table_named(path.stem) == "piers" for path in paths)
    for path in paths:
        if is_settings_name(path.stem) and path != project:
            yield from (replace(sheet, name=path.stem) for sheet in sheets_of(path)[:1])
        elif path.suffix.lower() in WORKBOOK_SUFFIXES:
            # Reading the tables will say what is wrong with a workbook.
            with suppress(InputError):
                sheets = sheets_of(path)
                has_piers = not piers_have_a_file and any(table_named(sheet.name) == "piers" for sheet in sheets)
                yield from sheets if has_piers or path == project or table_named(path.stem) else ()


def _under(header: tuple[tuple[str, ...], ...], grid: Grid) -> list[tuple[int, list[str]]] | None:
    """The numbered rows under this header, in its columns. None if the sheet has no such header."""
    rows = [grid.row(index) for index in range(len(grid))]
    for top, row in enumerate(rows):
        places = [next((i for i, cell in enumerate(row) if squashed(cell) in names), None) for names in header]
        if None not in places:
            body = [(n, [cells[place or 0] for place in places]) for n, cells in enumerate(rows[top + 1 :], top + 2)]
            return [(number, cells) for number, cells in body if any(cells) and not cells[0].startswith("#")]
    return None


def _settings(grid: Grid) -> Iterator[Entry]:
    pairs = [(index + 1, [*grid.row(index), ""][:2]) for index in range(len(grid))]
    rows = _under(SETTINGS_HEADER, grid)
    names = {plain(name) for index in range(len(grid)) for name in grid.row(index)}
    if not any(map(_key, names)) and not {"设置项", "setting"} & names:
        return  # the user's own sheet of that name
    yield Entry((), None, grid.source)
    for number, (name, text) in (
        rows if rows is not None else [pair for pair in pairs if not pair[1][0].startswith("#")]
    ):
        key = _key(name) or tuple(name.split("."))
        if text:
            yield Entry(key, _value(key, text), grid.source, number)


def _key(name: str) -> tuple[str, ...] | None:
    if key := KEYS.get(squashed(name)):
        return tuple(key.split("."))
    group, _, rest = (part.strip() for part in re.sub("[:：．]", ".", name, count=1).partition("."))
    key = KEYS.get(squashed(group))
    return (key, table_named(rest) or rest if key == "join" else rest) if key in ("join", "code_values") else None


def _value(key: tuple[str, ...], text: str) -> Any:
    if key[0] in ("ignore", "join"):
        return re.findall(r'"([^"]+)"', text) or [text]
    text = re.sub(r'^["“]([^"“”]*)["”]$', r"\1", text)
    if key[0] == "code_values":
        numbers = re.split(r"[,;、\s]+", plain(text).strip("[] "))
        return numbers if len(numbers) > 1 or text.startswith("[") else numbers[0]
    name = ".".join(key)
    for value, aliases in VALUES.get(name, {}).items():
        words = "|".join(map(squashed, aliases.split()))
        if plain(text) == str(value) or re.fullmatch(f"({words})+", re.sub(VALUE_FILLER, "", squashed(text))):
            return value
    unit = CHINESE.get(name, "").partition("(")[2].rstrip(")")
    return plain(text).removesuffix(unit).strip() if unit else text


def _mappings(grid: Grid) -> Iterator[Entry]:
    rows = _under(MAPPINGS_HEADER, grid)
    if rows is None:
        if any(table_named(cell) for index in range(len(grid)) for cell in grid.row(index)[:1]):
            raise refusal("settings", say("settings.mapping_header"), grid.source)
        return
    yield Entry((), None, grid.source)
    table = ""
    for number, (name, header, column) in rows:
        table = table_named(name) or name or table
        if not header:
            raise refusal("settings", say("settings.mapping_header"), grid.source, number)
        yield Entry(("columns", table, header), "" if plain(column) in NO_COLUMN else column, grid.source, number)
