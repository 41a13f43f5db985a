"""For each rule, a check that used it, worked as a book would."""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from pileline.reports.book.chapters.check_workings import Worked, worked
from pileline.reports.book.document.formulas import formula
from pileline.reports.book.document.model import Step
from pileline.reports.book.symbols import meaning
from pileline.reports.pier import Row
from pileline.rules.items import ITEMS
from pileline.rules.signing import FILE_OF, Rule, rules_of
from pileline.warehouse.engine import Connection, records, sql_file

# A symbol whose Chinese meaning shares so many letters in a row with a rule's is taken to be the rule's.
SHARED_LETTERS = 4
MOST_OWN_STEPS = {"number": 2, "formula": 5}


@dataclass(frozen=True)
class CheckedLine:
    database: Connection
    relation: Callable[[str], str]  # SQL for a stored table

    def read(self, query: str) -> list[Row]:
        tables = {name: self.relation(name) for name in ("checks", "pier_checks")}
        return records(self.database, sql_file(__file__, query, **tables))

    def verdicts_by_rule(self) -> dict[str, tuple[int, int]]:
        return {row["rule"]: (row["governs"], row["enters"]) for row in self.read("rule_verdicts")}

    def workings(self, check: Row) -> list[Row]:
        query = f"from {self.relation('check_workings')} where _pier = ? and item = ?"
        rows = records(self.database, query, check["_pier"], check["item"])
        return [row for row in rows if row["combination"] == check["combination"]]


@dataclass(frozen=True, eq=False)
class Example:
    check: Row
    working: Worked
    is_generated: bool

    @property
    def rules(self) -> list[str]:
        return _rules_used(self.check)

    def steps_about(self, rule: Rule) -> list[Step]:
        """The steps in which the rule shows most, and the two sides of the check."""
        steps, sides = self.working.steps, self.working.sides
        ranks = [_likeness(step, rule) * (step not in sides) for step in steps]
        if rule.value.number is None:
            ranks = [rank + bool(step.formula and step not in sides) for rank, step in zip(ranks, steps, strict=True)]
        best = sorted((index for index, rank in enumerate(ranks) if rank), key=lambda index: (ranks[index], index))
        own = best[-MOST_OWN_STEPS["formula" if rule.value.number is None else "number"] :]
        return [step for index, step in enumerate(steps) if index in own or step in sides]


class Examples:
    def __init__(self, code: str) -> None:
        self._rules = rules_of(code)
        self._found: list[Example] = []
        self._met: set[object] = set()  # formulas, and rules

    def take_from(self, line: CheckedLine, is_generated: bool) -> None:
        """The checks that show a formula or a rule that no example has yet."""
        for check in line.read("rule_examples"):
            shown = {(check["item"], check["rule"]), *((check["item"], rule) for rule in _rules_used(check))}
            if shown - self._met and (working := worked(check, line.workings(check))):
                self._met |= shown
                self._found.append(Example(check, working, is_generated))

    def of(self, rule: Rule) -> Example | None:
        """One that used the rule, or else another value of the same number. The rule's own item comes first."""
        alike = {name for name, other in self._rules.items() if other.number is rule.number}
        for wanted in ({rule.name}, alike):
            if found := [example for example in self._found if wanted & set(example.rules)]:
                return min(found, key=lambda example: _aptness(example, rule))
        return None

    def items_of(self, rule: Rule) -> list[str]:
        alike = {name for name, other in self._rules.items() if other.number is rule.number}
        found = {example.check["item"] for example in self._found if alike & set(example.rules)}
        return [item for item in ITEMS if item in found or FILE_OF[rule.number.name] == f"items.{item}"]

    def printed(self) -> list[Example]:
        """Those that a rule points to, and one of each other formula, in the order of the items."""
        chosen = set(map(self.of, self._rules.values()))
        formulas = {(example.check["item"], example.check["rule"]) for example in chosen if example}
        for example in self._found:
            if (key := (example.check["item"], example.check["rule"])) not in formulas:
                formulas.add(key)
                chosen.add(example)
        return sorted((e for e in self._found if e in chosen), key=lambda e: list(ITEMS).index(e.check["item"]))


def _rules_used(check: Row) -> list[str]:
    return check["rules_used"].split(", ") if check["rules_used"] else []


def _aptness(example: Example, rule: Rule) -> tuple[bool, int]:
    is_own = FILE_OF[rule.number.name] == f"items.{example.check['item']}"
    return not is_own, -max(_likeness(step, rule) for step in example.working.steps)


@cache
def _constants(source: str) -> list[object]:
    return [node.value for node in ast.walk(formula(source or "0").tree) if isinstance(node, ast.Constant)]


@cache
def _means_alike(symbol: str, rule: str) -> bool:
    starts = range(len(rule) - SHARED_LETTERS + 1)
    return any(rule[start : start + SHARED_LETTERS] in meaning(symbol).zh for start in starts)


def _likeness(step: Step, rule: Rule) -> int:
    """A working does not say where a rule enters. It shows by its number, or by a symbol that means the same."""
    values = {step.symbol: step.result, **(step.numbers or {})}
    number, rank = rule.value.number, 0
    for name, value in values.items():
        named = _means_alike(name, rule.number.zh)
        equal = isinstance(number, int | float) and any(
            math.isclose(float(each.rstrip("°")), number, rel_tol=1e-4)
            for each in (value if isinstance(value, list) else [value])
        )
        rank = max(rank, 2 * named + (3 if number not in (0, 1) or named else 0) * equal)
    is_written = number not in (0, 1) and number in _constants(step.formula)
    return max(rank, 3 * is_written)
