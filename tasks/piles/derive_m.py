"""Step: each layer's m from its source, and each pile's equivalent m."""

import numpy as np

from pileline.catalogue import say
from pileline.rules.m_method.axial import LEAST_ROCK_MODULUS, rock_modulus
from pileline.rules.m_method.equivalent_m import equivalent_m, layer_weights
from pileline.rules.m_method.width import plain_width
from pileline.solvers.clay import m_values
from pileline.solvers.clay.matlock import ClayPiles, head_load
from pileline.solvers.pile.differences import Pieces
from pileline.solvers.ragged import Bools, Floats, first_rows, last_rows, total
from pileline.solvers.section import properties
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import first_given
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.soil_states import SoilState, soil_states
from pileline.tasks.chunk.values import SoilModuli
from pileline.tasks.piles.unused_liquefaction import warn_of_unused_liquefaction
from pileline.warehouse.schema.results.piles import SOIL_M

# Carries a rejected pier through the arrays; none of its results are stored.
PLACEHOLDER_M = 1e4


def derive_m(chunk: Chunk) -> Chunk:
    piles = PileSet(chunk)
    m, to_plain = _m_by_source(chunk, piles)
    modulus = _constant_modulus(piles)
    # These layers stay out of the equivalent m, however much of their modulus liquefaction leaves.
    constant = piles.m_source("rock", "constant") | ((modulus > 0) & (m == 0))
    states = soil_states(chunk)
    for state in states:
        _average(state, PileSet(state) if state.liquefied else piles, m, m * to_plain, modulus, constant)
    warn_of_unused_liquefaction(chunk, piles, states)
    return chunk


def _m_by_source(chunk: Chunk, piles: PileSet) -> tuple[Floats, Floats]:
    """Each piece's m, and the factor that converts it for use with the plain width b0: its own width over b0."""
    source = piles.m_source
    m = np.select([source("given"), source("soil_class")], [piles.soil("m_kn_m4"), piles.soil("class_m")], 0.0)
    to_plain = np.ones_like(m)
    if (tested := source("load_test")).any():
        m[tested], to_plain[tested] = (values[tested] for values in _from_load_test(piles))
    for name, derive in (("cu_table", _from_tables), ("cu_py", _from_py_pile)):
        if (chosen := source(name) & (piles.length > 0)).any():
            derived = derive(piles, chosen, chunk.settings.clay_movement_mm)
            failed = chosen & ~(derived > 0)
            chunk.reject(name, "layers", "cu_kpa", piles.pieces, np.flatnonzero(failed), say(f"steps.{name}"))
            m[chosen] = np.where(failed, PLACEHOLDER_M, derived)[chosen]
            to_plain[chosen] = (piles.size / piles.width)[chosen]
    return m, to_plain


def _constant_modulus(piles: PileSet) -> Floats:
    """The modulus that does not grow with depth. In soil it adds to m z; rock that has an m uses that m alone."""
    given = piles.soil("lateral_modulus_kn_m3")
    of_rock = first_given(given, piles.soil("c0_kn_m3"), rock_modulus(piles.soil("rock_strength_kpa")))
    of_soil = piles.m_source("constant") | (~piles.rock & (given < LEAST_ROCK_MODULUS))
    return np.select([piles.m_source("rock"), of_soil], [of_rock, given], 0.0)


