"""The rows of a rule sheet, and what each of them amounts to."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pileline.catalogue import Text, listed, say
from pileline.rules.numbers import Figures
from pileline.rules.signing import TO, Rule, code_of_stamp, figures_text, rules_of
from pileline.rules.values import code_values
from pileline.warehouse.errors import InputError, Problem, near_names, refusal
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.text import plain, squashed
from pileline.warehouse.schema.rule_sheet import COLUMNS, NEEDED, SIGNATURE, Review, header_of

HEADER_ROWS = 20  # an institute may put its own title above the header
BLANKS = {"", "/", "-", "—", "–", "——"}
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
DATE = r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?日?(?:[ t][\d:.]+)?|(\d{4})(\d\d)(\d\d)"


@dataclass(frozen=True)
class RuleRow:
    file: str
    row: int
    cells: Mapping[str, str]  # by the names of `COLUMNS`; a column that the sheet lacks is not there
    struck: bool = False

    def __getitem__(self, name: str) -> str:
        text = self.cells.get(name, "")
        return "" if plain(text) in BLANKS else text

    @property
    def is_filled(self) -> bool:
        return any(self[name] for name in ("corrected", *SIGNATURE))

    def is_for(self, code: str) -> bool:
        return code != "none" and code_of_stamp(self["stamp"]) in (None, code)

    def finding(self, severity: str, code: str, column: str, text: Text) -> Problem:
        text = say("rule_sheet.about_rule", rule=self["rule"], text=text)
        return Problem.of(severity, code, text, self.file, self.row, column, header_of(column).zh)


@dataclass
class RuleSheets:
    """What a project's rule sheets held when its settings were read."""

    files: list[Path] = field(default_factory=list)
    rows: list[RuleRow] = field(default_factory=list)
    findings: list[Problem] = field(default_factory=list)


def header_places(grid: Grid) -> tuple[int, list[str]] | None:
    """The header's row, and each column's name; an unknown column has its own header."""
    known = {squashed(word): name for name in COLUMNS for word in (name, header_of(name).en, header_of(name).zh)}
    top = [(-1, grid.header)] if grid.header else [(n, grid.row(n)) for n in range(min(len(grid), HEADER_ROWS))]
    named = ((index, [known.get(squashed(cell), cell) for cell in cells]) for index, cells in top)
    return next(((index, names) for index, names in named if "rule" in names), None)


def rule_rows(grid: Grid) -> Iterator[RuleRow]:
    top, names = header_places(grid) or (0, [])
    if wrong := [name for name in COLUMNS if names.count(name) > 1 or (name in NEEDED and name not in names)]:
        raise refusal("rule_sheet", say("rule_sheet.needs_headers", names=listed(map(header_of, wrong))), grid.source)
    struck = [grid.columns[names.index(name)].looking(lambda look: look.struck) for name in ("corrected", *SIGNATURE)]
    for index in range(top + 1, len(grid)):
        cells = dict(zip(names, grid.row(index), strict=True))
        yield RuleRow(grid.source, index + 1 + bool(grid.header), cells, any(column[index] for column in struck))


@dataclass
class Judged:
    """A filled row under the project's code."""

    row: RuleRow
    review: Review = field(default_factory=Review)
    findings: list[Problem] = field(default_factory=list)
    has_lapsed: bool = False

    def warn(self, code: str, column: str, key: str, **values: object) -> None:
        text = say(f"rule_sheet.{key}", **values)
        if self.review.number is not None:
            text = say("rule_sheet.correction_applies", text=text)
        self.findings.append(self.row.finding("warning", code, column, text))


def judged(row: RuleRow, code: str) -> Judged:
    """Raises InputError for a corrected value that cannot be used, since the run would go on with a wrong one."""
    found, rules = Judged(row), rules_of(code)
    if row.struck:
        found.warn("rule_unsigned", "checker", "struck")
        return found
    if not (rule := rules.get(row["rule"])):
        unknown = say("rule_sheet.unknown", hint=near_names(row["rule"], rules))
        if row["corrected"]:
            raise InputError([row.finding("error", "rule_sheet", "rule", unknown)])
        return Judged(row, findings=[row.finding("warning", "rule_lapsed", "rule", unknown)], has_lapsed=True)
    if row["corrected"]:
        found.review = _corrected(row, rule)
    if blank := [name for name in SIGNATURE if not row[name]]:
        found.warn("rule_unsigned", blank[0], "half_filled", names=listed(map(header_of, blank)))
    # A row that is signed only later is signed as this sheet shows it.
    if row["stamp"] not in ("", rule.stamp):
        found.has_lapsed = True
        found.warn("rule_lapsed", "stamp", "lapsed")
    elif row["value"] and _numbers_in(row["value"]) != _numbers_in(value_text(rule).zh):
        found.has_lapsed = True
        found.warn("rule_lapsed", "value", "other_value", value=value_text(rule))
    elif not blank and (day := _date(row["date"])):
        signed = {"clause": row["clause"], "checker": row["checker"], "date": day, "stamp": row["stamp"]}
        found.review = found.review.model_copy(update=signed)
    elif not blank:
        found.warn("rule_unsigned", "date", "no_date", given=row["date"])
    return found


def value_text(rule: Rule) -> Text:
    value = rule.value
    if value.number is None:
        return say("rule_sheet.a_formula")
    figures = figures_text(value.number, value.at)
    return say("rule_sheet.off", value=figures) if value.off else Text.verbatim(figures)


def _numbers_in(text: str) -> list[str]:
    return [f"{float(number):.6g}" for number in re.findall(NUMBER, plain(text))]


def _corrected(row: RuleRow, rule: Rule) -> Review:
    try:
        if rule.value.number is None:
            raise ValueError(say("rule_sheet.formula_corrected"))
        review = _figures(row["corrected"], bool(rule.value.at))
        code_values(rule.code, review.replacements(rule.name))
    except ValueError as error:
        raise InputError([row.finding("error", "rule_sheet", "corrected", error.args[0])]) from None
    return review


def _figures(given: str, is_table: bool) -> Review:
    text = re.sub(rf"\s*(?:{TO}|->|:)\s*", TO, plain(given).strip("[] "))
    parts = [part.split(TO) for part in re.split(r"[,;、\s]+", text) if part]
    is_numbers = all(re.fullmatch(NUMBER, each) and abs(float(each)) < 1e15 for part in parts for each in part)
    if not is_numbers or {len(part) for part in parts} not in ([{1}, {2}] if is_table else [{1}]):
        raise ValueError(say("rule_sheet.no_table" if is_table else "rule_sheet.no_number", given=given))
    *at, numbers = ([float(each) for each in column] for column in zip(*parts, strict=True))
    number: Figures = numbers if is_table or len(numbers) > 1 else numbers[0]
    return Review.model_validate({"number": number, "at": at[0] if at else None})


def _date(text: str) -> str | None:
    found = re.fullmatch(DATE, plain(text))
    try:
        return date(*map(int, filter(None, found.groups()))).isoformat() if found else None
    except ValueError:
        return None
