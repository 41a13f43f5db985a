"""OpenDocument spreadsheets, which hold each cell's text as it is shown beside its value."""

import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED, Cell, SheetCells
from pileline.warehouse.intake.reading.grid import Look, Merge, check_size
from pileline.warehouse.schema import limits
from pileline.warehouse.schema.units import is_unit

OFFICE, TABLE, STYLE, TEXT, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "style", "text", "datastyle")
)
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
        self.styles = {style.get(f"{STYLE}name", ""): style for styles in lists for style in styles}
        self.calculated = bool(CALCULATING_PROGRAMS.search(part("meta.xml")))
        self.hidden = {
            sheet: self._inherited(table.get(f"{TABLE}style-name"), f"{TABLE}display") == "false"
            for sheet, table in self.tables.items()
        }

    def _inherited(self, name: str | None, attribute: str) -> str | None:
        seen = set()
        while name and name not in seen and (style := self.styles.get(name)) is not None:
            seen.add(name)
            if found := next((part.get(attribute) for part in (style, *style) if attribute in part.attrib), None):
                return found
            name = style.get(f"{STYLE}parent-style-name")
        return None

    @cached_property
    def _looks(self) -> dict[str | None, Look]:
        return {name: self._look(name) for name in [None, *self.styles]}

    def _look(self, style: str | None) -> Look:
        struck = self._inherited(style, f"{STYLE}text-line-through-style") not in (None, "none")
        number = self.styles.get(self._inherited(style, f"{STYLE}data-style-name") or "?", Element("none"))
        literal = "".join(text.text or "" for text in number.iterfind(f"{NUMBER}text")).strip()
        if re.fullmatch(r"-?1[:∶：/]", literal):
            return Look("ratio", struck=struck)
        if any(float(part.get(f"{NUMBER}display-factor", 1)) != 1 for part in number):
            return Look("thousands", struck=struck)
        is_fraction = number.find(f"{NUMBER}fraction") is not None
        return Look("fraction" if is_fraction else "plain", literal * is_unit(literal), struck)

    def cells(self, sheet: str, whole: bool) -> SheetCells:
        table = self.tables[sheet]
        columns = [
            column
            for _, count, column in _runs(table.iter(f"{TABLE}table-column"), "columns")
            for _ in range(min(count, limits.COLUMNS))
        ]
        column_styles = {index: column.get(f"{TABLE}default-cell-style-name") for index, column in enumerate(columns)}
        looks: dict[Look, int] = {}
        listed: list[Cell] = []
        merges, hidden_rows, comments = list[Merge](), list[int](), dict[tuple[int, int], str]()
        for top, height, row in _runs(table.iter(f"{TABLE}table-row"), "rows"):
            before = len(listed)
            for left, width, cell in _runs(iter(row), "columns"):
                if comment := cell.findall(f"{OFFICE}annotation/{TEXT}p"):
                    comments[top, left] = "\n".join(map(_text, comment))
                formula = f"{TABLE}formula" in cell.attrib
                value = _value(cell, formula, self.calculated)
                if cell.tag != f"{TABLE}table-cell" or (value == "" and not formula):
                    continue
                check_size(f"{self.name}[{sheet}]", top + height, left + width)
                down, across = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                if down * across > 1:
                    merges.append(Merge(top, top + down - 1, left, left + across - 1))
                for column in range(left, left + width):
                    look = self._looks.get(cell.get(f"{TABLE}style-name") or column_styles.get(column), Look())
                    if cell.get(f"{OFFICE}value-type") == "percentage":
                        look = Look("percent", struck=look.struck)
                    style, doubtful = looks.setdefault(look, len(looks)), formula and not self.calculated
                    listed += [Cell(number, column, value, style, doubtful) for number in range(top, top + height)]
            if len(listed) > before and _is_hidden(row):
                hidden_rows += range(top, top + height)
        cells = SheetCells.of(listed, list(looks))
        cells.merges, cells.hidden_rows, cells.comments = merges, hidden_rows, comments
        cells.hidden_columns = [index for index, column in enumerate(columns) if _is_hidden(column)]
        return cells


def _runs(elements: Iterator[Element], way: str) -> Iterator[tuple[int, int, Element]]:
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
    shown = "\n".join(map(_text, cell.iterfind(f"{TEXT}p")))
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


def _text(paragraph: Element) -> str:
    own = " " if paragraph.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break") else paragraph.text or ""
    return own + "".join(_text(part) + (part.tail or "") for part in paragraph)
