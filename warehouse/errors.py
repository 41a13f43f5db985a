"""Findings in the input, and the errors that users see as a message instead of a traceback."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby


@dataclass(frozen=True)
class Problem:
    severity: str
    code: str
    message: str
    file: str | None = None
    row: int | None = None
    field: str | None = None
    header: str | None = None
    bridge: str | None = None
    pier_id: str | None = None

    @property
    def place(self) -> str:
        column = self.header or self.field
        if self.header and self.field and self.header != self.field:
            column = f"{self.header} ({self.field})"
        parts = [self.file, self.row and f"row {self.row}", column and f"column {column}"]
        return ", ".join(str(part) for part in parts if part)


def findings(problems: Iterable[Problem]) -> list[tuple[Problem, list[str]]]:
    """Each finding once, with the names of the piers that it touches."""
    found = []
    for _, group in groupby(problems, lambda p: (p.severity, p.file, p.row, p.field, p.message)):
        same = list(group)
        found.append((same[0], [f"{p.bridge or ''} {p.pier_id}".strip() for p in same if p.pier_id is not None]))
    return found


def count_warnings(problems: Iterable[Problem]) -> int:
    return sum(problem.severity == "warning" for problem, _ in findings(problems))


def describe(problems: Iterable[Problem]) -> list[str]:
    lines = []
    for problem, piers in findings(problems):
        named = ", ".join(piers[:5]) + (f" and {len(piers) - 5} more" if len(piers) > 5 else "")
        where = ", ".join(filter(None, [problem.place, named and f"pier{'s' * (len(piers) > 1)} {named}"]))
        lines.append(": ".join(filter(None, [problem.severity, where, problem.message])))
    return lines


def near_names(word: str, names: Iterable[str]) -> str:
    """A sentence that offers the names close to a mistyped one; empty if there are none."""
    close = difflib.get_close_matches(word, list(names), n=3, cutoff=0.6)
    return f" Did you mean {', '.join(close)}?" if close else ""


class PilelineError(Exception):
    """The work failed, and nothing was published."""

    exit_status = 1


class UsageError(PilelineError, ValueError):
    """The call was wrong."""

    exit_status = 2


class InputError(UsageError):
    """The input is unusable; `problems` lists why."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(list(problems))
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(describe(self.problems))


class SourceUnavailableError(InputError):
    """The source could not be read now, but might be in a moment."""


def refusal(code: str, message: str, file: str, row: int | None = None, *, retry: bool = False) -> InputError:
    return (SourceUnavailableError if retry else InputError)([Problem("error", code, message, file, row)])
