"""What an item's printed working writes on. A book holds each formula against the result that the run stored.

A formula is Python on the books' symbols. A note may hold mathematics between `$` signs.
"""

from collections.abc import Mapping
from typing import Any, Protocol

from pileline.catalogue import Text

FROM_TABLE = Text("from the code's table", "按规范取值")
Note = Text | str


class Printer(Protocol):
    @property
    def check(self) -> Mapping[str, Any]:
        """The row of `checks`."""

    @property
    def terms(self) -> Mapping[str, Any]:
        """What the formula noted on its worksheet. A part of a sum is a list."""

    @property
    def values(self) -> Mapping[str, Any]:
        """Of the symbols so far."""

    def let(self, **values: Any) -> None:
        """Symbols get these values."""

    def take(self, **terms: str) -> None:
        """Symbols get the values of these terms."""

    def show(self, **terms: str) -> None:
        """As `take`, but each is printed."""

    def tabulate(self, **terms: str) -> None:
        """As `take`, for the parts of a sum over layers, which are printed as a table."""

    def given(self, name: str, value: float, note: Note = "") -> None:
        """States a symbol's value."""

    def step(self, equation: str, stored: float | None = None, note: Note = "") -> None:
        """`symbol = formula`, with its numbers."""

    def work(self, equation: str, term: str, note: Note = "") -> None:
        """A step whose result is this term."""

    def demand(self, equation: str, note: Note = "") -> None:
        """The row's demand: a formula, or a lone symbol whose value is simply stated."""

    def allowed(self, equation: str, note: Note = "") -> None:
        """Likewise."""
