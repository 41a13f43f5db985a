"""One row of `checks`, as a working."""

from typing import Any

from pileline.catalogue import Text, say
from pileline.reports.book.document.model import Block, Cells, Content, Number, Prose, Table
from pileline.reports.book.document.numbers import significant
from pileline.reports.book.symbols import headed
from pileline.reports.book.working import Working
from pileline.reports.pier import Row

# Under a load that bends no pile, these hold only the solver's rounding.
MAY_VANISH = {"n", "m", "e0", "m_long", "m_trans", "sway_mm", "sway_long_mm", "sway_trans_mm", "rotation_rad"}


class MissingTermError(LookupError):
    """The run stored no number for a term of the formula."""


class Terms(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise MissingTermError(name)


class CheckPrinter(Working):
    """The `Printer` of `rules/printer.py`."""

    def __init__(self, check: Row, workings: list[Row]) -> None:
        super().__init__()
        self.check = check
        self.terms = Terms()
        self.symbols: dict[str, str] = {}  # of the demand, and of the allowed value
        self.blocks: list[Block] = []
        for row in sorted(workings, key=lambda row: row["layer"] or 0):
            if row["layer"] is None:
                is_rounding = row["name"] in MAY_VANISH and abs(row["value"]) < 1e-11
                self.terms[row["name"]] = 0.0 if is_rounding else row["value"]
            else:
                self.terms.setdefault(row["name"], []).append(row["value"])

    def given(self, name: str, value: float, note: Content = "") -> None:
        super().given(name, value, _with_mathematics(note))

    def step(self, equation: str, stored: float | None = None, note: Content = "") -> None:
        super().step(equation, stored, _with_mathematics(note))

    def take(self, **terms: str) -> None:
        self.let(**{symbol: self.terms[name] for symbol, name in terms.items()})

    def show(self, **terms: str) -> None:
        for symbol, name in terms.items():
            self.given(symbol, self.terms[name])

    def work(self, equation: str, term: str, note: Content = "") -> None:
        self.step(equation, self.terms[term], note)

    def tabulate(self, **terms: str) -> None:
        self.take(**terms)
        rows = enumerate(zip(*(self.values[symbol] for symbol in terms), strict=True), 1)
        body: list[Cells] = [
            [str(n), *(Number(significant(round(value, 9))) for value in values)] for n, values in rows
        ]
        self.blocks += [self.block(), Table([[say("book.number"), *map(headed, terms)]], body)]

    def demand(self, equation: str, note: Content = "") -> None:
        self._side("demand", equation, note)

    def allowed(self, equation: str, note: Content = "") -> None:
        self._side("allowed", equation, note)

    def _side(self, side: str, equation: str, note: Content) -> None:
        if self.check[side] is None:
            raise MissingTermError(side)
        if " = " in equation:
            self.step(equation, self.check[side], note)
        else:
            self.given(equation, self.check[side], note)
        self.symbols[side] = equation.split(" = ")[0]


def _with_mathematics(note: Content) -> Content:
    return Prose(note) if isinstance(note, Text) and "$" in note.en else note
