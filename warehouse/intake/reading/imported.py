"""The workbooks that `import` writes beside a project, which joins them by their names: `line.导入-001.xlsx`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.files import WORKBOOK_SUFFIXES, data_files, matches
from pileline.warehouse.intake.reading.given import Given, Source
from pileline.warehouse.intake.reading.text import loose_id

ADDS, REPLACES = Text("imported", "导入"), Text("replacing", "替换")
NAME = re.compile(rf"(.+)\.({ADDS.en}|{ADDS.zh}|{REPLACES.en}|{REPLACES.zh})-(\d{{3,9}})", re.IGNORECASE)
# A row of a replacing workbook takes the place of all earlier rows that have these ids.
REPLACED_BY = {"layers": ("borehole_id",), "boreholes": ("borehole_id",), "loads": ("pier_id", "case_id")}
NAMES_SHOWN = 8


@dataclass(frozen=True)
class Imported:
    path: Path
    owner: str  # the stem of the project's workbook, since a folder may hold several projects
    number: int
    replaces: bool

    @classmethod
    def named(cls, path: Path) -> "Imported | None":
        if not (found := NAME.fullmatch(path.stem)) or path.suffix.lower() not in WORKBOOK_SUFFIXES:
            return None
        return cls(path, found[1], int(found[3]), found[2].lower() in (REPLACES.en, REPLACES.zh))


def imported_in(folder: Path) -> list[Imported]:
    return sorted(filter(None, map(Imported.named, data_files(folder))), key=lambda book: book.number)


def next_name(folder: Path, owner: str, replaces: bool, language: str) -> str:
    number = max((book.number for book in imported_in(folder)), default=0) + 1
    return f"{owner}.{(REPLACES if replaces else ADDS).to(language)}-{number:03}.xlsx"


def joined_imports(project: Path, ignore: Sequence[str]) -> list[Imported]:
    """All but those of another workbook in the folder. So they still count once their own has been renamed."""
    folder = project.parent if project.is_file() else project
    files = data_files(folder)
    own = {project.stem} if project.is_file() else {path.stem for path in files if not matches(ignore, path.name)}
    others = {path.stem for path in files} - own
    return [book for book in imported_in(folder) if book.owner not in others and not matches(ignore, book.path.name)]


def others_imports(project: Path, ignore: Sequence[str]) -> list[Problem]:
    """A copy of a workbook lacks what was imported beside the original."""
    joined = joined_imports(project, ignore)
    return [
        Problem.of("warning", "unread_table", say("import.of_another", owner=book.owner, own=project.stem), name)
        for book in imported_in(project.parent)
        if book not in joined and not matches(ignore, name := book.path.name)
    ]


def give_way(given: Given, revised: Given) -> list[Problem]:
    """Takes out the rows that `revised` replaces, and says where they still stand."""
    if not (names := REPLACED_BY.get(given.table.name)):
        return []
    bridges: dict[tuple[str, ...], set[str]] = {}
    for bridge, *ids in _ids(revised, names, np.arange(len(revised))):
        bridges.setdefault(tuple(map(loose_id, ids)), set()).add(loose_id(bridge))
    first, wanted = given.columns[names[0]], {ids[0] for ids in bridges}
    spelt = [name for name in first.unique().to_pylist() if name and loose_id(name) in wanted]
    near = np.flatnonzero(pc.is_in(first, pa.array(spelt, pa.string())).to_numpy(zero_copy_only=False))
    numbers, gone = given.columns["_row"].to_numpy(), dict[int, str]()
    for index, (bridge, *ids) in zip(near, _ids(given, names, near), strict=True):
        # Either may leave out the bridge, where the pier's id is unique.
        if (own := bridges.get(tuple(map(loose_id, ids)))) and (not bridge or own & {"", loose_id(bridge)}):
            gone[int(numbers[index])] = "/".join(ids)
    kept = pa.array(~np.isin(numbers, list(gone)))
    given.columns = {name: values.filter(kept) for name, values in given.columns.items()}
    given.problems = [problem for problem in given.problems if problem.row not in gone]
    problems = []
    for part in given.parts:
        if rows := [row for row in gone if 0 < row - part.row_offset <= part.height]:
            given.account.append(Source(part.source, None, given.table.name, None, None, len(rows), "ignored"))
            text = say("import.replaced_rows", names=some_of([gone[row] for row in rows]), by=revised.source)
            problems.append(Problem.of("warning", "unread_table", text, part.source, rows[0] - part.row_offset))
    return problems


def _ids(given: Given, names: Sequence[str], rows: np.ndarray) -> list[tuple[str, ...]]:
    """The bridge, blank where there is none, and these ids."""
    columns = [given.columns.get(name, pa.nulls(len(given), pa.string())) for name in ("bridge", *names)]
    return list(zip(*(column.take(rows).fill_null("").to_pylist() for column in columns), strict=True))


def some_of(names: Sequence[str]) -> Text:
    names = list(dict.fromkeys(names))
    shown = listed(names[:NAMES_SHOWN])
    return say("problems.and_more", names=shown, count=len(names) - NAMES_SHOWN) if names[NAMES_SHOWN:] else shown
