"""A change to a pier, as the cells of the input that it takes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
from xlsxwriter.utility import xl_col_to_name

from pileline.app.trials.excerpt import Excerpt, only_rows
from pileline.catalogue import Text, say
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.inputs import INPUTS


@dataclass(frozen=True)
class Change:
    """What is None stays as it is."""

    length_m: float | None = None  # of the shortest pile; piles with rows of their own keep their differences
    pile_type: str | None = None
    layout_id: str | None = None
    of_pier: Mapping[str, Any] = field(default_factory=dict)  # other cells of its row, such as `bar_count`
    load_row: str = ""  # a key of `Excerpt.load_rows`
    loads: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Edit:
    table: str
    row: int  # its `_row`
    name: str | None = None  # None removes the row
    old: Any = None
    new: Any = None


def number_for(column: Column, text: object) -> Any:
    """What is typed here does not pass the reader, so it is held to the column's bounds."""
    try:
        value = float(str(text))
    except ValueError:
        value = math.nan
    low, high = column.bounds
    if not (math.isfinite(value) and low <= value <= high) or (column.kind == "integer" and not value.is_integer()):
        key = "workbench.bad_count" if column.kind == "integer" else "workbench.bad_number"
        raise UsageError(say(key, name=Text(column.name, column.chinese), low=low, high=high))
    return int(value) if column.kind == "integer" else value


def edits_for(excerpt: Excerpt, change: Change) -> list[Edit]:
    edits = [edit for edit in _edits(excerpt, change) if edit.name is None or edit.old != edit.new]
    for edit in edits:
        if edit.name and (column := INPUTS[edit.table][edit.name]).kind == "number":
            number_for(column, edit.new)
    return edits


def _edits(excerpt: Excerpt, change: Change) -> Iterator[Edit]:
    pier, piles = excerpt.record, excerpt.own("piles")

    def cell(table: str, row: Mapping[str, Any], name: str, value: Any) -> Edit:
        return Edit(table, row["_row"], name, row[name], value)

    length, pile_type = change.length_m, change.pile_type
    if change.layout_id not in (None, pier["layout_id"]):
        yield cell("piers", pier, "layout_id", change.layout_id)
        yield from (Edit("piles", pile["_row"]) for pile in piles)
        piles, length, pile_type = [], length or excerpt.length_m, pile_type or excerpt.pile_type
    by_layout = bool(change.layout_id or pier["layout_id"])
    if length is not None:
        longer = length - excerpt.length_m
        yield from (cell("piles", p, "length_m", round(p["length_m"] + longer, 9)) for p in piles if p["length_m"])
        if by_layout:
            yield cell("piers", pier, "pile_length_m", length)
        elif not all(pile["length_m"] for pile in piles):
            yield cell("piers", pier, "pile_length_m", round(pier["pile_length_m"] + longer, 9))
    if pile_type is not None:
        yield from (cell("piles", pile, "pile_type", pile_type) for pile in piles if pile["pile_type"])
        if by_layout or not all(pile["pile_type"] for pile in piles):
            yield cell("piers", pier, "pile_type", pile_type)
    yield from (cell("piers", pier, name, value) for name, value in change.of_pier.items())
    if change.loads:
        if change.load_row not in excerpt.load_rows:
            raise UsageError(say("workbench.input_moved"))
        table, row = excerpt.load_rows[change.load_row]
        yield from (cell(table, row, name, value) for name, value in change.loads.items())


def edited(project: ReadProject, edits: Sequence[Edit]) -> ReadProject:
    tables = dict(project.tables)
    for edit in edits:
        given = tables[edit.table]
        is_row = given.columns["_row"].to_numpy() == edit.row
        if edit.name is None:
            tables[edit.table] = only_rows(given, ~is_row)
            continue
        values, at = given.columns[edit.name], int(np.argmax(is_row))
        values = pa.concat_arrays([values[:at], pa.array([edit.new], values.type), values[at + 1 :]])
        tables[edit.table] = replace(
            given,
            columns=given.columns | {edit.name: values},
            problems=[problem for problem in given.problems if (problem.row, problem.field) != (edit.row, edit.name)],
        )
    return replace(project, tables=tables)


def as_seen(given: Given, edit: Edit) -> dict[str, Any]:
    """The file and cell, and the values in that column's own unit and sign. A missing column has no letter."""
    part = [part for part in given.parts if part.row_offset < edit.row][-1]
    seen = {"file": part.source, "row": edit.row - part.row_offset, "letter": "", "old": edit.old, "new": edit.new}
    if edit.name is None:
        return seen | {"column": None}
    column = given.table[edit.name]
    if not (heading := part.headings.get(edit.name)):
        header = Text(column.name, column.chinese + (f"({column.unit})" if column.unit else ""))
        return seen | {"column": header, "zeros": column.zero_if_absent}
    if column.kind == "number":
        factor = float(heading.factor or 1) * heading.sign
        seen |= {side: None if seen[side] is None else seen[side] / factor + 0.0 for side in ("old", "new")}
    return seen | {"column": heading.text, "letter": xl_col_to_name(heading.index)}
