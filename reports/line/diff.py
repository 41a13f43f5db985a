"""What changed between two runs, pier by pier."""

from pathlib import Path

import duckdb

from pileline.catalogue import say
from pileline.warehouse.engine import Connection, memory_database, quoted, sql_file
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results.shared import METHODS
from pileline.warehouse.schema.settings import ONLY_FOR_REPORTS, shown_settings, stored_settings
from pileline.warehouse.store.runs import Run, Warehouse
from pileline.warehouse.store.views import stored

RESULTS = (
    "method_audit",
    "pile_envelope",
    "slope_piles",
    "checks",
    "pier_checks",
    "nonlinear_summary",
    "nonlinear_comparison",
)
# Tables and columns that are shown through the long forms that they became.
COMPARED = tuple(name for name in INPUTS if name not in ("layouts", "strata"))
SHORT_FORMS = {
    "piers": ("pile_length_m", "chainage"),
    "layers": ("collar_elev_m", "top_depth_m", "bottom_depth_m", "thickness_m", "layer_no"),
    "boreholes": ("collar_elev_m",),
}
FORCES = ("n_max_kn", "n_min_kn", "q_max_kn", "m_max_knm", "shaft_m_max_knm")
NONLINEAR = ("nonlinear_shaft_m_max_knm", "nonlinear_cap_move_mm")
# The columns of `checks` in which a book shows a difference.
CHECK_NUMBERS, CHECK_WORDS = ("demand", "allowed", "ratio"), ("status", "missing")


def compare_runs(path: Path, name_a: str | None, name_b: str | None) -> duckdb.DuckDBPyRelation:
    return compared(*runs_named(path, name_a, name_b)).table("changes")


def runs_named(path: Path, name_a: str | None, name_b: str | None) -> tuple[Run, Run]:
    warehouse = Warehouse.open(path)
    if name_a is None and len(warehouse.runs()) < 2:
        raise UsageError(say("report.one_run", warehouse=warehouse.folder))
    return warehouse.runs()[-2] if name_a is None else warehouse.run(name_a), warehouse.run(name_b)


def compared(*runs: Run) -> Connection:
    """A database with the two runs in the schemas a and b, and the piers that differ in the table `changes`."""
    forces = ", ".join(f"{method}.{force} as {method}_{force}" for method in METHODS for force in FORCES)
    database = memory_database()
    for side, run in zip("ab", runs, strict=True):
        run.verify(COMPARED + RESULTS)
        tables = {name: stored(name, [run]) for name in COMPARED + RESULTS}
        database.execute(sql_file(__file__, "pier_inputs", side=side, forces=forces, **tables))
        database.execute(sql_file(__file__, "pier_structures", side=side, **tables))
        database.execute(sql_file(__file__, "check_rows", side=side, **tables))
    differences = [f"abs(a.{name} - b.{name}) > 1e-6 * (1 + abs(a.{name}))" for name in CHECK_NUMBERS]
    differences += [f"a.{name} is distinct from b.{name}" for name in CHECK_WORDS]
    values = [*(f"{method}_{force}" for method in reversed(METHODS) for force in FORCES), "slope_m_max_knm"]
    return database.execute(
        sql_file(
            __file__,
            "diff",
            changed_inputs=" union all ".join(map(_changed_columns, COMPARED)),
            changed_layers=_changed_columns("layers", also="coalesce(b.borehole_id, a.borehole_id) as borehole_id,"),
            check_differs=" or ".join(differences),
            settings_changed=quoted(_changed_settings(*runs)),
            rules_changed=_rules_changed(*runs),
            own_settings_changed=_settings(runs[0]) != _settings(runs[1]),
            side_by_side=", ".join(map(_side_by_side, values)),
            nonlinear=", ".join(map(_side_by_side, NONLINEAR)),
            moved=" or ".join(f"abs(a.{v} - b.{v}) > 1e-9 * (abs(a.{v}) + 1000)" for v in [*values, *NONLINEAR]),
        )
    )


def _changed_columns(table: str, also: str = "") -> str:
    # Marking a pier as issued changes nothing about it.
    left_out = {"bridge", "pier_id", "issued", *SHORT_FORMS.get(table, ())}
    names = [name for name in INPUTS[table].names if name not in left_out]
    changed = ", ".join(f"if(a.{name} is distinct from b.{name}, '{table}.{name}', null)" for name in names)
    return f"""
        select bridge, pier_id, {also} unnest(case
            when a.key is null then ['{table} (row added)'] when b.key is null then ['{table} (row removed)']
            else [{changed}] end) as what
        from a.{table} a full join b.{table} b using (bridge, pier_id, key)
        where a.key is null or b.key is null or {" or ".join(f"a.{n} is distinct from b.{n}" for n in names)}"""


def _settings(run: Run) -> dict[str, object]:
    return {key: value for key, value in stored_settings(run.record["settings"]).items() if key not in ONLY_FOR_REPORTS}


def _rules_changed(a: Run, b: Run) -> bool:
    """A run's basis covers its settings and the program, so under equal settings it shows an edit within a version."""
    edited = _settings(a) == _settings(b) and a.record.get("basis") != b.record.get("basis")
    return edited or a.record["version"] != b.record["version"]


def _changed_settings(a: Run, b: Run) -> str:
    before, after = (
        shown_settings(stored_settings(run.record["settings"]))
        | {"version": run.record["version"], "format": run.format_version}
        for run in (a, b)
    )
    changed = (key for key in after if before.get(key) != after[key] and key != "language")
    return ", ".join(f"{key}: {before.get(key)} -> {after[key]}" for key in changed)


def _side_by_side(value: str) -> str:
    change = f"if(abs(a.{value}) > 1e-6, 100 * (b.{value} - a.{value}) / abs(a.{value}), null)"
    return f"a.{value} as {value}_a, b.{value} as {value}_b, {change} as {value.rpartition('_')[0]}_change_pct"
