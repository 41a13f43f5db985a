"""Step: each pile's width, stiffness and response to unit forces at its head, in each state of the soil."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.rules.m_method.axial import torsional_stiffness
from pileline.rules.m_method.equivalent_m import alpha
from pileline.solvers.pile.shaft import Shafts
from pileline.solvers.pile.shaft_maxima import squared_moment_factors
from pileline.solvers.pile.single_pile import solve_piles
from pileline.solvers.ragged import Floats
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.soil_states import SoilState, soil_states
from pileline.tasks.chunk.values import PileResponses, SoilModuli
from pileline.tasks.piles.pile_supports import Supports, pile_supports
from pileline.tasks.piles.slopes import solve_slopes
from pileline.warehouse.intake.checking.model import SAME_M
from pileline.warehouse.schema.results.piles import PILE_SEGMENTS, PILE_STIFFNESS
from pileline.warehouse.schema.results.shared import PLANES


def solve_single_piles(chunk: Chunk) -> Chunk:
    piles, static_soil = PileSet(chunk), chunk.load(SoilModuli)
    supports = pile_supports(piles, static_soil)
    static = _responses(piles, static_soil, supports)
    for state in soil_states(chunk):
        soil, responses = static_soil, static
        if state.liquefied:
            soil = state.load(SoilModuli)
            responses = replace(_responses(piles, soil, supports), torsion=static.torsion)
        state.save(responses)
        state.hold(PILE_STIFFNESS, _stiffness_columns(piles, soil, supports, responses))
        state.hold(PILE_SEGMENTS, _segment_columns(piles, soil, supports))
    solve_slopes(chunk, piles, static_soil.layer_m, static_soil.lateral_modulus, supports.tip_rotation[0])
    return chunk


def solved_shafts(state: Chunk | SoilState) -> tuple[Shafts, Floats]:
    """For later steps: every pile's beam as it was solved, and its tip's spring as [plane, pile]."""
    responses = state.load(PileResponses)
    shafts = _shafts(PileSet(state), state.load(SoilModuli), responses.k)
    return shafts.ending_at(responses.beam_length), responses.tip_rotation


def _shafts(piles: PileSet, soil: SoilModuli, k: Floats) -> Shafts:
    return Shafts.in_soil(
        piles.pile,
        piles.pieces["top_m"],
        piles.length,
        piles.eis,
        depth=piles.depth,
        m=soil.m,
        modulus=soil.lateral_modulus,
        width=k[:, piles.pile] * piles.widths,
    )


def _alpha(piles: PileSet, soil: SoilModuli, k: Floats) -> Floats:
    """[plane, pile]"""
    return alpha(soil.equivalent_m, k * piles.widths[:, piles.at_ground], piles.eis[:, piles.at_ground])


def _responses(piles: PileSet, soil: SoilModuli, supports: Supports) -> PileResponses:
    solved = piles.bends_like == np.arange(len(piles.piles))
    with np.errstate(all="ignore"):  # a pile with no sound answer is rejected with its group
        longest = piles.free + piles.conventions.longest_alpha_h / _alpha(piles, soil, supports.k)
        beam_length = np.minimum(longest, supports.held_at)
        tip_rotation = np.where(longest < supports.held_at, 0.0, supports.tip_rotation)
        shafts = _shafts(piles, soil, supports.k)[solved[piles.pile]].ending_at(beam_length[:, solved])
        bending = solve_piles(shafts, tip_rotation[:, solved])
        moment_factors = squared_moment_factors(bending)
    beam = (np.cumsum(solved) - 1)[piles.bends_like]
    ground_station = (bending.depth >= piles.free[solved, None] - 2 * SAME_M).argmax(axis=1)
    return PileResponses(
        rho1=supports.rho1,
        beam=beam,
        rho=bending.rho,
        station_depth=bending.depth,
        squared_moment_factors=moment_factors,
        ground_movement=bending.unit_states[:, np.arange(len(ground_station)), ground_station, 0],
        torsion=torsional_stiffness(*bending.rho[:, beam, 2]),
        k=supports.k,
        beam_length=beam_length,
        tip_rotation=tip_rotation,
    )


def _stiffness_columns(
    piles: PileSet, soil: SoilModuli, supports: Supports, responses: PileResponses
) -> dict[str, Any]:
    ground, rotation = piles.at_ground, supports.tip_rotation
    tip = np.select([np.isinf(rotation[0]), rotation[0] > 0], [0, 1], 2).astype(np.int32)
    columns = piles.names(np.arange(len(piles.piles))) | {
        "free_length_m": piles.free,
        "embedded_length_m": piles.embedded,
        "diameter_m": piles.size[ground],
        "width_trans_m": piles.pieces["width_trans_m"][ground],
        "rule_diameter_m": piles.rule_sizes.max(axis=0),
        "ei_knm2": piles.ei[ground],
        "ei_trans_knm2": piles.eis[1, ground],
        "ea_kn": piles.ea[ground],
        "m_rule": piles.piers.text("m_rule", piles.pier),
        "hm_m": soil.averaging_depth,
        "m_kn_m4": soil.equivalent_m,
        "plain_width_m": piles.width[ground],
        "plain_width_trans_m": piles.widths[1, ground],
        "head": pa.DictionaryArray.from_arrays(piles.piles["pinned"].astype(np.int32), ["fixed", "pinned"]),
        "tip": pa.DictionaryArray.from_arrays(tip, ["fixed", "spring", "free"]),
        "phi_deg": supports.phi,
        "c0_kn_m3": supports.c0,
        "tip_spacing_m": _finite(supports.tip_spacing),
        "tip_size_m": supports.tip_sizes[0],
        "tip_size_trans_m": supports.tip_sizes[1],
        "tip_area_m2": supports.tip_area,
        "tip_rotation_stiffness": _finite(rotation[0]),
        "tip_rotation_stiffness_trans": _finite(rotation[1]),
        "axial_length_m": supports.held_at,
        "rho1": supports.rho1,
        "torsion_stiffness": responses.torsion,
    }
    by_plane = {
        "k_{}": supports.k,
        "width_{}": supports.k * piles.widths[:, ground],
        "alpha_{}": _alpha(piles, soil, supports.k),
        "beam_length_{}_m": responses.beam_length,
    } | {f"rho{2 + term}_{{}}": responses.rho[:, responses.beam, term] for term in range(3)}
    return columns | {
        name.format(plane): values[index] for name, values in by_plane.items() for index, plane in enumerate(PLANES)
    }


def _segment_columns(piles: PileSet, soil: SoilModuli, supports: Supports) -> dict[str, Any]:
    return (
        piles.names(piles.pile)
        | {name: piles.pieces[name] for name in ("top_m", "bottom_m", "diameter_m", "width_trans_m")}
        | {
            "plain_width_m": piles.width,
            "plain_width_trans_m": piles.widths[1],
            "ei_knm2": piles.ei,
            "ei_trans_knm2": piles.eis[1],
            "ea_kn": piles.ea,
            "carried_share": supports.carried_share,
            "m_kn_m4": soil.m,
            "lateral_modulus_kn_m3": soil.lateral_modulus,
        }
    )


def _finite(values: Floats) -> Floats:
    return np.where(np.isinf(values), np.nan, values)
