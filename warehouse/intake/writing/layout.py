"""How a project's tables are laid out for an engineer: a line of advice, a header, and rows in the user's words."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pileline.catalogue import Text, entries, say, translated
from pileline.warehouse.schema.columns import Column, Table
from pileline.warehouse.schema.inputs import INPUTS

Row = dict[str, Any]
Tables = dict[str, list[Row]]
# For the engineer's eyes; a run does not read it.
REMARK = Column("remark", "for your own use; it is not read", "text", "备注")
HEADER_ROW = 1
# What Excel would work out. A signed number or batter is nothing of the kind.
FORMULA = re.compile(r"[=@]|[-+](?!([\d.]+([eE][-+]?\d+)?|1:[\d.]+)?$)")


@dataclass(frozen=True)
class LaidOutTable:
    """A table with the columns that it shows, in one language."""

    table: Table
    columns: list[Column]
    rows: Sequence[Row]
    language: str

    @classmethod
    def of(cls, table: Table, rows: Sequence[Row], language: str, also: Iterable[str] = ()) -> "LaidOutTable":
        """Shows the columns that hold a value, and those named in `also`."""
        used = {name for row in rows for name, value in row.items() if value not in (None, "")}.union(also)
        # A table without rows still needs the header that makes it readable.
        used |= set() if rows else {column.name for column in table.columns if column.required}
        return cls(table, [column for column in (*table.columns, REMARK) if column.name in used], rows, language)

    @property
    def name(self) -> str:
        return table_name(self.table).to(self.language)

    def cells(self) -> list[list[Any]]:
        known = self.table.name in entries("template")
        advice = say(f"template.{self.table.name}") if known else translated(self.table.meaning)
        return [
            [f"# {advice.to(self.language)}"],
            [header(column, self.language) for column in self.columns],
            *([cell(column, row.get(column.name), self.language) for column in self.columns] for row in self.rows),
        ]


def input_sheets(
    tables: Mapping[str, Sequence[Row]], language: str, also: Mapping[str, Iterable[str]]
) -> list[LaidOutTable]:
    return [
        LaidOutTable.of(INPUTS[name], tables[name], language, also.get(name, ())) for name in INPUTS if name in tables
    ]


def table_name(table: Table) -> Text:
    return Text(table.name, table.aliases.split()[0])


def column_name(column: Column) -> Text:
    return Text(column.name, column.chinese)


def language_of(headers: Iterable[str]) -> str:
    return "zh" if re.search("[一-鿿]", "".join(headers)) else "en"


def header(column: Column, language: str) -> str:
    return column.chinese + (f"({column.unit})" if column.unit else "") if language == "zh" else column.name


def cell(column: Column, value: Any, language: str) -> Any:
    if isinstance(value, Text):
        return value.to(language)
    if isinstance(value, bool):
        return say("template.yes" if value else "template.no").to(language)
    # A grade such as C35 or HRB400 is the same in both languages.
    if language == "zh" and value in column.choices and value.islower():
        return column.choices[value].split()[0]
    return None if value == "" else value


def holds_text(column: Column) -> bool:
    """As text, 01 keeps its zero, 3-1 does not become a date, and 1:8 not a time."""
    return column.kind not in ("number", "integer") or bool(column.ratio_alias)


def inert(value: Any) -> Any:
    """After a space, which a run passes over, Excel does not take a name in a CSV file for a formula."""
    return f" {value}" if isinstance(value, str) and FORMULA.match(value) else value


def csv_bytes(rows: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([inert(value) for value in row] for row in rows)
    # The mark lets Excel see that it is UTF-8.
    return text.getvalue().encode("utf-8-sig")
