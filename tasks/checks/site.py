"""A chunk in one state of its soil, as the checks see it."""

from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pileline.rules.m_method.equivalent_m import alpha
from pileline.rules.piles_in_soil import PilesInSoil
from pileline.rules.sheet import Sheet
from pileline.rules.values import CodeValues
from pileline.rules.words import Words
from pileline.solvers.pile.states import ShaftStates
from pileline.solvers.ragged import Floats, Ints, first_rows, spread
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
)
SOIL_NUMBERS = {*NONE_IN_CAVITY, "rock_strength_kpa"} | {c.name for c in checks.OF_SOIL if c.kind != "choice"}


class Site:
    def __init__(self, source: Chunk | SoilState) -> None:
        self.source, self.settings = source, source.settings
        self.railway = self.settings.code == "railway"
        self.values = code_values(self.settings)
        self.set = PileSet(source)
        self.piers, self.types, self.boreholes = map(source.read, ("check_piers", "check_types", "check_layers"))
        self.loads, self.load_shares = source.read("loads"), source.read("check_loads")

    def sheet(self) -> Sheet:
        return Sheet(self.values)

    @cached_property
    def kind(self) -> Words:
        """[case]"""
        return kinds_of(self.loads, self.settings.code)

    @cached_property
    def pier_of_case(self) -> Ints:
        return self.piers.rows_of("_pier", self.loads)

    @cached_property
    def first_piles(self) -> Ints:
        """[pier]"""
        return first_rows(self.set.pier)

    @cached_property
    def type_of_pile(self) -> Ints:
        """[pile]: its row of `types`."""
        names = pc.unique(self.types.table["pile_type"].cast(pa.string()))

        def keys(frame: Frame) -> Ints:
            code = pc.index_in(frame.table["pile_type"].cast(pa.string()), names).to_numpy()
            return frame["_pier"].astype(np.intp) * len(names) + code

        return _rows_with(keys(self.types), keys(self.set.piles))

    @cached_property
    def tip_elevation(self) -> Floats:
        return self.piers["cap_bottom_elev_m"][self.set.pier] - self.set.piles["length_m"] * self.set.piles["down"]

    @cached_property
    def borehole_layer(self) -> Ints:
        """[piece]: its row of `boreholes`, if it is in the ground."""
        pieces = self.set.pieces
        return _rows_with(*(f["_pier"] * 2.0**30 + np.nan_to_num(f["_layer"]) for f in (self.boreholes, pieces)))

    def layers_from_tip(self, pile: Ints) -> tuple[Ints, Ints]:
        """The rows of `boreholes` from each of these piles' tips down, and whose of them each is."""
        at_tip = self.borehole_layer[self.set.at_tip[pile]]
        owner, place = spread(self.boreholes["layers_below"][at_tip] + 1)
        return owner, at_tip[owner] + place

    @cached_property
    def in_soil(self) -> PilesInSoil:
        piles, pier = self.set, self.set.pier
        down = piles.piles["down"]
        start = self.piers["cap_bottom_elev_m"][pier] - piles.free * down
        soil = {name: _numbers(piles.layers, name)[piles.layer] for name in SOIL_NUMBERS}
        cavity = self.boreholes["cavity"][self.borehole_layer]
        soil |= {name: np.where(cavity & np.isnan(soil[name]), 0.0, soil[name]) for name in NONE_IN_CAVITY}
        soil["rock_strength_kpa"] = np.where(soil["rock_strength_kpa"] > 0, soil["rock_strength_kpa"], np.nan)
        given = {name: self.piers[name][pier] for name in ("neutral_depth_m", "surcharge_kpa")}
        given |= {
            name: self.types[name][self.type_of_pile] for name in ("tip_factor", "lambda_factor", "drilled", "vibrated")
        }
        return PilesInSoil(
            bearing=words_of(piles.piles, "bearing"),
            free=piles.free,
            embedded=piles.embedded,
            down=down,
            water_depth=np.nan_to_num((start - self.piers["water_elev_m"][pier]) / down, nan=np.inf, posinf=np.inf),
            given=given,
            tip=piles.at_tip,
            pile=piles.pile,
            in_ground=piles.in_ground,
            depth=piles.depth,
            length=piles.length,
            size=piles.sizes.min(axis=0),
            perimeter=piles.perimeter,
            area=piles.area,
            gross_area=piles.gross_area,
            widening=piles.hole / piles.size,
            steel=piles.pieces.equals("material", "steel"),
            rock=piles.rock,
            soil=soil,
            soil_class=words_of(piles.layers, "soil_class")[piles.layer],
            rock_state=words_of(piles.layers, "rock_state")[piles.layer],
        )

    @cached_property
    def moduli(self) -> SoilModuli:
        return self.source.load(SoilModuli)

    @cached_property
    def responses(self) -> PileResponses:
        return self.source.load(PileResponses)

    @cached_property
    def alpha(self) -> Floats:
        """[pile]: the lesser of the two planes'; 0 where there is no soil."""
        ground = self.set.at_ground
        widths = self.responses.k * self.set.widths[:, ground]
        return np.nan_to_num(alpha(self.moduli.equivalent_m, widths, self.set.eis[:, ground]).min(axis=0))

    @cached_property
    def pile_of_beam(self) -> Ints:
        return np.flatnonzero(self.set.bends_like == np.arange(len(self.set.piles)))

    @cached_property
    def states(self) -> ShaftStates:
        shafts, tip_rotation = solved_shafts(self.source)
        solved = self.pile_of_beam
        ends = self.responses.beam_length[:, solved]
        return ShaftStates(shafts[np.isin(shafts.pile, solved)], tip_rotation[:, solved], ends)


def code_values(settings: Settings) -> CodeValues:
    return CodeValues(settings.code, settings.code_values)


def kinds_of(loads: Frame, code: str) -> Words:
    given, kinds = words_of(loads, "combination"), tuple(checks.COMBINATIONS[code])
    return Words(np.array([kinds.index(checks.kind_of(name, code) or "") for name in given.names])[given.codes], kinds)


def words_of(frame: Frame, column: str) -> Words:
    text = frame.text(column, np.arange(len(frame)))
    return Words(text.indices.to_numpy().astype(np.intp), tuple(text.dictionary.to_pylist()))


def _numbers(frame: Frame, column: str) -> Floats:
    return frame.table[column].cast(pa.float64()).to_numpy()


def _rows_with(keys: np.ndarray, wanted: np.ndarray) -> Ints:
    order = np.argsort(keys, kind="stable")
    return order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
