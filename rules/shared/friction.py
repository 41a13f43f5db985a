"""Skin friction and downdrag.

    Skin friction    U Σ a f l, below the neutral depth
    Downdrag         U Σ β σ′v l, down to the neutral depth, with β σ′v at most f at each depth

U is the hole's for the railway's bored friction piles. The 2017 code may have dropped that, so leave
`hole_diameter_m` blank to go without. In seismic cases, a layer's `liquefaction_factor` scales f.

a is 1, except on a driven pile. There it is `driving_factor` if `vibrated` is true, and 1 if it is false. If that is
blank, a is `driving_factor` in the layers that give one.

Downdrag acts where a pier has `neutral_depth_m`. σ′v is `surcharge_kpa` and the effective weights from where depth
counts, so the soil above a buried cap's underside belongs in the surcharge.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import CALLA, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.site.piles import PilesInSoil
from pileline.rules.worksheet import Worksheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, sum_before

NUMBERS = (
    Number("downdrag_sum", "the downdrag formula", "负摩阻力计算公式", railway=MEMORY(), highway=CALLA()),
    Number("downdrag_limit_share", "downdrag at most the skin friction", "负摩阻力不大于极限摩阻力", MEMORY(1)),
)
ABOUT_DOWNDRAG = Text(
    "the stress is β times the effective overburden, at most the skin friction",
    "单位负摩阻力取系数与竖向有效应力之积，且不大于极限摩阻力",
)


def skin_friction(sheet: Worksheet, piles: PilesInSoil, counted: Bools | bool = True) -> Floats:
    """[pile], in kN."""
    pieces = piles.pieces(sheet).where((piles.bearing_length > SAME_DEPTH_M) & counted)
    perimeter = _perimeter(sheet, piles)
    friction = pieces.need("skin_friction_kpa", piles.soil["skin_friction_kpa"])
    top = piles.depth + piles.buried - piles.bearing_length
    pieces.note(top=top, u=perimeter, f=friction, l=piles.bearing_length)
    driven, vibrated = piles.bearing.among("driven_friction")[piles.pile], piles.given["vibrated"][piles.pile]
    factor = np.where(driven, driving_factor(pieces.where(driven), piles.soil["driving_factor"], vibrated), 1.0)
    pieces.where(driven).note(a=factor)
    skin = pieces.total(perimeter * factor * friction * piles.bearing_length)
    sheet.note(skin=skin)
    return skin


def driving_factor(sheet: Worksheet, of_layer: Floats, vibrated: Floats) -> Floats:
    takes_layers = np.where(np.isnan(vibrated), ~np.isnan(of_layer), vibrated == 1)
    return sheet.need("driving_factor", np.where(takes_layers, of_layer, 1.0))


def downdrag(sheet: Worksheet, piles: PilesInSoil) -> Floats:
    """[pile], in kN."""
    length = piles.buried - piles.below_neutral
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
    perimeter = _perimeter(sheet, piles)
    pieces.note(drag_top=piles.depth, drag_u=perimeter, drag_l=length, beta=beta)
    pieces.note(drag_sigma=above + gain / 2, drag_stress=stress)
    drag = pieces.total(perimeter * stress * length)
    sheet.note(neutral_depth=piles.given["neutral_depth_m"], downdrag=drag)
    return drag


def _perimeter(sheet: Worksheet, piles: PilesInSoil) -> Floats:
    by_hole = piles.bearing.among("bored_friction")[piles.pile] & (sheet.code == "railway")
    return piles.perimeter * np.where(by_hole, piles.widening, 1.0)


def print_skin_friction(page: Printer) -> None:
    if "f" not in page.terms:
        page.show(R_s="skin")
        return
    factors = {"a_f": "a"} if "a" in page.terms else {}
    page.tabulate(h_a="top", l_i="l", U_i="u", f_i="f", **factors)
    page.work(f"R_s = total(U_i * {'a_f * ' * bool(factors)}f_i * l_i)", "skin")


def print_downdrag(page: Printer) -> str:
    """Gives what it adds to the pile's load."""
    if "drag_l" not in page.terms:
        return ""
    page.tabulate(
        h_a="drag_top", l_i="drag_l", U_i="drag_u", beta_n="beta", sigma_v_prime="drag_sigma", f_n="drag_stress"
    )
    page.work("N_n = total(U_i * f_n * l_i)", "downdrag", ABOUT_DOWNDRAG)
    return " + N_n"
