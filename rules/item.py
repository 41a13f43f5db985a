"""What an item of the checks declares. Every list of items, units, kinds and design stages follows from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from pileline.catalogue import Text
from pileline.rules.kinds import Kinds
from pileline.rules.printer import Printer
from pileline.rules.shared.round_section import LoadedSections, print_swayed
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site
from pileline.rules.worksheet import Check
from pileline.solvers.ragged import Bools


@dataclass(frozen=True, kw_only=True)
class Item:
    name: str
    title: Text
    unit: str
    other_units: Mapping[str, str] = field(default_factory=dict)  # under a code, or by a formula
    kinds: Kinds  # the codes that have the item, and the kinds of case that it takes
    needs: Kinds = field(default_factory=dict)  # it is not checked in any of these that a pier has no case of
    needed_where: Callable[[Site], Bools] | None = None  # the piers that need them, if not all
    by_length: bool = True  # `design` shortens no pier on which such an item is not checked
    follows: str = ""  # an item without which it cannot be checked either, so that `--without` waives both
    early: bool = False  # a short pile is likely to fail it, so `design` looks at it first
    least: bool = False  # the demand is a least value that the rule asks, and `allowed` is what the pier has
    working: Callable[[Printer], None]
    # The formula is one of these, by what it reads. It gives None where no place has the item.
    on_site: Callable[[Site], Check | None] | None = None
    on_forces: Callable[[Forces], Check | None] | None = None
    on_sections: Callable[[LoadedSections], Check] | None = None

    def in_its_kinds(self, site: Site, check: Check) -> Check:
        """The check at the places whose kind of case the item takes. Those that no load enters have the kind NONE."""
        taken = np.array([*(kind in self.kinds[site.code.name] for kind in site.kind.names), True])
        return check if taken.all() else check._replace(applies=check.applies & taken[check.places.kind])

    def print_working(self, page: Printer) -> None:
        """A foundation that sways leaves every item of the section the same working."""
        (print_swayed if page.check["rule"] == "swayed" else self.working)(page)
