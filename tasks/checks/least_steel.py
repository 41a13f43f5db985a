"""The stirrups and the cap's bars that would pass, from what the items noted at all their places."""

from typing import Any

import numpy as np

from pileline.rules.kinds import EVERY
from pileline.rules.shared.caps import NEEDS, has_cap
from pileline.rules.site.cap_plan import AXIS
from pileline.rules.site.forces import Forces
from pileline.rules.site.shears import largest_shears
from pileline.rules.site.site import Site
from pileline.rules.site.stretches import stretches_of
from pileline.rules.worksheet import Check
from pileline.solvers.ragged import Bools, Floats, Ints

ROUNDING = 1e-6
# The area that a cap needs is known without these.
GIVEN_BARS = ("caps.bar_diameter_mm", "bar_spacing_long_mm", "bar_spacing_trans_mm")


def noted(check: Check, name: str, otherwise: float) -> Any:
    """A term at the places that have it and where the check applies."""
    found: Any = otherwise
    for entry, pick in check.sheet.entries(("term",), lambda values: values):
        if entry.name == name:
            values = entry.content(pick) if callable(entry.content) else entry.content
            found = np.where(entry.where & check.applies, values, found)
    return found


def _raise_to(most: Floats, rows: Any, values: Any) -> None:
    """A NaN stays: what one place needs is then not known."""
    values = np.asarray(values)
    if values.ndim == 3 and np.shape(rows)[2] == 1:
        values = values.max(axis=2, keepdims=True)
    rows, values = np.broadcast_arrays(rows, values)
    np.maximum.at(most, rows.ravel(), values.ravel())


def _has_its_cases(site: Site) -> Bools:
    """[pier]: without them, what the other cases need is not all that is needed."""
    return site.has_case(*NEEDS.get(site.code.name, EVERY[site.code.name]))


class Stirrups:
    """By row of the site's types."""

    def __init__(self, site: Site) -> None:
        self._site = site
        # Per mm of pile: 0 where nominal ones suffice, and infinite where none do.
        self._hoops, self.least_bar_count, self._unknown, self._met = np.zeros((4, len(site.types)))

    def meet(self, forces: Forces, check: Check) -> None:
        own = stretches_of(self._site).type[largest_shears(forces).stretch]
        _raise_to(self._met, own, check.applies)
        _raise_to(self._hoops, own, 1 / noted(check, "widest_spacing_mm", np.inf))
        _raise_to(self.least_bar_count, own, noted(check, "least_bar_count", 0.0))
        unknown = np.isnan(check.ratio)
        for name, where in check.sheet.lacks():
            unknown = unknown | where & (name == "rule_for_slope")
        _raise_to(self._unknown, own, unknown & check.applies)

    def columns(self, pier: Ints) -> dict[str, Any]:
        known, hoops = (self._met > 0) & (self._unknown == 0) & _has_its_cases(self._site)[pier], self._hoops
        need = np.select([np.isinf(hoops), ~known, hoops == 0], ["none_suffice", "", "nominal"], "calculated")
        widest = np.floor(1 / np.where(need == "calculated", hoops, np.nan) + ROUNDING)
        given = {name: self._site.types[name] for name in ("stirrup_diameter_mm", "stirrup_spacing_mm")}
        return given | {"stirrups": np.where(need == "", np.array(None), need), "required_stirrup_spacing_mm": widest}


class CapBars:
    """By pier and axis."""

    def __init__(self, site: Site) -> None:
        self._site, self._area = site, np.zeros(2 * len(site.piers))

    def meet(self, check: Check) -> None:
        if not np.ndim(area := noted(check, "least_steel_mm2_m", 0.0)):
            return
        for name, where in check.sheet.lacks():
            if name not in GIVEN_BARS:
                area = np.where(where & check.applies, np.nan, area)
        _raise_to(self._area, 2 * check.places.pier + AXIS[np.asarray(noted(check, "side", 0), np.intp)], area)

    def columns(self, pier: Ints) -> dict[str, Any]:
        caps, columns = self._site.caps, dict[str, Any]()
        known = has_cap(self._site) & _has_its_cases(self._site)
        one_bar = caps["bar_layers"] * np.pi / 4 * caps["bar_diameter_mm"] ** 2
        for plane, area in zip(("long", "trans"), self._area.reshape(-1, 2).T, strict=True):
            least = np.where(known & np.isfinite(area), np.ceil(area - ROUNDING), np.nan)
            widest = np.floor(1000 * one_bar / np.where(least > 0, area, np.nan) + ROUNDING)
            columns |= {f"cap_steel_{plane}_mm2_m": least[pier] + 0.0, f"cap_spacing_{plane}_mm": widest[pier]}
        return columns
