"""Rows after the last of a sheet. Every other part of the workbook is copied as it is."""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any

from lxml import etree
from xlsxwriter.utility import xl_rowcol_to_cell

# Any formula may read any sheet, by a name or by INDIRECT, and its stored result would go stale. So may these parts.
FORMULA = re.compile(rb"<(\w+:)?f[\s>/]")
READING_PARTS = re.compile(r"chart|table|pivot|external|connection|vba|signature", re.IGNORECASE)


def xlsx_with_rows(data: bytes, sheet: str, height: int, rows: Sequence[Mapping[int, Any]], like_last: bool) -> bytes:
    """`rows` hold values by column, and follow row `height`. Raises ValueError unless the workbook is plain."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    if any(READING_PARTS.search(name) or FORMULA.search(content) for name, content in parts.items()):
        raise ValueError("something may read the sheet")
    part = _part_of(parts, sheet)
    root = _parsed(parts[part])
    body = root.find("{*}sheetData")
    if body[-1].get("r") != str(height) or root.find("{*}sheetProtection") is not None:
        raise ValueError("the sheet is protected, or goes on below its table")
    styles = {cell.get("r", "").rstrip("0123456789"): cell.get("s") for cell in body[-1] if like_last}
    for number, values in enumerate(rows, height):
        row = _child(body, "row", r=str(number + 1))
        for column, value in sorted(values.items()):
            place = xl_rowcol_to_cell(number, column)
            style = styles.get(place.rstrip("0123456789")) or _column_style(root, column)
            if isinstance(value, str):
                _child(_child(_child(row, "c", r=place, s=style, t="inlineStr"), "is"), "t").text = value
            elif value is not None:
                _child(_child(row, "c", r=place, s=style), "v").text = str(value)
    for dimension in root.findall("{*}dimension"):
        last = dimension.get("ref").rpartition(":")[2].rstrip("0123456789")
        dimension.set("ref", f"A1:{last}{height + len(rows)}")
    parts[part] = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def _part_of(parts: Mapping[str, bytes], sheet: str) -> str:
    book, links = (_parsed(parts.get(name, b"<none/>")) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
    ids = book.xpath("//*[local-name() = 'sheet'][@name = $name]/@*[local-name() = 'id']", name=sheet)
    (target,) = [link.get("Target") for link in links if link.get("Id") in ids]
    return posixpath.normpath(posixpath.join("/xl", target))[1:]


def _column_style(root: Any, column: int) -> str:
    spans = (span for span in root.iterfind("{*}cols/*") if int(span.get("min")) <= column + 1 <= int(span.get("max")))
    return next((span.get("style", "0") for span in spans), "0")


def _parsed(content: bytes) -> Any:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True))


def _child(parent: Any, tag: str, /, **attributes: str) -> Any:
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)
