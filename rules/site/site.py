"""A chunk of piers in one state of its soil."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from pileline.rules.numbers import Value
from pileline.rules.site.logs import Logs
from pileline.rules.site.piles import PilesInSoil
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet
from pileline.solvers.pile.states import ShaftStates
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, total


class Sharing(Protocol):
    @property
    def shared(self) -> dict[Any, Any]: ...


Owner = TypeVar("Owner", bound=Sharing)
Shared = TypeVar("Shared")


class Columns(Protocol):
    """A table's columns by their names in the input. A blank is NaN."""

    def __getitem__(self, name: str, /) -> NDArray[Any]: ...

    def __len__(self) -> int: ...


@dataclass(frozen=True)
class Code:
    """The code to check by, with the line's settings that its rules read."""

    name: str
    values: Mapping[str, Value]
    track: str
    tracks: int
    speed_kmh: float | None
    importance_factor: float
    block_moment_at: str

    def sheet(self) -> Worksheet:
        return Worksheet(self.name, self.values)


@dataclass(frozen=True)
class Beams:
    """The piles as the m-method solved them. Those that bend alike share one beam."""

    of_pile: Ints
    pile: Ints  # [beam]: the pile that was solved
    alpha: Floats  # [pile]: the lesser of the two planes'; 0 where there is no soil
    k: Floats  # [plane, pile]
    rho: Floats  # [plane, beam, (ρ2, ρ3, ρ4)]
    m: Floats  # [piece]
    lateral_modulus: Floats
    station_depth: Floats  # [beam, station]
    squared_moment_factors: Floats
    solve_whole: Callable[[], ShaftStates]

    @cached_property
    def states(self) -> ShaftStates:
        return self.solve_whole()


@dataclass(frozen=True)
class Site:
    code: Code
    piers: Columns
    environment: Words  # [pier]
    types: Columns  # one row per pier and type of pile
    bar_grade: Words  # [row of `types`]
    stirrup_grade: Words
    caps: Columns  # [pier]; blank without a cap, and under a cap beam
    cap_material: Words
    cap_bar_grade: Words
    piles: PilesInSoil
    logs: Logs
    loads: Columns
    kind: Words  # [case]
    pier_of_case: Ints
    load_beams: Callable[[], Beams]  # the piles' capacity is also asked of piers that are not solved
    shared: dict[Any, Any] = field(default_factory=dict, init=False)

    @property
    def railway(self) -> bool:
        return self.code.name == "railway"

    def sheet(self) -> Worksheet:
        return self.code.sheet()

    @cached_property
    def beams(self) -> Beams:
        return self.load_beams()

    @cached_property
    def first_piles(self) -> Ints:
        """[pier]"""
        return first_rows(self.piles.pier)

    def any_pile(self, chosen: Bools) -> Bools:
        """[pier]"""
        return np.logical_or.reduceat(chosen, self.first_piles)

    def has_case(self, *kinds: str) -> Bools:
        """[pier]"""
        return total(self.pier_of_case, self.kind.among(*kinds), len(self.piers)) > 0


def worked_once(work_out: Callable[[Owner], Shared]) -> Callable[[Owner], Shared]:
    """For what items share, or need for each method and batch. It is kept in its one argument's `shared`."""

    @wraps(work_out)
    def kept(owner: Owner) -> Shared:
        if work_out not in owner.shared:
            owner.shared[work_out] = work_out(owner)
        found: Shared = owner.shared[work_out]
        return found

    return kept
