"""The least bars that each type of pile needs at each pier, where they may stop, its stirrups and its cap's bars."""

from dataclasses import replace
from typing import Any

import numpy as np

from pileline.rules.item import Item
from pileline.rules.items.steel_ratio import least_steel_pct
from pileline.rules.numbers import BASES
from pileline.rules.shared.bar_lengths import BarLengths
from pileline.rules.shared.round_section import sections_of
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site
from pileline.rules.site.stretches import SectionPlaces, stretches_of
from pileline.rules.worksheet import LIMIT, Check
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows
from pileline.solvers.section.bounds import exact
from pileline.tasks.checks.governing import KINDS, Ranking, joined
from pileline.tasks.checks.least_steel import CapBars, Stirrups
from pileline.tasks.checks.sections import Sections
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import pier_names

# The counts that are tried at once.
TRIAL_STEPS = 2 * np.arange(1, 9)


class Reinforcement:
    """Arrays are by row of the site's types. Each count only grows, as batch after batch is met."""

    def __init__(self, site: Site, types: Frame) -> None:
        self._site, self._types, given = site, types, sections_of(site)[0]
        self._pier = np.searchsorted(site.piers["_pier"], types["_pier"])
        self._sheet, self._lacking = site.sheet(), dict[str, Bools]()
        self._has_rule = self._largest(given.has_rule) > 0
        # Bars side by side, all round the narrowest ring.
        self._most = -self._largest(-2 * np.pi * given.rs / (given.bar_mm / 1000))
        self._ratio_per_bar = -self._largest(-100 * replace(given, bar_count=np.ones(1)).bar_area / given.area)
        by_ratio = self._largest(
            least_steel_pct(site.sheet(), given) / 100 * given.area / (np.pi / 4e6 * given.bar_mm**2)
        )
        least = self._sheet["least_bar_count"]
        self._count = 2 * np.ceil(np.fmax(by_ratio, least) / 2 - 1e-9)
        self._reason = np.where(by_ratio > least, "steel_ratio", "least_count").astype(object)
        self._basis = np.zeros(len(self._pier), np.intp)
        self._lengths = BarLengths(site, self._sheet)
        self._stirrups, self._cap_bars = Stirrups(site), CapBars(site)

    def lack(self, name: str, piers: Bools) -> None:
        self._lacking[name] = self._lacking.get(name, False) | piers[self._pier]

    def heed(self, item: Item, check: Check, forces: Forces | None = None) -> None:
        """What an item other than the section's asks for. The given stirrups may need more main bars beside them."""
        self._cap_bars.meet(check)
        if item.name == "shear" and forces:
            self._stirrups.meet(forces, check)
            least = 2 * np.ceil(self._stirrups.least_bar_count / 2 - 1e-9)
            self._reason[least > self._count] = item.name
            self._count = np.fmax(self._count, least)

    def meet(self, sections: Sections, forces: Forces, places: SectionPlaces) -> None:
        """Raises the counts until this batch's places pass."""
        self._lengths.meet(forces)
        own = sections.stretches.type[places.stretch]
        turn = own - first_rows(self._pier)[places.pier]
        for number in range(turn.max() + 1):
            of_type = places._replace(applies=places.applies & (turn == number))
            rows = np.where(turn == number, own, -1).max(axis=(1, 2))
            unsettled = (rows >= 0) & self._has_rule[rows]
            while unsettled.any():
                raised = self._raise(sections, of_type if unsettled.all() else of_type.of_piers(unsettled), number)
                unsettled &= raised[rows]

    def columns(self, piers: Frame) -> dict[str, Any]:
        site, types, rows = self._site, self._types, np.flatnonzero(self._has_rule)
        missing = joined(self._lacking.items(), len(self._pier))
        known = ~missing.astype(bool)
        of_rules = max((entry.content for entry, _ in self._sheet.entries(("used",), np.asarray)), default=0)
        numbers = {
            "piles": np.bincount(site.piles.type, minlength=len(known)),
            "bar_count": types["bar_count"],
            "bar_diameter_mm": types["bar_diameter_mm"],
            "steel_ratio_pct": self._ratio_per_bar * types["bar_count"],
            "required_bar_count": np.where(known & (self._count <= self._most), self._count, np.nan),
            "required_by": np.where(known, self._reason, np.array(None)),
            "missing": missing,
            "basis": np.array(BASES, dtype=object)[np.maximum(self._basis, of_rules)],
        }
        numbers |= self._lengths.columns() | self._stirrups.columns(self._pier) | self._cap_bars.columns(self._pier)
        names = pier_names(piers, self._pier[rows])
        texts = {name: types.table[name].take(rows) for name in ("pile_type", "bar_grade")}
        return names | texts | {name: values[rows] for name, values in numbers.items()}

    def _raise(self, sections: Sections, places: SectionPlaces, number: int) -> Bools:
        """One round: the types that fail get the least count at which their worst places pass. Says which.

        No smaller count can pass, but another place may still fail, so those types are met again.
        """
        bounded, worst = sections.screen(places, self._count)
        for ranking in bounded:
            self._note(ranking, first_rows(self._pier)[ranking.groups // KINDS] + number)
        before, steps = self._count.copy(), np.zeros(1, np.intp)
        while len(worst.pier):
            worst, steps = worst.of_piers(self._try(sections, worst, steps)), TRIAL_STEPS
        return (self._count > before) & (self._count <= self._most)

    def _try(self, sections: Sections, places: SectionPlaces, steps: Ints) -> Bools:
        """Moves each type on to the first step at which its places pass, or else the last. Says which still fail."""
        own = sections.stretches.type[places.stretch[:, 0, 0]]
        checks = sections.checks(places, exact, self._count[own, None, None] + steps)
        shape = (len(own), 1, len(steps))
        of_places = np.stack([np.broadcast_to(np.where(c.applies, c.ratio, 0.0), shape)[:, 0] for c in checks], axis=2)
        ratios = np.zeros((len(self._pier), len(steps), len(checks)))
        np.fmax.at(ratios, own, of_places)
        failing = ratios.max(axis=2) > LIMIT
        rows, stuck = np.unique(own), failing.all(axis=1)
        first = np.where(stuck, len(steps), failing.argmin(axis=1))[rows]
        self._count[rows] += steps[np.minimum(first, len(steps) - 1)]
        failed = rows[first > 0]
        items = np.array([item.name for item in sections.items], dtype=object)
        self._reason[failed] = items[ratios[failed, first[first > 0] - 1].argmax(axis=1)]
        return (stuck & (self._count <= self._most))[own] & (of_places[:, -1] > LIMIT).any(axis=1)

    def _note(self, ranking: Ranking, rows: Ints) -> None:
        for entry, _ in ranking.check.sheet.entries(("used",), ranking.pick):
            np.maximum.at(self._basis, rows[np.broadcast_to(entry.where, rows.shape)], entry.content)
        for names in set(ranking.missing) - {None}:
            for name in names.split(", "):
                self._lacking.setdefault(name, np.zeros(len(self._pier), dtype=bool))[
                    rows[ranking.missing == names]
                ] = True

    def _largest(self, of_stretches: Any) -> Floats:
        """Over each type's stretches that have a rule."""
        found, chosen = np.full(len(self._pier), -np.inf), sections_of(self._site)[0].has_rule
        np.maximum.at(found, stretches_of(self._site).type[chosen], of_stretches[chosen])
        return found
