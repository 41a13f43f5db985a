"""The railway's stresses in the round section: plane sections under N and η M, with no tension in the concrete.

    η = 1 / (1 − K N lc² / (a π² E I)),  a = 0.16 + 0.1 / (0.2 + e0/d)

η is at least that of [sway](#sway). Bars count n times, less the compressed concrete that they displace. The
stresses agree with an integration over fibres to 0.02 %.
"""

from typing import NamedTuple

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import EXAM, MEMORY, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.round_section import LoadedSections, print_magnifier, print_section
from pileline.rules.shared.sway import buckling_safety
from pileline.rules.site.site import worked_once
from pileline.rules.words import Words
from pileline.rules.worksheet import Pick, Worksheet
from pileline.solvers.ragged import Bools, Floats
from pileline.solvers.section.cracked import unit_stresses

NUMBERS = (
    Number(
        "modular_ratio",
        "the modular ratio n",
        "弹性模量比 n",
        railway={"below_C40": PRINTED(10), "from_C40": MEMORY(8)},
    ),
    Number(
        "fc_mpa",
        "concrete's strength fc",
        "混凝土轴心抗压极限强度 fc",
        railway={"C25": EXAM(17), "C30": PRINTED(20)} | EXAM.by_word(C35=23.5, C40=27, C45=30, C50=33.5),
    ),
    Number(
        "concrete_factor",
        "the factor on concrete's allowed stress",
        "混凝土容许应力提高系数",
        railway=PRINTED.by_word(dead=1, main=1, additional=1.3) | {"special": MEMORY(1.5), "seismic": PRINTED(1.5)},
    ),
)
PLANE_SECTIONS = Text(
    "by plane sections under $N_i$ and $eta * M_s$, with no tension in the concrete",
    "按平截面假定，由 $N_i$ 和 $eta * M_s$ 解得，不计混凝土受拉",
)


class Stresses(NamedTuple):
    """In MPa."""

    sheet: Worksheet
    concrete: Floats
    bar_compression: Floats
    bar_tension: Floats
    edge_tension: Floats  # that of a bar at the very edge
    buckled: Bools

    def demand(self, sheet: Worksheet, value: Floats) -> Floats:
        if not self.buckled.any():
            return value
        sheet.rule("buckled", self.buckled)
        return np.where(self.buckled, np.inf, value)


@worked_once
def stresses(loaded: LoadedSections) -> Stresses:
    sections = loaded.sections
    sheet = sections.sheet(loaded.sheet)
    eta, buckled = _magnifier(sheet, loaded)
    sheet.lack("material", sections.material.among(""))
    below_c40 = sections.material.among("C25", "C30", "C35", "")
    ratio = sheet.by("modular_ratio", Words.either(below_c40, "below_C40", "from_C40"))
    ratio = np.where(sections.material.among(""), np.nan, ratio)
    return cracked_stresses(sheet, loaded, eta, ratio)._replace(buckled=buckled)


def cracked_stresses(sheet: Worksheet, loaded: LoadedSections, eta: Floats, ratio: Floats) -> Stresses:
    """Under N and η M, with bars that count `ratio` times."""
    sections, n, m = loaded.sections, loaded.at.n, loaded.at.m
    r = sections.d / 2
    scale = 1 / (1000 * r * r)
    concrete, compression, tension, edge = loaded.solving(
        unit_stresses, n * scale, eta * m * (scale / r), sections.rs / r, sections.bar_area / r**2, ratio
    )
    sheet.note(n=n, m=m, modular_ratio=ratio)
    sheet.note(concrete_mpa=concrete, bar_compression_mpa=compression, bar_tension_mpa=tension)

    def neutral_axis(pick: Pick) -> Floats:
        """Its depth from the compressed edge, where it lies within the section."""
        pressed, pulled = pick(ratio) * pick(concrete), pick(edge)
        return np.where((pressed > 0) & (pulled > 0), pick(sections.d) * pressed / (pressed + pulled), np.nan)

    sheet.note(neutral_axis=neutral_axis)
    return Stresses(sheet, concrete, compression, tension, edge, np.array(False))


def _magnifier(sheet: Worksheet, loaded: LoadedSections) -> tuple[Floats, Bools]:
    """η, and where the pile buckles."""
    sections, n, safety = loaded.sections, loaded.at.n, buckling_safety(sheet, loaded.kind)
    inertia = np.pi / 64 * sections.d**4
    pressed = np.maximum(n, 1e-200)
    e0 = loaded.at.m / pressed
    a = 0.16 + 0.1 * sections.d / (0.2 * sections.d + e0)
    critical = a * (np.pi**2 * sections.modulus * inertia / sections.lc**2) / safety
    buckled = (pressed >= critical) & sections.has_rule
    eta = np.where(buckled, np.nan, np.maximum(critical / (critical - pressed), loaded.sway_magnifier(sheet)))
    sheet.where(n > 0).note(e0=e0, a=a, safety=safety, modulus=sections.modulus, inertia=inertia)
    sheet.where(buckled).note(critical_load=critical)
    sheet.note(eta=eta)
    return eta, buckled


