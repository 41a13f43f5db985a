"""The items of the round section. Bounds screen every place; only those that may govern are solved exactly."""

from collections.abc import Sequence

import numpy as np

from pileline.rules.item import Item
from pileline.rules.shared.round_section import LoadedSections, Solving
from pileline.rules.site.site import Site
from pileline.rules.site.stretches import SectionPlaces, stretches_of
from pileline.rules.worksheet import Check
from pileline.solvers.ragged import Floats
from pileline.solvers.section.bounds import exact, upper_bounds
from pileline.tasks.checks.governing import Ranking, Rows


class Sections:
    def __init__(self, site: Site, items: Sequence[Item]) -> None:
        self.site, self.items, self.stretches = site, items, stretches_of(site)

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
        bars = None if counts is None else counts[self.stretches.type[places.stretch]]
        return [Ranking(*pair) for pair in zip(self.items, self.checks(places, solving, bars), strict=True)]

    def checks(self, places: SectionPlaces, solving: Solving, bar_count: Floats | None) -> list[Check]:
        loaded = LoadedSections(self.site, places, solving, bar_count)
        return [item.in_its_kinds(self.site, item.on_sections(loaded)) for item in self.items if item.on_sections]
