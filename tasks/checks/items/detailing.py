"""Least distances: between piles, into rock, and over a cavity."""

import numpy as np

from pileline.rules.piles_in_soil import PilesInSoil
from pileline.rules.sheet import Check
from pileline.rules.words import Words
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, first_rows, total
from pileline.tasks.checks import layout
from pileline.tasks.checks.forces import Forces
from pileline.tasks.checks.governing import Places, Ranking, column
from pileline.tasks.checks.site import Site

SANDS = ("silty_sand", "fine_sand", "medium_sand", "coarse_sand")
SPACINGS = ("bored", "rock", "driven_cap", "driven_tips", "vibrated_tips")
BORED, ROCK, DRIVEN_CAP, DRIVEN_TIPS, VIBRATED_TIPS = range(len(SPACINGS))


def spacing(site: Site, distances: layout.Distances) -> Ranking:
    """Each pile at the cap, and lower down: a driven pile at the tips, any other where it comes closest."""
    piles, sheet = site.in_soil, site.sheet()
    driven = piles.bearing.among("driven_friction")
    vibrated = _vibrated_into_sand(piles)
    other, at_tips = np.where(piles.on_rock, ROCK, BORED), np.where(vibrated, VIBRATED_TIPS, DRIVEN_TIPS)
    kinds = np.stack([np.where(driven, DRIVEN_CAP, other), np.where(driven, at_tips, other)], axis=1)
    factor = sheet.by("spacing", Words(kinds[..., None], SPACINGS))
    size = site.set.sizes.max(axis=0)
    d = np.stack([size[first_rows(piles.pile)], size[piles.tip]], axis=1)[..., None]
    apart = np.stack([distances.at_cap, np.where(driven, distances.at_tips, distances.closest)], axis=1)[..., None]
    sheet.rule("spacing_cap").rule("spacing_tips", np.array([[False], [True]]))
    sheet.note(spacing_factor=factor, d=d)
    places = Places(column(site.set.pier), column(np.arange(len(piles))))
    return Ranking(Check("spacing", sheet, factor * d, apart, np.isfinite(apart)), places)


def _vibrated_into_sand(piles: PilesInSoil) -> Bools:
    """[pile]. Where its type does not say, a driving factor other than 1 in sand shows that it is."""
    stated, factor = piles.given["vibrated"][piles.pile], np.nan_to_num(piles.soil["driving_factor"], nan=1.0)
    shown = np.isnan(stated) & (factor != 1) & piles.soil_class.among(*SANDS)
    # Soil of no stated class may be sand.
    return total(piles.pile, piles.buried * (shown | (stated == 1) & piles.soil_class.among(*SANDS, ""))) > 0


def socket(forces: Forces) -> Ranking | None:
    """At least 0.5 m and √(M / 0.0655 β R d), in the rock that runs on unbroken to the tip."""
    site, piles, pile = forces.site, forces.site.in_soil, column(forces.bent_piles)
    socketed = piles.bearing.among("socketed")[pile]
    if not socketed.any():
        return None
    top, length, strength = (values[pile] for values in _sockets(site))
    unit = site.states.at(site.responses.beam[pile], top)[..., 2, :]
    shear, bending = forces.bending[0::2, :, None], forces.bending[1::2, :, None]  # by plane
    moment = np.hypot(*(unit[..., 0] * shear + unit[..., 1] * bending))
    sheet, d = site.sheet().rule("socket"), piles.size[piles.tip][pile]
    sheet.lack("rule_for_column", piles.embedded[pile] == 0)
    sheet.need("rock_strength_kpa", strength)
    least, constant, beta = sheet["least_socket_m"], sheet["socket_constant"], sheet["socket_beta"]
    sheet.note(m=moment, least_socket=least, socket_constant=constant, beta=beta, rock_strength=strength, d=d)
    demand = np.maximum(least, np.sqrt(moment / (constant * beta * np.nan_to_num(strength, nan=np.inf) * d)))
    case, kind = forces.case[forces.bent_in_pier], forces.kind.codes[forces.bent_in_pier]
    places = Places(site.set.pier[pile], pile, case, kind, top)
    return Ranking(Check("socket", sheet, demand, length, socketed), places)


def _sockets(site: Site) -> tuple[Floats, Floats, Floats]:
    """[pile]: the distance from the head to the rock's top, the length below it, and the least strength there."""
    piles, pieces = site.in_soil, site.set.pieces
    starts, in_rock = first_rows(piles.pile), piles.rock[piles.tip]
    top = np.maximum.reduceat(np.where(piles.rock, 0.0, pieces["bottom_m"]), starts)
    in_socket = piles.rock & (pieces["top_m"] >= top[piles.pile] - SAME_DEPTH_M)
    strength = np.minimum.reduceat(np.where(in_socket, piles.soil["rock_strength_kpa"], np.inf), starts)
    length = np.where(in_rock & (piles.embedded > 0), site.set.piles["length_m"] - top, np.nan)
    return top, length, np.where(in_rock, strength, np.nan)


def roof(site: Site) -> Ranking | None:
    """At least 3 d and 5 m down to the first cavity. Under a tip in rock, only the rock counts."""
    layers, piles = site.boreholes, site.in_soil
    if not layers["cavity"].any():
        return None
    owner, layer = site.layers_from_tip(np.arange(len(piles)))
    tip, cavity = site.tip_elevation, np.full(len(piles), -np.inf)
    np.maximum.at(cavity, owner, np.where(layers["cavity"][layer], layers["top_elev_m"][layer], -np.inf))
    upper = np.minimum(layers["top_elev_m"][layer], tip[owner])
    lower = np.maximum(layers["bottom_elev_m"][layer], cavity[owner])
    in_rock = piles.rock[piles.tip]
    thickness = total(owner, np.maximum(upper - lower, 0.0) * (layers["rock"][layer] | ~in_rock[owner]))
    sheet, d = site.sheet().rule("roof"), column(site.set.sizes.max(axis=0)[piles.tip])
    sheet.lack("rock_strength_kpa", column(piles.on_rock & ~in_rock))
    factor, least = sheet["roof_factor"], sheet["least_roof_m"]
    sheet.note(roof_factor=factor, least_roof=least, d=d, tip_elev=column(tip), cavity_elev=column(cavity))
    check = Check("roof", sheet, np.maximum(factor * d, least), column(thickness), column(np.isfinite(cavity)))
    return Ranking(check, Places(column(site.set.pier), column(np.arange(len(piles)))))
