"""The result views. Stored tables may also hold keys that start with an underscore; views leave them out."""

from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results import (
    audit,
    bents,
    checks,
    designs,
    findings,
    groups,
    nonlinear,
    pieces,
    piles,
    runs,
    schedules,
    slopes,
)

RESULTS = {
    table.name: table
    for group in (runs, findings, piles, groups, bents, audit, pieces, slopes, checks, designs, schedules, nonlinear)
    for table in group.TABLES
}
VIEWS = RESULTS | INPUTS
