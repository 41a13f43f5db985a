"""OpenDocument spreadsheets, whose cells hold their values and the names of their styles."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pileline.warehouse.intake.reading.formats.ods_styles import OFFICE, TABLE, TEXT, OdsStyles
from pileline.warehouse.intake.reading.formats.rich_text import Font, Run
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED, Cell, SheetCells
from pileline.warehouse.intake.reading.grid import Merge, check_size
from pileline.warehouse.schema import limits

CALCULATING_PROGRAMS = re.compile(rb"generator>[^<]*(Office|WPS|Gnumeric|Calligra)")


class Ods:
    holds_results = False

    def __init__(self, package: zipfile.ZipFile, name: str) -> None:
        def part(path: str) -> bytes:
            return package.read(path) if path in package.namelist() else b"<none/>"

        self.name = name
        content = ElementTree.fromstring(package.read("content.xml"))
        self.tables = {table.attrib[f"{TABLE}name"]: table for table in content.iterfind(f"*/*/{TABLE}table")}
        lists = [*ElementTree.fromstring(part("styles.xml")), *content.iterfind(f"{OFFICE}automatic-styles")]
        self.styles = OdsStyles(style for styles in lists for style in styles)
        self.calculated = bool(CALCULATING_PROGRAMS.search(part("meta.xml")))
        self.hidden = {
            sheet: self.styles.inherited(table.get(f"{TABLE}style-name"), f"{TABLE}display") == "false"
            for sheet, table in self.tables.items()
        }

    def cells(self, sheet: str, whole: bool) -> SheetCells:
        table = self.tables[sheet]
        columns = [
            column
            for _, count, column in _repeats(table.iter(f"{TABLE}table-column"), "columns")
            for _ in range(min(count, limits.COLUMNS))
        ]
        column_styles = {index: column.get(f"{TABLE}default-cell-style-name") for index, column in enumerate(columns)}
        styles: dict[tuple[str, bool], int] = {}  # by name, and whether the value is a percentage
        listed: list[Cell] = []
        merges, hidden_rows, comments = list[Merge](), list[int](), dict[tuple[int, int], str]()
        for top, height, row in _repeats(table.iter(f"{TABLE}table-row"), "rows"):
            before = len(listed)
            for left, width, cell in _repeats(iter(row), "columns"):
                if comment := cell.findall(f"{OFFICE}annotation/{TEXT}p"):
                    comments[top, left] = "\n".join(map(_text, comment))
                formula = f"{TABLE}formula" in cell.attrib
                value = _value(cell, formula, self.calculated)
                if cell.tag != f"{TABLE}table-cell":
                    continue
                down, across = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                if down * across > 1:
                    merges.append(Merge(top, top + down - 1, left, left + across - 1))
                if value == "" and not formula:
                    continue
                check_size(f"{self.name}[{sheet}]", top + height, left + width)
                own = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
                for column in range(left, left + width):
                    name = own or column_styles.get(column) or "Default"
                    style = styles.setdefault((name, cell.get(f"{OFFICE}value-type") == "percentage"), len(styles))
                    runs = self._rich_text(cell, name) if isinstance(value, str) and value == _shown(cell) else []
                    doubtful = formula and not self.calculated
                    listed += [Cell(n, column, value, style, doubtful, runs) for n in range(top, top + height)]
            if len(listed) > before and _is_hidden(row):
                hidden_rows += range(top, top + height)
        cells = SheetCells.of(listed, [self.styles.cell_style(*style) for style in styles])
        cells.merges, cells.hidden_rows, cells.comments = merges, hidden_rows, comments
        cells.hidden_columns = [index for index, column in enumerate(columns) if _is_hidden(column)]
        return cells

    def _rich_text(self, cell: Element, style: str) -> list[Run]:
        def runs(part: Element, around: Font) -> Iterator[Run]:
            font = self.styles.font(part.get(f"{TEXT}style-name"), around)
            yield Run(_own_text(part), font)
            for inner in part:
                yield from runs(inner, font)
                yield Run(inner.tail or "", font)

        if cell.find(f"{TEXT}p//{TEXT}span") is None:
            return []
        font = self.styles.font(style, Font())
        return [run for line in cell.iterfind(f"{TEXT}p") for run in (Run("\n"), *runs(line, font))][1:]


def _repeats(elements: Iterator[Element], way: str) -> Iterator[tuple[int, int, Element]]:
    """Each row or cell with its first index, and how often it is repeated."""
    first = 0
    for element in elements:
        count = int(element.get(f"{TABLE}number-{way}-repeated", 1))
        yield first, count, element
        first += count


def _is_hidden(element: Element) -> bool:
    return element.get(f"{TABLE}visibility", "visible") != "visible"


def _value(cell: Element, formula: bool, calculated: bool) -> float | str:
    kind = cell.get(f"{OFFICE}value-type")
    shown = _shown(cell)
    if formula and shown.startswith(("#", "Err:")) and shown.strip("#"):
        return shown if shown.startswith("#") else f"#ERROR {shown}"
    if kind in ("float", "percentage", "currency") and cell.get(f"{OFFICE}value"):
        return float(cell.attrib[f"{OFFICE}value"])
    if kind == "date":
        return cell.get(f"{OFFICE}date-value", "").removesuffix("T00:00:00").replace("T", " ")
    if kind == "time":
        return ":".join(
            part.zfill(2) for part in re.findall(r"(\d+)(?:\.\d+)?[HMS]", cell.get(f"{OFFICE}time-value", ""))
        )
    if kind == "boolean":
        return str(cell.get(f"{OFFICE}boolean-value") == "true")
    shown = cell.get(f"{OFFICE}string-value") or shown
    return UNCALCULATED if formula and not shown and not calculated and kind != "string" else shown


def _shown(cell: Element) -> str:
    return "\n".join(map(_text, cell.iterfind(f"{TEXT}p")))


def _text(paragraph: Element) -> str:
    return _own_text(paragraph) + "".join(_text(part) + (part.tail or "") for part in paragraph)


def _own_text(part: Element) -> str:
    return " " if part.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break") else part.text or ""
