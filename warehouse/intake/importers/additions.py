"""The rows that an import will add to a project, and what the user is to be told. Nothing here writes a file."""

import math
import re
from collections import defaultdict
from itertools import count

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.imported import some_of
from pileline.warehouse.intake.reading.text import as_id, loose_id
from pileline.warehouse.intake.writing.existing import Existing
from pileline.warehouse.intake.writing.layout import Row, Tables
from pileline.warehouse.schema.inputs.loads import LOAD_CASES, LOAD_NAMES

# Each of these piers must be looked at again.
NAMED_IN_FULL = ("import.piers_on_replaced", "import.loads_replaced")
# No workbook can hold these.
UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def tidy(value: float) -> float:
    """Without the last digits' noise, and without a minus before 0."""
    return float(f"{value:.13g}") + 0.0


class Additions:
    def __init__(self, existing: Existing, language: str, bridge: str | None, replace: bool = False) -> None:
        self.existing = existing
        self.replace, self.has_replaced = replace, False
        self.language = language
        self.bridge = as_id(bridge or "") or None
        self.tables: Tables = defaultdict(list)
        self.shown: dict[str, set[str]] = defaultdict(set)  # columns to write although they are blank
        self.problems: list[Problem] = []
        self.origin: tuple[str, int | None] = ("", None)  # the file and line that rows now come from
        self._notes: dict[tuple[str, bool], dict[str, None]] = defaultdict(dict)
        self._named: dict[str, str] = {}
        self._taken: dict[str, set[str]] = {}
        self._cases: dict[tuple[str | None, str], dict[str, tuple[Row, str]]] = defaultdict(dict)

    def add(self, table: str, row: Row) -> None:
        clean = {name: UNPRINTABLE.sub(" ", value).strip() for name, value in row.items() if isinstance(value, str)}
        self.tables[table].append({"_origin": self.origin} | row | clean)

    def show(self, table: str, *columns: str) -> None:
        self.shown[table].update(columns)

    def note(self, key: str, name: str, warning: bool = False) -> None:
        """One sentence will name all that share the key."""
        self._notes[key, warning][name] = None

    def notes(self, warning: bool) -> list[Text]:
        return [
            say(key, names=listed(names) if key in NAMED_IN_FULL else some_of(list(names)))
            for (key, kind), names in self._notes.items()
            if kind == warning
        ]

    def warn(self, text: Text, file: str, line: int | None = None) -> None:
        self.problems.append(Problem.of("warning", "import", text, file, line))

    def refuse(self, text: Text, file: str, line: int | None = None) -> None:
        self.problems.append(Problem.of("error", "import", text, file, line))

    def pier(self, pier_id: str, bridge: str | None, file: str) -> Row:
        """The bridge and id under which the project knows a pier, or will."""
        bridge = bridge or self.bridge
        known = [row for row in self.existing.matching("piers", pier_id=pier_id) if _fits(row["bridge"], bridge)]
        if len(known) > 1:
            self.refuse(say("import.which_bridge", pier=pier_id), file)
        if known:
            return {"bridge": known[0]["bridge"], "pier_id": known[0]["pier_id"]}
        bridges = self.existing.values("piers", "bridge")
        return {"bridge": bridge or (next(iter(bridges)) if len(bridges) == 1 else None), "pier_id": pier_id}

    def rows_of(self, table: str, pier: Row) -> list[Row]:
        """Those that the project has already."""
        rows = self.existing.matching(table, pier_id=pier["pier_id"])
        return [row for row in rows if not row["bridge"] or _fits(row["bridge"], pier["bridge"])]

    def has_pier(self, pier: Row) -> bool:
        """Piles that were entered before their pier count too."""
        tables = ("piers",) if self.existing.holds("piers", pier_id=pier["pier_id"]) else ("piles", "cap_springs")
        return any(self.rows_of(table, pier) for table in tables)

    def has_loads(self, pier: Row) -> bool:
        return bool(self.rows_of("loads", pier) or self._cases[pier["bridge"], pier["pier_id"]])

    def add_case(self, case: Row, file: str) -> None:
        pier_id, case_id = case["pier_id"], case["case_id"]
        own = self._cases[case["bridge"], pier_id]
        known = self.existing.matching("loads", pier_id=pier_id, case_id=case_id)
        known = [row for row in known if not row["bridge"] or _fits(row["bridge"], case["bridge"])]
        if case_id in own:
            if not _same_loads(own[case_id][0], case):
                self.refuse(say("import.case_twice", pier=pier_id, case=case_id, file=own[case_id][1]), file)
            return
        own[case_id] = case, file
        if not known:
            self.add("loads", case)
            if self.existing.matching("loads", pier_id=pier_id) and self.existing.matching("piers", pier_id=pier_id):
                self.note("import.more_cases", pier_id)
        elif _same_loads(known[0], case):
            self.note("import.cases_there", f"{pier_id}/{case_id}")
        elif self.replace:
            # The case keeps its kind and what else the user has said of it. The new loads act at the cap's underside.
            self.add("loads", {name: known[0][name] for name in LOAD_CASES.names if name != "height_m"} | case)
            self.has_replaced = True
            self.note("import.loads_replaced", pier_name(case))
        else:
            self.note("import.cases_kept", f"{pier_id}/{case_id}", warning=True)

    def note_cases_that_stay(self) -> None:
        """A case that a revised table lacks may be the user's own, or one that was dropped from the model."""
        for (bridge, pier_id), own in self._cases.items() if self.replace else ():
            given = set(map(loose_id, own))
            for row in self.rows_of("loads", {"bridge": bridge, "pier_id": pier_id}) if own else ():
                if loose_id(row["case_id"] or "") not in given:
                    self.note("import.cases_stay", f"{pier_id}/{row['case_id']}", warning=True)

    def add_named(self, column: str, wish: str, tables: Tables) -> str:
        """Adds rows under an id that nothing in the project has or refers to. A pile type that recurs is added once."""
        content = repr((column, wish, tables))
        if content not in self._named:
            if column not in self._taken:
                new = (row.get(column) for rows in self.tables.values() for row in rows)
                self._taken[column] = {loose_id(name) for name in (*self.existing.ids(column), *new) if name}
            names = (f"{wish}_{number}" if number > 1 else wish for number in count(1))
            name = self._named[content] = next(name for name in names if loose_id(name) not in self._taken[column])
            self._taken[column].add(loose_id(name))
            for table, rows in tables.items():
                for row in rows:
                    self.add(table, {column: name} | row)
        return self._named[content]


def pier_name(row: Row) -> str:
    return f"{row['bridge'] or ''} {row['pier_id']}".strip()


def _fits(bridge: str | None, wanted: str | None) -> bool:
    return not wanted or loose_id(bridge or "") == loose_id(wanted)


def _same_loads(one: Row, other: Row) -> bool:
    same = (math.isclose(one[name] or 0, other[name], rel_tol=1e-9, abs_tol=1e-9) for name in LOAD_NAMES)
    return all(same) and not one.get("height_m")
