"""The piers that differ between two runs, with their piles, quantities and causes in words."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.reports.exports.filed_quantities import LEAST_STEEL_MODULUS, STEEL_DENSITY
from pileline.reports.line.diff import compared, runs_named
from pileline.warehouse.engine import Connection, records, sql_file
from pileline.warehouse.intake.setting_names import CHINESE
from pileline.warehouse.schema.check_names import items_text
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.settings import stored_settings
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.schedules import built_piles_sql
from pileline.warehouse.store.views import stored

Record = dict[str, Any]
MOST_COLUMNS_NAMED = 4


@dataclass(frozen=True)
class Changes:
    """Each of `piers` is a row of `pileline.diff`, with its `chainage` and with `a` and `b`, its piles in each run.

    `a` and `b` are rows of `pier_quantities.sql`, or empty where that run did not solve the pier.
    """

    before: Run
    after: Run
    piers: list[Record]

    @property
    def settings(self) -> dict[str, Any]:
        return stored_settings(self.after.record["settings"])


def changes_between(warehouse: Path, name_a: str | None = None, name_b: str | None = None) -> Changes:
    """By default the last two runs. The piers are in the order of the line."""
    before, after = runs_named(warehouse, name_a, name_b)
    database = compared(before, after)
    piers = records(database, sql_file(__file__, "changed_piers"))
    for side, run in (("a", before), ("b", after)):
        quantities = _quantities(database, run)
        for pier in piers:
            pier[side] = quantities.get((pier["bridge"], pier["pier_id"]), {})
    return Changes(before, after, piers)


def _quantities(database: Connection, run: Run) -> dict[tuple[str, str], Record]:
    built = built_piles_sql(lambda name: stored(name, [run]))
    query = sql_file(
        __file__, "pier_quantities", built=built, steel_density=STEEL_DENSITY, least_steel_modulus=LEAST_STEEL_MODULUS
    )
    return {(row["bridge"], row["pier_id"]): row for row in records(database, query)}


def cause_of(pier: Record) -> Text:
    if pier["change"] != "changed":
        return say(f"changes.{pier['change']}")
    causes = _inputs(pier) if pier["inputs_changed"] else []
    if (pier["verdict_a"] == "rejected") != (is_rejected := pier["verdict_b"] == "rejected"):
        causes.append(say("changes.now_rejected" if is_rejected else "changes.was_rejected"))
    if "settings" in pier["cause"] or "rules" in pier["cause"]:
        causes.append(_settings(pier["settings_changed"]) if pier["settings_changed"] else say("changes.rules"))
    if pier["neighbours"] and (not pier["inputs_changed"] or "settlement_difference" in (pier["flipped"] or "")):
        causes.append(say("changes.neighbours", piers=listed(pier["neighbours"].split(", "))))
    return listed(causes or [say("changes.line")], "; ", "；")


def _settings(changed: str) -> Text:
    chinese = re.sub(r"(?:^|(?<=, ))\w+(?=: )", lambda name: CHINESE.get(name[0], name[0]), changed)
    return say("changes.settings", settings=Text(changed, chinese))


def _inputs(pier: Record) -> list[Text]:
    """Table by table, the ground and loads before the piles that follow from them."""
    by_table: dict[str, list[Text]] = defaultdict(list)
    for what in pier["inputs_changed"].split(", "):
        table, _, column = what.replace(" ", ".", 1).partition(".")
        if column.startswith("("):
            by_table[table].append(say("changes.row_added" if "added" in column else "changes.row_removed"))
        else:
            by_table[table].append(Text(column, INPUTS[table][column].chinese))
    causes = []
    for table in sorted(by_table, key=lambda name: name in ("piers", "piles", "pile_types", "pile_sections")):
        name, columns = Text(table, INPUTS[table].aliases.split()[0]), by_table[table]
        if table == "layers" and pier["boreholes"]:
            name = say("changes.log", boreholes=listed(pier["boreholes"]))
        named = listed(columns[:MOST_COLUMNS_NAMED])
        named = say("changes.and_more", columns=named) if len(columns) > MOST_COLUMNS_NAMED else named
        causes.append(say("changes.input", table=name, columns=named))
    return causes


def flips_of(pier: Record) -> Text:
    def flip(words: str) -> Text:
        item, before, _, after = words.replace(":", "").split()
        before_text, after_text = (say("changes.none" if s == "none" else f"terms.{s}") for s in (before, after))
        return say("changes.flip", item=items_text(item), before=before_text, after=after_text)

    return listed(map(flip, pier["flipped"].split(", ") if pier["flipped"] else ()), "; ", "；")


def verdict_of(pier: Record, side: str) -> Text | None:
    """None where the run lacks the pier, or checked nothing."""
    if pier[f"verdict_{side}"] == "rejected":
        return say("changes.rejected")
    return say(f"terms.{status}") if (status := pier[f"status_{side}"]) else None


def piles_of(built: Record) -> str:
    """As on a drawing: 8×Φ1.25×32, and one such term for each size and length."""
    return " + ".join(
        f"{kind['piles']}×{'Φ' * kind['is_round']}{kind['diameter_m']:g}×{round(kind['length_m'], 3):g}"
        for kind in built.get("kinds", ())
    )


def bars_of(built: Record) -> str:
    return ", ".join(f"{bars['bar_count']}Φ{bars['bar_diameter_mm']:g}" for bars in built.get("bars") or ())
