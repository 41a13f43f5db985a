"""The table of changes between two runs (变更对照表), as a workbook to file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlsxwriter

from pileline.catalogue import say
from pileline.reports.exports.filed_quantities import STEEL_DENSITY
from pileline.reports.exports.filed_sheet import Field, Filed, FiledWriter, Marked, Record, column
from pileline.reports.line.changes import Changes, bars_of, cause_of, flips_of, piles_of, verdict_of
from pileline.reports.tabular import output_file
from pileline.warehouse.schema.check_names import items_text

# With the digits that each shows.
QUANTITIES = {"length_m": 1, "concrete_m3": 1, "bars_t": 2}
TONES = {"fail": "bad", "incomplete": "open", "rejected": "bad"}


def write_change_table(changes: Changes, path: Path, language: str | None = None) -> Path:
    settings = changes.settings
    origin = say(
        "changes.origin",
        before=changes.before.run_id,
        after=changes.after.run_id,
        version=changes.after.record["version"],
    )
    with output_file(path) as draft, draft.open("wb") as file, xlsxwriter.Workbook(file) as book:
        # By this a run knows that the workbook is not input.
        book.set_custom_property("pileline", "results")
        FiledWriter(book, language or settings["language"], settings["project_name"], origin).write(_table(changes))
    return path


def _table(changes: Changes) -> Filed:
    rows = [_row(place, pier) for place, pier in enumerate(changes.piers, 1)]
    counted = [row for row in rows if row["is_counted"]]
    total = {"pier_id": say("filed.total"), "cause": say("changes.total", count=len(rows)), "is_total": True}
    for name in (f"{quantity}_{side}" for quantity in QUANTITIES for side in ("a", "b", "change")):
        total[name] = sum(given) if (given := [row[name] for row in counted if row[name] is not None]) else None

    def own(name: str, width: float, digits: int | None = None) -> Field:
        return Field(say(f"changes.{name}"), width, _cell(name), digits, optional=name != "cause")

    fields = [column("place", 4), column("bridge", 11, optional=True), column("pier_id", 7)]
    fields += [column("chainage", 12, optional=True), own("cause", 22)]
    for side in "ab":
        fields += [
            own(f"piles_{side}", 12),
            own(f"ratio_{side}", 6, 3),
            own(f"item_{side}", 8),
            own(f"verdict_{side}", 6.5),
        ]
    fields.append(own("flipped", 18))
    for name, digits in QUANTITIES.items():
        fields += [own(f"{name}_{side}", 6.5, digits) for side in ("a", "b", "change")]
    notes = [say("changes.piles_note"), say("changes.quantities_note", density=STEEL_DENSITY)]
    if len(counted) < len(rows):
        notes.append(say("changes.rejected_note", count=len(rows) - len(counted)))
    blank = dict.fromkeys(("place", "bridge", "chainage"))
    return Filed(say("changes.table"), fields, [*rows, blank | total], notes, lambda row: "is_total" in row)


def _cell(name: str) -> Callable[[Record], Any]:
    return lambda row: row.get(name)


def _row(place: int, pier: Record) -> Record:
    row = {name: pier[name] for name in ("bridge", "pier_id", "chainage")}
    row |= {"place": place, "cause": cause_of(pier), "flipped": flips_of(pier) or None}
    # The piles of a rejected pier are not known, so they must not count as saved or added.
    row["is_counted"] = "rejected" not in (pier["verdict_a"], pier["verdict_b"])
    for side in "ab":
        built, ratio, verdict = pier[side], pier[f"ratio_{side}"], verdict_of(pier, side)
        tone = TONES.get(pier[f"status_{side}"] or pier[f"verdict_{side}"], "plain")
        row[f"piles_{side}"] = "\n".join(filter(None, (piles_of(built), bars_of(built))))
        row[f"ratio_{side}"] = Marked(ratio, tone) if pier[f"status_{side}"] == "fail" else ratio
        row[f"item_{side}"] = items_text(pier[f"item_{side}"]) or None
        row[f"verdict_{side}"] = verdict and Marked(verdict, tone)
        row |= {f"{name}_{side}": built.get(name) for name in QUANTITIES}
    for name in QUANTITIES:
        before, after = row[f"{name}_a"], row[f"{name}_b"]
        is_known = row["is_counted"] and (before, after) != (None, None)
        # Bars that only one run describes were not added or saved.
        is_known &= name != "bars_t" or pier["change"] != "changed" or None not in (before, after)
        row[f"{name}_change"] = round((after or 0) - (before or 0), 9) if is_known else None
    return row
