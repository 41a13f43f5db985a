"""A bent's columns, and the movement of its top."""

from collections.abc import Iterator

from pileline.catalogue import Text, say
from pileline.reports.book.document.model import Block, Cells, Heading, Number, Paragraph, Table
from pileline.reports.book.document.numbers import NO_VALUE, fixed, significant
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.working import Working
from pileline.reports.pier import Row
from pileline.rules.shared.bents import ASSUMED
from pileline.warehouse.schema.inputs.checks import kind_of

SIZES = ("pile", "column_type", "column_height", "foot_level", "pile_type", "pile_length", "tip_level")
TOPS = ("combination", "plane", "case", "sway", "rotation", "move")


def bent_chapter(foundation: Foundation) -> Iterator[Block]:
    record = foundation.pier.record
    if not record["column_type"]:
        return
    yield Heading(1, say("bents.title"))
    yield Paragraph(say("bents.about"))
    yield Table(
        [[say(f"bents.{name}") for name in SIZES]], [_sizes(record, pile) for pile in foundation.piles.values()]
    )


def bent_top_chapter(foundation: Foundation) -> Iterator[Block]:
    if not (tops := foundation.pier.rows("bent_tops")):
        return
    code = foundation.pier.settings["code"]
    yield Heading(1, say("bents.top"))
    yield Paragraph(say("bents.about_top" if code == "railway" else "bents.about_unchecked_top"), "lead")
    yield Table([[say(f"bents.{name}") for name in TOPS]], [_top(row, code) for row in tops])
    largest = max(tops, key=lambda row: row["move_mm"])
    axis = "x" if largest["plane"] == "long" else "z"
    working = Working(**{f"a_{axis}": largest["sway_mm"] / 1000, f"beta_{axis}": largest["rotation_rad"]})
    working.given("H_p", largest["height_m"], ASSUMED if foundation.pier.record["pier_height_m"] is None else "")
    note = say("bents.largest", case=largest["case_id"])
    working.step(f"Delta_t = 1000 * abs(a_{axis} + beta_{axis} * H_p)", largest["move_mm"], note)
    yield working.block()


def _sizes(pier: Row, pile: Row) -> Cells:
    top, column, whole = pier["cap_bottom_elev_m"], pile["column_m"], pile["length_m"]
    return [
        pile["pile_id"],
        pier["column_type"],
        *(Number(fixed(value, 3)) for value in (column, top - column)),
        pile["pile_type"],
        *(Number(fixed(value, 3)) for value in (whole - column, top - whole)),
    ]


def _top(row: Row, code: str) -> Cells:
    kind = kind_of(row["combination"] or "", code) if code != "none" else None
    case: Text | str = say("bents.on_springs", case=row["case_id"]) if row["forces"] else row["case_id"]
    return [
        say(f"checks.kind_{kind}") if kind else row["combination"] or NO_VALUE,
        say(f"terms.{row['plane']}"),
        case,
        Number(fixed(row["sway_mm"], 2)),
        Number(significant(round(row["rotation_rad"], 12))),
        Number(fixed(row["move_mm"], 2)),
    ]