def allowed_concrete(sheet: Worksheet, safety_name: str, loaded: LoadedSections) -> tuple[Floats, Floats]:
    """fc, and the allowed stress."""
    fc, factor = loaded.sections.of_concrete(sheet, "fc_mpa"), sheet.by("concrete_factor", loaded.kind)
    safety = sheet.by(safety_name, loaded.sections.material.renamed({"C30": "C30"}, "other"))
    sheet.note(fc_mpa=fc, factor=factor, concrete_safety=safety)
    return fc, fc / safety * factor


def print_stresses(page: Printer) -> bool:
    """Up to the concrete's stress. False where the pile buckles, and so has none."""
    print_section(page)
    page.show(N_i="n", M_s="m")
    if "a" in page.terms:
        page.take(K_s="safety", E_p="modulus", I="inertia")
        page.work("e_0 = M_s / N_i", "e0")
        page.work("alpha_e = 0.16 + 0.1 / (0.2 + e_0 / d)", "a")
        if page.check["rule"] == "buckled":
            page.work("N_cr = alpha_e * pi**2 * E_p * I / (K_s * l_c**2)", "critical_load")
            return False
    print_magnifier(page, "1 / (1 - K_s * N_i * l_c**2 / (alpha_e * pi**2 * E_p * I))" * ("a" in page.terms))
    page.take(n="modular_ratio")
    print_concrete_stress(page)
    return True


def print_concrete_stress(page: Printer) -> None:
    if "neutral_axis" in page.terms:
        page.given("x_n", page.terms["neutral_axis"], PLANE_SECTIONS)
        _print_cracked(page)
    elif page.terms["concrete_mpa"] > 0:
        page.step("A_n = A + (n - 1) * A_s", note=Text("the whole section is in compression", "全截面受压"))
        page.step("I_n = pi * r**4 / 4 + (n - 1) * A_s * r_s**2 / 2")
        page.work("sigma_c = N_i / (1000 * A_n) + eta * M_s * r / (1000 * I_n)", "concrete_mpa")
    else:
        page.given("sigma_c", 0.0, Text("no concrete is in compression", "混凝土无受压区"))


def _print_cracked(page: Printer) -> None:
    """The neutral axis was found by iteration. The moment then gives the stress, and the axial force proves both."""
    page.step("theta_c = arccos(1 - x_n / r)")
    cosine = "(r - x_n) / r_s"
    cuts_ring = abs(page.values["r"] - page.values["x_n"]) < 0.999 * page.values["r_s"]
    page.step(f"theta_s = arccos({cosine if cuts_ring else f'max(min({cosine}, 1), -1)'})")
    page.step("S_c = r**3 * (sin(theta_c) - sin(theta_c)**3 / 3 - theta_c * cos(theta_c))")
    page.step("S_s = A_s * ((n - theta_s / pi) * (x_n - r) - r_s * sin(theta_s) / pi)")
    page.step("I_c = r**4 * (theta_c / 4 - sin(4 * theta_c) / 16) + 2 * r**3 * (x_n - r) * sin(theta_c)**3 / 3")
    displaced = "(theta_s + sin(theta_s) * cos(theta_s)) / (2 * pi)"
    page.step(f"I_s = n * A_s * r_s**2 / 2 - A_s * r_s**2 * ({displaced}) - A_s * r_s * (x_n - r) * sin(theta_s) / pi")
    page.work("sigma_c = eta * M_s * x_n / (1000 * (I_c + I_s))", "concrete_mpa")
    balances = Text("which is the axial force", "等于轴力，满足平衡条件")
    page.work("N_s = 1000 * sigma_c * ((S_c + S_s) / x_n)", "n", balances)


def print_bar_stresses(page: Printer) -> None:
    if "neutral_axis" in page.terms:
        tension, compression = (f"n * sigma_c * (max({arm}, 0) / x_n)" for arm in ("r + r_s - x_n", "x_n - r + r_s"))
    elif page.terms["concrete_mpa"] > 0:
        tension, compression = "", "n * (N_i / (1000 * A_n) + eta * M_s * r_s / (1000 * I_n))"
    else:
        tension, compression = "abs(N_i) / (1000 * A_s) + 2 * eta * M_s / (1000 * A_s * r_s)", ""
    for symbol, source, term in (
        ("sigma_s", tension, "bar_tension_mpa"),
        ("sigma_s_prime", compression, "bar_compression_mpa"),
    ):
        if source:
            page.work(f"{symbol} = {source}", term)
        else:
            page.show(**{symbol: term})
