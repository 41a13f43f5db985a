"""The input tables. The reader, the checks, `init` and the manual's tables all come from here."""

from pileline.warehouse.schema.inputs import (
    candidates,
    caps,
    foundations,
    ground,
    loads,
    slopes,
    structure,
    superstructure,
)

INPUTS = {
    table.name: table
    for group in (foundations, caps, ground, superstructure, loads, structure, slopes, candidates)
    for table in group.TABLES
}
