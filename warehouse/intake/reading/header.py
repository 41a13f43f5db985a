"""Which rows are the header, and which column each of its stacks of cells names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations, product, takewhile

from pileline.catalogue import Text, listed, say
from pileline.warehouse.errors import Problem, near_names, refusal
from pileline.warehouse.intake.config import CONFIG_FILE, toml_text
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.names import BRACKETED, Heading, Names, splits, unit_in
from pileline.warehouse.intake.reading.stacks import Stack, is_filler, is_number, piled, unnamed, with_odd_unit, worth
from pileline.warehouse.intake.reading.text import plain, squashed
from pileline.warehouse.schema.columns import KEYS, Column, Table
from pileline.warehouse.schema.units import NO_UNIT, UNITS, is_unit

HEADER_ROWS = 40
# Three rows of names, and one of units.
STACKED_ROWS = 4
MOST_UNITS = 7


@dataclass(frozen=True)
class Header:
    headings: dict[str, Heading]
    first_body_row: int
    problems: list[Problem]
    stacks: list[Stack]  # of every column
    first_row: int
    row: int | None  # the one that findings name, as the user numbers it
    missing: list[Column]


class HeaderReader:
    def __init__(self, table: Table, mapping: Mapping[str, str]) -> None:
        self.table = table
        self.names = Names(table)
        self.mapping = {squashed(header): target for header, target in mapping.items()}
        self._seen: dict[str, Heading | None] = {}
        for target in filter(None, mapping.values()):
            if not self.names.recognise(target):
                text = say("settings.no_column", name=target, table=table.name, hint=near_names(target, table.names))
                raise refusal("settings", text, CONFIG_FILE)

    def heading(self, text: str) -> Heading | None:
        if text not in self._seen:
            self._seen[text] = self._mapped(text) if self._target(text) else self.names.recognise(text)
        return self._seen[text]

    def _target(self, text: str) -> tuple[str, str] | None:
        """What the user has mapped this header to, and the unit that the header states."""
        for name, unit in splits(plain(text)) if self.mapping else ():
            if (target := self.mapping.get(squashed(name))) is not None:
                return target, unit
        return None

    def _mapped(self, text: str) -> Heading | None:
        target, unit = self._target(text) or ("", "")
        if not (mapped := self.names.recognise(target)):
            return None
        # Brackets that hold no unit of ours stay an unknown unit, until the mapping states one.
        bracketed = BRACKETED.fullmatch(plain(text)) if not re.fullmatch(r"\([A-Z]+\)", text) else None
        stated = unit or next((u for _, u in splits(plain(text)) if is_unit(u)), bracketed[2] if bracketed else "")
        sign = -1 if target.startswith("-") else 1
        mapped = replace(mapped, exact=True, borrowed=False, unit_mapped=bool(mapped.unit))
        return replace(mapped, text=text, unit=mapped.unit or stated, sign=sign)

    def score(self, row: list[str]) -> int:
        return len({heading.column.name for heading in map(self.heading, self._words(row)) if heading})

    def _words(self, row: list[str]) -> list[str]:
        return [cell for cell in row if cell and (self.mapping or not is_number(cell))]

    def _best_row(self, rows: list[list[str]]) -> int:
        """The first with the highest score. Scoring is slow, so a row with too few words to win is passed over."""
        best, highest = 0, 0
        for index, row in enumerate(rows):
            if len(row) > highest and len(self._words(row)) > highest and (score := self.score(row)) > highest:
                best, highest = index, score
        return best

    def read(self, grid: Grid, excused: frozenset[str] = frozenset()) -> Header:
        """`excused` names required columns that another table can supply."""
        if grid.header is not None:
            stacks, top, row, body = [self._stack(i, (text,)) for i, text in enumerate(grid.header)], 0, None, 0
        else:
            stacks, top, row, body = self._find(grid)
        headings, problems = self._choose(stacks, grid.source, row)
        wanted = [[c] for c in self.table.columns if c.required and c.name not in excused]
        missing = []
        for options in filter(None, [*wanted, [self.table[name] for name in self.table.one_of]]):
            if not any(column.name in headings for column in options):
                names = listed(map(column_name, options), " or ", "或")
                text = say("reading.missing_column", names=names, table=self.table.name)
                problems.append(Problem.of("error", "missing_column", text, grid.source, row, options[0].name))
                missing.append(options[0])
        return Header(headings, body, problems, stacks, top, row, missing)

    def _find(self, grid: Grid) -> tuple[list[Stack], int, int, int]:
        """The row that names most columns, with the rows around it that add to its meaning."""
        rows = [grid.row(index) for index in range(min(len(grid), HEADER_ROWS + STACKED_ROWS))] or [[]]
        best = self._best_row(rows[:HEADER_ROWS])
        below = rows[best + 1 : best + STACKED_ROWS] if self.score(rows[best]) else []
        last = best + len(list(takewhile(lambda row: any(row) and not any(map(is_number, row)), below)))
        # A lone unit above the names is a title, and speaks of all the columns.
        highest = max((top + 1 for top in range(best) if sum(map(bool, map(unit_in, rows[top]))) == 1), default=0)
        spans = [
            span
            for span in product(range(highest, best + 1), range(best, last + 1))
            if span[1] - span[0] < STACKED_ROWS
        ]
        tried = {
            (top, end): [self._stack(*found) for found in enumerate(piled(rows[top : end + 1], top, grid.merges))]
            for top, end in sorted(spans, key=lambda span: span[1] - span[0])
        }
        top, end = max(tried, key=lambda span: worth(tried[span], rows[best + 1 : span[1] + 1]))
        filler = end + 1 < len(rows) and is_filler(rows[end + 1])
        stacks = [with_odd_unit(stack, rows[best + 1 : end + 1]) for stack in tried[top, end]]
        return stacks, top, best + 1, end + 1 + filler

    def _stack(self, index: int, parts: tuple[str, ...]) -> Stack:
        """Names the column by as many of the parts as possible. A unit is never left out."""
        parts = tuple(part for part in parts if plain(part) not in NO_UNIT and not part.startswith("Unnamed: "))
        names = [part for part in parts if not unit_in(part)] or list(parts[:1])
        stated = {squashed(unit) for name in names for _, unit in splits(plain(name)) if unit}
        units = [part for part in parts if part not in names and squashed(unit_in(part)) not in stated]
        choices = [chosen for count in range(len(names), 0, -1) for chosen in combinations(reversed(names), count)]
        for chosen in choices or [()]:
            used = [part for part in parts if part in chosen or part in units] or [unnamed(index)]
            if heading := self.heading("\n".join(used)) if parts else self._mapped(used[0]):
                spare = tuple(name for name in names if name not in chosen)
                return Stack(index, parts, replace(heading, text=" ".join(used), index=index), spare=spare)
            if self._target("\n".join(used)):
                return Stack(index, parts, ignored=True)
        return Stack(index, parts)

    def _choose(self, stacks: list[Stack], source: str, row: int | None) -> tuple[dict[str, Heading], list[Problem]]:
        headings: dict[str, Heading] = {}
        problems = []

        def report(severity: str, code: str, text: Text, heading: Heading) -> None:
            problems.append(Problem.of(severity, code, text, source, row, heading.column.name, heading.text))

        from_view = {*KEYS, *(column.name for column in self.table.derived)}
        found = [stack.heading for stack in stacks if stack.heading]
        for heading in sorted(found, key=lambda heading: (heading.rank, heading.text in from_view)):
            twin = headings.get(heading.column.name)
            if not twin and (heading.exact or heading.factor is not None or heading.column.zero_if_absent):
                headings[heading.column.name] = heading
            elif twin and twin.rank == heading.rank and heading.text not in from_view:
                text = say(
                    "reading.same_column", twin=twin.text, line=mapping_line(heading.text, ""), table=self.table.name
                )
                report("error", "duplicate_column", text, heading)
        in_newtons = any(h.column.suffix in ("kn", "knm") and h.unit.startswith("n") for h in headings.values())
        for name, heading in headings.items():
            if in_newtons and heading.symbol == "n" and not heading.unit:
                headings[name] = replace(heading, unit="n")
            elif heading.factor is None:
                report("error", "unit", unknown_unit(heading.unit, heading.column), heading)
            elif heading.factor != 1 and heading.has_standard_name:
                report(
                    "warning",
                    "unit",
                    say("reading.unit_after_name", own=heading.column.unit, unit=heading.unit),
                    heading,
                )
        return dict(sorted(headings.items(), key=lambda item: item[1].index)), problems


def column_name(column: Column) -> Text:
    return say("reading.column_name", name=column.name, chinese=column.chinese)


def mapping_line(header: str, target: str) -> str:
    return f"{toml_text(header)} = {toml_text(target)}"


def unknown_unit(unit: str, column: Column) -> Text:
    name = Text(column.name, column.chinese)
    if not column.suffix:
        return say("reading.has_no_unit", name=name, unit=unit)
    return say(
        "reading.unknown_unit", name=name, unit=unit, known=listed(list(UNITS[column.suffix].factors)[:MOST_UNITS])
    )
