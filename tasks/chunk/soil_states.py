"""A pier's soil is static, or liquefied in its seismic cases. Rows have the same numbers in both states."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from pileline.solvers.ragged import Bools, total
from pileline.tasks.chunk.chunks import Chunk, Value
from pileline.tasks.chunk.frames import Frame, as_table, first_given
from pileline.tasks.chunk.results import hold_result
from pileline.tasks.chunk.values import LIQUEFIED_KINDS
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.structure import is_seismic
from pileline.warehouse.schema.results.piles import LIQUEFIED
from pileline.warehouse.schema.settings import Settings


@dataclass(frozen=True)
class SoilState:
    """A chunk as it is in one state of the soil. It reads and keeps values as the chunk does."""

    chunk: Chunk
    liquefied: bool
    piers: Bools  # those that have this state
    cases: Bools  # the rows of `loads` that are solved in it

    @property
    def settings(self) -> Settings:
        return self.chunk.settings

    def read(self, name: str) -> Frame:
        if self.liquefied and name in LIQUEFIED:
            return self.chunk.read(f"liquefied.{name}")
        frame = self.chunk.read(name)
        if self.liquefied and name == "layers":
            friction = frame["skin_friction_kpa"] * first_given(frame["liquefaction_factor"], 1.0)
            return frame.replacing(skin_friction_kpa=friction)
        return frame

    def save(self, value: Value) -> None:
        self.chunk.save(self._own_kind(type(value))(**vars(value)))

    def load(self, kind: type[Value]) -> Value:
        return self.chunk.load(self._own_kind(kind))

    def hold(self, table: Table, columns: Mapping[str, Any]) -> None:
        """As `hold_result`. Later steps read every pile's rows back, but only those of `piers` are stored."""
        if not self.liquefied:
            hold_result(self.chunk, table, columns)
            return
        rows = as_table(columns)
        self.chunk.write(f"liquefied.{table.name}", rows)
        stored = np.isin(columns["_pier"], self.chunk.read("piers")["_pier"][self.piers])
        self.chunk.write(LIQUEFIED[table.name].name, rows.filter(stored))

    def _own_kind(self, kind: type[Value]) -> type[Value]:
        return cast(type[Value], LIQUEFIED_KINDS[kind]) if self.liquefied else kind


def soil_states(chunk: Chunk) -> list[SoilState]:
    """The static state, then the liquefied one if any pier has both a seismic case and a layer that liquefies."""
    piers, layers = chunk.read("piers"), chunk.read("layers")
    weak = total(piers.rows_of("_pier", layers), layers["liquefaction_factor"] < 1, len(piers)) > 0
    pier = np.repeat(np.arange(len(piers)), piers["cases"])
    liquefied = weak[pier]
    if weak.any():
        liquefied &= chunk.read("loads").matches("combination", is_seismic)
    states = [SoilState(chunk, False, np.ones(len(piers), dtype=bool), ~liquefied)]
    if liquefied.any():
        states.append(SoilState(chunk, True, total(pier, liquefied, len(piers)) > 0, liquefied))
    return states
