"""The allowed load of a bored friction pile.

    Railway    ½ U Σ f l + m0 A [σ0 + k2 γ (min(h, 4d) − 3) + k2′ γ min(h − 4d, 6d)], no term below zero
    Highway    ½ U Σ f l + A qr,  qr = m0 λ [σ0 + k2 γ (min(h, 40) − 3)], up to the soil's limit

The input's `k2_deep`, `tip_factor`, `lambda_factor` and `tip_limit_kpa` replace k2′, m0, λ and the limit. The highway
has no table of m0 (0.7 to 1), so `tip_factor` must give it. k2′ and the limit go by the layer's `soil_class`. Of
λ's table, an exam answer confirms only 0.85.
"""

import numpy as np

from pileline.rules.numbers import DIGEST, EXAM, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.friction import print_skin_friction, skin_friction
from pileline.rules.site.piles import PilesInSoil, Tips
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("no_negative_depth", "no depth term below zero", "深度修正项不取负值", railway=DIGEST()),
    Number("k2_deep_share", "k2′ as a share of k2", "深层修正系数 k2′ 与 k2 之比", railway=EXAM(0.5), may_be_zero=True),
    Number(
        "k2_deep_clay", "k2′ in clay and silt", "黏性土、粉土的深层修正系数 k2′", railway=MEMORY(1), may_be_zero=True
    ),
    Number(
        "tip_factor",
        "m0 by h/d",
        "桩底支承力折减系数 m0（按 h/d）",
        railway=DIGEST((0.7, 0.5, 0.4, 0.3), at=(5, 10, 25, 50)),
    ),
    Number(
        "lambda_factor",
        "λ by l/d",
        "修正系数 λ（按 l/d）",
        highway={"pervious": MEMORY((0.7, 0.85), at=(20, 25)), "impervious": MEMORY((0.65, 0.72), at=(20, 25))},
    ),
    Number(
        "tip_limit_kpa",
        "the limit on qr",
        "桩端承载力 qr 的上限",
        highway=MEMORY.by_word(silty_sand=1000, fine_sand=1150)
        | EXAM.by_word(medium_sand=1450, coarse_sand=1450)
        | MEMORY.by_word(gravel=2750, cobbles=2750, dense_cobbles=2750, boulders=2750),
    ),
)
CLAYS_AND_SILTS = ("flowing_clay", "mud", "plastic_clay", "loose_silt", "stiff_clay", "hard_clay")
DEEPEST_COUNTED_M = 40


def railway(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    d, area, h = piles.size[piles.tip], piles.gross_area[piles.tip], piles.embedded
    sigma0, k2, gamma = tips.need(sheet, "bearing_kpa"), tips.need(sheet, "k2"), piles.overburden_weight(sheet, tips)
    clay = tips.soil_class.among(*CLAYS_AND_SILTS)
    shallow, deep = np.minimum(h, 4 * d) - 3, np.minimum(h - 4 * d, 6 * d)
    k2_deep = sheet.where(deep > 0).given_or(
        tips["k2_deep"],
        lambda blank: np.where(clay, blank.where(clay)["k2_deep_clay"], blank.where(~clay)["k2_deep_share"] * k2),
    )
    sheet.where((shallow < 0) | (deep < 0)).cite("no_negative_depth")
    q_tip = sigma0 + k2 * gamma * np.maximum(shallow, 0) + k2_deep * gamma * np.maximum(deep, 0)
    m0 = sheet.given_or(piles.given["tip_factor"], lambda blank: blank.table("tip_factor", h / d))
    sheet.note(d=d, h=h, area=area, sigma0=sigma0, k2=k2, k2_deep=k2_deep, gamma=gamma, q_tip=q_tip, m0=m0)
    return skin_friction(sheet, piles) / 2 + m0 * area * q_tip


def highway(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    d, area, h = piles.size[piles.tip], piles.gross_area[piles.tip], piles.embedded
    sigma0, k2, gamma = tips.need(sheet, "bearing_kpa"), tips.need(sheet, "k2"), piles.overburden_weight(sheet, tips)
    m0 = sheet.need("tip_factor", piles.given["tip_factor"])
    soil = Words.either(tips.pervious, "pervious", "impervious")
    factor = sheet.given_or(piles.given["lambda_factor"], lambda blank: blank.by("lambda_factor", soil, h / d))
    limit = sheet.given_or(tips["tip_limit_kpa"], lambda blank: blank.by("tip_limit_kpa", tips.soil_class))
    q_tip = m0 * factor * (sigma0 + k2 * gamma * np.clip(h - 3, 0, DEEPEST_COUNTED_M - 3))
    q_tip = np.where(limit < q_tip, limit, q_tip)
    sheet.note(d=d, h=h, area=area, sigma0=sigma0, k2=k2, gamma=gamma, m0=m0, tip_limit=limit, q_tip=q_tip)
    sheet.note(**{"lambda": factor})
    return skin_friction(sheet, piles) / 2 + area * q_tip


def print_railway(page: Printer) -> str:
    print_skin_friction(page)
    page.show(sigma_0="sigma0", gamma="gamma", m_0_prime="m0", A="area")
    page.take(k_2="k2", h="h", d="d")
    page.let(k_2_prime=page.terms.get("k2_deep"))
    h, d = page.terms["h"], page.terms["d"]
    shallow = "k_2 * gamma * (4 * d - 3)" if h > 4 * d else "k_2 * gamma * (h - 3)"
    deep = "k_2_prime * gamma * (6 * d)" if h > 10 * d else "k_2_prime * gamma * (h - 4 * d)"
    parts = ["sigma_0", *[shallow] * (min(h, 4 * d) > 3), *[deep] * (h > 4 * d)]
    page.work(f"sigma_allowed = {' + '.join(parts)}", "q_tip")
    return "R_s / 2 + m_0_prime * A * sigma_allowed"


def print_highway(page: Printer) -> str:
    print_skin_friction(page)
    page.show(sigma_0="sigma0", gamma="gamma", m_0_prime="m0", lambda_q="lambda", A="area")
    page.take(k_2="k2", h="h")
    tip = f"m_0_prime * lambda_q * (sigma_0 + k_2 * gamma * max(min(h, {DEEPEST_COUNTED_M}) - 3, 0))"
    if "tip_limit" in page.terms:
        page.show(q_lim="tip_limit")
        tip = f"min({tip}, q_lim)"
    page.work(f"q_r = {tip}", "q_tip")
    return "R_s / 2 + A * q_r"
