"""Axial capacity and uplift of single piles."""

from functools import cached_property

import numpy as np

from pileline.rules import shaft_forces
from pileline.rules.sheet import Check, Sheet
from pileline.solvers.ragged import Floats
from pileline.tasks.checks.axial_capacity import AxialCapacity, axial_capacity
from pileline.tasks.checks.factors import case_factor, takes_bearing
from pileline.tasks.checks.forces import Forces
from pileline.tasks.checks.governing import Ranking
from pileline.tasks.checks.site import Site

# A smaller pull is rounding.
NO_PULL_KN = 1e-6


class Bearing:
    def __init__(self, site: Site) -> None:
        self.site = site

    @cached_property
    def _capacity(self) -> AxialCapacity:
        return axial_capacity(self.site)

    @cached_property
    def _hold(self) -> tuple[Sheet, Floats, Floats]:
        """[pile]: the weight that acts against a pull, and 0.3 U Σ a f l."""
        sheet, piles = self.site.sheet(), self.site.in_soil
        factor = sheet["uplift_factor"]
        sheet.note(uplift_factor=factor)
        return sheet, shaft_forces.holding_weight(sheet, piles), factor * shaft_forces.skin_friction(sheet, piles)

    def axial(self, forces: Forces) -> Ranking:
        site, capacity, pile = self.site, self._capacity, forces.pile
        sheet, on_rock = site.sheet(), site.in_soil.on_rock[pile]
        sheet.include(capacity.sheet, pile)
        sheet.note(n=forces.axial)
        given, factor = site.load_shares["allowed_factor"][forces.case], np.array(np.nan)
        for name, chosen in (("friction_factor", ~on_rock), ("rock_factor", on_rock)):
            if chosen.any():
                of_cases = site.sheet()
                found = case_factor(of_cases, name, forces.kind, given)
                factor = found if chosen.all() else np.where(chosen, found, factor)
                sheet.where(chosen).include(of_cases)
        demand = np.maximum(forces.axial + (capacity.weight + capacity.downdrag)[pile], 0.0)
        check = Check("axial", sheet, demand, capacity.allowed[pile] * factor, takes_bearing(sheet, forces.kind))
        return Ranking(check, forces.places())

    def uplift(self, forces: Forces) -> Ranking | None:
        sheet = self.site.sheet()
        pulled = (forces.axial < -NO_PULL_KN) & takes_bearing(sheet, forces.kind)
        if not pulled.any():
            return None
        of_piles, weight, resistance = self._hold
        share = np.nan_to_num(sheet.by("pull_allowed_share", forces.kind), nan=1.0)
        sheet.note(n=forces.axial)
        sheet.rule("no_pull", share == 0)
        permitted = sheet.rule("uplift", share > 0)
        permitted.include(of_piles, forces.pile)
        permitted.where(share != 1).note(pull_share=share)
        demand = np.where(share > 0, np.maximum(-forces.axial - weight[forces.pile], 0.0), -forces.axial)
        allowed = np.where(share > 0, share * resistance[forces.pile], 0.0)
        return Ranking(Check("uplift", sheet, demand, allowed, pulled), forces.places())
