"""The difference in settlement between piers that follow each other on a bridge."""

import pyarrow as pa

from pileline.rules.items.settlement_difference import ITEM, difference
from pileline.rules.worksheet import Places, column
from pileline.solvers.ragged import first_rows
from pileline.tasks.checks.governing import Ranking
from pileline.tasks.checks.site import code_of, words_of
from pileline.tasks.checks.tables import CheckTables
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.engine import sql_file
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.results.shared import METHODS


def settlement_differences(model: Model, checks: str) -> CheckTables:
    """`checks` is SQL for the piers' own checks."""
    settings = model.settings
    # Planning the query costs a lone pier more than its checks do.
    if model.table("select 1 from one_pier limit 1 offset 1").num_rows == 0 or not (
        pairs := Frame(model.table(sql_file(__file__, "neighbours", checks=checks)))
    ):
        return CheckTables(settings.code, Frame(pa.table({})))
    piers, kind = (
        pairs.take(first_rows(pairs["_pier"])),
        list(COMBINATIONS[settings.code]).index(ITEM.kinds[settings.code][0]),
    )
    check = difference(code_of(settings), pairs, Places(column(piers.rows_of("_pier", pairs)), kind=kind))
    # It lacks whatever the pier's own settlement lacks.
    missing = words_of(pairs, "missing")
    for names in filter(None, missing.names):
        for name in names.split(", "):
            check.sheet.lack(name, column(missing.among(names)))
    tables = CheckTables(settings.code, piers)
    tables.add(METHODS, Ranking(ITEM, check).rows(True))
    return tables
