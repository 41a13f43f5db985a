"""The filed table of quantities: piles, lengths, concrete and steel by bridge."""

from typing import Any

from pileline.catalogue import Text, say
from pileline.reports.exports.filed_checks import span
from pileline.reports.exports.filed_sheet import Field, Filed, Record, column, worded
from pileline.warehouse.engine import Connection, records, sql_file

STEEL_DENSITY = 7.85  # t/m³
# A section may give E and no material.
LEAST_STEEL_MODULUS = 1e8


def quantities(database: Connection) -> Filed:
    query = sql_file(__file__, "filed_quantities", steel_density=STEEL_DENSITY, least_steel_modulus=LEAST_STEEL_MODULUS)
    rows = records(database, query)
    fields = [
        column("bridge", 16, optional=True),
        Field(say("filed.pile_type"), 10, _label),
        worded("bearing", 11, lambda bearing: say("bents.column" if bearing == "column" else f"filed.{bearing}")),
        worded("shape", 7, lambda shape: say(f"filed.{shape}")),
        Field(say("filed.diameter_m"), 8, size_of, 2),
        worded("material", 7, lambda grade: say("filed.steel") if grade == "steel" else grade, optional=True),
        column("piers", 6),
        column("piles", 7),
        Field(say("filed.length_m"), 10, lambda row: span(row["shortest_m"], row["longest_m"]), 1),
        Field(say("filed.total_length_m"), 10, lambda row: row["length_m"], 1),
        column("concrete_m3", 10, 1),
        column("shell_t", 9, 2, optional=True),
        Field(say("filed.bars"), 15, _bars, optional=True),
        column("bars_t", 10, 2, optional=True),
        column("stopped_bars_t", 11, 2, optional=True),
        Field(say("schedule.stirrups"), 16, _stirrups, optional=True),
        Field(say("schedule.stirrups_t"), 10, lambda row: row["stirrups_t"], 2, optional=True),
        Field(say("schedule.stopped_stirrups_t"), 11, lambda row: row["stopped_stirrups_t"], 2, optional=True),
    ]
    notes = [say("filed.concrete_note")]
    if any(row["of_columns"] for row in rows):
        notes.append(say("bents.quantities_note"))
    of_types = [row for row in rows if row["pile_type"]]
    if any(row["bars_t"] for row in rows):
        notes.append(say("filed.bars_note", density=STEEL_DENSITY))
        if bare := sum(row["piles_without_bars"] for row in of_types):
            notes.append(say("filed.bare_note", piles=bare))
    if any(row["stirrups_t"] for row in rows):
        notes.append(say("schedule.stirrups_note"))
        if bare := sum(row["piles_without_stirrups"] for row in of_types):
            notes.append(say("schedule.without_stirrups_note", piles=bare))
    notes += rejected_notes(database)
    return Filed(say("filed.quantities_table"), fields, rows, notes, is_total=lambda row: not row["pile_type"])


def rejected_notes(database: Connection) -> list[Text]:
    (counted,) = records(database, "select count(*) as rejected from filed_piers where not solved")
    return [say("filed.rejected_note", piers=counted["rejected"])] if counted["rejected"] else []


def total_label(row: Record) -> Text:
    return say("filed.line_total" if row["of_line"] else "filed.total")


def _label(row: Record) -> Text | str:
    total = "line_total" if row["of_line"] else "total"
    return row["pile_type"] or say(f"bents.columns_{total}" if row["of_columns"] else f"filed.{total}")


def size_of(row: Record) -> Any:
    return f"{row['diameter_m']:g}×{row['width_trans_m']:g}" if row["shape"] == "rectangle" else row["diameter_m"]


def _bars(row: Record) -> str | None:
    counts = "～".join(map(str, dict.fromkeys((row["fewest_bars"], row["most_bars"]))))
    return bars_text(row["most_bars"] and counts, row)


def bars_text(count: int | str | None, row: Record) -> str | None:
    given = count and row["bar_diameter_mm"]
    return f"{count}Φ{row['bar_diameter_mm']:g} {row['bar_grade'] or ''}".strip() if given else None


def _stirrups(row: Record) -> str | None:
    size, spacing = row["stirrup_diameter_mm"], row["stirrup_spacing_mm"]
    return f"Φ{size:g}@{spacing:g} {row['stirrup_grade'] or ''}".strip() if size and spacing else None
