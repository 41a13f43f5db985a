"""The files and sheets that no table was read from. One that looks like a table is never passed over in silence."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import InputError, Problem
from pileline.warehouse.intake.config import CONFIG_FILE
from pileline.warehouse.intake.reading.choosing import ignore_line, join_line, table_name
from pileline.warehouse.intake.reading.files import OTHER_SUFFIXES, Sheet, matches
from pileline.warehouse.intake.reading.given import Given, Source
from pileline.warehouse.intake.reading.grid import Cells, Grid
from pileline.warehouse.intake.reading.header import column_name
from pileline.warehouse.intake.reading.lacking import (
    columns_of,
    continues,
    continues_loads,
    lacking_loads,
    lacking_rows,
)
from pileline.warehouse.intake.reading.likeness import (
    Likeness,
    holds_results,
    likeness,
    lists_loads_downward,
    table_in_name,
)
from pileline.warehouse.intake.reading.noted_units import states_no_unit
from pileline.warehouse.intake.reading.notes import FORCES, Note, statements
from pileline.warehouse.intake.reading.setting_sheets import holds_settings
from pileline.warehouse.intake.reading.sources import Sources
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema.units import factor_of

NOTES_SHEETS = {"说明", "填写说明", "notes", "选项", "lists"}
NOTES_NAME = r"说明|附注|封面|\b(notes?|readme|cover)\b"
OWN_NOTE = "axes.txt"  # `export` writes it beside the springs


@dataclass(frozen=True)
class Doubt:
    label: str
    table: str
    severity: str
    text: Text
    row: int | None = None
    can_join: bool = False


@dataclass
class Others:
    sources: Sources
    tables: Mapping[str, Given]  # a table that could not be read is not among them
    chosen: Mapping[str, list[Sheet]]
    account: list[Source] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def judge(self) -> None:
        config = self.sources.config
        used = {sheet for sheets in self.chosen.values() for sheet in sheets}
        for sheet in self.sources.sheets:
            if sheet.label in config.sheets or (sheet in self.sources.behind_queries and sheet not in used):
                self._note(sheet.label, "read")
            elif sheet not in used:
                self._judge(sheet)
        # A rule sheet may stand outside the project.
        for label in sorted({row.file for row in config.rule_sheets.rows} - {s.label for s in self.sources.sheets}):
            self._note(label, "read")
        for path, failure in self.sources.unopened.items():
            if matches(config.ignore, path.name):
                self._note(path.name, "ignored")
            elif path.name.lower() == f"{CONFIG_FILE}.txt":
                self._note(path.name, "unread")
                self.doubts.append(Doubt(path.name, "", "warning", say("settings.saved_as_text")))
            elif failure or (path.suffix.lower() in OTHER_SUFFIXES and path.name != OWN_NOTE):
                table = table_in_name(path.stem)
                self._note(path.name, "unread", table)
                if failure or table:
                    reason = failure.problems[0].text if failure else say("files.other_format")
                    self.doubts.append(Doubt(path.name, "", "warning", say("files.not_opened", reason=reason)))

    def problems(self) -> list[Problem]:
        """The line that each error gives settles all of them that it can."""
        errors = [doubt for doubt in self.doubts if doubt.severity == "error"]
        joinable: dict[str, list[str]] = defaultdict(list)
        for doubt in errors:
            joinable[doubt.table] += [doubt.label] * doubt.can_join
        problems = list(self.sources.config.rule_sheets.findings)
        for doubt in self.doubts:
            ignore = ignore_line(self.sources, [each.label for each in (errors if doubt in errors else [doubt])])
            join = join_line(self.sources, doubt.table, joinable[doubt.table])
            key = "files.join_or_ignore" if doubt.can_join else "files.ignore"
            code = "second_table" if doubt.severity == "error" else "unread_table"
            text = say(key, text=doubt.text, ignore=ignore, join=join)
            problems.append(Problem.of(doubt.severity, code, text, doubt.label, doubt.row))
        return problems

    def _note(self, label: str, use: str, table: str | None = None, grid: Grid | None = None) -> None:
        rows = int(np.any([cells.filled for cells in grid.columns], axis=0).sum()) if grid and grid.whole else None
        self.account.append(Source(label, None, table, None, None, rows, use))

    def _judge(self, sheet: Sheet) -> None:
        if self.sources.is_ignored(sheet) or (sheet.name.startswith("#") and sheet.label != sheet.file):
            self._note(sheet.label, "ignored", table_in_name(sheet.name))
            return
        try:
            grid = sheet.load(whole=False)
            if not any(cells.filled.any() for cells in grid.columns):
                return
            found = likeness(sheet.name, grid, self.sources.readers)
            if holds_results(grid, found):
                return
            loads, piers = self.tables.get("loads"), self.tables.get("piers")
            is_notes = re.search(NOTES_NAME, plain(sheet.name))
            if not (found and found.header) and not is_notes and holds_settings(grid):
                self.doubts.append(Doubt(sheet.label, "", "warning", say("settings.sheet_not_read")))
            elif found and (found.header or plain(sheet.name) not in NOTES_SHEETS):
                grid = grid if grid.whole or not found.header else sheet.load()
                self._compare(sheet, grid, found)
            elif is_notes:
                self._heed_units(sheet, grid)
            elif loads and piers and continues_loads(grid, loads, piers):
                self._compare(sheet, grid, Likeness("loads"))
            elif lists_loads_downward(grid, self.sources.readers["loads"]):
                self.doubts.append(Doubt(sheet.label, "loads", "warning", say("files.loads_downward")))
            use = "ignored" if plain(sheet.name) in NOTES_SHEETS and not found else "unread"
            self._note(sheet.label, use, found.table if found else None, grid)
        except InputError as failure:
            self._unreadable(sheet, failure)

    def _heed_units(self, sheet: Sheet, grid: Grid) -> None:
        """A sheet of notes may be the only place that says that the loads are in tonnes."""
        parts = self.tables["loads"].parts if "loads" in self.tables else []
        bare = [(p, h) for p in parts for h in p.headings.values() if h.column.suffix in FORCES and states_no_unit(h)]
        notes = (Note(" ".join(filter(None, grid.row(row))), row + 1) for row in range(len(grid) if bare else 0))
        for stated in (statement for note in notes for statement in statements(note)):
            if stated.outright and stated.general and factor_of(stated.unit, "kn") not in (None, 1):
                part, heading = bare[0]
                text = say("files.unit_in_notes", note=stated.note.text[:80], header=heading.text, used=part.source)
                self.doubts.append(Doubt(sheet.label, "", "error", text, stated.note.row))
                return

    def _unreadable(self, sheet: Sheet, failure: InputError) -> None:
        headers = sheet.headers()
        found = likeness(
            sheet.name, Grid(sheet.label, [Cells.of_values([])] * len(headers), headers), self.sources.readers
        )
        self._note(sheet.label, "unread", found.table if found else None)
        if found or not headers:
            text = say("files.not_opened", reason=failure.problems[0].text)
            self.doubts.append(Doubt(sheet.label, "", "error" if found and found.header else "warning", text))

    def _compare(self, sheet: Sheet, grid: Grid, found: Likeness) -> None:
        table, given = found.table, self.tables.get(found.table)
        read = self.chosen.get(table, [])
        fields = {"table": table_name(self.sources, table), "used": listed(part.label for part in read)}

        def doubt(severity: str, key: str, row: int | None = None, can_join: bool = False, **more: object) -> None:
            self.doubts.append(Doubt(sheet.label, table, severity, say(key, **fields, **more), row, can_join))

        if given is None or found.header is None:
            if given and continues(grid, given):
                doubt("error", "files.without_header")
            else:
                doubt("warning", "files.looks_like")
            return
        other = columns_of(grid, self.sources.readers[table], self.sources.config.input.decimal)
        rows, names = lacking_rows(other, given)
        joined = self.sources.config.join.get(table, ())
        is_hidden = read and all(part.hidden and not matches(joined, part.label, part.name) for part in read)
        if not len(other["_row"]):
            return
        if found.is_complete and (is_hidden and not sheet.hidden):
            doubt("error", "files.hidden_is_named", can_join=True)
        elif found.is_complete and not read and given.table.required:
            doubt("error", "files.could_serve", can_join=True)
        elif len(rows) and (found.is_complete or (table == "loads" and read)):
            example = " ".join(other[name].cast("string")[rows[0]].as_py() or "" for name in names).strip()
            row = other["_row"][rows[0]].as_py()
            doubt("error", "files.holds_more", row, found.is_complete, count=len(rows), example=example)
        elif read and (loads := lacking_loads(other, given)):
            doubt("error", "files.holds_more_loads", names=listed(column_name(given.table[name]) for name in loads))
        else:
            doubt("warning", "files.other_version" if read and found.is_complete else "files.looks_like")
