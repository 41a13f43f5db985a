"""All checks of a chunk's piers, as the governing rows. Nothing is stored here."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa

from pileline.rules.sheet import Check
from pileline.solvers.ragged import Bools, total
from pileline.tasks.checks import layout
from pileline.tasks.checks.forces import Forces
from pileline.tasks.checks.governing import Places, Ranking, Rows, column
from pileline.tasks.checks.items import detailing, pier_top
from pileline.tasks.checks.items.bearing import Bearing
from pileline.tasks.checks.items.block import Blocks
from pileline.tasks.checks.items.section import Sections
from pileline.tasks.checks.items.side import Side
from pileline.tasks.checks.reinforcement import Reinforcement
from pileline.tasks.checks.site import Site
from pileline.tasks.checks.tables import CheckTables
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.soil_states import SoilState, soil_states
from pileline.tasks.groups.group_batch import group_batches
from pileline.tasks.nonlinear.values import shaft_forces_of
from pileline.warehouse.schema.results.checks import ITEMS

SECTION_ITEMS = {"concrete", "steel", "strength", "centric", "crack"}
# The kinds of which an item needs a case, or else it is not checked. The first names the row.
NEEDED_KINDS: dict[str, dict[str, tuple[str, ...]]] = {
    "railway": {
        "settlement": ("dead",),
        "top_movement": pier_top.MOVEMENT_KINDS,
        "crack": ("main", "dead", "additional", "special"),
    },
    "highway": {
        "axial": ("frequent",),
        "block": ("frequent",),
        "settlement": ("quasi_permanent",),
        "strength": ("basic",),
        "centric": ("basic",),
        "crack": ("frequent",),
    },
}


def check_rows(chunk: Chunk, methods: Sequence[str] = ("two_way",), items: Collection[str] | None = None) -> pa.Table:
    """The columns of `checks` and `_pier`, after `solve_single_piles`. It leaves out `settlement_difference`."""
    return ChunkChecks(chunk, methods, ITEMS if items is None else items).tables.checks()


class StateChecks:
    """The items in one state of the soil. What they share between methods and batches is worked out once."""

    def __init__(self, state: SoilState) -> None:
        self.state, self.site = state, Site(state)
        self.bearing = Bearing(self.site)

    @cached_property
    def distances(self) -> layout.Distances:
        return layout.distances(self.site.set)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.site, self.distances)

    @cached_property
    def side(self) -> Side:
        return Side(self.site)

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.site)

    def without_forces(self) -> dict[str, Callable[[], Ranking | None]]:
        """The items that are the same by both methods."""
        return {
            "block": lambda: self.blocks.bearing(),
            "settlement": lambda: self.blocks.settling(),
            "steel_ratio": lambda: self.sections.steel_ratio(),
            "spacing": lambda: detailing.spacing(self.site, self.distances),
            "roof": lambda: detailing.roof(self.site),
        }

    def with_forces(self, loaded: bool) -> dict[str, Callable[[Forces], Ranking | None]]:
        items: dict[str, Callable[[Forces], Ranking | None]] = {}
        if self.site.railway and not self.state.liquefied:
            items["line_stiffness"] = pier_top.line_stiffness
        if loaded:
            items |= {"axial": self.bearing.axial, "uplift": self.bearing.uplift, "socket": detailing.socket}
            items["side_pressure"] = lambda forces: self.side.pressure(forces)
            if self.site.railway:
                items["top_movement"] = pier_top.top_movement
        return items


class ChunkChecks:
    """With `full`, the two-way rows keep their workings, and the reinforcement is sought."""

    def __init__(self, chunk: Chunk, methods: Sequence[str], items: Collection[str], full: bool = False) -> None:
        self._methods, self._items, self._full = methods, set(items), full
        self._nonlinear = shaft_forces_of(chunk) if self._items & SECTION_ITEMS else None
        states = [StateChecks(state) for state in soil_states(chunk)]
        site = states[0].site
        self.tables = CheckTables(site.set.piers, site.kind.names, site.set.piles, site.loads)
        # Missing input is NaN all the way to its row, which then says what it lacks.
        with np.errstate(all="ignore"):
            self.reinforcement = Reinforcement(states[0].sections) if full else None
            for rows in self._without_forces(states[0]):
                self.tables.add(methods, rows)
            for checks in states:
                for batch in group_batches(checks.state, without_cases=True):
                    for method in methods:
                        for rows in self._with_forces(checks, Forces(checks.site, batch, method)):
                            self.tables.add([method], rows)

    def _without_forces(self, checks: StateChecks) -> Iterator[Rows]:
        for item, check in checks.without_forces().items():
            if item in self._items and (ranking := check()):
                yield ranking.rows(self._full)
        site = checks.site
        for item, kinds in NEEDED_KINDS[site.settings.code].items():
            lacking = total(site.pier_of_case, site.kind.among(*kinds), len(site.piers)) == 0
            if item in self._items and lacking.any():
                if item in ("block", "settlement"):
                    lacking &= checks.blocks.applies
                if item in SECTION_ITEMS and self.reinforcement:
                    self.reinforcement.lack(f"{kinds[0]}_case", lacking)
                yield _without_case(site, item, kinds[0], lacking)

    def _with_forces(self, checks: StateChecks, forces: Forces) -> Iterator[Rows]:
        loaded, full = forces.case.size > 0, self._full and forces.method == "two_way"
        for item, check in checks.with_forces(loaded).items():
            if item in self._items and (ranking := check(forces)):
                yield ranking.rows(full)
        if loaded and self._items & SECTION_ITEMS:
            places = checks.sections.stretches.places(forces, self._nonlinear if forces.method == "two_way" else None)
            yield from (rows for rows in checks.sections.rows(places, full) if rows.item in self._items)
            if full and self.reinforcement:
                self.reinforcement.meet(checks.sections, forces, places)


def _without_case(site: Site, item: str, kind: str, piers: Bools) -> Rows:
    sheet, pier = site.sheet(), column(np.flatnonzero(piers))
    sheet.lack(f"{kind}_case")
    check = Check(item, sheet, np.full(pier.shape, np.nan), np.nan)
    return Ranking(check, Places(pier, kind=site.kind.names.index(kind))).rows(workings=False)