def _average(state: SoilState, piles: PileSet, m: Floats, m_plain: Floats, modulus: Floats, constant: Bools) -> None:
    factor = piles.soil("liquefaction_factor")
    m_plain, modulus = factor * m_plain, factor * modulus
    soil, ground = piles.in_ground & ~constant, piles.at_ground
    bottom = piles.depth + piles.length
    layers = piles.pile[soil], piles.depth[soil], bottom[soil]
    gamma_rule = piles.piers.equals("m_rule", "gamma")[piles.pier]
    mean, hm = equivalent_m(
        *layers,
        m_plain[soil],
        size=piles.rule_sizes.max(axis=0),
        embedded=piles.embedded,
        width=piles.widths[:, ground],
        ei=piles.eis[:, ground],
        gamma_rule=gamma_rule,
    )
    layered = piles.piers.equals("m_rule", "layered")[piles.pier][piles.pile]
    used = np.where(soil, np.where(layered, m_plain, mean[piles.pile]), 0.0)
    state.save(SoilModuli(used, modulus, m_plain, mean, hm))

    weight = np.zeros_like(m)
    weight[soil] = layer_weights(*layers, hm, gamma_rule)
    buried = np.flatnonzero(piles.in_ground)
    stratum = np.cumsum(np.diff(piles.pile[buried] * 1e6 + piles.pieces["layer"][buried], prepend=-1) != 0) - 1
    top = buried[first_rows(stratum)]
    columns = {
        "borehole_id": piles.piles.text("borehole_id", piles.pile[top]),
        "layer": piles.pieces["layer"][top].astype(np.int64),
        "name": piles.layers.table["name"].take(piles.layer[top]),
        "top_depth_m": piles.depth[top],
        "bottom_depth_m": bottom[buried[last_rows(stratum)]],
        "m_source": piles.layers.text("m_source", piles.layer[top]),
        "m_kn_m4": np.where(constant, np.nan, m)[top],
        "liquefaction_factor": factor[top],
        "m_plain_kn_m4": np.where(constant, np.nan, m_plain)[top],
        "weight": total(stratum, weight[buried]),
        "lateral_modulus_kn_m3": np.where(constant | (modulus > 0), modulus, np.nan)[top],
        "phi_deg": piles.soil("phi_deg")[top],
    }
    state.hold(SOIL_M, piles.names(piles.pile[top]) | columns)


def _from_load_test(piles: PileSet) -> tuple[Floats, Floats]:
    size, square = piles.soil("test_diameter_m"), piles.layers["test_square"][piles.layer]
    ei = piles.soil("test_modulus") * properties.inertia(size, piles.soil("test_wall_m"), square)
    m = m_values.back_calculated_m(piles.soil("test_load_kn"), piles.soil("test_movement_mm") / 1000, ei, size)
    return m, size / first_given(piles.soil("test_calc_width_m"), plain_width(size, square))


def _strength(piles: PileSet) -> tuple[Floats, Floats]:
    """cu at the top of each piece's layer, and its growth with depth."""
    ratio = m_values.strength_ratio(np.radians(piles.soil("phi_cu_deg")), piles.soil("k0"))
    gradient = first_given(piles.soil("cu_gradient_kpa_m"), ratio * piles.soil("effective_weight_kn_m3"), 0.0)
    return first_given(piles.soil("cu_kpa"), 0.0), gradient


def _from_tables(piles: PileSet, chosen: Bools, movement_mm: float) -> Floats:
    return m_values.table_m(*_strength(piles), piles.size, movement_mm)


def _from_py_pile(piles: PileSet, chosen: Bools, movement_mm: float) -> Floats:
    """The m of clay by a p-y solve of the pile, in which other layers are given the nearest such clay's strength."""
    count = len(piles.piles)
    solved = (total(piles.pile, chosen, count) > 0) & (piles.bends_like == np.arange(count))
    rows = np.flatnonzero(piles.in_ground & solved[piles.pile])
    beam = (np.cumsum(solved) - 1)[piles.pile[rows]]
    clay_rows = np.flatnonzero(chosen)
    above = clay_rows[np.maximum(np.searchsorted(clay_rows, rows, side="right") - 1, 0)]
    first = clay_rows[np.searchsorted(piles.pile[clay_rows], piles.pile[rows])]
    nearest = np.maximum(above, first)

    cu, gradient = (values[nearest] for values in _strength(piles))
    down = piles.piles["down"][piles.pile[rows]]
    into_layer = piles.pieces["top_m"][rows] * down - piles.soil("top_below_cap_m")[nearest]
    weight = piles.soil("effective_weight_kn_m3")
    clay_piles = ClayPiles(
        Pieces(beam, piles.depth[rows], piles.length[rows]),
        piles.size[rows],
        piles.ei[rows],
        cu + gradient * np.maximum(into_layer, 0.0),
        np.where(rows < nearest, 0.0, gradient * down),
        first_given(weight[rows], weight[nearest]) * down,
    )
    load, converged = head_load(clay_piles, movement_mm / 1000)
    ground = piles.at_ground[solved]
    m = np.full(count, np.nan)
    m[solved] = m_values.back_calculated_m(
        np.where(converged, load, np.nan), np.array(movement_mm / 1000), piles.ei[ground], piles.size[ground]
    )
    return m[piles.bends_like][piles.pile]
