"""Arrays of words, such as each case's kind, held as numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pileline.solvers.ragged import Bools, Ints


@dataclass(frozen=True)
class Words:
    codes: Ints
    names: tuple[str, ...]  # a blank is ""

    @classmethod
    def either(cls, chosen: Bools | bool, yes: str, no: str) -> "Words":
        return cls(np.asarray(chosen).astype(np.intp), (no, yes))

    @classmethod
    def one(cls, word: str) -> "Words":
        return cls(np.array(0), (word,))

    def __getitem__(self, rows: Any) -> "Words":
        return Words(self.codes[rows], self.names)

    def among(self, *words: str) -> Bools:
        return np.array([name in words for name in self.names], dtype=bool)[self.codes]

    def renamed(self, names: Mapping[str, str], other: str) -> "Words":
        return Words(self.codes, tuple(names.get(name, other) for name in self.names))

    def paired(self, other: "Words") -> "Words":
        """`first_second`, element by element."""
        names = tuple(f"{first}_{second}" for first in self.names for second in other.names)
        return Words(self.codes * len(other.names) + other.codes, names)
