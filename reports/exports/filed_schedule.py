"""The filed tables for the drawings: the schedule of piles (桩表), the drilled metres and the caps."""

from pileline.catalogue import Text, say
from pileline.reports.exports.filed_checks import CHAINAGE, PIER, STATUS_TONES
from pileline.reports.exports.filed_quantities import bars_text, rejected_notes, size_of, total_label
from pileline.reports.exports.filed_sheet import Field, Filed, Marked, Record, column, worded
from pileline.warehouse.engine import Connection, records, sql_file


def schedule(database: Connection) -> Filed:
    rows = records(database, sql_file(__file__, "filed_schedule"))
    fields = [
        *PIER,
        CHAINAGE,
        column("piles", 4.5),
        Field(say("schedule.pile_ids"), 10, _pile_ids, optional=True),
        column("pile_type", 10),
        Field(say("filed.diameter_m"), 11, _size, 2),
        _own("ground_elev_m", 9, 3),
        _own("head_elev_m", 9, 3),
        _own("tip_elev_m", 9, 3),
        column("length_m", 7, 2),
        _own("column_height_m", 7, 2),
        _own("borehole_id", 9),
        _own("bearing_stratum", 15),
        _own("socket_m", 7, 2),
        Field(say("filed.bars"), 14, lambda row: bars_text(row["bar_count"], row), optional=True),
        _own("bar_length_m", 7, 1),
        worded(
            "status",
            8.5,
            lambda status: Marked(say(f"terms.{status}"), STATUS_TONES.get(status, "plain")),
            optional=True,
        ),
    ]
    notes = [say("schedule.rows_note")]
    if any(row["bar_length_m"] for row in rows):
        notes.append(say("schedule.bar_length_note"))
    return Filed(say("schedule.piles_table"), fields, rows, notes + rejected_notes(database))


def drilling(database: Connection) -> Filed:
    rows = records(database, sql_file(__file__, "filed_drilling"))
    fields = [
        column("bridge", 18, optional=True),
        column("diameter_m", 10, 2),
        Field(say("filed.stratum"), 26, _stratum),
        column("piers", 8),
        _own("drilled_m", 13, 1),
        _own("rock_m", 13, 1),
    ]
    notes = [say("schedule.drilling_note"), *rejected_notes(database)]
    return Filed(say("schedule.drilling_table"), fields, rows, notes, is_total=lambda row: row["is_total"])


def caps(database: Connection) -> Filed:
    rows = records(database, sql_file(__file__, "filed_caps"))
    fields = [
        column("bridge", 18, optional=True),
        Field(say("schedule.cap_id"), 12, lambda row: row["cap_id"] or total_label(row)),
        *(_own(size, 10, 2) for size in ("size_long_m", "size_trans_m", "thickness_m")),
        column("material", 8, optional=True),
        _own("caps", 8),
        column("concrete_m3", 12, 1),
    ]
    notes = [say("schedule.caps_note"), *rejected_notes(database)]
    (counted,) = records(
        database,
        "select count(*) as bare from piers join filed_piers using (bridge, pier_id) where solved and cap_id is null",
    )
    if counted["bare"]:
        notes.append(say("schedule.without_cap_note", piers=counted["bare"]))
    return Filed(say("schedule.caps_table"), fields, rows, notes, is_total=lambda row: not row["cap_id"])


def _own(name: str, width: float, digits: int | None = None) -> Field:
    return Field(say(f"schedule.{name}"), width, lambda row: row[name], digits, optional=True)


def _pile_ids(row: Record) -> str | None:
    return None if row["is_whole_pier"] else ", ".join(row["pile_ids"])


def _size(row: Record) -> float | str:
    """A stepped pile has a line for each stretch, from the top down."""
    first, *others = row["stretches"]
    if not others:
        return size_of(first)
    return "\n".join(f"{size_of(stretch)} ({stretch['length_m']:g} m)" for stretch in row["stretches"])


def _stratum(row: Record) -> Text | str:
    return total_label(row) if row["is_total"] else row["stratum"] or say("schedule.unnamed")
