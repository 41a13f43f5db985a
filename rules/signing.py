"""The rules as a checker meets them: one for each value of a code, with the stamp of what a signature covers."""

import hashlib
import re
from dataclasses import dataclass
from functools import cache, cached_property

from pileline.rules.formula_code import FormulaCode
from pileline.rules.items import FILES
from pileline.rules.numbers import Figures, Number, Value
from pileline.rules.values import as_list, named_values

FILE_OF = {
    number.name: file.__name__.removeprefix("pileline.rules.")
    for file in FILES
    for number in getattr(file, "NUMBERS", ())
}
TO = "→"  # between a table's argument and its number


@dataclass(frozen=True)
class Rule:
    code: str
    name: str  # as in `code_values`
    number: Number
    value: Value

    @property
    def word(self) -> str:
        return self.name.removeprefix(self.number.name).removeprefix("_")

    @cached_property
    def stamp(self) -> str:
        """It changes with the rule's numbers, and with the code of its formulas."""
        value = self.value
        numbers = [f"{each:.12g}" for each in (*value.at, *as_list(() if value.number is None else value.number))]
        signed = " ".join([self.name, *numbers, str(value.off), _formulas_of(self.number.name)])
        return f"{self.code}-{hashlib.sha256(signed.encode()).hexdigest()[:8]}"


@cache
def rules_of(code: str) -> dict[str, Rule]:
    return {name: Rule(code, name, number, value) for name, number, value in named_values(code)}


def code_of_stamp(stamp: str) -> str | None:
    found = re.match("(railway|highway)-", stamp)
    return found[1] if found else None


def figures_text(number: Figures, at: Figures = (), digits: int = 6) -> str:
    """`0.5`, or a table as `5→0.7; 10→0.5`."""
    numbers = [f"{each:.{digits}g}" for each in as_list(number)]
    return "; ".join([f"{x:.{digits}g}{TO}{y}" for x, y in zip(as_list(at), numbers, strict=False)] or numbers)


@cache
def _formulas_of(number: str) -> str:
    return _code().digest(number, FILE_OF[number])


_code = cache(FormulaCode)
