"""Which input table a sheet looks like, by its name or by its headers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import HEADER_ROWS, Header, HeaderReader
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema.columns import NUMERIC
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results import RESULTS, schedules

# Columns of `piles` that `piers` can give for a whole pier.
PIER_DEFAULTS = {"length_m": "pile_length_m", "pile_type": "pile_type"}
DECORATION = re.compile(r"[(\[].*[)\]]|副本|备份|续|新|旧|表|[\d\s_.-]")
MOST_LABEL_COLUMNS = 4
# An engineer's own table of piles may well have a schedule's columns, such as `tip_elev_m`.
RESULT_COLUMNS = {
    column.name: column for table in RESULTS.values() if table not in schedules.TABLES for column in table.columns
}
# What Pileline's own CSV files hold, and no input does.
ONLY_IN_RESULTS = {"method", "freedom", "severity", "table_name", "k_axial_kn_m"} | (
    {name for name, column in RESULT_COLUMNS.items() if column.suffix}
    - {name for table in INPUTS.values() for name in table.names}
)


@dataclass(frozen=True)
class Likeness:
    table: str
    # None where only the name is alike.
    header: Header | None = None

    @property
    def is_complete(self) -> bool:
        return self.header is not None and not self.header.missing


def table_in_name(name: str) -> str | None:
    """荷载(制动), 新荷载 and loads_v2 all speak of the loads."""
    name = plain(name)
    found = [
        (len(word), table.name)
        for table in INPUTS.values()
        for word in [table.name, *table.aliases.split()]
        if (word == DECORATION.sub("", name) if len(word) == 1 else re.search(_as_word(word), name))
    ]
    return max(found)[1] if found else None


def _as_word(word: str) -> str:
    return rf"(?<![a-z]){word.replace('_', '[ _-]?')}(?![a-z])" if word.isascii() else word


def likeness(name: str, grid: Grid, readers: Mapping[str, HeaderReader]) -> Likeness | None:
    named = table_in_name(name)
    headers = {
        table: reader.read(grid, frozenset(PIER_DEFAULTS if table == "piles" else ()))
        for table, reader in readers.items()
    }
    fitting = {table: header for table, header in headers.items() if _fits(header, table == named)}
    if fitting:
        table = max(fitting, key=lambda t: (not fitting[t].missing, len(fitting[t].headings), t == named))
        return Likeness(table, fitting[table])
    return Likeness(named) if named else None


def _fits(header: Header, is_named: bool) -> bool:
    known, titled = len(header.headings), sum(bool(stack.parts) for stack in header.stacks)
    has_values = any(heading.column.kind in NUMERIC for heading in header.headings.values())
    if is_named:
        return known >= 2 and len(header.missing) <= 1
    # Piers and cases over numbers are loads, whatever those are called.
    lacks_only_v = [column.name for column in header.missing] == ["v_kn"]
    if lacks_only_v and {"pier_id", "case_id"} <= header.headings.keys() and titled > known:
        return True
    if not has_values or len(header.missing) > 1:
        return False
    # A few common names among many others make no table.
    return known >= 2 + len(header.missing) and (2 * known >= titled or known >= 4 or "v_kn" in header.headings)


def lists_loads_downward(grid: Grid, reader: HeaderReader) -> bool:
    """Whether most rows of numbers are headed by the loads' names, as where each pier or case has a column."""
    for index, labels in enumerate(grid.columns[:MOST_LABEL_COLUMNS]):
        beside = np.any([cells.like_numbers for cells in grid.columns[index:]], axis=0)
        rows = np.flatnonzero(beside & labels.has_text & ~labels.like_numbers)[:HEADER_ROWS]
        named = [heading.column for row in rows if (heading := reader.heading(labels.shown(row)))]
        if len({column.name for column in named if column.is_load}) > 1 and 2 * len(named) > len(rows):
            return True
    return False


def holds_results(grid: Grid, found: Likeness | None) -> bool:
    """Whether Pileline wrote it, as `export` and `sql --output` do."""
    headers = set(grid.header or (grid.row(0) if len(grid) else ()))
    # Some views have the very headers of a table of loads, and cannot be told from one.
    if any(headers == set(view.names) for view in RESULTS.values()) and not headers <= set(INPUTS["loads"].names):
        return True
    if found and found.header and found.is_complete:
        others = headers - {heading.text for heading in found.header.headings.values()}
        # Input may have one column of the user's own with such a name, but hardly two.
        if len(others & RESULT_COLUMNS.keys()) < 2:
            return False
    return bool(headers & ONLY_IN_RESULTS)
