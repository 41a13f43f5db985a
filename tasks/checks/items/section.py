"""The round reinforced section. Bounds screen every place; only those that may govern are solved exactly."""

from dataclasses import replace

import numpy as np

from pileline.rules import round_section
from pileline.rules.highway import section as highway
from pileline.rules.railway import section as railway
from pileline.rules.round_section import RoundSections, SectionLoads, Solving
from pileline.rules.sheet import Check
from pileline.rules.words import Words
from pileline.solvers.ragged import Floats
from pileline.solvers.section.bounds import exact, upper_bounds
from pileline.tasks.checks import layout
from pileline.tasks.checks.governing import Places, Ranking, Rows, column
from pileline.tasks.checks.section_places import SectionPlaces, Stretches
from pileline.tasks.checks.site import Site, words_of


class Sections:
    def __init__(self, site: Site) -> None:
        self.site, self.stretches = site, Stretches(site)
        piles, types, piece, pile = site.set, site.types, self.stretches.piece, self.stretches.pile
        self.type = site.type_of_pile[pile]  # [stretch]
        support = np.where(piles.piles["pinned"], 2, layout.single_row(piles)[piles.pier])
        self.of_piles = site.sheet()
        lc = round_section.buckling_length(
            self.of_piles,
            types["buckling_length_m"][site.type_of_pile],
            Words(support, ("group", "row", "pinned")),
            piles.free,
            piles.embedded,
            site.alpha,
        )
        self.sections = RoundSections(
            has_rule=(piles.pieces.equals("shape", "circle") & ~piles.pieces.equals("material", "steel"))[piece],
            d=piles.size[piece],
            modulus=piles.pieces["e_kpa"][piece],
            material=words_of(piles.pieces, "material")[piece],
            bar_count=types["bar_count"][self.type],
            bar_mm=types["bar_diameter_mm"][self.type],
            inset_mm=types["bar_inset_mm"][self.type],
            bar_grade=words_of(types, "bar_grade")[self.type],
            lc=lc[pile],
        )
        self.environment = words_of(site.piers, "environment")

    def steel_ratio(self) -> Ranking:
        stretch = column(np.arange(len(self.type)))
        pile = self.stretches.pile[stretch]
        places = Places(self.site.set.pier[pile], pile, depth=self.stretches.top[stretch])
        return Ranking(round_section.steel_ratio(self.site.sheet(), self.sections[stretch]), places)

    def rows(self, places: SectionPlaces, workings: bool) -> list[Rows]:
        screened, candidates = self.screen(places)
        return [
            solved.rows(workings, bounded.missing)
            for bounded, solved in zip(screened, self.rankings(candidates, exact), strict=True)
        ]

    def screen(self, places: SectionPlaces, counts: Floats | None = None) -> tuple[list[Ranking], SectionPlaces]:
        """The items by their bounds, and the places that hold every item's governing ones.

        The place with the highest bound is solved. No place whose bound is below that answer can govern.
        """
        bounded = self.rankings(places, upper_bounds, counts)
        chosen = np.zeros(places.m.shape, dtype=bool)
        for ranking in bounded:
            chosen[ranking.index] = True
        for ranking, solved in zip(bounded, self.rankings(places.at(chosen), exact, counts), strict=True):
            reached = np.full(len(ranking.highest), np.inf)
            reached[solved.groups] = solved.highest[solved.groups]
            if (ranking.highest > reached).any():
                chosen |= ranking.rank > reached[ranking.group]
        return bounded, places.at(chosen)

    def rankings(self, places: SectionPlaces, solving: Solving, counts: Floats | None = None) -> list[Ranking]:
        """`counts` replaces the bars of each row of the site's types."""
        bars = None if counts is None else counts[self.type[places.stretch]]
        pile, kind = self.stretches.pile[places.stretch], self.site.kind.codes[places.case]
        where = Places(places.pier, pile, places.case, kind, places.depth, places.nonlinear)
        return [Ranking(check, where) for check in self.checks(places, solving, bars)]

    def checks(self, places: SectionPlaces, solving: Solving, bar_count: Floats | None) -> list[Check]:
        site, sections, sheet = self.site, self.sections[places.stretch], self.site.sheet()
        if bar_count is not None:
            sections = replace(sections, bar_count=bar_count)
        sheet.where(sections.has_rule).include(self.of_piles, self.stretches.pile[places.stretch])
        # A slope's thrust bends the piles too, and is in none of these forces.
        sheet.lack("rule_for_slope", site.piers["in_slope"][places.pier])
        if np.any(places.nonlinear):
            sheet.lack("nonlinear_forces", places.nonlinear & np.isnan(places.m))
        dead, long_term = (site.load_shares[name][places.case] for name in ("dead_share", "long_term_share"))
        loads = SectionLoads(places.n, places.m, site.kind[places.case], dead, long_term, self.environment[places.pier])
        if site.railway:
            found = railway.section_checks(sheet, sections, loads, solving)
        else:
            found = highway.section_checks(sheet, sections, loads, solving, site.settings.importance_factor)
        return [check._replace(applies=check.applies & places.applies) for check in found]
