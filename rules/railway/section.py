"""TB 10092: allowed stresses and cracks in the round section. Stresses are in MPa."""

from typing import NamedTuple

import numpy as np

from pileline.rules import round_section
from pileline.rules.round_section import RoundSections, SectionLoads, Solving
from pileline.rules.sheet import Check, Pick, Sheet
from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats
from pileline.solvers.section.cracked import stress_plane

BAR_KINDS = {"dead": "main", "main": "main", "additional": "additional"}


class Stresses(NamedTuple):
    sheet: Sheet
    concrete: Floats
    bar_compression: Floats
    bar_tension: Floats
    edge_tension: Floats  # that of a bar at the very edge
    buckled: Bools

    def demand(self, sheet: Sheet, value: Floats) -> Floats:
        if not self.buckled.any():
            return value
        sheet.rule("buckled", self.buckled)
        return np.where(self.buckled, np.inf, value)


def section_checks(of: Sheet, sections: RoundSections, loads: SectionLoads, solving: Solving) -> list[Check]:
    stresses = _stresses(of, sections, loads, solving)
    return [
        _concrete(stresses, sections, loads),
        _steel(stresses, sections, loads),
        _centric(of, sections, loads),
        _crack(stresses, sections, loads),
    ]


def _magnifier(sheet: Sheet, sections: RoundSections, loads: SectionLoads) -> tuple[Floats, Bools]:
    """η = 1 / (1 − K N lc² / (a π² E I)), a = 0.16 + 0.1 / (0.2 + e0/d); and where the pile buckles."""
    safety = sheet.by("buckling_safety", loads.kind.renamed({"dead": "main", "main": "main"}, "other"))
    inertia = np.pi / 64 * sections.d**4
    pressed = np.maximum(loads.n, 1e-200)
    e0 = loads.m / pressed
    a = 0.16 + 0.1 * sections.d / (0.2 * sections.d + e0)
    critical = a * (np.pi**2 * sections.modulus * inertia / sections.lc**2) / safety
    buckled = (pressed >= critical) & sections.has_rule
    eta = np.where(buckled, np.nan, critical / (critical - pressed))
    sheet.where(loads.n > 0).note(e0=e0, a=a, safety=safety, modulus=sections.modulus, inertia=inertia)
    sheet.where(buckled).note(critical_load=critical)
    sheet.note(eta=eta)
    return eta, buckled


def _stresses(of: Sheet, sections: RoundSections, loads: SectionLoads, solving: Solving) -> Stresses:
    sheet = sections.sheet(of)
    eta, buckled = _magnifier(sheet, sections, loads)
    sheet.lack("material", sections.material.among(""))
    below_c40 = sections.material.among("C25", "C30", "C35", "")
    ratio = sheet.by("modular_ratio", Words.either(below_c40, "below_C40", "from_C40"))
    ratio = np.where(sections.material.among(""), np.nan, ratio)
    r = sections.d / 2
    scale = 1 / (1000 * r * r)
    concrete, compression, tension, edge = solving(
        unit_stresses, loads.n * scale, eta * loads.m * (scale / r), sections.rs / r, sections.bar_area / r**2, ratio
    )
    sheet.note(n=loads.n, m=loads.m, modular_ratio=ratio)
    sheet.note(concrete_mpa=concrete, bar_compression_mpa=compression, bar_tension_mpa=tension)

    def neutral_axis(pick: Pick) -> Floats:
        """Its depth from the compressed edge, where it lies within the section."""
        pressed, pulled = pick(ratio) * pick(concrete), pick(edge)
        return np.where((pressed > 0) & (pulled > 0), pick(sections.d) * pressed / (pressed + pulled), np.nan)

    sheet.note(neutral_axis=neutral_axis)
    return Stresses(sheet, concrete, compression, tension, edge, buckled)


def unit_stresses(n: Floats, m: Floats, ring: Floats, bar_area: Floats, ratio: Floats) -> list[Floats]:
    a, b = stress_plane(n, m, ring, bar_area, ratio)
    return [np.maximum(s, 0.0) for s in (a + b, ratio * (a + b * ring), ratio * (b * ring - a), ratio * (b - a))]


