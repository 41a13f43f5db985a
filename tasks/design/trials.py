"""The trials of a design: each is one pier, with one layout and pile type, at one length."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pileline.catalogue import listed, say
from pileline.rules.items import ITEMS
from pileline.solvers.ragged import Bools, Floats, Ints
from pileline.warehouse.errors import UsageError

AXIAL = list(ITEMS).index("axial")


def as_set(names: Collection[str]) -> int:
    """A set of checks is a number with one bit for each of ITEMS."""
    return sum(1 << place for place, name in enumerate(ITEMS) if name in names)


def names_in(checks: int) -> list[str]:
    return [name for place, name in enumerate(ITEMS) if checks >> place & 1]


BY_LENGTH = as_set([name for name, item in ITEMS.items() if item.by_length])
# The checks that more bars may mend.
OF_SECTION = as_set(["steel_ratio", *(name for name, item in ITEMS.items() if item.on_sections)])


def waived_items(without: str | Iterable[str]) -> int:
    """The items that `--without` names, by name or Chinese title, and those that cannot be checked without them."""
    known = {word: name for name, item in ITEMS.items() for word in (name, item.title.zh)}
    words = re.findall(r"[^,，、\s]+", without if isinstance(without, str) else ",".join(without))
    if unknown := [word for word in words if word not in known]:
        raise UsageError(say("design.unknown_item", given=listed(unknown), items=listed(ITEMS)))
    named = {known[word] for word in words}
    return as_set(named | {name for name, item in ITEMS.items() if item.follows in named})


class Stage(IntEnum):
    """How far a trial has been looked at. Each stage costs more, and can only raise the trial's ratio."""

    STATICS = 0  # the piles' summed capacity against the vertical load
    GROUND = 1  # solved, with the checks that a short pile is likely to fail
    WHOLE = 2


@dataclass(frozen=True)
class Outcomes:
    """What is known of each trial."""

    stage: Ints
    concrete: Floats  # of the piles
    cap_concrete: Floats  # 0 where the pier names no cap
    ratio: Floats  # the largest so far
    item: Ints  # the check that has it, as its place in ITEMS
    but_for_section: Floats  # the largest ratio of the checks that are not the section's
    unchecked: Ints  # a set of checks
    beyond_borehole: Ints  # those of them that lack only a deeper borehole
    at_any_length: Ints  # those of them that lack something other than the ground's values
    no_capacity: Bools  # the axial check lacks more than a kind of case
    missing: NDArray[np.object_]  # what they lack
    rejected: Bools  # an ordinary run would give it no results
    settlement: Floats  # in mm; NaN where it is not known
    # The least socket of its drilled piles on rock, in m and in diameters. Statics alone tell these.
    socket_m: Floats
    socket_diameters: Floats

    @classmethod
    def blank(cls, stage: Stage, concrete: Floats) -> "Outcomes":
        count = len(concrete)
        return cls(
            stage=np.full(count, stage),
            concrete=concrete,
            cap_concrete=np.zeros(count),
            ratio=np.zeros(count),
            item=np.full(count, AXIAL),
            but_for_section=np.zeros(count),
            unchecked=np.zeros(count, dtype=np.intp),
            beyond_borehole=np.zeros(count, dtype=np.intp),
            at_any_length=np.zeros(count, dtype=np.intp),
            no_capacity=np.zeros(count, dtype=bool),
            missing=np.full(count, "", dtype=object),
            rejected=np.zeros(count, dtype=bool),
            settlement=np.full(count, np.nan),
            socket_m=np.full(count, np.inf),
            socket_diameters=np.full(count, np.inf),
        )

    @property
    def cost(self) -> Floats:
        return self.concrete + self.cap_concrete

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
    bars: Floats  # in each pile; NaN where the bars are not chosen
    given_bars: Floats  # the most that any of its piles has
    in_slope: Bools

    def __len__(self) -> int:
        return len(self.pier)

    def __getitem__(self, rows: Ints) -> "Trials":
        return Trials(*(values[rows] for values in vars(self).values()))
