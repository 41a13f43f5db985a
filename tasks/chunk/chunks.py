"""A chunk is some piers and a folder. Its steps hand values on through scratch files, so any process can take it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.catalogue import Text
from pileline.tasks.chunk.frames import Frame, as_table
from pileline.warehouse.files import replacing
from pileline.warehouse.intake.checking.findings import Finding, rejects_pier
from pileline.warehouse.parquet import read_scratch, write_scratch
from pileline.warehouse.schema.settings import Settings
from pileline.warehouse.store.spans import part_path

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Value = TypeVar("Value", bound="DataclassInstance")
SCRATCH = ".scratch"


@dataclass(frozen=True)
class Chunk:
    run_folder: str
    index: int
    piers: int
    settings: Settings

    def part(self, table: str) -> Path:
        return part_path(Path(self.run_folder), table, self.index)

    @property
    def scratch_folder(self) -> Path:
        return Path(self.run_folder, SCRATCH, str(self.index))

    def scratch(self, name: str) -> Path:
        return self.scratch_folder / name

    def holds(self, name: str) -> bool:
        return self.scratch(f"{name}.arrow").exists()

    def read(self, name: str) -> Frame:
        return Frame(read_scratch(self.scratch(f"{name}.arrow")))

    def write(self, name: str, table: pa.Table | Mapping[str, Any]) -> None:
        write_scratch(self.scratch(f"{name}.arrow"), as_table(table) if isinstance(table, Mapping) else table)

    def save(self, value: "DataclassInstance") -> None:
        """Keeps a dataclass of arrays for later steps."""
        with replacing(self.scratch(f"{type(value).__name__}.npy")) as draft, draft.open("wb") as file:
            for field in fields(value):
                np.save(file, getattr(value, field.name))

    def load(self, kind: type[Value]) -> Value:
        with self.scratch(f"{kind.__name__}.npy").open("rb") as file:
            return kind(*(np.load(file) for _ in fields(kind)))

    def reject(self, code: str, table: str, field: str, frame: Frame, rows: NDArray[Any], text: Text) -> None:
        """Rejects the piers of these rows of `frame`, and blames the input's `table` and `field`."""
        source_row = frame["_layer" if table == "layers" else "_row"]
        places = sorted({(int(frame["_pier"][row]), int(source_row[row])) for row in rows})
        self.report(f"{code}.{field}", [Finding("error", code, table, row, field, pier, text) for pier, row in places])

    def report(self, subject: str, findings: list[Finding]) -> None:
        """Keeps the findings on a subject for `problems`. A task that runs twice writes the same file twice."""
        if findings:
            with replacing(self.scratch(f"{subject}.json")) as draft:
                draft.write_text(json.dumps([finding.as_row() for finding in findings]), encoding="utf-8")

    def findings(self) -> list[dict[str, Any]]:
        files = sorted(self.scratch_folder.glob("[!.]*.json"))  # not the drafts
        return [finding for file in files for finding in json.loads(file.read_bytes())]

    def rejected_piers(self) -> list[int]:
        return [finding["_pier"] for finding in self.findings() if rejects_pier(finding)]
