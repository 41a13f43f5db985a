"""A chunk whose steps hand their values on in memory. It serves any caller that stays within one process."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from pileline.tasks.chunk.chunks import Chunk, Value
from pileline.tasks.chunk.frames import Frame, as_table
from pileline.warehouse.intake.checking.findings import Finding


@dataclass(frozen=True)
class MemoryChunk(Chunk):
    """Nothing is copied, so a step must not change an array that it has read or handed on."""

    _tables: dict[str, Any] = field(default_factory=dict, init=False, repr=False, compare=False)
    _values: dict[type, Any] = field(default_factory=dict, init=False, repr=False, compare=False)
    _findings: dict[str, list[Finding]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def holds(self, name: str) -> bool:
        return name in self._tables

    def read(self, name: str) -> Frame:
        # Columns become a table only now, since a trial of the design never reads most of them.
        if not isinstance(rows := self._tables[name], Frame):
            self._tables[name] = rows = Frame(as_table(rows) if isinstance(rows, Mapping) else rows)
        return rows

    def write(self, name: str, table: pa.Table | Mapping[str, Any]) -> None:
        self._tables[name] = table

    def save(self, value: Any) -> None:
        self._values[type(value)] = value

    def load(self, kind: type[Value]) -> Value:
        value: Value = self._values[kind]
        return value

    def report(self, subject: str, findings: list[Finding]) -> None:
        if findings:
            self._findings[subject] = findings

    def findings(self) -> list[dict[str, Any]]:
        return [finding.as_row() for _, found in sorted(self._findings.items()) for finding in found]
