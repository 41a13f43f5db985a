"""Step: the comparison of the two methods, what the results warn of, and what the loads were made of."""

from concurrent.futures import ThreadPoolExecutor

from pileline.tasks.solved_line import SolvedLine
from pileline.warehouse.engine import records, sql_file
from pileline.warehouse.schema.results.audit import LOAD_PARTS, METHOD_AUDIT

COUNTS = """
select count(*) filter (verdict <> 'same') as piers_differing,
    count(*) filter (verdict = 'one_way_unsafe') as piers_unsafe,
    count(*) filter (not one_way_closed) as one_way_open, count(*) filter (not two_way_closed) as two_way_open
from audit
"""


def audit_methods(line: SolvedLine) -> None:
    model, settings = line.model, line.model.settings
    tables = line.tables
    warnings = sql_file(__file__, "result_warnings", clay_movement_mm=settings.clay_movement_mm, **tables)
    comparison = sql_file(__file__, "method_audit", tolerance=settings.audit_tolerance_pct, **tables)
    with model.for_another_thread() as twin, ThreadPoolExecutor(1) as pool:
        comparing = pool.submit(twin.table, comparison)
        model.run_checks(warnings)
        audit = comparing.result()
    model.database.register("audit", audit)
    line.store(METHOD_AUDIT, audit)
    line.store(LOAD_PARTS, model.table("from load_parts"))
    line.record |= records(model.database, COUNTS)[0]
