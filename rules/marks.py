"""A code's numbers and formulas, each marked with how sure it is. The codes' own text was not at hand."""

from collections.abc import Sequence
from dataclasses import dataclass

CONFIRMED, SECOND_HAND, FROM_MEMORY = range(3)
Number = float | Sequence[float]


@dataclass(frozen=True)
class Value:
    basis: int
    number: Number | None  # None marks a formula, which no input replaces
    at: tuple[float, ...] = ()  # a table's arguments; it is linear between them, and level beyond


# Values that go by a word, such as the kind of load case, are named `<name>_<word>` in the settings.
Values = dict[str, Value | dict[str, Value]]


def confirmed(number: Number | None = None, at: tuple[float, ...] = ()) -> Value:
    """It matches a printed TZ2008 book, a run of calla, or the text of JTG 3362."""
    return Value(CONFIRMED, number, at)


def second_hand(number: Number | None = None, at: tuple[float, ...] = ()) -> Value:
    """Another program's manual or a digest gives it."""
    return Value(SECOND_HAND, number, at)


def from_memory(number: Number | None = None, at: tuple[float, ...] = ()) -> Value:
    return Value(FROM_MEMORY, number, at)
