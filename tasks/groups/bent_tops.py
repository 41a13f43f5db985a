"""Step: how far the top of each bent moves."""

from pileline.rules.shared.bents import TOP_HEIGHT
from pileline.tasks.checks.site import code_of
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.engine import sql_file
from pileline.warehouse.schema.results.bents import BENT_TOPS


def store_bent_tops(line: SolvedLine) -> None:
    movements = f"(select *, null::varchar as forces from {line.relation('cap_movement')} where method = 'two_way')"
    if line.parts("nonlinear_movement"):
        movements += f" union all by name (select *, 'nonlinear' as forces from {line.relation('nonlinear_movement')})"
    settings = line.model.settings
    assumed = TOP_HEIGHT.usual if settings.code == "none" else code_of(settings).sheet().peek(TOP_HEIGHT.name)
    if len(tops := line.model.table(sql_file(__file__, "bent_tops", movements=movements, assumed_m=assumed))):
        line.store(BENT_TOPS, tops.drop_columns("_load"))
