"""What checkers have written, which a new rule sheet keeps."""

from dataclasses import dataclass, field
from pathlib import Path

from pileline.catalogue import listed, say
from pileline.rules.signing import rules_of
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.config import Config
from pileline.warehouse.intake.reading.files import sheets_of
from pileline.warehouse.intake.reading.rule_rows import RuleRow, judged, rule_rows
from pileline.warehouse.intake.reading.rule_sheets import is_examples_name, is_rules_name
from pileline.warehouse.schema.rule_sheet import COLUMNS, SIGNATURE

BY_HAND = ("corrected", *SIGNATURE, "remark")


@dataclass
class Kept:
    cells: dict[str, dict[str, str]] = field(default_factory=dict)  # by rule and column
    verified: int = 0
    lapsed: int = 0


def kept_rows(config: Config, output: Path, language: str) -> Kept:
    """A signature that no longer counts moves to the remarks, or the new stamp would revive it."""
    code, kept = config.code, Kept()
    by_rule: dict[str, list[RuleRow]] = {}
    for row in [*_rows_of_output(output, code), *config.rule_sheets.rows]:
        if row.is_for(code) and (row.is_filled or row["remark"]):
            by_rule.setdefault(row["rule"], []).append(row)
    for name, rows in by_rule.items():
        found = [judged(row, code) for row in rows]
        best = max(found, key=lambda each: (each.review.date, each.review.number is not None, each.row.is_filled))
        cells = {column: best.row[column] for column in BY_HAND}
        remarks = [row["remark"] for row in rows]
        is_void = best.has_lapsed or best.row.struck or name not in rules_of(code)
        if is_void:
            cells |= dict.fromkeys(BY_HAND if best.row.struck else SIGNATURE, "")
        for row in rows:
            dropped = [row[column] for column in BY_HAND[:-1] if row[column] not in ("", cells[column])]
            remarks += [say("rule_sheet.earlier", cells=listed(dropped)).to(language)] * bool(dropped)
        kept.cells[name] = cells | {"remark": "\n".join(dict.fromkeys("\n".join(filter(None, remarks)).split("\n")))}
        kept.verified += bool(best.review.checker)
        kept.lapsed += best.has_lapsed and bool(best.row["checker"])
    return kept


def _rows_of_output(output: Path, code: str) -> list[RuleRow]:
    """Refuses a file that holds anything which the new sheet would not."""
    if output.suffix.lower() != ".xlsx":
        raise UsageError(say("export.not_xlsx", path=output))
    if not output.is_file():
        return []
    sheets = [sheet for sheet in sheets_of(output) if not is_examples_name(sheet.name)]
    if len(sheets) == 1 and is_rules_name(sheets[0].name):
        rows = list(rule_rows(sheets[0].load()))
        has_more = any(text for row in rows for name, text in row.cells.items() if name not in COLUMNS)
        if not has_more and all(row.is_for(code) for row in rows if row.is_filled or row["remark"]):
            return rows
    raise UsageError(say("rule_sheet.holds_more", path=output))
