"""The filed tables of verdicts: the summary by pier, every check, the bars and the designs."""

from collections import Counter
from functools import cache, partial
from operator import itemgetter
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.reports.exports.filed_sheet import Field, Filed, Marked, Record, column, worded
from pileline.rules.items import ITEMS
from pileline.rules.not_covered import NOT_COVERED
from pileline.rules.numbers import UNSURE
from pileline.warehouse.engine import Connection, records, sql_file
from pileline.warehouse.schema.check_names import items_text, missing_text, not_covered_text
from pileline.warehouse.schema.inputs.checks import COMBINATIONS

PIER = (column("bridge", 13, optional=True), column("pier_id", 7))
CHAINAGE = column("chainage", 12, optional=True)
STATUS_TONES = {"fail": "bad", "incomplete": "open", "not_checked": "open", "one_way_unsafe": "open", "none": "bad"}
LEAST_STEEL = (
    "required_stirrup_spacing_mm",
    "cap_steel_long_mm2_m",
    "cap_spacing_long_mm",
    "cap_steel_trans_mm2_m",
    "cap_spacing_trans_mm",
)
IN_ORDER = "select t.*, chainage from {} t join filed_piers using (bridge, pier_id) order by place"


def span(least: float | None, most: float | None) -> float | str | None:
    """One value, or 36~42 where the piles differ."""
    return (
        least
        if least is None or most is None or round(least, 2) == round(most, 2)
        else f"{round(least, 2):g}~{round(most, 2):g}"
    )


@cache
def _status(status: str) -> Marked:
    return Marked(say(f"terms.{status}"), STATUS_TONES.get(status, "plain"))


def _ratio(ratio: float | None, fails: bool) -> Any:
    """A third digit keeps a failing 1.004 from reading as 1.00."""
    return Marked(ratio, "bad", 3 if ratio and ratio < 1.01 else 2) if fails else ratio


def summary(database: Connection, code: str) -> Filed:
    piers = records(database, sql_file(__file__, "filed_summary"))
    for pier in piers:
        pier["items"] = {check["item"]: check for check in pier["items"] or ()}
    checked = code != "none"
    items = [item for item in ITEMS if any(item in pier["items"] for pier in piers)]
    fields = [
        column("place", 4.5),
        *PIER,
        CHAINAGE,
        column("piles", 4.5),
        Field(say("filed.diameter_m"), 6, lambda pier: span(pier["smallest_m"], pier["largest_m"]), 2),
        Field(say("filed.length_m"), 7, lambda pier: span(pier["shortest_m"], pier["longest_m"]), 1),
        Field(say("bents.column_size_m"), 6, lambda pier: pier["column_size_m"], 2, optional=True),
        Field(
            say("bents.column_height_m"),
            7,
            lambda pier: span(pier["lowest_column_m"], pier["highest_column_m"]),
            1,
            optional=True,
        ),
        Field(say("bents.top_move_mm"), 8, lambda pier: pier["top_move_mm"], 1, optional=True),
        column("n_max_kn", 7, 0),
        column("n_min_kn", 7, 0),
        *([] if checked else [column("q_max_kn", 7, 0)]),
        column("shaft_m_max_knm", 7, 0),
        *([] if checked else [column("ground_move_mm", 8, 2)]),
        column("axial_demand", 7, 0, optional=True),
        column("axial_allowed", 7, 0, optional=True),
        *(Field(items_text(item), 5.4, partial(_item_cell, item), 2) for item in items),
        *([] if checked else [worded("verdict", 15, _status)]),
        Field(say("filed.status"), 8.5, _conclusion),
        Field(
            say("filed.remark"),
            24,
            lambda pier: _remark(pier["solved"], pier["missing"], pier["missed"]),
            optional=True,
        ),
    ]
    counts = Counter(pier["status"] if pier["solved"] else "rejected" for pier in piers)
    notes = [say("filed.forces_note"), say("filed.no_code")]
    if checked:
        counted = {name: counts[name] for name in ("pass", "fail", "incomplete", "rejected")}
        notes = [say("filed.counts", piers=len(piers), **counted), say("filed.ratio_note"), notes[0]]
        if unsure := sum(pier["basis"] in UNSURE for pier in piers):
            notes.append(say("filed.basis_note", piers=unsure))
        left_out = {name for names in {pier["not_covered"] for pier in piers} - {None} for name in names.split(", ")}
        if ways := ", ".join(name for name in NOT_COVERED if name in left_out):
            notes.append(say("filed.not_covered", ways=not_covered_text(ways)))
    if any(pier["column_size_m"] for pier in piers):
        notes.append(say("bents.summary_note"))
    return Filed(say("filed.summary_table"), fields, piers, notes)


def _item_cell(item: str, pier: Record) -> Any:
    if not (check := pier["items"].get(item)):
        return "—" if pier["solved"] else None
    if check["unchecked"] and not check["fails"]:
        return _status("not_checked")
    return _ratio(check["ratio"], check["fails"])


