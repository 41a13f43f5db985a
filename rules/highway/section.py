"""JTG 3362: the strength and the cracks of the round section."""

import numpy as np

from pileline.rules import round_section
from pileline.rules.round_section import RoundSections, SectionLoads, Solving
from pileline.rules.sheet import Check, Pick, Sheet
from pileline.rules.words import Words
from pileline.solvers.ragged import Floats

STRENGTH_KINDS = ("basic", "accidental", "seismic")
HALVINGS, CHORDS = 9, 4
NO_FORCE_KN = 1e-6
# Past this lc / d the formula for η falls again, down to 1.
MOST_SLENDER = 2 * 1.15 / 0.03


def section_checks(
    of: Sheet, sections: RoundSections, loads: SectionLoads, solving: Solving, gamma0: float
) -> list[Check]:
    return [
        _strength(of, sections, loads, solving, gamma0),
        _centric(of, sections, loads, gamma0),
        _crack(of, sections, loads),
    ]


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


def _magnified(sheet: Sheet, sections: RoundSections, loads: SectionLoads) -> Floats:
    """η e0, with η = 1 + (lc/d)² min(0.2 + 2.7 e0/h0, 1) min(1.15 − 0.01 lc/d, 1) h0 / 1300 e0 if lc > 4.375 d."""
    h0, slenderness = sections.d / 2 + sections.rs, sections.lc / sections.d
    e0 = np.maximum(loads.m / np.maximum(loads.n, NO_FORCE_KN), np.maximum(0.02, sections.d / 30))
    sheet.lack("rule_for_slenderness", slenderness > MOST_SLENDER)
    full = np.where(slenderness > 4.375, slenderness**2 * np.clip(1.15 - 0.01 * slenderness, 0, 1) * h0 / 1300, 0.0)
    magnified = e0 + full * np.minimum(0.2 + 2.7 / h0 * e0, 1.0)
    sheet.note(e0=e0, h0=h0, eta=lambda pick: pick(magnified) / pick(e0))
    return magnified


def _strength(of: Sheet, sections: RoundSections, loads: SectionLoads, solving: Solving, gamma0: float) -> Check:
    sheet = sections.sheet(of)
    fcd, fsd = sections.of_concrete(sheet, "fcd_mpa"), sections.of_bars(sheet, "fsd_mpa")
    sheet.note(n=loads.n, m=loads.m, gamma0=gamma0, fcd_mpa=fcd, fsd_mpa=fsd)
    r, concrete, bars = sections.d / 2, 1000 * fcd * sections.area, 1000 * fsd * sections.bar_area
    ring, omega = sections.rs / r, bars / concrete

    pressed = sheet.rule("road_compression", loads.n > NO_FORCE_KN)
    arm = _magnified(pressed, sections, loads) / r
    allowed = concrete / solving(strength_usage, np.ones(1), arm, ring, omega)[0]

    def share(pick: Pick) -> Floats:
        return compressed_share(np.ones(1), pick(arm), pick(ring), pick(omega))

    pressed.note(t=share, u=lambda pick: np.maximum(1.25 - 2 * share(pick), 0.0))
    pressed.note(mu_knm=lambda pick: pick(allowed) * pick(arm) * pick(r))
    demand = gamma0 * np.abs(loads.n)
    if (not_pressed := loads.n <= NO_FORCE_KN).any():
        t = compressed_share(np.zeros(1), np.ones(1), ring, omega)
        mu = concrete * r * resistance(t, ring, omega)[1]
        sheet.where(not_pressed).note(t=t, u=np.maximum(1.25 - 2 * t, 0.0), mu_knm=mu)
        pulled, e0 = loads.n < -NO_FORCE_KN, loads.m / np.maximum(-loads.n, NO_FORCE_KN)
        sheet.rule("road_tension", pulled).note(e0=e0)
        bent = not_pressed & ~pulled
        sheet.rule("road_bending", bent)
        demand = np.where(bent, gamma0 * loads.m, demand)
        allowed = np.where(bent, mu, np.where(pulled, 1 / (1 / bars + e0 / mu), allowed))
    return Check("strength", sheet, demand, allowed, loads.kind.among(*STRENGTH_KINDS))


def _centric(of: Sheet, sections: RoundSections, loads: SectionLoads, gamma0: float) -> Check:
    """γ0 N ≤ 0.9 φ (fcd A + fsd As)."""
    sheet = sections.sheet(of, ring=False).rule("road_centric")
    fcd, fsd = sections.of_concrete(sheet, "fcd_mpa"), sections.of_bars(sheet, "fsd_mpa")
    phi = round_section.buckling_factor(sheet, sections, loads.n > 0)
    sheet.note(n=loads.n, gamma0=gamma0, phi=phi, fcd_mpa=fcd, fsd_mpa=fsd)
    allowed = 900 * phi * (fcd * sections.area + fsd * sections.bar_area)
    return Check("centric", sheet, gamma0 * np.maximum(loads.n, 0.0), allowed, loads.kind.among(*STRENGTH_KINDS))


def _crack(of: Sheet, sections: RoundSections, loads: SectionLoads) -> Check:
    """0.75 C1 C2 σs / Es · (min(cover, 50) + bar) / (0.36 + 1.7 ρ) in mm, if e0 > 0.55 r."""
    sheet = sections.sheet(of)
    r, rs, bar_area = sections.d / 2, sections.rs, sections.bar_area
    n = np.maximum(loads.n, NO_FORCE_KN)
    e0, pulled = loads.m / n, loads.n < -NO_FORCE_KN
    cracked = (e0 > 0.55 * r) & ~pulled
    sheet.lack("rule_for_tension", pulled)
    sheet.rule("road_uncracked").note(n=loads.n, m=loads.m, e0=e0)
    open_ = sheet.rule("road_crack", cracked)
    slenderness = sections.lc / sections.d
    e = (e0 + np.where(slenderness > 14, slenderness**2 * (r + rs) / 4000, 0.0)) / r
    constant, per_ratio, offset = (open_.by("crack_terms", Words.one(t)) for t in ("constant", "per_ratio", "offset"))
    stress = 0.6 * (e - offset) ** 3 * n / (1000 * bar_area * (0.45 + 0.26 * rs / r) * (e + 0.2) ** 2)
    rho = np.clip((0.4 + 2.5 * bar_area / sections.area) * sections.ring_ratio * (1 + 0.353 / e**2), 0.01, 0.1)
    c1, modulus = open_.by("crack_bond", sections.bond), sections.of_bars(open_, "bar_modulus_mpa")
    c2 = 1 + 0.5 * open_.need("long_term_share", loads.long_term_share)
    cover = np.minimum(sections.inset_mm - sections.bar_mm / 2, 50.0)
    width = 0.75 * c1 * (cover + sections.bar_mm) / modulus * c2 * stress / (constant + per_ratio * rho)
    open_.note(eta=lambda pick: pick(e) * pick(r) / pick(e0), e=e, bar_stress_mpa=stress, rho=rho, cover_mm=cover)
    open_.note(c1=c1, c2=c2, long_term_share=loads.long_term_share, bar_modulus_mpa=modulus)
    open_.note(crack_constant=constant, crack_per_ratio=per_ratio, crack_offset=offset)
    limit = sheet.by("crack_limit_mm", loads.environment)
    width = np.where(cracked, width, np.where(pulled, np.nan, 0.0))
    return Check("crack", sheet, width, limit, loads.kind.among("frequent"))
