"""Step: the checks between neighbours, and each pier's verdict."""

from pileline.rules.items import ITEMS
from pileline.rules.numbers import BASES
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
    if pairs := Frame(model.table(sql_file(__file__, "neighbours", checks=line.relation("checks")))):
        differences = settlement_differences(pairs, model.settings)
        line.store(CHECKS, differences.checks())
        line.store(CHECK_WORKINGS, differences.workings())
    query = sql_file(__file__, "pier_checks", checks=line.relation("checks"), items=list(ITEMS), bases=list(BASES))
    verdicts = model.table(query)
    model.database.register("verdicts", verdicts)
    line.store(PIER_CHECKS, verdicts)
    line.record |= records(model.database, COUNTS)[0]
