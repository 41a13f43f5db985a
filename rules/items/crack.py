"""The width of a crack in the [round section](#round_section).

    Railway    K1 K2 g σs / Es · [100 + (4 + 0.2 bar) / √μ]
               K2 = 1 + 0.3 (plain bars 0.5) × the live share + 0.5 × dead_share,  μ = As / 4π rs (r − rs)

g is the edge's over the outer bar's distance from the neutral axis.

    Highway    0.75 C1 C2 σs / Es · (min(cover, 50) + bar) / (0.36 + 1.7 ρ),  or 0 up to e0 = 0.55 r
               C2 = 1 + 0.5 long_term_share
               σs = 0.6 (e − 0.1)³ N / [As (0.45 + 0.26 rs/r)(e + 0.2)²]
               e  = e0 / r, times 1 + (lc/d)² h0 / 4000 e0 if lc > 14 d
               ρ  = (0.4 + 2.5 As/A)(1 + 0.353 / e²) μ, within 0.01…0.1

In tension, 1.1 takes the place of 0.75, or 1.2 with no moment (clause 6.4.3). σs is then that of the cracked section,
and ρ has no factor in e. A blank `long_term_share` is the larger of Nl / Ns and Ml / Ms from the pier's
quasi-permanent cases, at most 1. The limit goes by the pier's `environment`.

Step: the highway's crack opens at e0 = 0.55 r.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import CALLA, EXAM, JTG_3362, MECHANICS, MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.factors import dead_share
from pileline.rules.shared.railway_stresses import (
    cracked_stresses,
    print_bar_stresses,
    print_concrete_stress,
    print_stresses,
    stresses,
)
from pileline.rules.shared.round_section import RING, LoadedSections, print_section
from pileline.rules.site.forces import NO_FORCE_KN
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("crack_formula", "the crack formula", "裂缝宽度计算公式", railway=MEMORY()),
    Number(
        "crack_bond",
        "the bars' surface factor in a crack",
        "裂缝计算的钢筋表面形状系数",
        railway=MEMORY.by_word(ribbed=0.8, plain=1),
        highway=JTG_3362.by_word(ribbed=1, plain=1.4),
        disputed=Text(
            "calla gives the railway's ribbed bars 0.72 since 2017. Pileline keeps the safer 0.8.",
            "calla 中 2017 版铁路规范带肋钢筋取 0.72；本程序保留偏安全的 0.8。",
        ),
    ),
    Number(
        "crack_live_factor",
        "the live load's factor in K2",
        "K2 中的活载系数",
        railway=EXAM.by_word(ribbed=0.3, plain=0.5),
    ),
    Number("crack_dead_factor", "the dead load's factor in K2", "K2 中的恒载系数", railway=EXAM(0.5)),
    Number(
        "crack_most_edge_ratio",
        "the largest ratio of edge to bar strain",
        "受拉边缘与钢筋应变之比的上限",
        railway=MEMORY(1.2),
    ),
    Number(
        "crack_spacing",
        "the constants in the crack formula",
        "裂缝公式中的常数",
        railway=MEMORY.by_word(base=100, constant=4, per_bar=0.2),
    ),
    Number(
        "crack_terms",
        "the constants in the highway's crack formula",
        "公路裂缝公式中的常数",
        highway=CALLA.by_word(constant=0.36, per_ratio=1.7),
        disputed=Text(
            "This is calla's form. A web copy of the code has 0.30, 1.4 and an offset of 0, "
            "which gives cracks about half as wide again.",
            "此为 calla 的形式。网上流传的规范文本为 0.30、1.4 且不减 0.1，算得的裂缝约宽一半。",
        ),
    ),
    Number(
        "crack_terms_offset",
        "the offset of e in that formula",
        "公路裂缝公式中 e 的折减量",
        highway=CALLA(0.1),
        may_be_zero=True,
    ),
    Number(
        "crack_tension_factor",
        "the factor for a pile in tension",
        "受拉构件的受力性质系数",
        highway=JTG_3362.by_word(eccentric=1.1, centric=1.2),
    ),
    Number(
        "crack_in_tension",
        "the bars' stress and ρ of a round pile in tension",
        "圆形受拉截面的钢筋应力及配筋率",
        highway=MECHANICS(),
    ),
    Number(
        "long_term_from_cases",
        "the long-term share from the quasi-permanent cases",
        "由准永久组合求长期效应比",
        highway=MEMORY(),
    ),
    Number(
        "crack_limit_mm",
        "the limit on cracks",
        "裂缝宽度限值",
        railway=EXAM.by_word(additional=0.24, other=0.2),
        highway=JTG_3362.by_word(general=0.2, chloride=0.15, chemical=0.15, salt=0.1),
    ),
)
# A smaller eccentricity is rounding.
CENTRIC_M = 1e-6
UNCRACKED = Text("no crack is calculated up to $e_r = 0.55$", "$e_r$ 不大于 0.55 时可不验算裂缝")


def _railway(loaded: LoadedSections) -> Check:
    found, sections = stresses(loaded), loaded.sections
    sheet = found.sheet.continued().rule("rail_crack", sections.has_rule)
    sheet.cite("crack_formula")
    dead = dead_share(sheet, loaded.site.loads["dead_share"][loaded.at.case], loaded.kind)
    k1, live_factor = sheet.by("crack_bond", sections.bond), sheet.by("crack_live_factor", sections.bond)
    dead_factor, modulus = sheet["crack_dead_factor"], sections.of_bars(sheet, "bar_modulus_mpa")
    k2 = 1 + live_factor * (1 - dead) + dead_factor * dead
    base, constant, per_bar = (sheet.by("crack_spacing", Words.one(term)) for term in ("base", "constant", "per_bar"))
    spacing = base + (constant + per_bar * sections.bar_mm) / np.sqrt(sections.ring_ratio)
    at_edge = np.minimum(found.edge_tension, sheet["crack_most_edge_ratio"] * found.bar_tension)
    sheet.note(k1=k1, k2=k2, live_factor=live_factor, dead_factor=dead_factor, dead_share=dead, mu=sections.ring_ratio)
    sheet.note(bar_modulus_mpa=modulus, crack_base=base, crack_constant=constant, crack_per_bar=per_bar)
    sheet.note(g=lambda pick: np.nan_to_num(pick(at_edge) / pick(found.bar_tension), nan=1.0))
    limit = sheet.by("crack_limit_mm", loaded.kind.renamed({"additional": "additional"}, "other"))
    return loaded.check(sheet, found.demand(sheet, k1 * spacing / modulus * k2 * at_edge), limit)


def _highway(loaded: LoadedSections) -> Check:
    sections, at = loaded.sections, loaded.at
    sheet, r = sections.sheet(loaded.sheet), sections.d / 2
    n = np.maximum(at.n, NO_FORCE_KN)
    e0, pulled = at.m / n, at.n < -NO_FORCE_KN
    cracked = (e0 > 0.55 * r) & ~pulled
    sheet.rule("road_uncracked", ~pulled).note(n=at.n, m=at.m, e0=e0)
    open_, pressed = sheet.where(cracked | pulled), sheet.rule("road_crack", cracked)
    c1, modulus = open_.by("crack_bond", sections.bond), sections.of_bars(open_, "bar_modulus_mpa")
    slenderness, offset = sections.lc / sections.d, pressed["crack_terms_offset"]
    e = (e0 + np.where(slenderness > 14, slenderness**2 * (r + sections.rs) / 4000, 0.0)) / r
    stress = 0.6 * (e - offset) ** 3 * n / (1000 * sections.bar_area * (0.45 + 0.26 * sections.rs / r) * (e + 0.2) ** 2)
    pressed.note(eta=lambda pick: pick(e) * pick(r) / pick(e0), e=e, bar_stress_mpa=stress, crack_offset=offset)
    shape, by_e = np.array(0.75), 1 + 0.353 / e**2
    if pulled.any():
        tension = sheet.rule("road_crack_pulled", pulled)
        tension.cite("crack_in_tension")
        in_bars = cracked_stresses(tension, loaded, np.ones(1), 1000 * modulus / sections.modulus).bar_tension
        eccentric, centric = tension.by_words("crack_tension_factor", "eccentric", "centric")
        shape = np.where(pulled, np.where(at.m > -CENTRIC_M * at.n, eccentric, centric), shape)
        stress, by_e = np.where(pulled, in_bars, stress), np.where(pulled, 1.0, by_e)
        tension.note(shape_factor=shape)
    rho = np.clip((0.4 + 2.5 * sections.bar_area / sections.area) * sections.ring_ratio * by_e, 0.01, 0.1)

    def from_cases(blank: Worksheet) -> Floats:
        blank.cite("long_term_from_cases")
        return np.asarray(at.long_term)

    long_term = open_.need("long_term_share", open_.given_or(loaded.site.loads["long_term_share"][at.case], from_cases))
    c2, (constant, per_ratio) = 1 + 0.5 * long_term, open_.by_words("crack_terms", "constant", "per_ratio")
    cover = np.minimum(sections.inset_mm - sections.bar_mm / 2, 50.0)
    width = shape * c1 * (cover + sections.bar_mm) / modulus * c2 * stress / (constant + per_ratio * rho)
    open_.note(rho=rho, cover_mm=cover, c1=c1, c2=c2, long_term_share=long_term, bar_modulus_mpa=modulus)
    open_.note(crack_constant=constant, crack_per_ratio=per_ratio)
    limit = sheet.by("crack_limit_mm", loaded.site.environment[at.pier])
    return loaded.check(sheet, np.where(cracked | pulled | np.isnan(e0), width, 0.0), limit)


def working(page: Printer) -> None:
    rule, terms = page.check["rule"], page.terms
    if rule == "road_uncracked":
        page.show(N_i="n", M_s="m")
        page.let(r=terms["d"] / 2)
        if terms["n"] > 0:
            page.step("e_r = M_s / (N_i * r)")
        page.demand("w_f", UNCRACKED)
    elif rule.startswith("road_crack"):
        _print_highway(page)
    elif print_stresses(page):
        print_bar_stresses(page)
        page.take(K_1="k1", mu_g="dead_share", E_g="bar_modulus_mpa")
        page.work(f"K_2 = 1 + {terms['live_factor']} * (1 - mu_g) + {terms['dead_factor']} * mu_g", "k2")
        page.show(g="g")
        page.work(f"mu_s = {RING}", "mu")
        spacing = f"{terms['crack_base']} + ({terms['crack_constant']} + {terms['crack_per_bar']} * d_s) / sqrt(mu_s)"
        page.demand(f"w_f = K_1 * K_2 * g * (sigma_s / E_g) * ({spacing})")
    page.allowed("w_f_allowed", FROM_TABLE)


def _print_highway(page: Printer) -> None:
    terms, by_e = page.terms, ""
    print_section(page)
    page.show(N_i="n", M_s="m")
    if "shape_factor" in terms:
        page.let(eta=1.0)
        page.show(n="modular_ratio")
        print_concrete_stress(page)
        print_bar_stresses(page)
    else:
        _print_pressed_bars(page)
        by_e = " * (1 + 0.353 / e_r**2)"
    page.step(f"mu_s = {RING}")
    page.work(f"rho_te = min(max((0.4 + 2.5 * (A_s / A)){by_e} * mu_s, 0.01), 0.1)", "rho")
    page.take(C_1="c1", mu_l="long_term_share", c_s="cover_mm", E_g="bar_modulus_mpa")
    page.work("C_2 = 1 + 0.5 * mu_l", "c2")
    spacing = f"(c_s + d_s) / ({terms['crack_constant']} + {terms['crack_per_ratio']} * rho_te)"
    page.demand(f"w_f = {terms.get('shape_factor', 0.75)} * C_1 * C_2 * (sigma_s / E_g) * ({spacing})")


def _print_pressed_bars(page: Printer) -> None:
    # Under no axial force at all, the run takes the least one.
    page.let(N_i=page.terms["m"] / page.terms["e0"])
    page.work("e_0 = M_s / N_i", "e0")
    if round(page.terms["eta"], 9) == 1:
        page.show(eta="eta")
    else:
        page.work("eta = 1 + (r + r_s) / (4000 * e_0) * (l_c / d)**2", "eta")
    page.work("e_r = eta * e_0 / r", "e")
    bending = f"0.6 * (e_r - {page.terms['crack_offset']})**3 / ((0.45 + 0.26 * (r_s / r)) * (e_r + 0.2)**2)"
    page.work(f"sigma_s = {bending} * (N_i / (1000 * A_s))", "bar_stress_mpa")


KINDS = {"railway": ("dead", "main", "additional", "special"), "highway": ("frequent",)}
ITEM = Item(
    name="crack",
    title=Text("crack width", "裂缝宽度"),
    unit="mm",
    kinds=KINDS,
    needs={"railway": ("main",), "highway": ("frequent", "quasi_permanent")},
    on_sections=lambda loaded: _railway(loaded) if loaded.site.railway else _highway(loaded),
    working=working,
)
