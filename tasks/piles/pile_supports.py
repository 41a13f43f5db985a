"""What holds a pile besides the soil at its side: its neighbours, its tip, and its shaft in compression."""

from dataclasses import dataclass

import numpy as np

from pileline.rules.m_method import axial
from pileline.solvers.group.cap import pile_axis
from pileline.solvers.ragged import Floats, first_rows, total
from pileline.solvers.section import properties
from pileline.tasks.chunk.frames import batches, first_given, rows_by_pier
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.values import SoilModuli


@dataclass(frozen=True)
class Supports:
    """By pile, unless noted. None of it changes when the soil liquefies."""

    k: Floats  # [plane, pile]
    tip_spacing: Floats  # to the nearest other tip; infinite for a lone pile
    phi: Floats  # the mean along a friction pile, in degrees
    c0: Floats
    tip_sizes: Floats  # [plane, pile], of the area A0
    tip_area: Floats
    tip_rotation: Floats  # [plane, pile]; 0 when free, infinite when fixed
    held_at: Floats  # from the head: the tip, or where the conventions fix a socketed pile
    carried_share: Floats  # [piece], the mean share of N in the shaft
    rho1: Floats


def pile_supports(piles: PileSet, soil: SoilModuli) -> Supports:
    k, spacing = _neighbours(piles)
    tip, c0 = piles.at_tip, _tip_modulus(piles, soil)
    friction = piles.piles.equals("bearing", "bored_friction", "driven_friction")
    buried = piles.length * piles.in_ground
    phi = np.radians(np.nan_to_num(piles.soil("phi_deg")))
    rules, own_sizes = piles.conventions, piles.sizes[:, tip]
    spread = rules.spread(piles.pile, buried, phi, np.arccos(piles.piles["down"]))
    sizes = np.where(friction, rules.spreading_size(piles.sizes[:, piles.at_ground], own_sizes) + spread, own_sizes)
    # The spacing of the tips limits the bearing area, but never to less than a rectangular pile's own sides.
    widest = np.where(piles.rectangle[tip], np.maximum(spacing, own_sizes), spacing)
    sizes = np.where(friction | rules.spacing_limits_every_tip, np.minimum(sizes, widest), sizes)
    area = properties.gross_area(sizes[0], piles.square[tip]) * sizes[1] / sizes[0]

    on_spring = piles.piles.equals("tip", "spring") & rules.tip_spring
    rotation = np.where(piles.piles.equals("tip", "fixed"), np.inf, on_spring * c0 * piles.gross_inertias[:, tip])
    held_at = _held_at(piles)
    share = _carried_share(piles, held_at)
    rho1 = axial.axial_stiffness(total(piles.pile, piles.length * share / piles.ea), c0 * area)
    return Supports(
        k=k,
        tip_spacing=spacing,
        phi=np.where(friction, np.degrees(axial.mean_friction_angle(piles.pile, buried, phi)), np.nan),
        c0=c0,
        tip_sizes=sizes,
        tip_area=area,
        tip_rotation=rotation,
        held_at=held_at,
        carried_share=share,
        rho1=first_given(piles.piles["rho1_kn_m"], rho1),
    )


def _neighbours(piles: PileSet) -> tuple[Floats, Floats]:
    """k as [plane, pile], and each tip's distance to the nearest other."""
    head = np.stack([piles.piles["x_m"], piles.piles["z_m"]])
    lean = pile_axis(np.stack([piles.piles["batter_long"], piles.piles["batter_trans"]]))[:2]
    at_ground, at_tip = head + lean * piles.free, head + lean * piles.piles["length_m"]
    k, nearest = np.empty((2, len(piles.piers))), np.empty(len(piles.piles))
    for batch in batches(piles.piers["piles"]):
        rows = rows_by_pier(piles.piers["piles"], batch)
        position, sizes = at_ground[:, rows], piles.rule_sizes[:, rows]
        for along, across in ((0, 1), (1, 0)):
            seen = piles.conventions.rows_seen(
                position[along], position[across], sizes[along], piles.embedded[rows], sizes[across]
            )
            k[along, batch] = seen.factors.min(axis=(1, 2))
        nearest[rows] = axial.nearest_tip(*at_tip[:, rows])
    return first_given(np.stack([piles.piers["k_long"], piles.piers["k_trans"]]), k)[:, piles.pier], nearest


def _tip_modulus(piles: PileSet, soil: SoilModuli) -> Floats:
    tip, of_soil = piles.at_tip, piles.conventions.soil_tip_modulus
    strength = piles.soil("rock_strength_kpa")[tip]
    return first_given(
        piles.soil("c0_kn_m3")[tip],
        np.where(strength > 0, axial.rock_modulus(strength), np.nan),
        of_soil(piles.soil("m0_kn_m4")[tip], piles.embedded),
        soil.lateral_modulus[tip] + of_soil(soil.layer_m[tip], piles.embedded),
    )


def _held_at(piles: PileSet) -> Floats:
    """The rock's top is that of the unbroken rock in which the pile ends."""
    rock_top = np.maximum.reduceat(np.where(piles.rock, 0.0, piles.pieces["bottom_m"]), first_rows(piles.pile))
    socketed = piles.piles.equals("bearing", "socketed") & piles.piles.equals("tip", "fixed")
    return np.minimum(piles.piles["length_m"], np.where(socketed, rock_top + piles.conventions.fixed_in_rock, np.inf))


def _carried_share(piles: PileSet, held_at: Floats) -> Floats:
    embedded = np.where(piles.embedded > 0, piles.embedded, 1.0)[piles.pile]
    bored, driven = (
        piles.piles.equals("bearing", name)[piles.pile] & piles.in_ground
        for name in ("bored_friction", "driven_friction")
    )
    share = piles.conventions.carried_share(
        piles.depth / embedded, (piles.depth + piles.length) / embedded, bored, driven
    )
    beyond = np.clip(piles.pieces["bottom_m"] - held_at[piles.pile], 0.0, piles.length)
    return share * (1 - np.divide(beyond, piles.length, out=np.zeros_like(beyond), where=beyond > 1e-9))
