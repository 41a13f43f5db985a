"""A chunk is a range of piers and a folder. Steps pass its arrays on through scratch files."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..warehouse.checking.model import SAME_M, Model
from ..warehouse.engine import quoted, sql_file
from ..warehouse.files import replacing
from ..warehouse.parquet import read_scratch, write_scratch
from ..warehouse.settings import Settings
from .frames import Frame, as_table

SCRATCH = ".scratch"
SOLVER_TABLES = ("piers", "pieces", "piles", "layers", "loads", "slopes", "slices")
# A chunk's work, counted in pile load cases. It bounds a task's memory.
CHUNK_WORK = 250_000
WORK_PER_PILE = 30
WORK_PER_PIECE = 3
WORK_PER_SLOPE_PILE = 1_500


@dataclass(frozen=True)
class Chunk:
    run_folder: str
    index: int
    first_pier: int
    piers: int
    settings: Settings

    def part(self, table: str) -> Path:
        return part_path(Path(self.run_folder), table, self.index)

    def scratch(self, name: str) -> Path:
        return Path(self.run_folder) / SCRATCH / f"{self.index}.{name}"

    def read(self, name: str) -> Frame:
        return Frame(read_scratch(self.scratch(f"{name}.arrow")))

    def write(self, name: str, table: pa.Table | Mapping[str, Any]) -> None:
        write_scratch(self.scratch(f"{name}.arrow"), as_table(table) if isinstance(table, Mapping) else table)

    def read_arrays(self, name: str, count: int) -> list[NDArray[Any]]:
        with self.scratch(f"{name}.npy").open("rb") as file:
            return [np.load(file) for _ in range(count)]

    def write_arrays(self, name: str, *arrays: NDArray[Any]) -> None:
        with replacing(self.scratch(f"{name}.npy")) as draft, draft.open("wb") as file:
            for array in arrays:
                np.save(file, array)

    def reject(self, code: str, table: str, field: str, frame: Frame, rows: NDArray[Any], message: str) -> None:
        """Rejects the piers of these rows. A task that runs twice writes the same file twice."""
        source_row = frame["_layer" if table == "layers" else "_row"]
        places = sorted({(int(frame["_pier"][row]), int(source_row[row])) for row in rows})
        findings = [
            {
                "severity": "error",
                "code": code,
                "tbl": table,
                "row": row,
                "field": field,
                "_pier": pier,
                "message": message,
            }
            for pier, row in places
        ]
        if findings:
            with replacing(self.scratch(f"{code}.{field}.json")) as draft:
                draft.write_text(json.dumps(findings), encoding="utf-8")

    def rejections(self) -> list[dict[str, Any]]:
        files = sorted(self.scratch("").parent.glob(f"{self.index}.*.json"))
        return [finding for file in files for finding in json.loads(file.read_bytes())]


def part_path(run_folder: Path, table: str, index: int = 0) -> Path:
    return run_folder / table / f"part-{index:05}.parquet"


def write_chunks(model: Model, run_folder: Path) -> list[Chunk]:
    """Divides the sound piers into chunks of about equal work, and writes what each needs."""
    model.database.execute("create or replace table solving as from sound_piers")

    def fetch(name: str) -> Frame:
        return Frame(model.table(sql_file(f"model/solver_{name}", m_rule=quoted(model.settings.m_rule), same=SAME_M)))

    tables = {name: fetch(name) for name in ("piers", "pieces", "slopes")}
    piers = tables["piers"]

    def count(name: str) -> NDArray[np.intp]:
        return np.bincount(piers.rows_of("_pier", tables[name]), minlength=len(piers))

    work = np.cumsum(
        piers["piles"] * (piers["cases"] + WORK_PER_PILE + piers["piles"] // 2)
        + WORK_PER_PIECE * count("pieces")
        + WORK_PER_SLOPE_PILE * count("slopes")
    )
    # An even number of chunks keeps two cores busy to the end.
    wanted = 2 * np.ceil(work[-1] / (2 * CHUNK_WORK)) if work[-1] > CHUNK_WORK / 10 else 1
    starts = np.unique(np.ceil(work / work[-1] * wanted), return_index=True)[1]
    (run_folder / SCRATCH).mkdir(exist_ok=True)
    spans = enumerate(pairwise([*starts.tolist(), len(piers)]))
    chunks = [Chunk(str(run_folder), index, start, end - start, model.settings) for index, (start, end) in spans]

    def share_out(name: str, frame: Frame) -> None:
        edges = [*np.searchsorted(frame["_pier"], piers["_pier"][starts]).tolist(), len(frame)]
        for chunk, (first, after) in zip(chunks, pairwise(edges), strict=True):
            chunk.write(name, frame.table[first:after].combine_chunks())

    # One large table in memory at a time.
    for name in SOLVER_TABLES:
        share_out(name, tables.pop(name) if name in tables else fetch(name))
    return chunks