def _conclusion(pier: Record) -> Marked:
    if not pier["solved"]:
        return Marked(say("filed.rejected"), "bad")
    return _status(pier["status"]) if pier["status"] else Marked(say("terms.not_checked"), "plain")


@cache
def _remark(solved: bool, missing: str | None, missed: str | None) -> Text | None:
    remarks = [
        None if solved else say("filed.see_problems"),
        missing and say("filed.lacks", names=missing_text(missing)),
        missed and say("filed.missed", items=items_text(missed)),
    ]
    return listed(filter(None, remarks), "; ", "；") or None


def details(database: Connection, code: str) -> Filed:
    query = sql_file(__file__, "filed_checks", items=list(ITEMS), kinds=list(COMBINATIONS.get(code, ["none"])))
    fields = [
        *PIER,
        worded("item", 17, items_text),
        worded("combination", 13, lambda kind: say(f"checks.kind_{kind}")),
        column("case_id", 8),
        column("pile_id", 5),
        column("depth_m", 6.5, 2),
        column("stratum", 10, optional=True),
        Field(say("filed.demand"), 9, partial(_check_value, "demand")),
        Field(say("filed.allowed"), 9, partial(_check_value, "allowed")),
        column("unit", 6),
        Field(say("filed.ratio"), 6, lambda check: _ratio(check["ratio"], check["status"] == "fail"), 2),
        worded("status", 7, _status),
        worded("basis", 14, lambda basis: say(f"checks.basis_{basis}")),
        worded("forces", 11, lambda forces: say(f"terms.{forces}"), optional=True),
        worded("missing", 24, missing_text, optional=True),
    ]
    return Filed(say("filed.checks_table"), fields, records(database, query), [say("filed.least_note")])


def _check_value(name: str, check: Record) -> Marked:
    """What the pier has stands under the demand, and its limit under the allowed value."""
    digits = 3 if check["item"] == "crack" else 1 if check["unit"] in ("kN", "kPa", "kN/cm") else 2
    if not ITEMS[check["item"]].least:
        return Marked(check[name], "plain", digits)
    return (
        Marked(check["allowed"], "plain", digits) if name == "demand" else Marked(check["demand"], "plain", digits, "≥")
    )


def reinforcement(database: Connection) -> Filed:
    def reason(name: str) -> Text:
        return items_text(name) if name in ITEMS else say(f"checks.bars_{name}")

    def given(row: Record) -> Any:
        too_few = row["bar_count"] and row["bar_count"] < (row["required_bar_count"] or 0)
        return Marked(row["bar_count"], "bad") if too_few else row["bar_count"]

    fields = [
        *PIER,
        column("pile_type", 9),
        column("piles", 5),
        column("length_m", 6.5, 1),
        column("bar_grade", 8),
        column("bar_diameter_mm", 6.5),
        Field(say("filed.bar_count"), 6.5, given),
        column("steel_ratio_pct", 7, 2),
        column("required_bar_count", 6.5),
        worded("required_by", 14, reason),
        column("bar_length_m", 8, 1),
        worded("bar_length_by", 13, reason),
        Field(say("caps.stirrups_needed"), 11, lambda row: row["stirrups"] and say(f"caps.stirrups_{row['stirrups']}")),
        *(Field(say(f"caps.{name}"), 9, itemgetter(name), 0, optional=True) for name in LEAST_STEEL),
        worded("missing", 24, missing_text, optional=True),
    ]
    return Filed(say("filed.bars_table"), fields, records(database, IN_ORDER.format("reinforcement") + ", pile_type"))


def designs(database: Connection) -> Filed:
    def reason(name: str) -> Text:
        return items_text(name) if name in ITEMS else say(f"design.{name}")

    def outcome(status: str) -> Marked:
        words = say("design.status_fixed" if status == "fixed" else f"filed.design_{status}")
        return Marked(words, STATUS_TONES.get(status, "plain"))

    fields = [
        *PIER,
        CHAINAGE,
        worded("status", 10, outcome),
        column("layout_id", 9, optional=True),
        column("pile_type", 9),
        column("given_length_m", 7, 1),
        Field(say("filed.designed_length_m"), 7, lambda design: design["length_m"], 1),
        Field(say("design.fact_bar_count"), 5, lambda design: design["bar_count"], optional=True),
        worded("governed_by", 17, reason),
        worded("item", 17, items_text),
        column("ratio", 6, 2),
        column("given_concrete_m3", 9, 1),
        column("concrete_m3", 9, 1),
        worded("without", 17, items_text, optional=True),
        worded("missing", 24, missing_text, optional=True),
    ]
    rows = records(database, IN_ORDER.format("designs"))
    totals = {name: sum(row[f"{name}_m3"] or 0 for row in rows) for name in ("given_concrete", "concrete")}
    return Filed(say("filed.designs_table"), fields, rows, [say("filed.designs_note", **totals)])
