"""All checks of a chunk's piers, as the governing rows. Nothing is stored here."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pyarrow as pa

from pileline.rules.item import Item
from pileline.rules.items import ITEMS
from pileline.rules.shared.round_section import section_places
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site
from pileline.rules.worksheet import Check, Places, column
from pileline.tasks.checks.governing import Ranking, Rows
from pileline.tasks.checks.reinforcement import Reinforcement
from pileline.tasks.checks.sections import Sections
from pileline.tasks.checks.site import site_of
from pileline.tasks.checks.tables import CheckTables
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.soil_states import soil_states
from pileline.tasks.groups.group_batch import group_batches
from pileline.tasks.nonlinear.values import shaft_forces_of


def check_rows(
    chunk: Chunk, methods: Sequence[str] = ("two_way",), items: Collection[str] = ITEMS, on_springs: bool = True
) -> pa.Table:
    """The columns of `checks` and `_pier`, after `solve_single_piles`. It leaves out `settlement_difference`.

    Without `on_springs`, it takes the m-method alone, so the p-y springs need not be solved.
    """
    return ChunkChecks(chunk, methods, items, on_springs=on_springs).tables.checks()


class ChunkChecks:
    """With `full`, the two-way rows keep their workings, and the reinforcement is sought."""

    def __init__(
        self, chunk: Chunk, methods: Sequence[str], names: Collection[str], full: bool = False, on_springs: bool = True
    ) -> None:
        code, self._full = chunk.settings.code, full
        self._items = [item for name, item in ITEMS.items() if name in names and code in item.kinds]
        self._of_sections = [item for item in self._items if item.on_sections]
        nonlinear = shaft_forces_of(chunk) if on_springs else None
        # Missing input is NaN all the way to its row, which then says what it lacks.
        with np.errstate(all="ignore"):
            states = [(state, site_of(state)) for state in soil_states(chunk)]
            static = states[0][1]
            self.tables = CheckTables(code, *map(chunk.read, ("piers", "piles", "loads", "check_layers")))
            self.reinforcement = Reinforcement(static, chunk.read("check_types")) if full else None
            for rows in self._without_forces(static):
                self.tables.add(methods, rows)
            for state, site in states:
                for batch in group_batches(state, without_cases=True):
                    shared: dict[object, object] = {}
                    for method in methods:
                        for rows in self._with_forces(Forces(site, batch, method, nonlinear, shared), state.liquefied):
                            self.tables.add([method], rows)
                    shared.clear()
        # What is shared points back at its owner, so its arrays would stay until Python next looks for cycles.
        for _, site in states:
            site.shared.clear()

    def _without_forces(self, site: Site) -> Iterator[Rows]:
        for item in self._items:
            if item.on_site and (check := item.on_site(site)):
                yield self._ranked(item, item.in_its_kinds(site, check), self._full)
            for kind in item.needs.get(site.code.name, ()):
                if not (lacking := ~site.has_case(kind)).any():
                    continue
                lacking &= item.needed_where(site) if item.needed_where else True
                if item.on_sections and self.reinforcement:
                    self.reinforcement.lack(f"{kind}_case", lacking)
                yield _without_case(site, item, kind, np.flatnonzero(lacking))

    def _with_forces(self, forces: Forces, liquefied: bool) -> Iterator[Rows]:
        site, loaded, full = forces.site, forces.case.size > 0, self._full and forces.method == "two_way"
        for item in self._items:
            # An item that no load enters is checked once, in the static soil.
            is_due = loaded if item.kinds[site.code.name] else not liquefied
            if item.on_forces and is_due and (check := item.on_forces(forces)):
                yield self._ranked(item, item.in_its_kinds(site, check), full, forces)
        if loaded and self._of_sections:
            sections = Sections(site, self._of_sections)
            places = section_places(forces)
            yield from sections.rows(places, full)
            if full and self.reinforcement:
                self.reinforcement.meet(sections, forces, places)

    def _ranked(self, item: Item, check: Check, full: bool, forces: Forces | None = None) -> Rows:
        if full and self.reinforcement:
            self.reinforcement.heed(item, check, forces)
        return Ranking(item, check).rows(full)


def _without_case(site: Site, item: Item, kind: str, piers: np.ndarray) -> Rows:
    sheet, places = site.sheet(), Places(column(piers), kind=site.kind.names.index(kind))
    sheet.lack(f"{kind}_case")
    return Ranking(item, Check(sheet, np.full(places.pier.shape, np.nan), np.nan, places)).rows(workings=False)
