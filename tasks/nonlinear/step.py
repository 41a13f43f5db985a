"""Step: the piers marked `nonlinear`, on p-y springs. It rejects no pier."""

from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.results import store_result
from pileline.tasks.nonlinear import figures, tables
from pileline.tasks.nonlinear.audit import store_audit
from pileline.tasks.nonlinear.findings import findings_of
from pileline.tasks.nonlinear.marked import MarkedPiers
from pileline.tasks.nonlinear.solving import solve_every_case
from pileline.warehouse.schema.results import nonlinear as results


def solve_nonlinear(chunk: Chunk) -> Chunk:
    if not chunk.read("piers")["nonlinear"].any():
        return chunk
    marked = MarkedPiers(chunk, chunk.rejected_piers())
    solved = solve_every_case(marked)
    chunk.save(solved.forces)
    if not len(marked.pier_rows):
        return chunk
    chunk.report("nonlinear", findings_of(marked, solved))
    drawn = figures.moving_most(marked, solved)
    for table, blocks in (
        (results.NONLINEAR_PILES, [tables.pile_rows(marked)]),
        (results.NONLINEAR_SEGMENTS, [tables.segment_rows(marked)]),
        (results.NONLINEAR_FORCES, [tables.force_rows(marked, solved)]),
        (results.NONLINEAR_MOVEMENT, [tables.movement_rows(marked, solved)]),
        (results.NONLINEAR_CAP_SOIL, [tables.cap_soil_rows(marked, solved)]),
        (results.NONLINEAR_CURVE, [figures.curve_rows(marked, solved, drawn)]),
        (results.NONLINEAR_PROFILE, figures.profile_rows(marked, solved, drawn)),
    ):
        store_result(chunk, table, blocks)
    store_audit(marked)
    return chunk
