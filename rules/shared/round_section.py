"""The round reinforced section, which is the only one that has rules.

Each stretch of one section is checked at its largest moment, the head included, with the head's N. The type's bars
form a ring of radius rs and area As in every stretch. Piers marked `nonlinear` take the worse of the two-way and the
nonlinear forces. A slope's thrust is in neither, so a pier with `slopes` can fail these checks but not pass.

    lc = buckling_length_m, or else a factor × (l0 + min(h, 4/α))

Step: a pile with h < 4/α that is not socketed takes the larger factors of a short pile.

A table of upper bounds screens every pile and case, and only the places that may govern are solved. A test holds that
against solving all.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import MEMORY, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.sway import critical_load, sway_demand
from pileline.rules.site.forces import NO_FORCE_KN, Forces
from pileline.rules.site.layout import single_row
from pileline.rules.site.site import Site, worked_once
from pileline.rules.site.stretches import SectionPlaces, stretches_of
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places, Worksheet
from pileline.solvers.ragged import Bools, Floats

NUMBERS = (
    Number(
        "buckling_length_factor",
        "the factor in the buckling length",
        "桩的计算长度系数",
        MEMORY.by_word(group=0.5, row=0.7, pinned=0.7),
    ),
    Number(
        "short_buckling_length_factor",
        "that factor for a short pile",
        "短桩的计算长度系数",
        MEMORY.by_word(group=0.7, row=1, pinned=1),
    ),
    Number("fixity_alpha_h", "the depth 4/α of fixity", "假想嵌固深度 4/α", MEMORY(4)),
    Number(
        "bar_modulus_mpa", "the bars' modulus", "钢筋弹性模量", PRINTED.by_word(Q235=2.1e5, HPB300=2.1e5, HRB400=2e5)
    ),
)
RING = "A_s / (4 * pi * r_s * (r - r_s))"
# `exact` or `upper_bounds` of solvers.section.bounds. Every ratio grows with what it gives.
Solving = Callable[..., Sequence[Floats]]


@dataclass(frozen=True)
class RoundSections:
    has_rule: Bools  # solid, round and of concrete
    d: Floats
    modulus: Floats
    material: Words
    bar_count: Floats
    bar_mm: Floats
    inset_mm: Floats
    bar_grade: Words
    lc: Floats  # the buckling length

    def __getitem__(self, rows: Any) -> "RoundSections":
        return RoundSections(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    def area(self) -> Floats:
        return np.pi / 4 * self.d**2

    @property
    def bar_area(self) -> Floats:
        return np.where(self.has_rule, self.bar_count * np.pi / 4 * (self.bar_mm / 1000) ** 2, np.nan)

    @property
    def rs(self) -> Floats:
        return self.d / 2 - self.inset_mm / 1000

    @property
    def bond(self) -> Words:
        return self.bar_grade.renamed({"HRB400": "ribbed", "Q235": "plain", "HPB300": "plain"}, "")

    @property
    def ring_ratio(self) -> Floats:
        """The bars over the ring of concrete about them."""
        return self.bar_area / (4 * np.pi * self.rs * (self.d / 2 - self.rs))

    def sheet(self, of: Worksheet, *, ring: bool = True) -> Worksheet:
        """A new sheet with the section's terms. On it, only sections with a rule lack anything else."""
        sheet = of.continued()
        sheet.lack("rule_for_shape", ~self.has_rule)
        sheet = sheet.where(self.has_rule)
        sheet.note(d=self.d, area=self.area, bar_area=self.bar_area)
        sheet.note(bar_count=sheet.need("bar_count", self.bar_count), bar_mm=sheet.need("bar_diameter_mm", self.bar_mm))
        if ring:
            sheet.note(rs=sheet.need("bar_inset_mm", self.rs))
        return sheet

    def of_concrete(self, sheet: Worksheet, name: str) -> Floats:
        return by_grade(sheet, name, self.material, "material")

    def of_bars(self, sheet: Worksheet, name: str) -> Floats:
        return by_grade(sheet, name, self.bar_grade, "bar_grade")


@worked_once
def sections_of(site: Site) -> tuple[RoundSections, Worksheet]:
    """By stretch, with the sheet of their buckling lengths."""
    piles, stretches, sheet = site.piles, stretches_of(site), site.sheet()
    piece, own_type = stretches.piece, stretches.type
    return RoundSections(
        has_rule=(piles.is_solid_round & ~piles.material.among("steel"))[piece],
        d=piles.sizes[0, piece],
        modulus=piles.modulus[piece],
        material=piles.material[piece],
        bar_count=site.types["bar_count"][own_type],
        bar_mm=site.types["bar_diameter_mm"][own_type],
        inset_mm=site.types["bar_inset_mm"][own_type],
        bar_grade=site.bar_grade[own_type],
        lc=_buckling_length(sheet, site),
    ), sheet


