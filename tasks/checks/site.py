"""A chunk's tables as the arrays that the rules take."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pileline.rules.m_method.equivalent_m import alpha
from pileline.rules.site.logs import Logs
from pileline.rules.site.piles import PilesInSoil, Tips
from pileline.rules.site.site import Beams, Code, Site
from pileline.rules.values import reviewed_values
from pileline.rules.words import Words
from pileline.solvers.pile.states import ShaftStates
from pileline.solvers.ragged import Floats, Ints
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.soil_states import SoilState
from pileline.tasks.chunk.values import PileResponses, SoilModuli
from pileline.tasks.piles.single_piles import solved_shafts
from pileline.warehouse.schema.inputs import checks
from pileline.warehouse.schema.settings import Settings

# A cavity has none of these, so there a blank is 0.
NONE_IN_CAVITY = (
    "skin_friction_kpa",
    "unit_weight_kn_m3",
    "effective_weight_kn_m3",
    "phi_deg",
    "cohesion_kpa",
    "downdrag_factor",
    "bearing_kpa",
    "k1",
    "k2",
    "tip_resistance_kpa",
)
SOIL_NUMBERS = {*NONE_IN_CAVITY, "rock_strength_kpa", "liquefaction_factor"}
SOIL_NUMBERS |= {column.name for column in checks.OF_SOIL if column.kind != "choice"}
OF_PIER = ("neutral_depth_m", "surcharge_kpa", "loads_hold_columns")
OF_TYPE = ("tip_factor", "lambda_factor", "drilled", "vibrated")


def code_of(settings: Settings) -> Code:
    values = reviewed_values(settings.code, settings.code_values, settings.corrections, settings.signed)
    return Code(
        settings.code,
        values,
        settings.track,
        settings.tracks,
        settings.speed_kmh,
        settings.importance_factor,
        settings.block_moment_at,
    )


def site_of(source: Chunk | SoilState) -> Site:
    piles = PileSet(source)
    piers, types, layers, caps = map(source.read, ("check_piers", "check_types", "check_layers", "check_caps"))
    loads = _beside(source.read("loads"), source.read("check_loads"))
    logs = _logs(layers, piles.liquefied)
    return Site(
        code=code_of(source.settings),
        piers=_beside(piers, piles.piers),
        environment=words_of(piers, "environment"),
        types=types,
        bar_grade=words_of(types, "bar_grade"),
        stirrup_grade=words_of(types, "stirrup_grade"),
        caps=caps,
        cap_material=words_of(caps, "material"),
        cap_bar_grade=words_of(caps, "bar_grade"),
        piles=_in_soil(piles, piers, types, logs, _rows_with(_layer_keys(layers), _layer_keys(piles.pieces))),
        logs=logs,
        loads=loads,
        kind=kinds_of(loads, source.settings.code),
        pier_of_case=piers.rows_of("_pier", loads),
        load_beams=lambda: _beams(source, piles),
    )


def _logs(layers: Frame, liquefied: bool) -> Logs:
    soil = {name: layers.table[name].cast(pa.float64()).to_numpy() for name in SOIL_NUMBERS}
    soil |= {name: np.where(layers["cavity"] & np.isnan(soil[name]), 0.0, soil[name]) for name in NONE_IN_CAVITY}
    soil["rock_strength_kpa"] = np.where(soil["rock_strength_kpa"] > 0, soil["rock_strength_kpa"], np.nan)
    if liquefied:
        soil["skin_friction_kpa"] *= np.nan_to_num(soil["liquefaction_factor"], nan=1.0)
    return Logs(
        top=layers["top_elev_m"],
        bottom=layers["bottom_elev_m"],
        layers_below=layers["layers_below"],
        rock=layers["rock"],
        cavity=layers["cavity"],
        plain_soil=layers["plain_soil"],
        soil=soil,
        soil_class=words_of(layers, "soil_class"),
        rock_state=words_of(layers, "rock_state"),
    )


def _in_soil(piles: PileSet, piers: Frame, types: Frame, logs: Logs, layer: Ints) -> PilesInSoil:
    """`layer` is each piece's row of `logs`."""
    own, pieces, pier, own_type = piles.piles, piles.pieces, piles.pier, _type_rows(types, piles.piles)
    cap, down = piers["cap_bottom_elev_m"][pier], own["down"]
    water_depth = (cap - piles.free * down - piers["water_elev_m"][pier]) / down
    return PilesInSoil(
        pier=pier,
        type=own_type,
        column=piles.column,
        column_type=_type_rows(types, own, "column_type"),
        bearing=words_of(own, "bearing"),
        pinned=own["pinned"],
        head=np.stack([own["x_m"], own["z_m"]]),
        slope=np.tan(np.stack([own["batter_long"], own["batter_trans"]])),
        down=down,
        pile_length=own["length_m"],
        free=piles.free,
        embedded=piles.embedded,
        ground_elevation=own["ground_elev_m"],
        tip_elevation=cap - own["length_m"] * down,
        water_depth=np.nan_to_num(water_depth, nan=np.inf, posinf=np.inf),
        given={name: piers[name][pier] for name in OF_PIER} | {name: types[name][own_type] for name in OF_TYPE},
        tip=piles.at_tip,
        tips=Tips(logs, layer[piles.at_tip]),
        pile=piles.pile,
        layer=layer,
        stretch=pieces["stretch"],
        top=pieces["top_m"],
        bottom=pieces["bottom_m"],
        in_ground=piles.in_ground,
        in_column=piles.in_column,
        depth=piles.depth,
        length=piles.length,
        sizes=piles.sizes,
        widths=piles.widths,
        perimeter=piles.perimeter,
        area=piles.area,
        gross_area=piles.gross_area,
        widening=piles.hole / piles.size,
        is_round=~piles.square,
        is_solid_round=pieces.equals("shape", "circle"),
        material=words_of(pieces, "material"),
        modulus=pieces["e_kpa"],
        rock=piles.rock,
        soil={name: values[layer] for name, values in logs.soil.items()},
        soil_class=logs.soil_class[layer],
        rock_state=logs.rock_state[layer],
    )


