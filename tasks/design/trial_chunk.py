"""Trials as a chunk in memory, which the ordinary steps solve and check like any other."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pileline.solvers.ragged import Floats, Ints, spread
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.memory_chunk import MemoryChunk
from pileline.warehouse.intake.checking.model import SAME_M

LOAD_TABLES = ("loads", "check_loads")


class Variants:
    """The solver tables of a chunk of variants, read once for all its trials.

    The piles' capacity alone needs no loads, and only one of the piles that are alike.
    """

    def __init__(self, chunk: Chunk, capacity_only: bool = False) -> None:
        self.chunk = chunk
        self.left_empty = LOAD_TABLES if capacity_only else ()
        self._frames: dict[str, Frame] = {}
        piles = self["piles"]
        # How many piles each one stands for.
        self.copies = np.ones(len(piles), dtype=np.intp)
        if capacity_only:
            copies = np.bincount(piles.rows_of("_pile", piles, "bends_like"), minlength=len(piles))
            pieces, self.copies = self["pieces"], copies[copies > 0]
            self._frames["pieces"] = pieces.take(np.flatnonzero(copies[piles.rows_of("_pile", pieces)]))
            self._frames["piles"] = piles.take(np.flatnonzero(copies))

    def __getitem__(self, name: str) -> Frame:
        if name not in self._frames:
            self._frames[name] = self.chunk.read(name)
        return self._frames[name]

    def rows(self, name: str, variant: Ints) -> tuple[Ints, Ints]:
        """A table's rows for each of these variants in turn, and whose each is."""
        first, after = (np.searchsorted(self[name]["_pier"], variant, side) for side in ("left", "right"))
        owner, place = spread(after - first)
        return first[owner] + place, owner


@dataclass(frozen=True, kw_only=True)
class TrialChunk(MemoryChunk):
    """`_pier` numbers the trials from 0."""

    variants: Variants
    variant: Ints
    shorter_by: Floats
    bars: Floats  # NaN keeps the variant's

    @classmethod
    def of(cls, variants: Variants, variant: Ints, shorter_by: Floats, bars: Floats) -> "TrialChunk":
        chunk = variants.chunk
        shared = chunk.run_folder, chunk.index, len(variant), chunk.settings
        return cls(*shared, variants=variants, variant=variant, shorter_by=shorter_by, bars=bars)

    @property
    def faulty(self) -> set[int]:
        """The trials in which a step found an error."""
        errors = (found for subject in self._findings.values() for found in subject if found.severity == "error")
        return {found.pier for found in errors if found.pier is not None}

    def read(self, name: str) -> Frame:
        if not self.holds(name):
            self._tables[name] = self._cut(name)
        return super().read(name)

    def _cut(self, name: str) -> Frame:
        source = self.variants[name]
        if name in self.variants.left_empty:
            return Frame(source.table[:0])
        rows, trial = self.variants.rows(name, self.variant)
        changed: dict[str, Any] = {"_pier": trial}
        if name == "piles":
            own = np.arange(len(rows))
            changed |= {"_pile": own, "bends_like": own + (source.rows_of("_pile", source, "bends_like")[rows] - rows)}
            changed["length_m"] = np.round(source["length_m"][rows] - self.shorter_by[trial], 9)
        elif name == "pieces":
            pile = np.cumsum((np.diff(source["_pile"][rows], prepend=-1) != 0) | (np.diff(trial, prepend=-1) != 0)) - 1
            length = self.read("piles")["length_m"][pile]
            kept = (source["top_m"][rows] < length - SAME_M) | (self.shorter_by[trial] == 0)
            rows = rows[kept]
            changed = {"_pier": trial[kept], "_pile": pile[kept]}
            changed["bottom_m"] = np.minimum(source["bottom_m"][rows], length[kept])
        elif name == "check_types":
            is_chosen = source["has_own_count"][rows] & ~np.isnan(self.bars[trial])
            changed["bar_count"] = np.where(is_chosen, self.bars[trial], source["bar_count"][rows])
        elif "_load" in source.table.column_names:
            changed["_load"] = np.arange(len(rows))
        return source.take(rows).replacing(**changed)
