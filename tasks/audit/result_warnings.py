"""What a chunk's two-way results themselves warn of."""

from collections.abc import Iterator

import numpy as np

from pileline.catalogue import Text, say
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.intake.checking.findings import Finding

# The codes' m values hold up to this movement at the ground.
USUAL_MOVEMENT_MM = 6.0


def warn_of_results(chunk: Chunk, piers: Frame, envelope: Frame, closure: Frame) -> None:
    envelope, closure = (rows.take(np.flatnonzero(rows.equals("method", "two_way"))) for rows in (envelope, closure))
    chunk.report("result_warnings", [*_tension(envelope), *_movement(chunk, piers, envelope), *_open_closure(closure)])


def _tension(envelope: Frame) -> Iterator[Finding]:
    size = np.max([envelope[name] for name in ("n_max_kn", "q_max_kn", "m_max_knm")], axis=0, initial=1)
    for row in envelope.table.filter(envelope["n_min_kn"] < -1e-6 * size).to_pylist():
        text = say("result_warnings.tension", pile=row["n_min_pile"], force=row["n_min_kn"], case=row["n_min_case"])
        yield _warning("tension", row["_pier"], row["_n_min_load"], "v_kn", text)


def _movement(chunk: Chunk, piers: Frame, envelope: Frame) -> Iterator[Finding]:
    soil, stiffness = map(chunk.read, ("soil_m", "pile_stiffness"))
    within_hm = soil["top_depth_m"] < stiffness["hm_m"][stiffness.rows_of("_pile", soil)]
    in_clay = soil["_pier"][within_hm & soil.matches("m_source", lambda source: source.startswith("cu"))]
    limit = np.where(np.isin(envelope["_pier"], in_clay), chunk.settings.clay_movement_mm, USUAL_MOVEMENT_MM)
    is_nonlinear = piers["nonlinear"][piers.rows_of("_pier", envelope)]
    beyond = np.flatnonzero(1000 * envelope["ground_move_m"] > limit)
    for index, row in zip(beyond, envelope.table.take(beyond).to_pylist(), strict=True):
        text = say(
            "result_warnings.movement_nonlinear" if is_nonlinear[index] else "result_warnings.movement",
            pile=row["ground_move_pile"],
            move=1000 * row["ground_move_m"],
            case=row["ground_move_case"],
            limit=limit[index],
        )
        yield _warning("movement", row["_pier"], row["_ground_move_load"], "case_id", text)


def _open_closure(closure: Frame) -> Iterator[Finding]:
    for row in closure.table.filter(~closure["closed"]).to_pylist():
        text = say("result_warnings.open_closure", count=row["cases_open"], case=row["worst_case"])
        yield _warning("open_closure", row["_pier"], row["_load"], "case_id", text)


def _warning(code: str, pier: int, load: int, field: str, text: Text) -> Finding:
    return Finding("warning", code, "loads", load, field, pier, text)
