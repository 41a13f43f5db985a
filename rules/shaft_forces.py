"""The forces along a pile that both codes count alike: its weight, skin friction and downdrag. All are in kN."""

from collections.abc import Callable, Iterable

import numpy as np

from pileline.rules.piles_in_soil import PilesInSoil
from pileline.rules.sheet import Sheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, sum_before, total

Rule = Callable[[Sheet, PilesInSoil], Floats]


def by_rules(sheet: Sheet, piles: PilesInSoil, rules: Iterable[tuple[str, Bools, Rule]]) -> Floats:
    """Each pile's capacity, from (a rule's name, the piles that it holds for, the rule)."""
    found = np.full(len(piles), np.nan)
    for name, chosen, rule in rules:
        if chosen.any():
            found[chosen] = rule(sheet.rule(name, chosen), piles)[chosen]
    return found


def own_weight(sheet: Sheet, piles: PilesInSoil) -> Floats:
    return total(piles.pile, _unit_weight(sheet, piles) * _cast_area(piles) * piles.length)


def net_weight(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """W: the pile less the soil that it displaces. Railway piles on rock deduct nothing."""
    deducts = ~(piles.on_rock & (sheet.values.code == "railway"))
    pieces, area = piles.pieces(sheet).where(piles.length > 0), _cast_area(piles)
    soil = np.where(deducts[piles.pile] & piles.in_ground, piles.soil["unit_weight_kn_m3"], 0.0)
    pieces.note(weight_area=area, weight_l=piles.length, weight_unit=_unit_weight(sheet, piles), weight_soil=soil)
    own = own_weight(sheet, piles)
    displaced = pieces.total(pieces.need("unit_weight_kn_m3", soil) * area * piles.length)
    sheet.note(own_weight=own, displaced_weight=displaced, weight=own - displaced)
    return own - displaced


def holding_weight(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """The pile's weight against a pull: its own, less the water that it displaces."""
    bottom = np.where(piles.in_ground, piles.depth + piles.length, _free_bottom(piles))
    submerged = total(piles.pile, _cast_area(piles) * np.clip(bottom - piles.water_depth[piles.pile], 0, piles.length))
    weight = own_weight(sheet, piles) - sheet.where(submerged > 0)["water_weight_kn_m3"] * submerged
    sheet.note(own_weight=weight)
    return weight


def skin_friction(sheet: Sheet, piles: PilesInSoil, counted: Bools | bool = True) -> Floats:
    """U Σ a f l, below the neutral depth."""
    pieces = piles.pieces(sheet).where((piles.bearing_length > SAME_DEPTH_M) & counted)
    perimeter = _friction_perimeter(sheet, piles)
    friction = pieces.need("skin_friction_kpa", piles.soil["skin_friction_kpa"])
    top = piles.depth + piles.buried - piles.bearing_length
    pieces.note(top=top, u=perimeter, f=friction, l=piles.bearing_length)
    driven = piles.bearing.among("driven_friction")[piles.pile]
    factor = np.where(driven, _driving_factor(pieces.where(driven), piles, np.arange(len(piles.pile))), 1.0)
    pieces.where(driven).note(a=factor)
    skin = pieces.total(perimeter * factor * friction * piles.bearing_length)
    sheet.note(skin=skin)
    return skin


def driven_capacity(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """½ (U Σ a f l + a A qtip)."""
    factor, area = _driving_factor(sheet, piles, piles.tip), piles.gross_area[piles.tip]
    resistance, safety = piles.at_tip(sheet, "tip_resistance_kpa"), sheet["driven_safety"]
    sheet.note(a_tip=factor, area=area, q_tip=resistance, safety=safety)
    return (skin_friction(sheet, piles) + factor * area * resistance) / safety


def downdrag(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """U Σ β σ′v l down to the neutral depth, with β σ′v at most f at every point."""
    length = piles.buried - piles.bearing_length
    dragged = length > SAME_DEPTH_M
    if not dragged.any():
        sheet.note(downdrag=0.0)
        return np.zeros(len(piles))
    pieces = piles.pieces(sheet).where(dragged)
    pieces.cite("downdrag_sum")
    beta, weight, friction = (
        pieces.need(column, piles.soil[column])
        for column in ("downdrag_factor", "effective_weight_kn_m3", "skin_friction_kpa")
    )
    gain = np.where(dragged, weight * length * piles.down[piles.pile], 0.0)
    above = np.nan_to_num(piles.given["surcharge_kpa"])[piles.pile] + sum_before(piles.pile, gain)
    upper, lower = beta * above, beta * (above + gain)
    limit = friction * pieces.where(lower > friction)["downdrag_limit_share"]
    # The stress grows linearly, and this share of the piece lies above the point where it meets the limit.
    share = np.clip((limit - upper) / np.maximum(lower - upper, 1e-12), 0.0, 1.0)
    stress = share * (upper + np.minimum(lower, limit)) / 2 + (1 - share) * np.minimum(lower, limit)
    perimeter = _friction_perimeter(sheet, piles)
    pieces.note(drag_top=piles.depth, drag_u=perimeter, drag_l=length, beta=beta)
    pieces.note(drag_sigma=above + gain / 2, drag_stress=stress)
    drag = pieces.total(perimeter * stress * length)
    sheet.note(neutral_depth=piles.given["neutral_depth_m"], downdrag=drag)
    return drag


def _unit_weight(sheet: Sheet, piles: PilesInSoil) -> Floats:
    return np.where(piles.steel, sheet["steel_weight_kn_m3"], sheet["concrete_weight_kn_m3"])


def _cast_area(piles: PilesInSoil) -> Floats:
    return piles.area * piles.widening**2


def _free_bottom(piles: PilesInSoil) -> Floats:
    """The depth of a piece's lower end, for pieces above the ground."""
    return sum_before(piles.pile, piles.length) + piles.length - piles.free[piles.pile]


def _friction_perimeter(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """The railway counts the hole of a bored friction pile."""
    by_hole = piles.bearing.among("bored_friction")[piles.pile] & (sheet.values.code == "railway")
    return piles.perimeter * np.where(by_hole, piles.widening, 1.0)


def _driving_factor(sheet: Sheet, piles: PilesInSoil, piece: Ints) -> Floats:
    """a: the layer's for a vibrated pile, and 1 for any other. Where the type does not say, the layer's if given."""
    given, vibrated = piles.soil["driving_factor"][piece], piles.given["vibrated"][piles.pile[piece]]
    takes_layers = np.where(np.isnan(vibrated), ~np.isnan(given), vibrated == 1)
    return sheet.need("driving_factor", np.where(takes_layers, given, 1.0))
