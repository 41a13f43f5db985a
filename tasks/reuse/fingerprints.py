"""A number for each pier that changes whenever anything that the mapped steps can read of it does.

Keys and row numbers count from the pier's own first, so that an edit elsewhere in the input changes nothing.
"""

import hashlib
import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.solvers.ragged import Ints, first_rows, places
from pileline.tasks.frames import Frame
from pileline.warehouse.schema.settings import Settings
from pileline.warehouse.store.spans import key_of

Hashes = NDArray[np.uint64]
# The solver table that gives each pier's first number of a kind.
NUMBERED_IN = {"_pier": "piers", "_pile": "piles", "_load": "loads", "_layer": "layers"}
ONLY_FOR_REPORTS = {"language", "project_name"}


def basis(settings: Settings, version: str) -> str:
    """What all piers' results rest on beside their own input. Results are reused only on the same basis."""
    shared = [settings.model_dump(exclude=ONLY_FOR_REPORTS), version, np.__version__, _program()]
    return hashlib.sha256(json.dumps(shared).encode()).hexdigest()


@cache
def _program() -> str:
    """A corrected rule or message must count even where nobody has raised the version."""
    digest = hashlib.sha256()
    for room in ("solvers", "tasks", "warehouse.schema", "warehouse.store", "catalogue"):
        folder = Path(import_module(f"pileline.{room}").__path__[0])
        for path in sorted(path for path in folder.rglob("*") if path.suffix in (".py", ".sql", ".toml", ".csv")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def numbering(table: str, column: str) -> str:
    """The kind of line-wide number that a solver table's column holds; empty for a value."""
    if column == "_row":
        return f"{table}._row"
    return "_pile" if column == "bends_like" else key_of(column, NUMBERED_IN)


def first_numbers(tables: Mapping[str, Frame]) -> dict[str, Ints]:
    """Each pier's least number of each kind; 0 where it has none."""
    piers = tables["piers"]
    columns = [(table, key) for key, table in NUMBERED_IN.items()]
    columns += [(name, "_row") for name, frame in tables.items() if "_row" in frame.table.column_names]
    firsts = {}
    for name, column in columns:
        pier = piers.rows_of("_pier", tables[name])
        starts = first_rows(pier)
        least = np.zeros(len(piers), np.int64)
        least[pier[starts]] = np.minimum.reduceat(tables[name].table[column].fill_null(0).to_numpy(), starts)
        firsts[numbering(name, column)] = least
    return firsts


def fingerprints(tables: Mapping[str, Frame], firsts: Mapping[str, Ints]) -> Hashes:
    """Sums of scrambled values, to which a null adds nothing. Sums of unsigned numbers wrap around."""
    piers = tables["piers"]

    def of_table(name: str) -> Hashes:
        frame = tables[name]
        pier = piers.rows_of("_pier", frame)
        rows = _scrambled(places(pier).astype(np.uint64) + _hash(name))
        for column, values in zip(frame.table.column_names, frame.table.columns, strict=True):
            if values.null_count == len(values):
                continue
            bits = _bits(values)
            if kind := numbering(name, column):
                bits = bits - firsts[kind].astype(np.uint64)[pier]
            cells = _scrambled(bits + _hash(f"{name}.{column}"))
            rows += np.where(values.is_valid().to_numpy(), cells, 0) if values.null_count else cells
        prints = np.zeros(len(piers), np.uint64)
        np.add.at(prints, pier, _scrambled(rows))
        return prints

    with ThreadPoolExecutor(2) as pool:
        return np.sum(list(pool.map(of_table, tables)), axis=0, dtype=np.uint64)


def _bits(values: pa.ChunkedArray) -> Hashes:
    if pa.types.is_floating(values.type):
        return values.cast(pa.float64()).to_numpy().view(np.uint64)
    if pa.types.is_integer(values.type) or pa.types.is_boolean(values.type):
        return values.cast(pa.int64()).fill_null(0).to_numpy().view(np.uint64)
    if pa.types.is_nested(values.type):
        return np.array([_hash(value) for value in values.to_pylist()], np.uint64)
    encoded = values.combine_chunks().dictionary_encode()
    distinct = np.array([_hash(value) for value in encoded.dictionary.to_pylist()], np.uint64)
    return distinct[encoded.indices.fill_null(0).to_numpy()]


def _hash(value: Any) -> np.uint64:
    return np.uint64(int.from_bytes(hashlib.blake2b(repr(value).encode(), digest_size=8).digest()))


def _scrambled(bits: Hashes) -> Hashes:
    """SplitMix64's finaliser: one to one, and every bit of the result depends on every bit given."""
    bits = bits ^ (bits >> np.uint64(30))
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
