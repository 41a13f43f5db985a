"""Where each pier's rows lie among a run's parts, and which are better written anew."""

from dataclasses import dataclass

import numpy as np

from pileline.solvers.ragged import Bools, Ints
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.schema.columns import KEYS
from pileline.warehouse.store.spans import Span

# Each span is a scan in every query, so a stretch of the line that has more is packed into one part again.
MOST_SPANS = 7


@dataclass(frozen=True)
class Whereabouts:
    """For each pier, in the line's order: the Parquet part that holds its rows, and where in that part."""

    part: Ints
    place: Ints  # among the piers that the part was written with
    size: Ints  # how many those were
    shift: Ints  # [pier, key]: from the stored keys to this run's

    @classmethod
    def in_new_parts(cls, part: Ints) -> "Whereabouts":
        """In parts written for just these piers. `part` must be sorted."""
        place = np.arange(len(part)) - np.searchsorted(part, part)
        return cls(part, place, np.bincount(part)[part], np.zeros((len(part), len(KEYS)), np.int64))

    @classmethod
    def from_ledger(cls, ledger: Frame) -> "Whereabouts":
        shift = np.stack([ledger[f"shift{key}"] for key in KEYS], axis=1)
        return cls(ledger["part"], ledger["place"], ledger["size"], shift)

    def columns(self) -> dict[str, Ints]:
        shifts = {f"shift{key}": by for key, by in zip(KEYS, self.shift.T, strict=True)}
        return {"part": self.part, "place": self.place, "size": self.size} | shifts

    def with_piers_moved(self, chosen: Bools, to: "Whereabouts") -> "Whereabouts":
        """`to` has an entry for each chosen pier."""
        arrays = {name: values.copy() for name, values in vars(self).items()}
        for name, values in arrays.items():
            values[chosen] = getattr(to, name)
        return Whereabouts(**arrays)

    def span_starts(self) -> Bools:
        same_shift = ~np.diff(self.shift, axis=0).any(axis=1)
        return np.append(True, ~((np.diff(self.part) == 0) & (np.diff(self.place) == 1) & same_shift))

    def scattered(self, stretch: Ints) -> Bools:
        """The piers of stretches with too many spans, and those whose part would then be mostly dead weight."""
        crowded = np.bincount(stretch, self.span_starts())[stretch] > MOST_SPANS
        staying = np.bincount(self.part, ~crowded)[self.part]
        return crowded | (2 * staying < self.size)

    def spans(self, pier_keys: Ints) -> list[Span]:
        stored = (pier_keys - self.shift[:, KEYS.index("_pier")]).tolist()
        starts = np.flatnonzero(self.span_starts())
        return [
            Span(
                int(self.part[first]),
                stored[first] if self.place[first] else None,
                stored[last] if self.place[last] + 1 < self.size[last] else None,
                tuple(self.shift[first].tolist()),
            )
            for first, last in zip(starts, np.append(starts[1:], len(stored)) - 1, strict=True)
        ]
