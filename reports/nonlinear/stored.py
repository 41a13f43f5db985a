"""A stored pier rebuilt as the model that its run solved on p-y springs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.reports.pier import Pier, Row, column
from pileline.reports.structure import groups_of
from pileline.rules.py_springs.py_model import piles_from, segments_from
from pileline.solvers.nonlinear.model import Cases, Foundations
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.structure import is_seismic
from pileline.warehouse.schema.results.nonlinear import NONLINEAR_PILES, NONLINEAR_SEGMENTS


def is_nonlinear(pier: Pier) -> bool:
    return bool(pier.rows("nonlinear_summary"))


class StoredModel:
    """Piles are numbered in the order of `pier.piles`."""

    def __init__(self, pier: Pier) -> None:
        if not is_nonlinear(pier):
            raise UsageError(say("nonlinear.not_marked", pier=pier.name))
        self.number = {pile_id: number for number, pile_id in enumerate(pier.piles)}
        piles = sorted(pier.rows(NONLINEAR_PILES.name), key=lambda row: self.number[row["pile_id"]])
        segments = sorted(
            pier.rows(NONLINEAR_SEGMENTS.name),
            key=lambda row: (self.number[row["pile_id"]], row["top_m"], row["bottom_m"]),
        )
        self.segment_columns = _numbers(NONLINEAR_SEGMENTS, segments)
        self.segment_columns["py_curve"] = np.array([row["py_curve"] or "" for row in segments])
        self.free_length = column(list(pier.piles.values()), "free_length_m")
        groups = groups_of(pier)
        placed = groups.x[0], groups.z[0], groups.batter[:, 0], np.ravel(groups.roll), np.ravel(groups.pinned)
        owner = np.array([self.number[row["pile_id"]] for row in segments])
        self.foundations = Foundations(
            piles_from(_numbers(NONLINEAR_PILES, piles), np.zeros(len(piles), dtype=np.intp), *placed),
            segments_from(self.segment_columns, owner, self.free_length),
            groups.cap_soil,
            np.array([bool(pier.record["p_delta"])]),
        )


def cases_of(loads: list[Row]) -> Cases:
    """From one pier's rows of `loads`."""
    return Cases(
        np.zeros(len(loads), dtype=np.intp),
        np.stack([column(loads, name) for name in LOAD_NAMES], axis=1),
        np.array([is_seismic(row["combination"] or "") for row in loads]),
    )


def _numbers(table: Table, rows: list[Row]) -> dict[str, NDArray[Any]]:
    return {one.name: column(rows, one.name) for one in table.columns if one.kind == "number"}
