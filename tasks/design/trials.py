"""The trials of a design: each is one pier, with one layout and pile type, at one length."""

from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pileline.rules.items import ITEMS
from pileline.solvers.ragged import Bools, Floats, Ints

AXIAL = list(ITEMS).index("axial")


class Stage(IntEnum):
    """How far a trial has been looked at. Each stage costs more, and can only raise the trial's ratio."""

    STATICS = 0  # the piles' summed capacity against the vertical load
    GROUND = 1  # solved, with the checks that a short pile is likely to fail
    WHOLE = 2


@dataclass(frozen=True)
class Outcomes:
    """What is known of each trial. A set of checks is a number with one bit for each of ITEMS."""

    stage: Ints
    concrete: Floats
    ratio: Floats  # the largest so far
    item: Ints  # the check that has it, as its place in ITEMS
    unchecked: Ints  # a set of checks
    beyond_borehole: Ints  # those of them that lack only a deeper borehole
    missing: NDArray[np.object_]  # what they lack
    rejected: Bools  # an ordinary run would give it no results
    settlement: Floats  # in mm; NaN where it is not known

    @classmethod
    def blank(cls, stage: Stage, concrete: Floats) -> "Outcomes":
        count = len(concrete)
        return cls(
            stage=np.full(count, stage),
            concrete=concrete,
            ratio=np.zeros(count),
            item=np.full(count, AXIAL),
            unchecked=np.zeros(count, dtype=np.intp),
            beyond_borehole=np.zeros(count, dtype=np.intp),
            missing=np.full(count, "", dtype=object),
            rejected=np.zeros(count, dtype=bool),
            settlement=np.full(count, np.nan),
        )

    @classmethod
    def of(cls, columns: Any) -> "Outcomes":
        return cls(*(columns[field.name] for field in fields(cls)))

    def __getitem__(self, rows: Ints) -> "Outcomes":
        return self.of({name: values[rows] for name, values in vars(self).items()})

    def __setitem__(self, rows: Ints, other: "Outcomes") -> None:
        for name, values in vars(self).items():
            values[rows] = getattr(other, name)


@dataclass(frozen=True)
class Trials:
    pier: Ints  # counts the sound piers
    choice: Ints  # the layout and pile type; 0 is the given one
    length: Floats  # of the shortest pile
    as_given: Bools  # stands for the given piles, which need not lie on the grid
    variant: Ints  # the pier of the model of variants that it is cut from
    shorter_by: Floats  # than that pier's piles

    def __len__(self) -> int:
        return len(self.pier)

    def __getitem__(self, rows: Ints) -> "Trials":
        return Trials(*(values[rows] for values in vars(self).values()))
