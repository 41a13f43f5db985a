"""Arrow tables seen as the numpy arrays that the solvers take."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.solvers.ragged import Bools, Ints


class Frame:
    """A null number is NaN here, and null again when it is stored."""

    def __init__(self, table: pa.Table) -> None:
        self.table = table
        self._arrays: dict[str, NDArray[Any]] = {}
        self._words: dict[str, tuple[pa.Array, NDArray[np.int32]]] = {}

    def __len__(self) -> int:
        return self.table.num_rows

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            self._arrays[name] = self.table[name].to_numpy()
        return self._arrays[name]

    def take(self, rows: Ints) -> "Frame":
        return Frame(self.table.take(rows))

    def equals(self, name: str, *words: str) -> Bools:
        return self.matches(name, words.__contains__)

    def matches(self, name: str, test: Callable[[str], bool]) -> Bools:
        distinct, codes = self._encoded(name)
        return np.array([test(word) for word in distinct.to_pylist()], dtype=bool)[codes]

    def replacing(self, **columns: NDArray[Any]) -> "Frame":
        return Frame(as_table({name: self.table[name] for name in self.table.column_names} | columns))

    def text(self, name: str, rows: NDArray[Any]) -> pa.DictionaryArray:
        """The column's text at these rows, without a copy of each string."""
        distinct, codes = self._encoded(name)
        return pa.DictionaryArray.from_arrays(codes.take(rows), distinct, safe=False)

    def rows_of(self, key: str, other: "Frame", other_key: str | None = None) -> Ints:
        """For each row of `other`, the row here with the same key. The key must be sorted here."""
        keys, wanted = self[key], other[other_key or key]
        if len(keys) and keys.dtype.kind == "i" and (np.diff(keys) == 1).all():
            # The keys of piles and cases mostly run without a gap, and millions of rows look them up.
            return np.clip(wanted - keys[0], 0, len(keys)).astype(np.intp)
        return np.searchsorted(keys, wanted)

    def _encoded(self, name: str) -> tuple[pa.Array, NDArray[np.int32]]:
        if name not in self._words:
            words = self.table[name].combine_chunks()
            encoded = (words.fill_null("") if words.null_count else words).dictionary_encode()
            self._words[name] = encoded.dictionary, encoded.indices.to_numpy()
        return self._words[name]


def as_table(columns: Mapping[str, Any]) -> pa.Table:
    return pa.table(
        {
            name: pa.array(values, from_pandas=True) if isinstance(values, np.ndarray) else values
            for name, values in columns.items()
        }
    )


def first_given(*candidates: Any) -> NDArray[np.float64]:
    """Element by element, the first that is not NaN."""
    chosen = candidates[0]
    for candidate in candidates[1:]:
        chosen = np.where(np.isnan(chosen), candidate, chosen)
    return chosen


def batches(*counts: Ints) -> Iterator[Ints]:
    """The piers that agree in all these counts, which makes them one array."""
    kinds, kind = np.unique(np.stack(counts), axis=1, return_inverse=True)
    for index in range(kinds.shape[1]):
        yield np.flatnonzero(kind.ravel() == index)


def rows_by_pier(counts: Ints, batch: Ints) -> Ints:
    """[pier, item]: the rows of a batch, in a table sorted by pier with `counts` rows for each."""
    return (np.cumsum(counts) - counts)[batch, None] + np.arange(counts[batch[0]])
