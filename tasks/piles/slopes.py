"""Part of the single-pile step: the stability of each slope, and the piles that hold it."""

import numpy as np

from pileline.catalogue import say
from pileline.solvers.pile.differences import Pieces
from pileline.solvers.ragged import Floats, Ints, last_rows, padded, places, sum_before
from pileline.solvers.slope import loads as slope_loads
from pileline.solvers.slope.piles import SlopePiles, SlopeResult, solve_slope_piles
from pileline.solvers.slope.stability import FACTOR_RANGE, Slices, safety_factor, thrusts
from pileline.solvers.ties import first_largest
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame, first_given
from pileline.tasks.chunk.pile_set import PileSet, pier_names
from pileline.tasks.chunk.results import hold_result
from pileline.warehouse.schema.results.slopes import SLOPE_PILES, SLOPE_PROFILES, SLOPE_STABILITY

STORED_EVERY = 5


def solve_slopes(chunk: Chunk, piles: PileSet, m_plain: Floats, modulus: Floats, tip_rotation: Floats) -> None:
    members = chunk.read("slopes")
    if not len(members):
        return
    back = members.equals("role", "back")
    slopes, slope = members.take(np.flatnonzero(back)), np.cumsum(back) - 1
    factor, thrust = _stability(chunk, slopes)
    names = pier_names(piles.piers, piles.piers.rows_of("_pier", slopes))
    hold_result(chunk, SLOPE_STABILITY, names | {"safety_factor": factor, "thrust_kn_m": thrust})

    pile = piles.piles.rows_of("_pile", members)
    beam_of_pile = np.full(len(piles.piles), -1)
    beam_of_pile[pile] = np.arange(len(pile))
    rows = np.flatnonzero(beam_of_pile[piles.pile] >= 0)
    rows = rows[np.argsort(beam_of_pile[piles.pile[rows]], kind="stable")]
    beam = beam_of_pile[piles.pile[rows]]

    def soil(name: str) -> Floats:
        return np.nan_to_num(piles.soil(name)[rows])

    back_pile, ground = pile[back][slope], piles.at_ground[pile]
    spacing = np.hypot(*(piles.piles[axis][pile] - piles.piles[axis][back_pile] for axis in ("x_m", "z_m")))
    share = np.where(back, 1.0, slope_loads.front_pile_share(spacing, piles.size[ground]))
    width, length, weight = piles.width[rows], piles.length[rows], soil("unit_weight_kn_m3")
    active = share[beam] * width * slope_loads.active_coefficient(np.radians(soil("phi_deg")))
    usual_centroid = np.array([slope_loads.CENTROIDS[shape] for shape in members["thrust_shape"]])
    shape = slope_loads.thrust_shape(
        first_given(members["thrust_centroid"], usual_centroid), members.equals("thrust_shape", "parabola")
    )
    result = solve_slope_piles(
        SlopePiles(
            Pieces(beam, piles.pieces["top_m"][rows], length),
            ei=piles.ei[rows],
            spring=(width * (m_plain * piles.depth + modulus)[rows], width * m_plain[rows]),
            earth_load=(active * sum_before(beam, weight * length), active * weight),
            axial_gradient=slope_loads.axial_gradient(
                piles.area[rows], piles.perimeter[rows], soil("skin_friction_kpa")
            ),
            slope=slope,
            back=back,
            tied=members["tie_beam"],
            ground=piles.free[pile],
            slip=piles.free[pile] + members["slip_depth_m"],
            thrust=shape * thrust[slope] * first_given(members["load_width_m"], piles.width[ground]),
            head_loads=np.stack([members[name] for name in ("axial_kn", "h_kn", "m_knm")]),
            tip_rotation=tip_rotation[pile],
        )
    )
    message = say("steps.buckling")
    chunk.reject("buckling", "slopes", "axial_kn", slopes, np.flatnonzero(~result.stable), message)
    _store(chunk, piles, members, pile, result)


def _stability(chunk: Chunk, slopes: Frame) -> tuple[Floats, Floats]:
    """Each slope's safety factor, NaN without slices, and the thrust on its back pile."""
    factor, thrust = np.full((2, len(slopes)), np.nan)
    rows = chunk.read("slices")
    if len(rows):
        sliced, owner = np.unique(slopes.rows_of("_pier", rows), return_inverse=True)
        slices = Slices.of(owner, rows.__getitem__)
        factor[sliced], found = safety_factor(slices)
        message = say("steps.no_safety_factor", low=FACTOR_RANGE[0], high=FACTOR_RANGE[1])
        chunk.reject("slope", "slopes", "pile_slice", slopes, sliced[~found], message)
        leaving = thrusts(slices, first_given(slopes["design_factor"][sliced], 1.0))
        at_pile = np.minimum(first_given(slopes["pile_slice"][sliced], 1.0).astype(np.intp), slices.count) - 1
        thrust[sliced] = np.maximum(leaving[np.arange(len(sliced)), at_pile], 0.0)
    return factor, first_given(slopes["thrust_kn_m"], thrust)


def _store(chunk: Chunk, piles: PileSet, members: Frame, pile: Ints, result: SlopeResult) -> None:
    grid = result.grid
    peak = grid.heads + first_largest(padded(grid.beam, np.abs(result.moment)))
    summary = {
        "role": members.table["role"],
        "head_move_m": result.movement[grid.heads],
        "m_max_knm": np.abs(result.moment[peak]),
        "m_max_depth_m": grid.depth[peak],
        "q_max_kn": np.maximum.reduceat(np.abs(result.shear), grid.heads),
    }
    hold_result(chunk, SLOPE_PILES, piles.names(pile) | summary)
    kept = np.union1d(np.flatnonzero(places(grid.beam) % STORED_EVERY == 0), last_rows(grid.beam))
    profile = {
        "depth_m": grid.depth,
        "move_m": result.movement,
        "rotation_rad": result.rotation,
        "m_knm": result.moment,
        "q_kn": result.shear,
        "n_kn": result.axial,
        "load_kn_m": result.load,
        "reaction_kn_m": result.reaction,
    }
    hold_result(chunk, SLOPE_PROFILES, piles.names(pile[grid.beam[kept]]) | {k: v[kept] for k, v in profile.items()})