def _beams(source: Chunk | SoilState, piles: PileSet) -> Beams:
    moduli, responses, ground = source.load(SoilModuli), source.load(PileResponses), piles.at_ground
    solved = np.flatnonzero(piles.bends_like == np.arange(len(piles.piles)))

    def solve_whole() -> ShaftStates:
        shafts, tip_rotation = solved_shafts(source)
        ends = responses.beam_length[:, solved]
        return ShaftStates(shafts[np.isin(shafts.pile, solved)], tip_rotation[:, solved], ends)

    alphas = alpha(moduli.equivalent_m, responses.k * piles.widths[:, ground], piles.eis[:, ground])
    return Beams(
        of_pile=responses.beam,
        pile=solved,
        alpha=np.nan_to_num(alphas.min(axis=0)),
        k=responses.k,
        rho=responses.rho,
        m=moduli.m,
        lateral_modulus=moduli.lateral_modulus,
        station_depth=responses.station_depth,
        squared_moment_factors=responses.squared_moment_factors,
        solve_whole=solve_whole,
    )


def kinds_of(loads: Frame, code: str) -> Words:
    given, kinds = words_of(loads, "combination"), tuple(checks.COMBINATIONS[code])
    codes = [kinds.index(checks.kind_of(name, code) or "") for name in given.names]
    return Words(np.array(codes, dtype=np.intp)[given.codes], kinds)


def words_of(frame: Frame, column: str) -> Words:
    text = frame.text(column, np.arange(len(frame)))
    return Words(text.indices.to_numpy().astype(np.intp), tuple(text.dictionary.to_pylist()))


def _beside(first: Frame, second: Frame) -> Frame:
    """The columns of two tables that have the same rows."""
    return Frame(pa.table({name: each.table[name] for each in (second, first) for name in each.table.column_names}))


def _type_rows(types: Frame, piles: Frame, column: str = "pile_type") -> Ints:
    names = pc.unique(types.table["pile_type"].cast(pa.string()))

    def keys(frame: Frame, name: str) -> Ints:
        code = pc.index_in(frame.table[name].cast(pa.string()), names).to_numpy()
        return frame["_pier"].astype(np.intp) * len(names) + code

    return _rows_with(keys(types, "pile_type"), keys(piles, column))


def _layer_keys(frame: Frame) -> Floats:
    return frame["_pier"] * 2.0**30 + np.nan_to_num(frame["_layer"])


def _rows_with(keys: np.ndarray, wanted: np.ndarray) -> Ints:
    order = np.argsort(keys, kind="stable")
    return order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
