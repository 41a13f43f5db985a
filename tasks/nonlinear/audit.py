"""Closure of the p-y results and their comparison with the two-way ones, in SQL, from the parts as stored."""

import pyarrow as pa

from pileline.tasks.chunk.results import store_result
from pileline.tasks.nonlinear.marked import MarkedPiers
from pileline.warehouse.engine import memory_database, quoted, sql_file
from pileline.warehouse.schema.results.nonlinear import (
    NONLINEAR_CLOSURE,
    NONLINEAR_COMPARISON,
    NONLINEAR_SUMMARY,
    QUANTITIES,
)
from pileline.warehouse.store.runs import FORMAT_VERSION
from pileline.warehouse.store.views import closure_sql, scan


def store_audit(marked: MarkedPiers) -> None:
    chunk = marked.chunk

    def parts(*tables: str) -> dict[str, str]:
        return {table: scan([chunk.part(table)]) for table in tables}

    # Closure sums these as it does those of the linear methods.
    relations = {
        "pile_forces": f"(select *, 'nonlinear' as method from {scan([chunk.part('nonlinear_forces')])})",
        "cap_soil": f"(select *, 'nonlinear' as method from {scan([chunk.part('nonlinear_cap_soil')])})",
        "piles": "marked_piles",
        "loads": "(select l.*, bridge, pier_id from marked_loads l join marked_piers using (_pier))",
    }
    limits = (
        f"(select {chunk.settings.closure_tolerance}::double as closure_tolerance, {FORMAT_VERSION} as format_version)"
    )
    # One thread: the chunks already run side by side, and the sums keep one order.
    with memory_database(threads=1) as database:

        def rows(sql: str) -> list[pa.Table]:
            return [database.sql(sql).to_arrow_table()]

        database.register("marked_piers", marked.piles.piers.take(marked.pier_rows).table)
        database.register("marked_piles", marked.piles.piles.take(marked.pile_rows).table)
        database.register("marked_loads", marked.loads.take(marked.case_rows).table)
        closure = closure_sql(relations.__getitem__, limits)
        keyed = sql_file(__file__, "closure", closure=closure, loads=relations["loads"])
        store_result(chunk, NONLINEAR_CLOSURE, rows(keyed))
        comparison = sql_file(
            __file__,
            "comparison",
            tolerance=chunk.settings.audit_tolerance_pct,
            quantities=f"[{', '.join(map(quoted, QUANTITIES))}]",
            **parts("nonlinear_forces", "nonlinear_movement", "pile_forces", "cap_movement"),
        )
        store_result(chunk, NONLINEAR_COMPARISON, rows(comparison))
        summary = sql_file(__file__, "summary", **parts("nonlinear_closure", "nonlinear_comparison"))
        store_result(chunk, NONLINEAR_SUMMARY, rows(summary))
