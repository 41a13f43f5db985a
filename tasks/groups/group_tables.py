"""A batch's solution as rows of the result tables."""

from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Floats, Ints, first_rows
from pileline.solvers.ties import first_largest, largest_of_each
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import pier_names
from pileline.tasks.groups.group_batch import GroupBatch, PileForces
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.results.groups import MOVEMENT_NAMES, STIFFNESS_NAMES

# The envelope's extremes: name, unit, the field of `PileForces`, and -1 for a least value.
EXTREMES = (
    ("n_max", "kn", "axial", 1),
    ("n_min", "kn", "axial", -1),
    ("q_max", "kn", "shear", 1),
    ("m_max", "knm", "moment", 1),
    ("shaft_m_max", "knm", "shaft_moment", 1),
    ("ground_move", "m", "ground_movement", 1),
)


class GroupTables:
    """Rows run pier by pier, then pile by pile, then case by case."""

    def __init__(self, batch: GroupBatch) -> None:
        self.batch = batch
        shape = (*batch.pile_rows.shape, batch.case_rows.shape[1])
        self.pile_of_row = np.broadcast_to(batch.pile_rows[:, :, None], shape).ravel()
        self.case_of_row = np.broadcast_to(batch.case_rows[:, None, :], shape).ravel()
        self.pier_names = pier_names(batch.piers, batch.pier_rows)

    def cap_stiffness(self, matrix: Floats) -> pa.Table:
        terms = matrix.reshape(len(matrix), -1).T.copy()
        return pa.table(self.pier_names | dict(zip(STIFFNESS_NAMES, terms, strict=True)))

    def cap_movement(self, method: str, movement: Floats) -> pa.Table:
        return _of_method(method, self._case_names | _by_case(MOVEMENT_NAMES, movement))

    def cap_soil(self, method: str, resistance: Floats) -> pa.Table:
        """Only piers whose cap is held by more than its piles have rows."""
        held = np.repeat(self.batch.groups.cap_soil.any(axis=(1, 2)), resistance.shape[2])
        return _of_method(method, self._case_names | _by_case(LOAD_NAMES, resistance)).filter(held)

    def pile_forces(self, method: str, forces: PileForces) -> pa.Table:
        numbers = dict(zip(LOAD_NAMES, forces.shares, strict=True)) | {
            "n_kn": forces.axial,
            "q_kn": forces.shear,
            "m_knm": forces.moment,
            "m_max_knm": forces.shaft_moment,
            "m_max_depth_m": forces.shaft_moment_depth,
        }
        return _of_method(method, self._force_names | {name: values.ravel() for name, values in numbers.items()})

    def pile_envelope(self, method: str, forces: PileForces) -> pa.Table:
        columns = dict(self.pier_names)
        for name, unit, field, sign in EXTREMES:
            by_pier = getattr(forces, field).reshape(len(forces.axial), -1)
            signed = by_pier if sign > 0 else -by_pier
            row = first_largest(signed) + np.arange(len(by_pier)) * by_pier.shape[1]
            columns |= {
                f"{name}_{unit}": sign * signed.max(axis=1),
                f"{name}_pile": self.batch.piles.text("pile_id", self.pile_of_row[row]),
                f"{name}_case": self.batch.cases.text("case_id", self.case_of_row[row]),
                f"_{name}_load": self.batch.cases["_load"][self.case_of_row[row]],
            }
        return _of_method(method, columns)

    @cached_property
    def _case_names(self) -> dict[str, Any]:
        return self._names_of_cases(self.batch.case_rows.ravel())

    @cached_property
    def _force_names(self) -> dict[str, Any]:
        piles = self.batch.piles
        names = {"pile_id": piles.text("pile_id", self.pile_of_row), "_pile": piles["_pile"][self.pile_of_row]}
        return self._names_of_cases(self.case_of_row) | names

    def _names_of_cases(self, case_rows: Ints) -> dict[str, Any]:
        batch = self.batch
        names = pier_names(batch.piers, np.repeat(batch.pier_rows, len(case_rows) // len(batch.pier_rows)))
        return names | {"case_id": batch.cases.text("case_id", case_rows), "_load": batch.cases["_load"][case_rows]}


def merged_envelopes(envelopes: pa.Table) -> pa.Table:
    """One row per method and pier, from a row for each state of its soil."""
    rows = Frame(envelopes)
    key = 2 * rows["_pier"] + rows.equals("method", "two_way")
    order = np.argsort(key, kind="stable")
    first = first_rows(key[order])
    columns = {name: envelopes[name].take(order[first]) for name in envelopes.column_names}
    for name, unit, _, sign in EXTREMES:
        signed = sign * rows[f"{name}_{unit}"]
        columns[f"{name}_{unit}"] = sign * np.maximum.reduceat(signed[order], first)
        best = largest_of_each(key, signed)
        for column in (f"{name}_pile", f"{name}_case", f"_{name}_load"):
            columns[column] = envelopes[column].take(best)
    return pa.table(columns)


def _by_case(names: list[str], values: Floats) -> dict[str, Floats]:
    """`values` is [pier, column, case]."""
    return {name: values[:, index].ravel() for index, name in enumerate(names)}


def _of_method(method: str, columns: dict[str, Any]) -> pa.Table:
    label = pa.DictionaryArray.from_arrays(np.zeros(len(columns["_pier"]), np.int32), [method], safe=False)
    return pa.table({"method": label} | columns)
