"""The round reinforced section, and the rules that both codes have for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from pileline.rules.shared_tables import GRADES
from pileline.rules.sheet import Check, Sheet
from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats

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
        """The bars over the ring of concrete about them: As / 4π rs (r − rs)."""
        return self.bar_area / (4 * np.pi * self.rs * (self.d / 2 - self.rs))

    def sheet(self, of: Sheet, *, ring: bool = True) -> Sheet:
        """A new sheet with the section's terms. On it, only sections with a rule lack anything else."""
        sheet = Sheet(of.values)
        sheet.include(of)
        sheet.lack("rule_for_shape", ~self.has_rule)
        sheet = sheet.where(self.has_rule)
        sheet.note(d=self.d, area=self.area, bar_area=self.bar_area)
        sheet.note(bar_count=sheet.need("bar_count", self.bar_count), bar_mm=sheet.need("bar_diameter_mm", self.bar_mm))
        if ring:
            sheet.note(rs=sheet.need("bar_inset_mm", self.rs))
        return sheet

    def of_concrete(self, sheet: Sheet, name: str) -> Floats:
        return _by_grade(sheet, name, self.material, "material")

    def of_bars(self, sheet: Sheet, name: str) -> Floats:
        return _by_grade(sheet, name, self.bar_grade, "bar_grade")


class SectionLoads(NamedTuple):
    n: Floats  # the head's axial force, compression positive
    m: Floats  # the largest moment in the stretch
    kind: Words
    dead_share: Floats
    long_term_share: Floats
    environment: Words


def buckling_length(
    sheet: Sheet, given: Floats, support: Words, free: Floats, embedded: Floats, alpha: Floats
) -> Floats:
    """lc = 0.5 (l0 + min(h, 4/α)); 0.7 for a single row or a pinned head."""

    def by_rule(blank: Sheet) -> Floats:
        factor, fixity = blank.by("buckling_length_factor", support), blank["fixity_alpha_h"]
        blank.note(lc_factor=factor, l0=free, h=embedded, alpha=alpha, fixity=fixity)
        return factor * (free + np.fmin(embedded, fixity / alpha))

    length = sheet.given_or(given, by_rule)
    sheet.note(lc=length)
    return length


def buckling_factor(sheet: Sheet, sections: RoundSections, compressed: Bools) -> Floats:
    """φ. Beyond the table its last value can still fail a pile, but not pass it."""
    slenderness = sections.lc / sections.d
    if (beyond := slenderness > sheet.values["buckling_factor"].at[-1] + 1e-9).any():
        sheet.lack("rule_for_slenderness", beyond & compressed)
    return sheet.table("buckling_factor", slenderness)


def dead_share(sheet: Sheet, given: Floats, kind: Words) -> Floats:
    """Dead load's share of the moment."""
    dead = kind.among("dead")
    return sheet.given_or(given, lambda blank: np.where(dead, 1.0, blank.where(~dead)["dead_share"]))


def least_steel_pct(sheet: Sheet, sections: RoundSections) -> Floats:
    blank = sections.material.among("")
    sheet.lack("material", blank)
    grade = Words.either(sections.material.among(*GRADES[:-1]), "below_C50", "from_C50")
    return np.where(blank, np.nan, sheet.by("least_steel_pct", grade))


def steel_ratio(of: Sheet, sections: RoundSections) -> Check:
    sheet = sections.sheet(of, ring=False).rule("steel_ratio")
    return Check("steel_ratio", sheet, least_steel_pct(sheet, sections), 100 * sections.bar_area / sections.area)


def _by_grade(sheet: Sheet, name: str, grade: Words, column: str) -> Floats:
    found, blank = sheet.by(name, grade), grade.among("")
    sheet.lack(column, blank)
    sheet.lack(f"rule_for_{column}", np.isnan(found) & ~blank)
    return found
