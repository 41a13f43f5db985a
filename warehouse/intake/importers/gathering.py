"""Knows each of the user's files by its content, and reads it. Every bad file is reported, not the first alone."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import InputError
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.intake.importers import borehole_lists as lists
from pileline.warehouse.intake.importers import lizheng, log_headers, midas, midas_nodes
from pileline.warehouse.intake.importers.additions import Additions
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.bcad_file import Foundation, is_bcad, read_foundation
from pileline.warehouse.intake.importers.borehole_matrix import MatrixReader, find_matrix
from pileline.warehouse.intake.importers.boreholes import SOIL_VALUES
from pileline.warehouse.intake.importers.foreign_sheet import ForeignSheet, foreign_sheets, is_workbook
from pileline.warehouse.intake.importers.hole import Hole
from pileline.warehouse.intake.importers.log_headers import BOTTOMS, KEYS, OF_HOLE
from pileline.warehouse.intake.importers.strata import natural_order
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.text import decode
from pileline.warehouse.intake.writing.layout import Row

MOST_FILES = 20_000
MOST_BYTES = 100_000_000
# Of the files in a folder. pypile's reports repeat the input, and a folder may hold drawings or anything else.
SUFFIXES = (".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", "")


@dataclass(frozen=True)
class Options:
    force_unit: str | None = None
    kind: str | None = None  # of a new project
    language: str | None = None
    bridge: str | None = None
    cells: str | None = None  # what a sheet with holes across holds
    replace: bool = False


@contextmanager
def reporting(additions: Additions, file: str) -> Iterator[None]:
    try:
        yield
    except BadLineError as error:
        additions.refuse(error.cause, file, error.line)
    except InputError as error:
        additions.problems += error.problems
    except OSError as error:
        additions.refuse(say("import.unreadable", cause=cause_of(error)), file)


class Gathered:
    def __init__(self, additions: Additions, options: Options) -> None:
        self.additions, self.options = additions, options
        self.paths: set[Path] = set()
        self.foundations: list[tuple[Path, Foundation]] = []
        self.holes: list[Hole] = []
        self.tests: list[str] = []  # a laboratory's files and sheets
        self._near_misses: dict[Path, Text] = {}  # of the sheets that have only some of a log's headers
        self.strata: dict[str, Row] = {}
        self.reactions: list[tuple[Path, str, midas.Reactions]] = []
        self.nodes: dict[Path, dict[str, midas_nodes.Node | None]] = {}

    def read(self, path: Path) -> None:
        if not path.is_dir():
            with reporting(self.additions, path.name):
                if not self._read_file(path):
                    self.additions.refuse(self._near_misses.get(path, say("import.unknown_file")), path.name)
            return
        own = {file.resolve() for file in self.additions.existing.files}
        files = [file for file in path.iterdir() if not file.name.startswith(("~$", ".")) and file.resolve() not in own]
        if len(files) > MOST_FILES:
            self.additions.refuse(say("import.many_files", limit=MOST_FILES), str(path))
            return
        before = len(self.paths), len(self.additions.problems)
        for file in sorted(files, key=lambda file: natural_order(file.name)):
            if file.suffix.lower() == ".dat" and file.is_file():
                self.read(file)
                continue
            with reporting(self.additions, file.name):
                if not (file.is_file() and file.suffix.lower() in SUFFIXES and self._read_file(file)):
                    self.additions.note("import.other_files", file.name)
                    if file in self._near_misses:
                        self.additions.warn(self._near_misses[file], file.name)
        if before == (len(self.paths), len(self.additions.problems)):
            self.additions.refuse(say("import.empty_folder"), str(path))

    def note_tests(self) -> None:
        """They come with a survey, and do not stop it. Alone they are a mistake."""
        for name in self.tests:
            if self.holes or self.foundations or self.reactions:
                self.additions.note("import.laboratory", name)
            else:
                self.additions.refuse(say("import.only_tests"), name)

    def _read_file(self, path: Path) -> bool:
        """Whether it is of a known kind."""
        if path.resolve() in self.paths:
            return True
        if path.stat().st_size > MOST_BYTES:
            self.additions.refuse(say("import.large_file", limit=MOST_BYTES // 10**6), path.name)
            return True
        if not path.is_file():
            return False
        data = path.read_bytes()
        text = "" if is_workbook(data) else _text(data, path.name)
        lines = re.split(r"\r\n|\r|\n", text.rstrip("\r\n\x1a"))
        if lizheng.is_lizheng(text):
            if not lizheng.has_layers(text):
                self.tests.append(path.name)
                return True
            self.holes += lizheng.read_holes(lines, path.name, self.additions)
        elif is_bcad(text):
            self.foundations.append((path, read_foundation(lines)))
        elif not self._read_sheets(path, foreign_sheets(path, data, text)):
            return False
        self.paths.add(path.resolve())
        return True

    def _read_sheets(self, path: Path, sheets: list[ForeignSheet]) -> bool:
        holes: dict[str, Hole] = {}
        unread = []
        for sheet in sheets:
            with reporting(self.additions, sheet.label):
                if sheet.hidden or not self._read_sheet(path, sheet, holes):
                    unread.append(sheet)
        if len(unread) == len(sheets):
            return False
        for sheet in unread:
            if len(sheet.grid) and not (sheet.hidden and path in self.nodes):
                self.additions.note("import.other_sheets", sheet.label)
        self.holes += holes.values()
        return True

    def _read_sheet(self, path: Path, sheet: ForeignSheet, holes: dict[str, Hole]) -> bool:
        if (start := midas.header_row(sheet.top)) is not None:
            self.reactions.append((path, sheet.label, midas.read_reactions(sheet.rows, start, self.options.force_unit)))
            return True
        if {"node", "pier_id"} <= sheet.names(reader := HeaderReader(midas_nodes.NODES, {})):
            self.nodes[path] = {}
            self.nodes[path] = midas_nodes.read_nodes(lists.read_list(sheet, reader, self.additions))
            return True
        reader = log_headers.log_reader(sheet)
        names = sheet.names(reader)
        if log_headers.is_laboratory(sheet, names):
            self.tests.append(sheet.label)
            return True
        log_headers.refuse_side_by_side(sheet, reader)
        matrix = find_matrix(sheet, of_strata := log_headers.strata_reader(reader))
        lists_depths = "hole_depth_m" in names and not names & KEYS
        is_list = "borehole_id" in names and (names & (BOTTOMS | OF_HOLE) or lists_depths)
        if is_list and not (matrix and len(matrix.holes) > 1):
            lists.read_logs(sheet, reader, holes, self.additions)
        elif matrix:
            self.strata |= MatrixReader(sheet, matrix, of_strata, self.additions).read(holes, self.options.cells)
        elif names & KEYS and names.intersection(SOIL_VALUES) and "borehole_id" not in names:
            self.strata |= lists.read_strata(sheet, of_strata, self.additions)
        else:
            if names & KEYS and names & {"borehole_id", *BOTTOMS}:
                unknown = [stack.text for stack in reader.read(sheet.grid).stacks if stack.parts and not stack.heading]
                lacking = say("import.lacks_bottom" if "borehole_id" in names else "import.lacks_hole")
                self._near_misses[path] = say("import.nearly_a_log", lacking=lacking, headers=listed(unknown or ["—"]))
            return False
        return True


def _text(data: bytes, name: str) -> str:
    try:
        return decode(data, name)
    except InputError:
        # A comment in another code page must not cost the numbers.
        return data.decode("gb18030", "replace")
