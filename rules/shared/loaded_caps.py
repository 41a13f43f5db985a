"""The forces on a cap are those of the piles' heads in the same case, by the method of the row of `checks`.

A pier in a slope, or with a case that has no equilibrium on its p-y springs, can fail the [cap](#caps)'s items but not
pass them.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from pileline.rules.shared.caps import Caps, has_cap, head_sizes
from pileline.rules.site.cap_plan import Plan, Rows
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import NONE, Places, Worksheet
from pileline.solvers.ragged import Floats, Ints


class Plans:
    """Those of a batch's caps. Most piers are alike in plan, so each distinct one is worked out once."""

    def __init__(self, caps: Caps, piles: Ints) -> None:
        site = caps.site
        head, size, square = (values[:, piles].swapaxes(0, 1) for values in (site.piles.head, *head_sizes(site)))
        shaft, cap = (caps.by_axis(name, np.arange(2))[:, 0] for name in ("shaft_{}_m", "size_{}_m"))
        h0 = np.fmin(caps.h0, caps.thickness).ravel()
        keys = np.hstack([values.reshape(len(piles), -1) for values in (head, size, square, shaft, cap, h0)])
        distinct: dict[bytes, int] = {}
        self._plan = np.array([distinct.setdefault(key.tobytes(), len(distinct)) for key in keys])
        firsts = np.unique(self._plan, return_index=True)[1]
        self._plans = [Plan(head[at], size[at], square[at], shaft[at], cap[at], h0[at]) for at in firsts]
        self._found: dict[Any, list[Any]] = {}

    def each(self, work_out: Callable[..., Sequence[Any]], *numbers: float) -> list[Any]:
        """The arrays that a function gives for a plan, with the piers as a first axis. Zeros fill out short ones."""
        if work_out not in self._found:
            by_array = zip(*(work_out(plan, *numbers) for plan in self._plans), strict=True)
            self._found[work_out] = [_stacked(arrays)[self._plan] for arrays in by_array]
        return self._found[work_out]


def _stacked(arrays: Sequence[Any]) -> Any:
    whole = np.zeros((len(arrays), *np.max([each.shape for each in arrays], axis=0)), arrays[0].dtype)
    for row, each in enumerate(arrays):
        whole[row][tuple(slice(size) for size in each.shape)] = each
    return whole


def _rows(plan: Plan, diameters: float) -> Sequence[Any]:
    return *plan.rows, plan.widths(diameters)


class LoadedCaps(Caps):
    """The caps of a batch under its piles' forces. Arrays by row are [pier, side, row, case]."""

    def __init__(self, forces: Forces, chosen: Any) -> None:
        super().__init__(forces.site, forces.batch.pier_rows[chosen])
        self.forces, self.chosen, self.kind = forces, chosen, forces.kind[chosen]
        self.gamma0 = 1.0 if self.site.railway else self.site.code.importance_factor
        n, places = forces.worst_axial(1)
        self.n = n[chosen]
        on_springs = places.nonlinear[chosen] if np.ndim(places.nonlinear) else np.zeros((1, 1, 1), dtype=bool)
        self._on_springs = np.broadcast_to(on_springs, self.n.shape)
        self.places = Places(
            self.pier, NONE, forces.case[chosen], self.kind.codes, nonlinear=on_springs.any(axis=1, keepdims=True)
        )
        if Plans not in forces.shared:
            forces.shared[Plans] = Plans(self, forces.batch.pile_rows[chosen])
        self.plans: Plans = forces.shared[Plans]
        members, *of_rows, width = self.plans.each(_rows, self.site.sheet()["cap_width_diameters"])
        self.rows, self.width = Rows(members, *(values[..., None] for values in of_rows)), width[..., None]

    def sheet(self, rule: str, side: Ints | None = None) -> Worksheet:
        sheet = super().sheet(rule, side)
        sheet.lack("rule_for_slope", self.site.piers["in_slope"][self.pier])
        if self.forces.nonlinear:
            sheet.lack("nonlinear_forces", np.isin(self.places.case, self.forces.nonlinear.failed_cases))
        sheet.cite("cap_square_share")
        sheet.cite("cap_width_diameters")
        sheet.note(gamma0=self.gamma0)
        return sheet

    def of_piles(self, pile: Ints) -> tuple[Floats, Places]:
        """N and the places of these piles, which are [pier, place, 1] and count within their pier."""
        at = np.arange(len(pile))[:, None], pile[..., 0]
        return self.n[at], self.places._replace(pile=self.forces.pile[self.chosen][at], nonlinear=self._on_springs[at])

    @cached_property
    def row_forces(self) -> Floats:
        rows, pier = self.rows, np.arange(len(self.n))[:, None, None]
        largest = np.maximum(self.n[pier, rows.piles[..., 0]], 0.0)
        for member in range(1, rows.piles.shape[3]):
            # Zeros fill out the members, and the first pile need not be of this row.
            pile = np.where(member < rows.piles_in[..., 0], rows.piles[..., member], rows.piles[..., 0])
            np.maximum(largest, self.n[pier, pile], out=largest)
        return rows.piles_in * largest

    def note_rows(self, sheet: Worksheet) -> None:
        """For places by side: the rows that its sum runs over."""
        count, forces = self.rows.piles_in, self.row_forces
        parts: dict[str, Any] = {"row_piles": count, "row_x": self.rows.x, "row_n": forces}
        sheet.note_parts((count > 0).sum(axis=2), **{name: values.swapaxes(2, 3) for name, values in parts.items()})

    def by_row(self, values: Any) -> Any:
        """Values by side or by row, for places whose second axis runs over the rows of all sides."""
        values = values if np.ndim(values) == 4 else values[:, :, None]
        shape = (len(values), *self.rows.x.shape[1:3], values.shape[3])
        return np.broadcast_to(values, shape).reshape(shape[0], -1, shape[3])


def loaded_caps(forces: Forces) -> LoadedCaps | None:
    if (key := (LoadedCaps, forces.method)) not in forces.shared:
        chosen = has_cap(forces.site)[forces.batch.pier_rows]
        forces.shared[key] = LoadedCaps(forces, slice(None) if chosen.all() else chosen) if chosen.any() else None
    found: LoadedCaps | None = forces.shared[key]
    return found
