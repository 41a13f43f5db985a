"""Step: both methods for every pier and case. It is the last step that can reject a pier."""

from collections import defaultdict

import numpy as np
import pyarrow as pa

from pileline.catalogue import say
from pileline.solvers.group.two_way import cap_stiffness
from pileline.solvers.ragged import Bools, total
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.results import store_held_results, store_result
from pileline.tasks.chunk.soil_states import soil_states
from pileline.tasks.groups.group_batch import group_batches
from pileline.tasks.groups.group_tables import GroupTables, merged_envelopes
from pileline.warehouse.intake.checking.findings import Finding
from pileline.warehouse.schema.results.groups import (
    CAP_MOVEMENT,
    CAP_SOIL,
    CAP_STIFFNESS,
    LIQUEFIED_CAP_STIFFNESS,
    PILE_ENVELOPE,
    PILE_FORCES,
)
from pileline.warehouse.schema.results.shared import METHODS


def solve_groups(chunk: Chunk) -> Chunk:
    piers = chunk.read("piers")
    sound = np.ones(len(piers), dtype=bool)
    blocks: dict[str, list[pa.Table]] = defaultdict(list)
    with np.errstate(all="ignore"):  # whatever is not finite rejects its pier
        for batch in group_batches(chunk, without_cases=True):
            tables = GroupTables(batch)
            stiffness = LIQUEFIED_CAP_STIFFNESS if batch.state.liquefied else CAP_STIFFNESS
            blocks[stiffness.name].append(tables.cap_stiffness(cap_stiffness(batch.groups)))
            for method in METHODS if batch.case_rows.size else ():
                response = batch.response(method)
                movement, forces = response.movement @ batch.loads, batch.pile_forces(response)
                sound[batch.pier_rows] &= response.stable & forces.finite & np.isfinite(movement).all(axis=(1, 2))
                blocks[CAP_MOVEMENT.name].append(tables.cap_movement(method, movement))
                blocks[PILE_FORCES.name].append(tables.pile_forces(method, forces))
                blocks[PILE_ENVELOPE.name].append(tables.pile_envelope(method, forces))
                if batch.groups.cap_soil.any():
                    blocks[CAP_SOIL.name].append(tables.cap_soil(method, batch.groups.cap_soil @ movement))
    _reject(chunk, piers, ~sound)
    store_held_results(chunk)
    if liquefied := blocks[LIQUEFIED_CAP_STIFFNESS.name]:
        store_result(chunk, LIQUEFIED_CAP_STIFFNESS, liquefied)
        blocks[PILE_ENVELOPE.name] = [merged_envelopes(pa.concat_tables(blocks[PILE_ENVELOPE.name]))]
    for table in (CAP_STIFFNESS, CAP_MOVEMENT, CAP_SOIL, PILE_FORCES, PILE_ENVELOPE):
        store_result(chunk, table, blocks[table.name])
    return chunk


def _reject(chunk: Chunk, piers: Frame, unstable: Bools) -> None:
    """Names the likeliest cause."""
    if not unstable.any():
        return
    piles = chunk.read("piles")
    pinned = total(piers.rows_of("_pier", piles), piles["pinned"]) == piers["piles"]
    liquefied = np.any([state.piers & state.liquefied for state in soil_states(chunk)], axis=0)
    for code, chosen in (
        ("unstable_pinned", pinned),
        ("unstable_liquefied", liquefied & ~pinned),
        ("unstable", ~pinned & ~liquefied),
    ):
        text = say(f"steps.{code}")
        places = zip(piers["_row"][unstable & chosen].tolist(), piers["_pier"][unstable & chosen].tolist(), strict=True)
        chunk.report(code, [Finding("error", "unstable", "piers", row, "pier_id", pier, text) for row, pier in places])
