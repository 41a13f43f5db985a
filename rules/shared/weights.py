"""A pile's weight.

W is the pile less the soil that it displaces; railway piles on rock deduct nothing. Against a pull, it is the pile
less the water that it displaces. `hole_diameter_m` enters W, and a stepped pile's hole is wider than each section by
the same amount. W holds a bent's column, unless every case takes the part `self_weight`, which holds it already.
Against a pull, the column counts nothing.

Where the tip's layer is `pervious`, allowed values take the soil's buoyant weight below `water_elev_m`.
"""

from collections import defaultdict

import numpy as np

from pileline.rules.numbers import EXAM, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.site.piles import PilesInSoil
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats, total

NUMBERS = (
    Number("concrete_weight_kn_m3", "unit weight of a concrete pile", "混凝土桩重度", PRINTED(25)),
    Number("steel_weight_kn_m3", "unit weight of a steel pile", "钢桩重度", PRINTED(78.5)),
    Number("water_weight_kn_m3", "buoyancy below the water level", "水位以下的浮力扣减", EXAM(10)),
)


def net_weight(sheet: Worksheet, piles: PilesInSoil) -> Floats:
    """W, in kN."""
    deducts = ~(piles.on_rock & (sheet.code == "railway"))
    length = np.where(piles.in_column & (piles.given["loads_hold_columns"] == 1)[piles.pile], 0.0, piles.length)
    pieces, area = piles.pieces(sheet).where(length > 0), _cast_area(piles)
    soil = np.where(deducts[piles.pile] & piles.in_ground, piles.soil["unit_weight_kn_m3"], 0.0)
    pieces.note(weight_area=area, weight_l=piles.length, weight_unit=_unit_weight(sheet, piles), weight_soil=soil)
    own = _own_weight(sheet, piles, length)
    displaced = pieces.total(pieces.need("unit_weight_kn_m3", soil) * area * piles.length)
    sheet.note(own_weight=own, displaced_weight=displaced, weight=own - displaced)
    return own - displaced


def holding_weight(sheet: Worksheet, piles: PilesInSoil) -> Floats:
    length = np.where(piles.in_column, 0.0, piles.length)
    below_water = piles.top + piles.length - (piles.free + piles.water_depth)[piles.pile]
    submerged = total(piles.pile, _cast_area(piles) * np.clip(below_water, 0, length))
    weight = _own_weight(sheet, piles, length) - sheet.where(submerged > 0)["water_weight_kn_m3"] * submerged
    sheet.note(own_weight=weight)
    return weight


def _own_weight(sheet: Worksheet, piles: PilesInSoil, length: Floats) -> Floats:
    return total(piles.pile, _unit_weight(sheet, piles) * _cast_area(piles) * length)


def _unit_weight(sheet: Worksheet, piles: PilesInSoil) -> Floats:
    steel, pieces = piles.material.among("steel"), piles.pieces(sheet)
    return np.where(steel, pieces.where(steel)["steel_weight_kn_m3"], pieces.where(~steel)["concrete_weight_kn_m3"])


def _cast_area(piles: PilesInSoil) -> Floats:
    return piles.area * piles.widening**2


def print_net_weight(page: Printer) -> None:
    page.tabulate(l_i="weight_l", A_c="weight_area", gamma_p="weight_unit", gamma_s="weight_soil")
    # Summed by section, since a pile has few of those and many layers.
    lengths: dict[tuple[float, float], float] = defaultdict(float)
    for unit_weight, area, length in zip(*(page.values[name] for name in ("gamma_p", "A_c", "l_i")), strict=True):
        lengths[unit_weight, area] += length
    page.work("W_s = total(gamma_s * A_c * l_i)", "displaced_weight")
    page.let(gamma_p=[weight for weight, _ in lengths], A_c=[area for _, area in lengths], l_i=list(lengths.values()))
    page.work("W_p = total(gamma_p * A_c * l_i)", "own_weight")
    page.work("W = W_p - W_s", "weight")
