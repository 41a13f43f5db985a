"""The strength of the [round section](#round_section) under N and M.

    γ0 N ≤ Nu, where Mu = Nu η e0
    Nu = fcd A (t − sin 2πt / 2π) + (t − u) fsd As,  u = max(1.25 − 2t, 0)
    Mu = [⅔ fcd A r sin³πt + fsd As rs (sin πt + sin πu)] / π
    η  = 1 + (lc/d)² min(0.2 + 2.7 e0/h0, 1) min(1.15 − 0.01 lc/d, 1) h0 / 1300 e0,  if lc > 4.375 d
    In tension:  Nu = 1 / (1 / fsd As + e0 / Mu), with Mu at N = 0

γ0 is the setting `importance_factor`, h0 = r + rs, and e0 is at least 20 mm and d / 30. At N = 0 itself the row is
γ0 M against Mu, in kN·m. Past lc/d = 76.7 the formula for η falls again, so it can fail there but not pass.

η is at least that of [sway](#sway). The formula is itself a fit, and lies within 5 % of fibres at the ultimate strain.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import JTG_3362, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.round_section import LoadedSections, print_magnifier, print_section
from pileline.rules.site.forces import NO_FORCE_KN
from pileline.rules.worksheet import Check, Pick, Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "fcd_mpa",
        "concrete's design strength fcd",
        "混凝土抗压强度设计值 fcd",
        highway=JTG_3362.by_word(C25=11.5, C30=13.8, C35=16.1, C40=18.4, C45=20.5, C50=22.4),
    ),
    Number(
        "fsd_mpa",
        "the bars' design strength fsd",
        "钢筋强度设计值 fsd",
        highway=JTG_3362.by_word(HPB300=250, HRB400=330),
    ),
)
HALVINGS, CHORDS = 9, 4
MOST_SLENDER = 2 * 1.15 / 0.03
RESISTED_MOMENT = (
    "1000 * (2 * f_cd * A * r * sin(pi * alpha_c)**3 / (3 * pi))"
    " + 1000 * f_sd * A_s * r_s * ((sin(pi * alpha_c) + sin(pi * alpha_t)) / pi)"
)
RESISTED_FORCE = (
    "1000 * f_cd * A * (alpha_c - sin(2 * pi * alpha_c) / (2 * pi)) + 1000 * (alpha_c - alpha_t) * f_sd * A_s"
)


def strength(loaded: LoadedSections) -> Check:
    sections, n, m, gamma0 = loaded.sections, loaded.at.n, loaded.at.m, loaded.site.code.importance_factor
    sheet = sections.sheet(loaded.sheet)
    fcd, fsd = sections.of_concrete(sheet, "fcd_mpa"), sections.of_bars(sheet, "fsd_mpa")
    sheet.note(n=n, m=m, gamma0=gamma0, fcd_mpa=fcd, fsd_mpa=fsd)
    r, concrete, bars = sections.d / 2, 1000 * fcd * sections.area, 1000 * fsd * sections.bar_area
    ring, omega = sections.rs / r, bars / concrete

    pressed = sheet.rule("road_compression", n > NO_FORCE_KN)
    sway = loaded.sway_magnifier(sheet)
    arm = _magnified(pressed, loaded, sway) / r
    allowed = concrete / loaded.solving(strength_usage, np.ones(1), arm, ring, omega)[0]

    def share(pick: Pick) -> Floats:
        return compressed_share(np.ones(1), pick(arm), pick(ring), pick(omega))

    pressed.note(t=share, u=lambda pick: np.maximum(1.25 - 2 * share(pick), 0.0))
    pressed.note(mu_knm=lambda pick: pick(allowed) * pick(arm) * pick(r))
    demand = gamma0 * np.abs(n)
    if (not_pressed := n <= NO_FORCE_KN).any():
        t = compressed_share(np.zeros(1), np.ones(1), ring, omega)
        mu = concrete * r * resistance(t, ring, omega)[1]
        sheet.where(not_pressed).note(t=t, u=np.maximum(1.25 - 2 * t, 0.0), mu_knm=mu, eta=sway)
        m = sway * m
        pulled, e0 = n < -NO_FORCE_KN, m / np.maximum(-n, NO_FORCE_KN)
        sheet.rule("road_tension", pulled).note(e0=e0)
        bent = not_pressed & ~pulled
        sheet.rule("road_bending", bent)
        demand = np.where(bent, gamma0 * m, demand)
        allowed = np.where(bent, mu, np.where(pulled, 1 / (1 / bars + e0 / mu), allowed))
    return loaded.check(sheet, demand, allowed)


def _magnified(sheet: Worksheet, loaded: LoadedSections, sway: Floats) -> Floats:
    """η e0"""
    sections = loaded.sections
    h0, slenderness = sections.d / 2 + sections.rs, sections.lc / sections.d
    e0 = np.maximum(loaded.at.m / np.maximum(loaded.at.n, NO_FORCE_KN), np.maximum(0.02, sections.d / 30))
    sheet.lack("rule_for_slenderness", slenderness > MOST_SLENDER)
    full = np.where(slenderness > 4.375, slenderness**2 * np.clip(1.15 - 0.01 * slenderness, 0, 1) * h0 / 1300, 0.0)
    magnified = np.maximum(e0 + full * np.minimum(0.2 + 2.7 / h0 * e0, 1.0), sway * e0)
    sheet.where(full > 0).note(slenderness=slenderness)
    sheet.note(e0=e0, h0=h0, eta=lambda pick: pick(magnified) / pick(e0))
    return magnified


def resistance(t: Floats, ring: Floats, omega: Floats) -> tuple[Floats, Floats]:
    """Nu / fcd A and Mu / fcd A r, with the share `t` of the circle compressed. `omega` is fsd As / fcd A."""
    u, sin = np.maximum(1.25 - 2 * t, 0.0), np.sin(np.pi * t)
    nu = t - np.sin(2 * np.pi * t) / (2 * np.pi) + (t - u) * omega
    return nu, (2 / 3 * sin * sin * sin + omega * ring * (sin + np.sin(np.pi * u))) / np.pi


def compressed_share(n: Floats, m: Floats, ring: Floats, omega: Floats) -> Floats:
    """The t at which Mu / Nu is m / n, for n ≥ 0."""

    def excess(t: Floats) -> Floats:
        """Positive below the root. The formula for Mu holds only where Nu is not far below 0."""
        nu, mu = resistance(t, ring, omega)
        return np.abs(mu) * n - nu * m

    low, width = 0 * (n + m + ring + omega), 1.0
    for _ in range(HALVINGS):
        width /= 2
        low = low + width * (excess(low + width) > 0)
    # Over so short a step the curve is all but straight, and each chord gains about three digits.
    t, high = low, low + width
    at_low, at_high = excess(low), excess(high)
    for _ in range(CHORDS):
        t = low + (high - low) * np.clip(at_low / np.maximum(at_low - at_high, 1e-300), 0, 1)
        found = excess(t)
        below = found > 0
        low, at_low = np.where(below, t, low), np.where(below, found, at_low)
        high, at_high = np.where(below, high, t), np.where(below, at_high, found)
    return t


def strength_usage(n: Floats, m: Floats, ring: Floats, omega: Floats) -> list[Floats]:
    """The forces over the resistance in their direction."""
    n = np.maximum(n, 0.0)
    nu, mu = resistance(compressed_share(n, m, ring, omega), ring, omega)
    return [(n + m) / (nu + mu)]


def working(page: Printer) -> None:
    print_section(page)
    page.show(N_i="n", M_s="m")
    rule = page.check["rule"]
    page.take(gamma_0="gamma0", f_cd="fcd_mpa", f_sd="fsd_mpa")
    if rule == "road_compression":
        page.work("e_0 = max(M_s / N_i, 0.02, d / 30)", "e0")
        _print_magnifier(page)
    else:
        print_magnifier(page)
    moment = "eta * M_s" if "sway_usage" in page.terms else "M_s"
    condition = "$M_u = N_u * eta * e_0$" if rule == "road_compression" else "$N_u = 0$"
    page.given("alpha_c", page.terms["t"], Text(f"solved from {condition}", f"由 {condition} 解得"))
    page.work("alpha_t = max(1.25 - 2 * alpha_c, 0)", "u")
    if rule == "road_bending":
        page.demand(f"M_d = gamma_0 * {moment}")
        page.allowed(f"M_u = {RESISTED_MOMENT}")
        return
    page.work(f"M_u = {RESISTED_MOMENT}", "mu_knm")
    page.demand("N_d = gamma_0 * abs(N_i)")
    if rule == "road_compression":
        page.allowed(f"N_u = {RESISTED_FORCE}")
    else:
        page.work(f"e_0 = {moment} / abs(N_i)", "e0")
        page.allowed("N_u = 1 / (1 / (1000 * f_sd * A_s) + e_0 / M_u)")


def _print_magnifier(page: Printer) -> None:
    if round(page.terms["eta"], 9) == 1:
        page.show(eta="eta")
        return
    if "sway_usage" in page.terms and "slenderness" not in page.terms:
        print_magnifier(page)
        return
    page.work("h_0 = r + r_s", "h0")
    page.step("zeta_1 = min(0.2 + 2.7 * (e_0 / h_0), 1)")
    page.step("zeta_2 = min(1.15 - 0.01 * (l_c / d), 1)")
    print_magnifier(page, "1 + h_0 / (1300 * e_0) * (l_c / d)**2 * zeta_1 * zeta_2")


ITEM = Item(
    name="strength",
    title=Text("section strength", "正截面承载力"),
    unit="kN",
    other_units={"road_bending": "kN·m"},
    kinds={"highway": STRENGTH["highway"]},
    needs={"highway": ("basic",)},
    on_sections=strength,
    working=working,
)
