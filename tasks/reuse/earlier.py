"""An earlier run, as a stock of results: which piers it can supply, and where their rows lie."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from pileline.solvers.ragged import Ints
from pileline.tasks.frames import Frame
from pileline.tasks.reuse.fingerprints import NUMBERED_IN
from pileline.warehouse.parquet import read_parquet
from pileline.warehouse.schema.results.designs import DESIGNS
from pileline.warehouse.store.runs import DamagedError, Run
from pileline.warehouse.store.spans import part_number, part_path

# Two tables that a run keeps for the next. The ledger has a row per pier that went to the mapped steps: its name,
# `fingerprint`, `work` and first numbers, and where its rows lie (see `Places`). The findings are those steps'.
LEDGER, STEP_FINDINGS = "_ledger", "_findings"
IDENTITY = ("bridge", "pier_id", "fingerprint")
NOT_FOUND = -1


class EarlierRun:
    def __init__(self, run: Run) -> None:
        self.run = run
        run.verify([LEDGER, STEP_FINDINGS])
        self.ledger = Frame(read_parquet(part_path(run.folder, LEDGER)))
        self._rows = {identity: row for row, identity in enumerate(_identities(self.ledger))}
        self._findings: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for finding in read_parquet(part_path(run.folder, STEP_FINDINGS)).to_pylist():
            self._findings[int(np.searchsorted(self.ledger["_pier"], finding["_pier"]))].append(finding)
        # The checksums are worked out while the new input is divided.
        pool = ThreadPoolExecutor(1)
        self._damaged = pool.submit(self._damaged_parts)
        pool.shutdown(wait=False)

    @classmethod
    def on_basis(cls, run: Run | None, basis: str) -> "EarlierRun | None":
        try:
            return cls(run) if run and run.record.get("basis") == basis else None
        except DamagedError:
            return None

    def files(self) -> dict[str, dict[int, Path]]:
        """The sound parts that the mapped steps wrote, by table and number."""
        layout, found = self.run.layout, {}
        for table in layout.key_columns:
            parts = {part_number(file): file for file in self.run.parts(table)}
            # A table without rows has one empty part after the others' numbers. Any later one is a line step's.
            own = {part for part in parts if part < layout.parts} or {layout.parts}
            found[table] = {part: parts[part] for part in own - self._damaged.result()}
        return found

    def match(self, piers: Frame) -> tuple[Ints, list[dict[str, Any]]]:
        """For rows of a new ledger: each pier's row in the old one, and the findings of those found, renumbered."""
        rows = np.array([self._rows.get(identity, NOT_FOUND) for identity in _identities(piers)])
        rows[np.isin(self.ledger["part"][rows], list(self._damaged.result()))] = NOT_FOUND
        findings = []
        kinds = [name for name in piers.table.column_names if name in NUMBERED_IN or name.endswith("._row")]
        for new in np.flatnonzero(np.isin(rows, list(self._findings))):
            shifts = {kind: int(piers[kind][new] - self.ledger[kind][rows[new]]) for kind in kinds}
            try:
                findings += [_renumbered(finding, shifts) for finding in self._findings[rows[new]]]
            except KeyError:
                rows[new] = NOT_FOUND
        return rows, findings

    def _damaged_parts(self) -> set[int]:
        files = self.run.listing(self.run.layout.key_columns)
        return {part_number(file) for file in files if self.run.fault_of(file)}


def most_alike(runs: Sequence[Run], basis: str, is_designed: bool) -> Run | None:
    """The latest run on this basis. A design changes most piles, so one of the same kind comes first."""
    other_kind = None
    for run in reversed(runs):
        with suppress(DamagedError):
            if run.record.get("basis") == basis:
                if bool(run.parts(DESIGNS.name)) == is_designed:
                    return run
                other_kind = other_kind or run
    return other_kind


def _identities(ledger: Frame) -> list[tuple[Any, ...]]:
    return list(zip(*(ledger.table[name].to_pylist() for name in IDENTITY), strict=True))


def _renumbered(finding: dict[str, Any], shifts: Mapping[str, int]) -> dict[str, Any]:
    """Raises KeyError where the row is of a table that the solver tables do not number, and may have moved."""
    moved = finding | {"_pier": finding["_pier"] + shifts["_pier"]}
    if finding["row"] is not None and any(shifts.values()):
        moved["row"] += shifts[{"loads": "_load", "layers": "_layer"}.get(finding["tbl"], f"{finding['tbl']}._row")]
    return moved
