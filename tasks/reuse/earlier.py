"""An earlier run, whose results can be reused: which piers it can supply, and where their rows lie."""

from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Bools, Ints
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.intake.checking.fingerprints import FIRST_NUMBERS
from pileline.warehouse.parquet import read_parquet
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.spans import part_number, part_path

# Two tables that a run keeps for the next. The ledger has a row per pier that went to the mapped steps: its name,
# `fingerprint`, the first of its keys and row numbers, its `work`, whether its input was `faultless`, and its
# `Whereabouts`. The findings are those that the mapped steps made.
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
        # The checksums are worked out while the new input is read.
        pool = ThreadPoolExecutor(1)
        self._damaged = pool.submit(self._damaged_parts)
        pool.shutdown(wait=False)

    def files(self) -> dict[str, dict[int, Path]]:
        """The sound parts that the mapped steps wrote, by table and number."""
        layout, found = self.run.layout, {}
        for table in layout.key_columns:
            parts = {part_number(file): file for file in self.run.parts(table)}
            # A table without rows has one empty part after the others' numbers. Any later one is a line step's.
            own = {part for part in parts if part < layout.parts} or {layout.parts}
            found[table] = {part: parts[part] for part in own - self._damaged.result()}
        return found

    def passed_unchanged(self, fingerprints: pa.Table) -> Bools:
        """The piers that it can supply, and in whose input it found nothing to report."""
        rows, _ = self.match(Frame(fingerprints))
        return (rows != NOT_FOUND) & self.ledger["faultless"][rows]

    def match(self, piers: Frame) -> tuple[Ints, list[dict[str, Any]]]:
        """For rows of a new ledger: each pier's row in the old one, and the findings of those found, renumbered."""
        rows = np.array([self._rows.get(identity, NOT_FOUND) for identity in _identities(piers)], np.intp)
        rows[np.isin(self.ledger["part"][rows], list(self._damaged.result()))] = NOT_FOUND
        findings = []
        for new in np.flatnonzero(np.isin(rows, list(self._findings))):
            shifts = {kind: int(piers[kind][new] - self.ledger[kind][rows[new]]) for kind in FIRST_NUMBERS}
            try:
                findings += [_renumbered(finding, shifts) for finding in self._findings[rows[new]]]
            except KeyError:
                rows[new] = NOT_FOUND
        return rows, findings

    def _damaged_parts(self) -> set[int]:
        files = self.run.listing(self.run.layout.key_columns)
        return {part_number(file) for file in files if self.run.fault_of(file)}


def _identities(ledger: Frame) -> list[tuple[Any, ...]]:
    return list(zip(*(ledger.table[name].to_pylist() for name in IDENTITY), strict=True))


def _renumbered(finding: dict[str, Any], shifts: Mapping[str, int]) -> dict[str, Any]:
    """The finding with this run's key and row. Raises KeyError if the row may have moved by an unknown amount."""
    moved = finding | {"_pier": finding["_pier"] + shifts["_pier"]}
    if finding["row"] is not None and any(shifts.values()):
        moved["row"] += shifts[{"loads": "_load", "layers": "_layer"}.get(finding["tbl"], f"{finding['tbl']}._row")]
    return moved
