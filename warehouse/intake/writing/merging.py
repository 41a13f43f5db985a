"""Adds tables to a project: to the end of its plain sheets, and else in a workbook of their own, which it joins."""

import os
import re
from collections.abc import Iterable, Mapping

from pileline.catalogue import say
from pileline.warehouse.errors import refusal
from pileline.warehouse.intake.config import InputOptions, config_path
from pileline.warehouse.intake.reading.files import TEXT_SUFFIXES
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.imported import Imported, next_name
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.text import decode
from pileline.warehouse.intake.writing.appending import appended, read_back, same_rows
from pileline.warehouse.intake.writing.existing import Existing, Place, rows_of
from pileline.warehouse.intake.writing.layout import Row, Tables, input_sheets, table_name
from pileline.warehouse.intake.writing.new_workbook import NewWorkbook
from pileline.warehouse.intake.writing.settings_text import toml_line
from pileline.warehouse.schema.inputs import INPUTS

Files = dict[str, bytes]  # by their names in the project's folder


def merged_files(
    existing: Existing, tables: Tables, shown: Mapping[str, Iterable[str]], language: str, replaces: bool
) -> Files:
    """Rows that replace others all stand in one new workbook, so that deleting it brings the earlier ones back."""
    files: Files = {}
    left = {name: rows for name, rows in tables.items() if replaces or not _append(existing, name, rows, files)}
    if left:
        name = next_name(existing.folder, _owner(existing), replaces, language)
        files[name] = _own_workbook(existing, name, left, shown, language)
    return files


def with_setting(existing: Existing, name: str, value: str, language: str) -> Files:
    """`pileline.toml` with one setting changed. Nothing, where the setting stands in a sheet instead."""
    path = config_path(existing.folder)
    text = decode(path.read_bytes(), path.name) if path.is_file() else ""
    line = toml_line(name, value, language).replace("\n", "\r\n" if "\r\n" in text else "\n")
    changed, found = re.subn(rf"""(?m)^[ \t]*{name}[ \t]*=[ \t]*["']\w*["']""", lambda _: line, text, count=1)
    if path.is_symlink() or (not found and name in existing.config.model_fields_set):
        return {}
    # Settings come before any [section].
    return {path.name: (changed if found else f"{line}\n{text}").encode()}


def _append(existing: Existing, name: str, rows: list[Row], files: Files) -> bool:
    """To the table's first sheet, or else to one that an earlier import wrote."""
    for number, place in enumerate(existing.places(name)):
        path, imported = place.file, Imported.named(place.file)
        is_meant = not imported.replaces if imported else number == 0
        is_free = (
            path.suffix.lower() in (".xlsx", *TEXT_SUFFIXES) and not path.is_symlink() and os.access(path, os.W_OK)
        )
        if is_meant and is_free:
            reader = HeaderReader(INPUTS[name], {} if imported else existing.config.columns.get(name, {}))
            if data := appended(files.get(path.name) or path.read_bytes(), place, reader, rows, existing.config):
                files[path.name] = data
                return True
    return False


def _owner(existing: Existing) -> str:
    if existing.project.is_file():
        return existing.project.stem
    books = [place.file for place in existing.places("piers") if place.sheet and not Imported.named(place.file)]
    return next((book.stem for book in books if not table_named(book.stem)), "pileline")


def _own_workbook(
    existing: Existing, name: str, tables: Tables, shown: Mapping[str, Iterable[str]], language: str
) -> bytes:
    """It also has the columns that the project fills in, so that the new rows can get the same."""
    also = {table: set(shown.get(table, ())) for table in tables}
    for table in also.keys() & existing.tables.keys() - {"layers"}:
        columns = [INPUTS[table][column] for column in existing.tables[table].headers]
        also[table] |= {column.name for column in columns if not column.zero_if_absent}
    sheets, book = input_sheets(tables, language, also), NewWorkbook(language)
    book.add_tables(sheets, {})
    data = book.finished()
    for sheet in sheets:
        place = Place(existing.folder / name, sheet.name)
        _, found = read_back(data, place, HeaderReader(sheet.table, {}), InputOptions())
        if not same_rows(sheet.table, sheet.rows, rows_of(found)):
            raise refusal("import", say("import.rows_misread", table=table_name(sheet.table)), name)
    return data
