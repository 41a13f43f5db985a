"""Tables and settings as the files of a new project."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pileline.rules.signing import figures_text
from pileline.warehouse.intake.config import CONFIG_FILE
from pileline.warehouse.intake.writing.layout import Row, csv_bytes, input_sheets
from pileline.warehouse.intake.writing.new_workbook import NewWorkbook
from pileline.warehouse.intake.writing.settings_sheets import IN_SHEET, add_settings_sheets
from pileline.warehouse.intake.writing.settings_text import settings_file
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.rule_sheet import NEEDED, SHEET, SIGNATURE, header_of
from pileline.warehouse.schema.settings import Settings

WORKBOOK = "line.xlsx"


def project_files(
    tables: Mapping[str, Sequence[Row]],
    settings: Mapping[str, Any],
    kind: str,
    language: str,
    also: Mapping[str, Iterable[str]] | None = None,
) -> dict[str, bytes]:
    """Rows hold standard names and units. A column without values is left out, unless `also` names it."""
    values = Settings.model_validate({"language": language, **settings}).model_dump()
    sheets = input_sheets(tables, language, also or {})
    if kind == "csv":
        files = {f"{sheet.name}.csv": csv_bytes(sheet.cells()) for sheet in sheets}
    else:
        book = NewWorkbook(language)
        book.add_tables(sheets, {"combination": _kinds(values["code"], language)})
        add_settings_sheets(book, values)
        files = {WORKBOOK: book.finished()}
        values = {name: value for name, value in values.items() if name not in IN_SHEET}
    if values["rules"]:
        files[f"{SHEET.to(language)}.csv"] = _rule_sheet(values["rules"], language)
    return files | {CONFIG_FILE: settings_file(values | {"rules": None}, language).encode()}


def _rule_sheet(reviews: Mapping[str, Mapping[str, Any]], language: str) -> bytes:
    """The rows that a run read, so that a copy of its project rests on the same signatures."""
    rows = [[header_of(name).to(language) for name in (*NEEDED, "stamp")]]
    for rule, review in reviews.items():
        corrected = "" if review["number"] is None else figures_text(review["number"], review["at"] or (), 15)
        rows.append([rule, corrected, *(review[name] for name in (*SIGNATURE, "stamp"))])
    return csv_bytes(rows)


def _kinds(code: str, language: str) -> list[str]:
    """The kinds of load case under every code, the project's first, since the user may yet choose another."""
    codes = sorted(COMBINATIONS, key=lambda name: name != code)
    kinds = [(kind, aliases.split()[0]) for name in codes for kind, aliases in COMBINATIONS[name].items()]
    return list(dict.fromkeys(chinese if language == "zh" else kind for kind, chinese in kinds))
