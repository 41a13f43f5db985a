"""The cap of a pier that has a `cap_id` and no columns. Lengths are in m, and strengths in MPa.

The shaft is a rectangle about the origin. Where `shaft_long_m` and `shaft_trans_m` are blank it is the foot of the
pier's `shaft_id`: a circle counts as a square of 0.8 d, and a round-ended foot is shorter by a fifth of its width.
Each of its four faces is a section, and the worst governs.

    x   from the face to a row's centres; a row with x ≤ 0 adds nothing
    N   the row's count of piles × the largest axial force among them, and at least 0
    h0  the thickness less s, which is `bar_height_mm`
    bs  the cap's width where piles are at most 3 D apart along the row, else 2 a + 3 D (n − 1)
    As  `bar_layers` × the bars of that direction within bs

A round pile of diameter D counts as a square of 0.8 D. a runs from the edge pile's centre to the nearer edge of the
cap. Piles within 5 mm form a row, and others count singly. Where gaps are unequal, each counts with 3 D at most; where
rows differ, the least bs holds for their side. Piers marked `nonlinear` take each pile's worse force.

Step: a side whose outer row has x ≤ the thickness is a strut and tie, and any other a beam.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pileline.catalogue import Text, say
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import CONFIRMED, MEMORY, Number, Source
from pileline.rules.printer import Printer
from pileline.rules.site.cap_plan import AXIS, SIGN
from pileline.rules.site.site import Site, worked_once
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet, column
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows


def clause(number: str) -> Source:
    return Source(CONFIRMED, Text(f"JTG 3362-2018, {number}", f"JTG 3362-2018 第 {number} 条"))


NUMBERS = (
    Number(
        "cap_square_share",
        "a round pile's square, in diameters",
        "圆桩换算方桩边长（桩径倍数）",
        railway=MEMORY(0.8),
        highway=clause("8.5.5")(0.8),
    ),
    Number(
        "cap_width_diameters",
        "the cap's width that works between two piles, in diameters",
        "承台计算宽度中每一桩间距的上限（桩径倍数）",
        railway=MEMORY(3),
        highway=clause("8.5.2")(3),
    ),
    Number(
        "ftd_mpa",
        "concrete's design strength in tension ftd",
        "混凝土抗拉强度设计值 ftd",
        highway=clause("3.1.4").by_word(C25=1.23, C30=1.39, C35=1.52, C40=1.65, C45=1.74, C50=1.83),
    ),
)
HIGHWAY = {"highway": STRENGTH["highway"]}
NEEDS = {"highway": ("basic",)}
# As the second axis of an item's places.
SIDES = np.arange(4)[None, :, None]


def has_cap(site: Site) -> Bools:
    """[pier]"""
    return ~np.isnan(site.caps["thickness_m"])


def cube_strength(material: Words) -> Floats:
    """fcu, which the grade names."""
    return np.array([float(name[1:]) if name[1:].isdigit() else np.nan for name in material.names])[material.codes]


class Steel(NamedTuple):
    area: Floats  # in m², within the width
    bar_mm: Floats


class Caps:
    """The caps of some piers. Arrays are [pier, side, 1], or broadcast to that."""

    def __init__(self, site: Site, piers: Ints) -> None:
        self.site, self.pier = site, column(piers)
        self.thickness = self["thickness_m"]
        self.h0 = self.thickness - self["bar_height_mm"] / 1000
        self.material, self.bar_grade = site.cap_material[self.pier], site.cap_bar_grade[self.pier]

    def __getitem__(self, name: str) -> Floats:
        return self.site.caps[name][self.pier]

    def by_axis(self, name: str, axis: Any) -> Floats:
        """Of two columns, whose names have `long` and `trans` in the place of `{}`."""
        return np.where(axis == 0, self[name.format("long")], self[name.format("trans")])

    def beyond_faces(self, margin: Any = 0.0) -> Floats:
        """How far the outermost centre lies beyond each face, with a `margin` by [axis, pile] added."""
        reach = SIGN[:, None] * self.site.piles.head[AXIS] + (margin[AXIS] if np.ndim(margin) else margin)
        furthest = np.maximum.reduceat(reach, self.site.first_piles, axis=1)[SIDES, self.pier]
        return furthest - self.by_axis("shaft_{}_m", AXIS[SIDES]) / 2

    @cached_property
    def is_beam(self) -> Bools:
        return (self.beyond_faces() > self.thickness + SAME_DEPTH_M) & (not self.site.railway)

    def sheet(self, rule: str, side: Ints | None = None) -> Worksheet:
        """With a `side` for each place, the rule's name ends in its direction."""
        sheet = self.site.sheet().rule(rule)
        for name in ("shaft_long_m", "shaft_trans_m"):
            sheet.need(name, self[name])
        if side is not None:
            sheet.rule(f"{rule}_long", AXIS[side] == 0)
            sheet.rule(f"{rule}_trans", AXIS[side] == 1)
            sheet.note(side=side)
        return sheet

    def depth(self, sheet: Worksheet) -> Floats:
        """h0"""
        sheet.note(thickness=self.thickness, bar_height_mm=self["bar_height_mm"], h0=self.h0)
        return sheet.need("bar_height_mm", self.h0)

    def steel(self, sheet: Worksheet, side: Ints, width: Any) -> Steel:
        bar, spacing = sheet.need("caps.bar_diameter_mm", self["bar_diameter_mm"]), "bar_spacing_{}_mm"
        for axis, plane in enumerate(("long", "trans")):
            sheet.where(AXIS[side] == axis).need(spacing.format(plane), self[spacing.format(plane)])
        apart = self.by_axis(spacing, AXIS[side])
        area = self["bar_layers"] * np.pi / 4 * bar**2 / apart * width / 1000
        sheet.note(width=width, bar_mm=bar, bar_spacing_mm=apart, bar_layers=self["bar_layers"], bar_area=area)
        return Steel(area, bar)

    def of_concrete(self, sheet: Worksheet, name: str) -> Floats:
        return _by_grade(sheet, name, self.material, self.material, "material")

    def of_bars(self, sheet: Worksheet, name: str, kind: Words | None = None) -> Floats:
        return _by_grade(
            sheet, name, self.bar_grade, self.bar_grade.paired(kind) if kind else self.bar_grade, "bar_grade"
        )


