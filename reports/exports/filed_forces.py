"""The filed tables of forces per pile, by the m-method and on p-y springs."""

from functools import cache

from pileline.catalogue import Text, listed, say
from pileline.reports.exports.filed_checks import PIER
from pileline.reports.exports.filed_sheet import Field, Filed, Marked, Record, column, worded
from pileline.rules.items import ITEMS
from pileline.warehouse.engine import Connection, records, sql_file
from pileline.warehouse.schema.check_names import items_text
from pileline.warehouse.schema.inputs.checks import COMBINATIONS, kind_of
from pileline.warehouse.schema.results.nonlinear import QUANTITIES


def _combination(given: str) -> Text | str:
    kind = next(filter(None, (kind_of(given, code) for code in COMBINATIONS)), None)
    return say(f"checks.kind_{kind}") if kind else given


@cache
def _governed(names: frozenset[str]) -> Text:
    forces = [say(f"nonlinear.{name}") for name in QUANTITIES if name in names]
    return listed([*forces, *(items_text(item) for item in ITEMS if item in names)])


GOVERNS = Field(say("filed.governs"), 26, lambda row: _governed(row["governs"]) or None)


def _pile_fields() -> list[Field]:
    return [
        *PIER,
        column("case_id", 8),
        worded("combination", 12, _combination, optional=True),
        column("pile_id", 5),
        column("x_m", 6, 2),
        column("z_m", 6, 2),
        Field(say("filed.n_kn"), 8, lambda row: Marked(row["n_kn"], "open") if row["n_kn"] < 0 else row["n_kn"], 1),
        column("q_kn", 7, 1),
        column("m_knm", 8, 1),
        column("m_max_knm", 8, 1),
        column("m_max_depth_m", 7, 2),
    ]


def _by_case(database: Connection, query: str) -> list[Record]:
    """A row says what its pile governs. What no one pile governs stands on the case's first row."""
    rows, case = records(database, sql_file(__file__, query)), None
    for row in rows:
        previous, case = case, (row["bridge"], row["pier_id"], row["case_id"])
        own = (row["pile_id"], None) if case != previous else (row["pile_id"],)
        row["governs"] = frozenset(name for name, pile in row["governs"] if pile in own)
    return rows


def pile_forces(database: Connection) -> Filed:
    fields = [*_pile_fields(), column("one_way_n_kn", 8, 1), GOVERNS]
    notes = [say("filed.forces_note"), say("filed.piles_note")]
    return Filed(say("filed.forces_table"), fields, _by_case(database, "filed_forces"), notes)


def nonlinear_forces(database: Connection) -> Filed:
    fields = [*_pile_fields(), column("ground_move_mm", 8, 2), GOVERNS]
    rows = _by_case(database, "filed_nonlinear_forces")
    return Filed(say("filed.nonlinear_forces_table"), fields, rows, [say("filed.piles_note")])


def nonlinear_comparison(database: Connection) -> Filed:
    def verdict(name: str) -> Marked:
        return Marked(say(f"nonlinear.{name}"), {"no_equilibrium": "bad", "m_method_covers": "plain"}.get(name, "open"))

    def closed(row: Record) -> Marked | None:
        if row["closed"] is None:
            return None
        return Marked(say("template.yes"), "plain") if row["closed"] else Marked(say("template.no"), "bad")

    fields = [
        *PIER,
        worded("quantity", 13, lambda name: say(f"nonlinear.{name}")),
        column("unit", 6),
        Field(say("terms.two_way"), 9, lambda row: row["two_way"], 1),
        Field(say("terms.nonlinear"), 11, lambda row: row["nonlinear"], 1),
        Field(
            say("filed.diff_pct"), 7, lambda row: Marked(row["diff_pct"], "open" if row["understated"] else "plain"), 1
        ),
        column("case_id", 8),
        column("pile_id", 5),
        column("cases_solved", 7),
        column("cases_failed", 7),
        Field(say("filed.closed"), 5, closed),
        Field(say("filed.status"), 15, lambda row: verdict(row["verdict"])),
    ]
    rows = records(database, sql_file(__file__, "filed_nonlinear", quantities=list(QUANTITIES)))
    return Filed(say("filed.nonlinear_table"), fields, rows, [say("filed.nonlinear_note")])
