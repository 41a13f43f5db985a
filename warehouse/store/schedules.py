"""The views `pile_schedule` and `pile_drilling`. They follow from the stored input, so every format of run has them.

DuckDB 1.0 must be able to read their SQL from `warehouse.duckdb`, and so it has `case` for `if()`.
"""

from collections.abc import Callable, Iterable

from pileline.warehouse.engine import sql_file

Relation = Callable[[str], str]
_OF_PILES = ("piles", "piers", "pile_types", "method_audit", "layers")
SCHEDULE_SOURCES = {
    "pile_schedule": (*_OF_PILES, "reinforcement"),
    "pile_drilling": (*_OF_PILES, "pile_sections", "runs"),
}
# The common table expressions that each view builds on.
_PARTS = {
    "pile_schedule": ("built_piles", "passed_layers", "pile_tips"),
    "pile_drilling": ("built_piles", "passed_layers", "built_stretches"),
}


def schedule_sql(view: str, relation: Relation, history: bool = False) -> str:
    """`relation` gives a stored table by its name."""
    values = {name: relation(name) for name in SCHEDULE_SOURCES[view]}
    values |= {"run": "run_id," * history, "same_run": "using (run_id)" if history else "on true"}
    return f"with {_named(_PARTS[view], values)} from ({sql_file(__file__, view, **values)})"


def built_piles_sql(relation: Relation) -> str:
    """The views' common table expressions over one run, for a query that draws or counts the piles."""
    values = {name: relation(name) for name in (*_OF_PILES, "pile_sections")}
    return _named(("built_piles", "passed_layers", "pile_tips", "built_stretches"), values | {"run": ""})


def _named(parts: Iterable[str], values: dict[str, str]) -> str:
    return ", ".join(f"{part} as ({sql_file(__file__, part, **values)})" for part in parts)
