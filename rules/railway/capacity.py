"""TB 10093: the allowed axial load of one pile in kN, before the factor of the load combination."""

import numpy as np

from pileline.rules.piles_in_soil import PilesInSoil
from pileline.rules.shaft_forces import by_rules, driven_capacity, skin_friction
from pileline.rules.sheet import Sheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Floats

CLAYS_AND_SILTS = ("flowing_clay", "mud", "plastic_clay", "loose_silt", "stiff_clay", "hard_clay")
SHORT_SOCKET_M = 0.5


def capacity(sheet: Sheet, piles: PilesInSoil) -> Floats:
    # A pile that stands on rock was driven onto it, unless its type says that it was drilled.
    driven_onto_rock = piles.bearing.among("end_bearing") & (piles.given["drilled"] != 1)
    rules = (
        ("rail_bored", piles.bearing.among("bored_friction"), bored),
        ("driven", piles.bearing.among("driven_friction"), driven_capacity),
        ("rail_on_rock", driven_onto_rock, on_rock),
        ("rail_socketed", piles.on_rock & ~driven_onto_rock, socketed),
    )
    return by_rules(sheet, piles, rules)


def bored(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """½ U Σ f l + m0 A [σ0 + k2 γ (min(h, 4d) − 3) + k2′ γ min(h − 4d, 6d)], no term below zero."""
    d, area, h = piles.size[piles.tip], piles.gross_area[piles.tip], piles.embedded
    sigma0, k2, gamma = piles.at_tip(sheet, "bearing_kpa"), piles.at_tip(sheet, "k2"), piles.overburden_weight(sheet)
    clay = piles.soil_class[piles.tip].among(*CLAYS_AND_SILTS)
    shallow, deep = np.minimum(h, 4 * d) - 3, np.minimum(h - 4 * d, 6 * d)
    k2_deep = sheet.where(deep > 0).given_or(
        piles.soil["k2_deep"][piles.tip],
        lambda blank: np.where(clay, blank.where(clay)["k2_deep_clay"], blank.where(~clay)["k2_deep_share"] * k2),
    )
    sheet.where((shallow < 0) | (deep < 0)).cite("no_negative_depth")
    q_tip = sigma0 + k2 * gamma * np.maximum(shallow, 0) + k2_deep * gamma * np.maximum(deep, 0)
    m0 = sheet.given_or(piles.given["tip_factor"], lambda blank: blank.table("tip_factor", h / d))
    sheet.note(d=d, h=h, area=area, sigma0=sigma0, k2=k2, k2_deep=k2_deep, gamma=gamma, q_tip=q_tip, m0=m0)
    return skin_friction(sheet, piles) / 2 + m0 * area * q_tip


def on_rock(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """C R A."""
    c = sheet.need("rock_state", sheet.by("rock_tip_factor", piles.rock_state[piles.tip]))
    strength, area = piles.at_tip(sheet, "rock_strength_kpa"), piles.gross_area[piles.tip]
    sheet.note(c=c, rock_strength=strength, area=area)
    return c * strength * area


def socketed(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """R (C1 A + C2 U hr), with the rock of the tip."""
    state, length = piles.rock_state[piles.tip], piles.rock_length
    short = length <= SHORT_SOCKET_M + SAME_DEPTH_M
    c1 = sheet.need("rock_state", sheet.by("socket_c1", state))
    c1 = c1 * np.where(short, sheet.where(short)["short_socket_factor"], 1.0)
    c2 = np.where(short, 0.0, sheet.where(~short).by("socket_c2", state))
    strength, area = piles.at_tip(sheet, "rock_strength_kpa"), piles.gross_area[piles.tip]
    perimeter = piles.pieces(sheet).total(piles.perimeter * piles.buried, piles.rock) / np.maximum(length, 1e-12)
    sheet.note(c1=c1, c2=c2, rock_strength=strength, area=area, socket_perimeter=perimeter, socket_length=length)
    return strength * (c1 * area + c2 * perimeter * length)
