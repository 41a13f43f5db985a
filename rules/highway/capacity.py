"""JTG 3363: the allowed axial load of one pile in kN, before the factor of the load combination."""

import numpy as np

from pileline.rules.piles_in_soil import PilesInSoil
from pileline.rules.shaft_forces import by_rules, driven_capacity, skin_friction
from pileline.rules.sheet import Sheet
from pileline.rules.words import Words
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Floats, Ints

SHORT_SOCKET_M = 0.5
DEEPEST_COUNTED_M = 40


def capacity(sheet: Sheet, piles: PilesInSoil) -> Floats:
    rules = (
        ("road_bored", piles.bearing.among("bored_friction"), bored),
        ("driven", piles.bearing.among("driven_friction"), driven_capacity),
        ("road_rock", piles.on_rock, on_rock),
    )
    return by_rules(sheet, piles, rules)


def bored(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """½ U Σ f l + A qr, with qr = m0 λ [σ0 + k2 γ (min(h, 40) − 3)] up to the soil's limit."""
    d, area, h = piles.size[piles.tip], piles.gross_area[piles.tip], piles.embedded
    sigma0, k2, gamma = piles.at_tip(sheet, "bearing_kpa"), piles.at_tip(sheet, "k2"), piles.overburden_weight(sheet)
    m0 = sheet.need("tip_factor", piles.given["tip_factor"])
    soil = Words.either(piles.pervious, "pervious", "impervious")
    factor = sheet.given_or(piles.given["lambda_factor"], lambda blank: blank.by("lambda_factor", soil, h / d))
    limit = sheet.given_or(
        piles.soil["tip_limit_kpa"][piles.tip], lambda blank: blank.by("tip_limit_kpa", piles.soil_class[piles.tip])
    )
    q_tip = m0 * factor * (sigma0 + k2 * gamma * np.clip(h - 3, 0, DEEPEST_COUNTED_M - 3))
    q_tip = np.where(limit < q_tip, limit, q_tip)
    sheet.note(d=d, h=h, area=area, sigma0=sigma0, k2=k2, gamma=gamma, m0=m0, tip_limit=limit, q_tip=q_tip)
    sheet.note(**{"lambda": factor})
    return skin_friction(sheet, piles) / 2 + area * q_tip


def on_rock(sheet: Sheet, piles: PilesInSoil) -> Floats:
    """c1 A R + U Σ c2 R l + ½ ζ U Σ f l, the last over the soil."""
    short = piles.rock_length <= SHORT_SOCKET_M + SAME_DEPTH_M
    strength, area = piles.at_tip(sheet, "rock_strength_kpa"), piles.gross_area[piles.tip]
    c1 = _rock_factor(sheet, "socket_c1", piles, piles.tip) * np.where(short, sheet["short_socket_factor"], 1.0)
    pieces = piles.pieces(sheet.where(~short)).where(piles.rock & (piles.bearing_length > SAME_DEPTH_M))
    c2 = _rock_factor(pieces, "socket_c2", piles, np.arange(len(piles.pile)))
    beside = pieces.need("rock_strength_kpa", piles.soil["rock_strength_kpa"])
    pieces.note(socket_top=piles.depth + piles.buried - piles.bearing_length, socket_l=piles.bearing_length)
    pieces.note(socket_u=piles.perimeter, socket_c2=c2, socket_strength=beside)
    socket = pieces.total(piles.perimeter * c2 * beside * piles.bearing_length)
    zeta = sheet.table("cover_friction_factor", strength / 1000)
    sheet.note(c1=c1, area=area, rock_strength=strength, socket=socket, socket_length=piles.rock_length, zeta=zeta)
    return c1 * area * strength + socket + zeta * skin_friction(sheet, piles, ~piles.rock) / 2


def _rock_factor(sheet: Sheet, name: str, piles: PilesInSoil, piece: Ints) -> Floats:
    drilled, weathered = piles.given["drilled"][piles.pile[piece]] != 0, piles.soil["weathered"][piece] == 1
    factor = sheet.need("rock_state", sheet.by(name, piles.rock_state[piece]))
    return factor * np.where(drilled, sheet["drilled_factor"], 1) * np.where(weathered, sheet["weathered_factor"], 1)
