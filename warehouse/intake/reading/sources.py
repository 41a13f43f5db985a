"""Every sheet that a project holds, and which of them each table is read from."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.warehouse.engine import quoted_name
from pileline.warehouse.errors import InputError, near_names, refusal
from pileline.warehouse.intake.config import CONFIG_FILE, Config
from pileline.warehouse.intake.reading.files import (
    DATABASE_SUFFIXES,
    TABLE_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Sheet,
    data_files,
    is_database,
    matches,
    sheets_of,
)
from pileline.warehouse.intake.reading.formats.database import Connected, database_file
from pileline.warehouse.intake.reading.formats.postgres import postgres
from pileline.warehouse.intake.reading.grid import frame_grid
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.imported import Imported, joined_imports
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.rule_sheets import is_rules_name
from pileline.warehouse.intake.reading.setting_sheets import is_settings_name
from pileline.warehouse.schema.inputs import INPUTS


class Sources(ExitStack):
    """Holds its databases open, so that all their tables are read in one transaction."""

    def __init__(self, config: Config) -> None:
        super().__init__()
        self.config = config
        self.readers = {name: HeaderReader(table, config.columns.get(name, {})) for name, table in INPUTS.items()}
        self.sheets: list[Sheet] = []
        self.named: dict[str, list[Sheet]] = defaultdict(list)  # those that bear a table's name where tables are sought
        self.imported: dict[Sheet, Imported] = {}  # in the order of their imports
        self.behind_queries: list[Sheet] = []
        self.unopened: dict[Path, InputError | None] = {}  # with the reason, where it was tried
        self._stamps: dict[Path, tuple[int, int] | None] = {}

    def gather(self, project: Path | Mapping[str, Any]) -> None:
        if isinstance(project, Mapping):
            self._add_frames(project)
        elif project.is_dir():
            self._add_configured_database(project)
            self._add_folder(project)
        elif project.suffix.lower() in DATABASE_SUFFIXES:
            self._add_database(self.enter_context(database_file(project)))
        elif project.suffix.lower() in WORKBOOK_SUFFIXES:
            self._take_by_name(self._open(project))
            self._add_configured_database(project.parent)
        else:
            raise refusal("unreadable", say("files.no_project"), project.name)
        if isinstance(project, Path) and project.is_file():
            # The files beside a named one are other projects, unless they are joined.
            joined = [pattern.partition("[")[0] for patterns in self.config.join.values() for pattern in patterns]
            for path in data_files(project.parent):
                is_table = path.suffix.lower() in TABLE_SUFFIXES and not Imported.named(path)
                if path != project and is_table and matches(joined, path.name):
                    self._open(path)
        for book in joined_imports(project, self.config.ignore) if isinstance(project, Path) else ():
            if book.path != project:
                self.unopened.pop(book.path, None)
                self.imported |= {sheet: book for sheet in self._open(book.path) if not self.is_ignored(sheet)}

    def is_ignored(self, sheet: Sheet) -> bool:
        return matches(self.config.ignore, sheet.label, sheet.name, sheet.file)

    def check_unchanged(self, used: set[str]) -> None:
        for path, earlier in self._stamps.items():
            if path.name in used and stamp(path) != earlier:
                raise refusal("unreadable", say("files.changed"), path.name, retry=True)

    def _take_by_name(self, sheets: list[Sheet]) -> None:
        for sheet in sheets:
            if (table := table_named(sheet.name)) and not self.is_ignored(sheet):
                self.named[table].append(sheet)

    def _open(self, path: Path) -> list[Sheet]:
        if is_database(path):
            sheets = _tables_of(self.enter_context(database_file(path)))
        else:
            self._stamps[path] = stamp(path)
            own = self.readers.get(table_named(path.stem) or "")
            readers = [own] if own else self.readers.values()
            sheets = sheets_of(path, self.config.input.encoding, lambda row: max(r.score(row) for r in readers))
        self.sheets += sheets
        return sheets

    def _add_frames(self, frames: Mapping[str, Any]) -> None:
        for name, frame in frames.items():
            if is_rules_name(name):
                continue
            if not table_named(name):
                raise refusal("missing_table", say("files.no_such_table", hint=near_names(name, INPUTS)), name)
            self.sheets.append(
                Sheet(name, name, name, partial(lambda *given, whole=True: frame_grid(*given), name, frame))
            )
        self._take_by_name(self.sheets)

    def _add_configured_database(self, folder: Path) -> None:
        if database := self.config.database:
            if bool(database.url) == bool(database.path):
                raise refusal("settings", say("settings.url_or_path"), CONFIG_FILE)
            opened = postgres(database) if database.url else database_file(folder / str(database.path))
            self._add_database(self.enter_context(opened))

    def _add_database(self, database: Connected) -> None:
        """The tables that the settings name, and the others that bear an input table's name."""
        origins = self.config.database.tables if self.config.database else {}
        for table, origin in origins.items():
            label = f"{database.label}[{table}]"
            self.named[table].append(Sheet(database.label, table, label, partial(database.grid, origin, label)))
        sheets = _tables_of(database)
        self.sheets += sheets
        for sheet in sheets:
            if re.search(rf"(?<!\w){re.escape(sheet.name)}(?!\w)", " ".join(origins.values()), re.IGNORECASE):
                self.behind_queries.append(sheet)
        self._take_by_name([sheet for sheet in sheets if table_named(sheet.name) not in origins])

    def _add_folder(self, folder: Path) -> None:
        configured = folder / str(self.config.database and self.config.database.path)
        books = {}
        for path in data_files(folder):
            table = table_named(path.stem) if path.suffix.lower() in TABLE_SUFFIXES else None
            if path.resolve() == configured.resolve():
                continue
            is_readable = path.suffix.lower() in TABLE_SUFFIXES or is_database(path)
            if matches(self.config.ignore, path.name) or not is_readable or Imported.named(path):
                self.unopened[path] = None
            elif table:
                self.named[table] += self._in_own_file(self._open(path), table)
            else:
                try:
                    books[path] = self._open(path)
                except InputError as failure:
                    self.unopened[path] = failure
        # A database serves only where no file does.
        for of_database in (False, True):
            if not self.named["piers"]:
                self._take_the_book_of_piers(
                    [sheets for path, sheets in books.items() if is_database(path) == of_database]
                )
        failures = [failure for failure in self.unopened.values() if failure]
        if failures and not self.named["piers"] and "piers" not in self.config.join:
            raise failures[0]

    def _take_the_book_of_piers(self, books: list[list[Sheet]]) -> None:
        joined = self.config.join.get("piers", ())
        for sheets in books:
            wanted = [sheet for sheet in sheets if not self.is_ignored(sheet) and sheet.label != sheet.file]
            if any(table_named(sheet.name) == "piers" or matches(joined, sheet.label, sheet.name) for sheet in wanted):
                self._take_by_name(sheets)

    def _in_own_file(self, sheets: list[Sheet], table: str) -> list[Sheet]:
        """In a file of one table: the sheet with its name, or else those that have its columns."""
        sheets = [sheet for sheet in sheets if not self.is_ignored(sheet) and not is_settings_name(sheet.name)]
        sheets = [sheet for sheet in sheets if sheet.label not in self.config.sheets]
        named = [sheet for sheet in sheets if table_named(sheet.name) == table]
        if named or len(sheets) < 2:
            return named or sheets
        reader = self.readers[table]
        needed = max(sum(column.required for column in reader.table.columns) - 2, 2)
        return [sheet for sheet in sheets if len(reader.read(sheet.load(whole=False)).headings) >= needed] or sheets[:1]


def _tables_of(database: Connected) -> list[Sheet]:
    sheets = []
    for name in database.tables():
        label = f"{database.label}[{name}]"
        load = partial(database.grid, quoted_name(name), label)
        sheets.append(Sheet(database.label, name, label, load, headers=partial(database.headers, name)))
    return sheets


def stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