def _buckling_length(sheet: Worksheet, site: Site) -> Floats:
    piles, stretches = site.piles, stretches_of(site)
    pile = stretches.pile
    alpha, free, embedded = site.beams.alpha[pile], piles.free[pile], piles.embedded[pile]
    support = Words(np.where(piles.pinned, 2, single_row(site)[piles.pier])[pile], ("group", "row", "pinned"))

    def by_rule(blank: Worksheet) -> Floats:
        fixity = blank["fixity_alpha_h"]
        short = (embedded < fixity / alpha) & ~piles.bearing.among("socketed")[pile]
        factor = np.where(
            short,
            blank.where(short).by("short_buckling_length_factor", support),
            blank.where(~short).by("buckling_length_factor", support),
        )
        blank.note(lc_factor=factor, l0=free, h=embedded, alpha=alpha, fixity=fixity)
        return factor * (free + np.fmin(embedded, fixity / alpha))

    length = sheet.given_or(site.types["buckling_length_m"][stretches.type], by_rule)
    sheet.note(lc=length)
    return length


def section_places(forces: Forces) -> SectionPlaces:
    """Where a batch's sections are checked, with what the rules take from the pier as a whole."""
    site, at = forces.site, stretches_of(forces.site).places(forces)
    at = at._replace(sway=sway_demand(site.sheet(), forces) / critical_load(forces))
    lasting = forces.kind.among("quasi_permanent")
    if not (lasting.any() and np.isnan(site.loads["long_term_share"][at.case]).any()):
        return at
    n, m = (np.where(lasting, values, np.nan) for values in (at.n, at.m))
    pressed, pulled, bent = (np.fmax.reduce(values, axis=2, keepdims=True) for values in (n, -n, m))
    by_n = np.where(at.n > 0, pressed, pulled) / np.maximum(np.abs(at.n), NO_FORCE_KN)
    return at._replace(long_term=np.clip(np.maximum(by_n, bent / np.maximum(at.m, NO_FORCE_KN)), 0.0, 1.0))


@dataclass
class LoadedSections:
    """The sections at some places, under the forces there."""

    site: Site
    at: SectionPlaces
    solving: Solving
    bar_count: Floats | None = None  # replaces the types' own
    shared: dict[Any, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        site, at = self.site, self.at
        sections, of_stretches = sections_of(site)
        self.sections, self.sheet, self.kind = sections[at.stretch], site.sheet(), site.kind[at.case]
        if self.bar_count is not None:
            self.sections = replace(self.sections, bar_count=self.bar_count)
        pile = stretches_of(site).pile[at.stretch]
        self.places = Places(at.pier, pile, at.case, self.kind.codes, at.depth, at.nonlinear)
        self.sheet.where(self.sections.has_rule).include(of_stretches, at.stretch)
        self.sheet.lack("rule_for_slope", site.piers["in_slope"][at.pier])
        if np.any(at.nonlinear):
            self.sheet.lack("nonlinear_forces", at.nonlinear & np.isnan(at.m))

    def sway_magnifier(self, sheet: Worksheet) -> Floats:
        """The least η that the foundation's sway asks for."""
        usage = np.asarray(self.at.sway)
        if not (counts := (usage > sheet.peek("sway_least_share")) & (usage < 1)).any():
            return np.ones(1)
        sheet.where(counts).cite("sway_least_share")
        sheet.where(counts).note(sway_usage=usage)
        return np.where(counts, 1 / (1 - usage), 1.0)

    def check(self, sheet: Worksheet, demand: Floats, allowed: Floats) -> Check:
        if (swayed := (self.at.sway >= 1) & self.sections.has_rule).any():
            sheet.rule("swayed", swayed).cite("sway_load")
            sheet.where(swayed).note(sway_usage=self.at.sway)
            demand = np.where(swayed, np.inf, demand)
        return Check(sheet, demand, allowed, self.places, self.at.applies)


def by_grade(sheet: Worksheet, name: str, grade: Words, column: str) -> Floats:
    found, blank = sheet.by(name, grade), grade.among("")
    sheet.lack(column, blank)
    sheet.lack(f"rule_for_{column}", np.isnan(found) & ~blank)
    return found


def print_section(page: Printer) -> None:
    terms = page.terms
    page.take(d="d", n_s="bar_count", d_s="bar_mm")
    page.let(r=terms["d"] / 2)
    page.work("A = pi * d**2 / 4", "area")
    page.work("A_s = n_s * (pi * (d_s / 1000)**2 / 4)", "bar_area")
    if "rs" in terms:
        page.show(r_s="rs")
    if "lc_factor" in terms:
        page.take(xi_c="lc_factor", l_0="l0", h="h")
        page.let(alpha=terms.get("alpha"))
        buried = f"min(h, {terms['fixity']} / alpha)" if terms.get("alpha") else "h"
        page.work(f"l_c = xi_c * (l_0 + {buried})", "lc")
    elif "lc" in terms:
        page.show(l_c="lc")


def print_magnifier(page: Printer, by_code: str = "") -> None:
    """η, from the code's formula if it has one here, and from the foundation's sway if that counts."""
    terms = [by_code] * bool(by_code)
    if "sway_usage" in page.terms:
        page.show(mu_cr="sway_usage")
        terms.append("1 / (1 - mu_cr)")
    if terms:
        page.work(f"eta = {terms[0]}" if len(terms) == 1 else f"eta = max({', '.join(terms)})", "eta")
    else:
        page.let(eta=1.0)


def print_swayed(page: Printer) -> None:
    page.given("mu_cr", page.terms["sway_usage"], Text("the foundation sways", "基础整体失稳"))