def _by_grade(sheet: Worksheet, name: str, grade: Words, words: Words, source: str) -> Floats:
    found, blank = sheet.by(name, words), grade.among("")
    sheet.lack(f"caps.{source}", blank)
    sheet.lack(f"rule_for_{source}", np.isnan(found) & ~blank)
    sheet.note(**{name: found})
    return found


def caps_of(site: Site) -> Caps | None:
    return Caps(site, piers) if len(piers := np.flatnonzero(has_cap(site))) else None


@worked_once
def head_sizes(site: Site) -> tuple[Floats, Floats]:
    """[axis, pile]: the heads' sizes, and those of the squares that they count as."""
    head = first_rows(site.piles.pile)
    size = site.piles.sizes[:, head]
    return size, size * np.where(site.piles.is_round[head], site.sheet()["cap_square_share"], 1.0)


def side_text(page: Printer) -> Text:
    return say(f"caps.side_{int(page.terms['side'])}")


def print_depth(page: Printer) -> None:
    page.take(t_c="thickness", s_c="bar_height_mm")
    page.work("h_0 = t_c - s_c / 1000", "h0")


def print_steel(page: Printer) -> None:
    print_depth(page)
    page.given("b_s", page.terms["width"], side_text(page))
    page.take(n_g="bar_layers", d_s="bar_mm", s_g="bar_spacing_mm")
    page.work("A_s = n_g * (b_s / s_g) * (pi * d_s**2 / 4000)", "bar_area")
