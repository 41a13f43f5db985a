"""A pier's rows of input, and how their columns and values read."""

import math

from pileline.catalogue import Text, say
from pileline.reports.book.document.model import Content, Number
from pileline.reports.book.document.numbers import as_entered
from pileline.reports.book.foundation import Foundation
from pileline.reports.pier import Pier, Row
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.checks import COMBINATIONS

# These are already in the elevations, in the moments, or in the pier's own row.
LEFT_OUT = {
    "layers": ("collar_elev_m", "top_depth_m", "bottom_depth_m", "thickness_m", "layer_no"),
    "loads": ("height_m",),
    "decks": ("deck_id",),
}


def input_rows(foundation: Foundation) -> dict[str, list[Row]]:
    """Of the tables that have any."""
    pier = foundation.pier
    tables = {
        "piers": [_as_given(pier.record)],
        "caps": _named(pier, "caps", "cap_id"),
        "shafts": _named(pier, "shafts", "shaft_id"),
        "decks": _named(pier, "decks", "deck_id"),
        "pile_types": list(foundation.types.values()),
        "pile_sections": foundation.sections,
        "piles": pier.rows("piles"),
        "layers": foundation.layers,
        "slopes": pier.rows("slopes"),
        "slices": sorted(pier.rows("slices"), key=lambda row: row["slice"]),
        "loads": pier.rows("loads"),
    }
    return {name: rows for name, rows in tables.items() if rows}


def _as_given(pier: Row) -> Row:
    """The view's ground is the scour line where there is one. Runs before format 3 kept no other."""
    return pier if pier["scour_elev_m"] is None else pier | {"ground_elev_m": pier["unscoured_elev_m"]}


def _named(pier: Pier, table: str, key: str) -> list[Row]:
    return pier.shared(table, key, {pier.record[key]}) if pier.record[key] else []


def filled_columns(table: str, rows: list[Row]) -> list[Column]:
    left_out = (*LEFT_OUT.get(table, ()), "bridge", "pier_id")  # the title block has these two
    return [c for c in INPUTS[table].columns if c.name not in left_out and any(row[c.name] is not None for row in rows)]


def table_title(name: str) -> Text:
    return Text(name.replace("_", " ").capitalize(), INPUTS[name].aliases.split()[0])


def column_title(column: Column) -> Text:
    unit = f" ({column.unit})" if column.unit and not column.ratio_alias else ""
    return Text(column.stem.replace("_", " ") + unit, column.chinese + unit)


def input_cell(column: Column, value: object) -> Content:
    if value is None:
        return ""
    if isinstance(value, bool):
        return say("book.yes" if value else "book.no")
    if isinstance(value, float):
        return batter(value) if column.ratio_alias else Number(as_entered(value))
    if column.name == "combination" and any(value in kinds for kinds in COMBINATIONS.values()):
        return say(f"checks.kind_{value}")
    aliases = column.choices.get(str(value), "").split()
    is_grade = str(value)[:1].isupper()
    return Text(str(value).replace("_", " "), aliases[0]) if aliases and not is_grade else str(value)


def batter(degrees: float) -> str:
    """As 1:n where that is how it must have been given."""
    run = 1 / math.tan(math.radians(abs(degrees))) if degrees else 0.0
    if run and round(degrees, 3) != degrees and math.isclose(run, round(run, 2), rel_tol=1e-6):
        return f"{'-' * (degrees < 0)}1:{round(run, 2):g}"
    return f"{round(degrees, 4) + 0.0:g}°"
