"""A hash of tables' values, so that saving a file again or in another format does not change it."""

import hashlib
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


class Digest:
    """Of one table, however its rows are cut into batches. Columns without a value do not count."""

    def __init__(self, names: list[str]) -> None:
        # For each column: the places of its blanks, its numbers or the lengths of its words, and the words.
        self._columns = {name: [hashlib.sha256() for _ in range(3)] for name in names}
        self._filled: set[str] = set()
        self._rows = 0

    @classmethod
    def of(cls, table: pa.Table) -> "Digest":
        digest = cls(table.column_names)
        for batch in table.to_batches():
            digest.add(batch)
        return digest

    def add(self, batch: pa.RecordBatch) -> None:
        for name, (blanks, numbers, words) in self._columns.items():
            values = batch[name]
            if values.null_count == len(values) and name not in self._filled:
                continue
            if name not in self._filled:
                self._filled.add(name)
                blanks.update(np.arange(self._rows).tobytes())
            if values.null_count:
                blanks.update((self._rows + np.flatnonzero(values.is_null().to_numpy(zero_copy_only=False))).tobytes())
                values = values.drop_null()
            if not len(values):
                continue
            if pa.types.is_string(values.type):
                words.update(_letters(values))
                values = pc.binary_length(values)
            numbers.update(values.to_numpy(zero_copy_only=False))
        self._rows += len(batch)

    def by_column(self) -> dict[str, bytes]:
        filled = {name: parts for name, parts in self._columns.items() if name in self._filled}
        return {name: b"".join(part.digest() for part in parts) for name, parts in filled.items()}


def _letters(words: pa.StringArray) -> pa.Buffer:
    """All of them end to end, as Arrow holds them."""
    _, ends, letters = words.buffers()
    first, last = np.frombuffer(ends, np.int32)[[words.offset, words.offset + len(words)]]
    return letters[first:last]


def values_hash(digests: Mapping[str, Digest]) -> str:
    whole = hashlib.sha256()
    for name, digest in digests.items():
        for column, value in digest.by_column().items():
            whole.update(f"{name}.{column}".encode() + value)
    return whole.hexdigest()
