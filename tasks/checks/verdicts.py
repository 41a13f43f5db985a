"""Step: the checks between neighbours, and each pier's verdict."""

import numpy as np
import pyarrow as pa

from pileline.rules.items import ITEMS
from pileline.rules.not_covered import NOT_COVERED
from pileline.rules.numbers import BASES
from pileline.tasks.checks.governing import joined
from pileline.tasks.checks.neighbours import settlement_differences
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.engine import records, sql_file
from pileline.warehouse.schema.results.checks import CHECK_WORKINGS, CHECKS, PIER_CHECKS

COUNTS = """
select count(*) filter (status = 'pass') as piers_passing, count(*) filter (status = 'fail') as piers_failing,
    count(*) filter (status = 'incomplete') as piers_incomplete, count(*) filter (one_way_misses) as piers_missed
from verdicts
"""


def judge_piers(line: SolvedLine) -> None:
    model = line.model
    differences = settlement_differences(model, line.relation("checks"))
    if len(rows := differences.checks()):
        line.store(CHECKS, rows)
        line.store(CHECK_WORKINGS, differences.workings())
    results = {"checks": line.relation("checks"), "envelope": line.relation("pile_envelope")}
    verdicts, fact_rows = model.tables(
        [
            sql_file(__file__, "pier_checks", items=list(ITEMS), bases=list(BASES), **results),
            sql_file(__file__, "pier_facts", railway=model.settings.code == "railway", **results),
        ]
    )
    facts = Frame(fact_rows)
    ways = [(name, np.broadcast_to(way.holds(facts), len(facts))) for name, way in NOT_COVERED.items()]
    verdicts = verdicts.append_column("not_covered", pa.array(joined(ways, len(facts), in_order=True), pa.string()))
    model.database.register("verdicts", verdicts)
    line.store(PIER_CHECKS, verdicts)
    line.record |= records(model.database, COUNTS)[0]