def _allowed_concrete(sheet: Sheet, name: str, sections: RoundSections, loads: SectionLoads) -> tuple[Floats, Floats]:
    """fc, and the allowed stress."""
    fc, factor = sections.of_concrete(sheet, "fc_mpa"), sheet.by("concrete_factor", loads.kind)
    safety = sheet.by(name, sections.material.renamed({"C30": "C30"}, "other"))
    sheet.note(fc_mpa=fc, factor=factor, concrete_safety=safety)
    return fc, fc / safety * factor


def _concrete(stresses: Stresses, sections: RoundSections, loads: SectionLoads) -> Check:
    sheet = _on(stresses, sections, "rail_concrete")
    allowed = _allowed_concrete(sheet, "bending_safety", sections, loads)[1]
    return Check("concrete", sheet, stresses.demand(sheet, stresses.concrete), allowed)


def _steel(stresses: Stresses, sections: RoundSections, loads: SectionLoads) -> Check:
    sheet = _on(stresses, sections, "rail_steel")
    sheet.lack("bar_grade", sections.bar_grade.among(""))
    allowed = sheet.by("bar_allowed_mpa", sections.bar_grade.paired(loads.kind.renamed(BAR_KINDS, "special")))
    stress = np.maximum(stresses.bar_compression, stresses.bar_tension)
    return Check("steel", sheet, stresses.demand(sheet, stress), allowed)


def _centric(of: Sheet, sections: RoundSections, loads: SectionLoads) -> Check:
    """N / φ (A + As fy / fc)."""
    sheet = sections.sheet(of, ring=False).rule("rail_centric")
    fc, allowed = _allowed_concrete(sheet, "centric_safety", sections, loads)
    fy, phi = sections.of_bars(sheet, "fy_mpa"), round_section.buckling_factor(sheet, sections, loads.n > 0)
    sheet.note(n=loads.n, fy_mpa=fy, phi=phi)
    area = sections.area + sections.bar_area * fy / fc
    return Check("centric", sheet, np.maximum(loads.n, 0.0) / (1000 * phi * area), allowed)


def _crack(stresses: Stresses, sections: RoundSections, loads: SectionLoads) -> Check:
    """K1 K2 g σs / Es · [100 + (4 + 0.2 bar) / √μ], in mm."""
    sheet = _on(stresses, sections, "rail_crack")
    sheet.cite("crack_formula")
    dead = round_section.dead_share(sheet, loads.dead_share, loads.kind)
    k1, live_factor = sheet.by("crack_bond", sections.bond), sheet.by("crack_live_factor", sections.bond)
    dead_factor, modulus = sheet["crack_dead_factor"], sections.of_bars(sheet, "bar_modulus_mpa")
    k2 = 1 + live_factor * (1 - dead) + dead_factor * dead
    base, constant, per_bar = (sheet.by("crack_spacing", Words.one(term)) for term in ("base", "constant", "per_bar"))
    spacing = base + (constant + per_bar * sections.bar_mm) / np.sqrt(sections.ring_ratio)
    at_edge = np.minimum(stresses.edge_tension, sheet["crack_most_edge_ratio"] * stresses.bar_tension)
    sheet.note(k1=k1, k2=k2, live_factor=live_factor, dead_factor=dead_factor, dead_share=dead, mu=sections.ring_ratio)
    sheet.note(bar_modulus_mpa=modulus, crack_base=base, crack_constant=constant, crack_per_bar=per_bar)
    sheet.note(g=lambda pick: np.nan_to_num(pick(at_edge) / pick(stresses.bar_tension), nan=1.0))
    limit = sheet.by("crack_limit_mm", loads.kind.renamed({"additional": "additional"}, "other"))
    width = k1 * spacing / modulus * k2 * at_edge
    return Check("crack", sheet, stresses.demand(sheet, width), limit, ~loads.kind.among("seismic"))


def _on(stresses: Stresses, sections: RoundSections, rule: str) -> Sheet:
    sheet = Sheet(stresses.sheet.values)
    sheet.include(stresses.sheet)
    return sheet.rule(rule, sections.has_rule)
