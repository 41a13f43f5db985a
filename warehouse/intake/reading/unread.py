"""The columns that were not read. One that could hold a load which the table lacks stops the run."""

import difflib
import re
from collections.abc import Collection, Iterator

import numpy as np

from pileline.catalogue import Text, listed, say, translated
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.formats.sheet_cells import UNCALCULATED
from pileline.warehouse.intake.reading.grid import Cells
from pileline.warehouse.intake.reading.header import Header, HeaderReader, column_name, mapping_line, unknown_unit
from pileline.warehouse.intake.reading.names import PIECE, splits, unit_in
from pileline.warehouse.intake.reading.notes import ABOUT_UNITS, Note
from pileline.warehouse.intake.reading.other_names import columns_akin
from pileline.warehouse.intake.reading.stacks import Stack
from pileline.warehouse.intake.reading.text import plain, squashed
from pileline.warehouse.schema.columns import KEYS, Column, Table
from pileline.warehouse.schema.units import factor_of, is_unit

REMARK = re.compile(r"备注|说明|序号?|行号|notes?|remarks?|comments?|no|index|id|#|runid|节点(编?号)?|node(no|id)?")
AXIS_MOMENT = re.compile(r"(弯矩)?m[xyz](弯矩)?([km]?nm)?")
# The names of things that are counted or measured, and are no force.
NO_LOAD = re.compile(
    r"(号|序|数|数量|次|高|宽|长|度|距|径|深|厚|率|比|跨|程|期|时间|年|月|版|版本|级|类|类别|类型|型|码|页|联|孔|点|单元|支座"
    r"|坐标|位移|沉降|转角|阶段|组合|工况|状态|标记)\s*[a-zα-ω]?\d*$"
    r"|(\b|_)(no|nr|num|number|id|idx|index|key|code|row|line|page|seq|sequence|serial|order|rank|count|node|joint|element"
    r"|elem|support|step|stage|version|rev|revision|year|date|time|at|factor|ratio|height|span|length|width|depth|level"
    r"|chainage|station|type|kind|group|flag|checked)\d*$"
)
NAMES_A_LOAD = re.compile(r"力|矩|force|moment|shear|^[hqvfm](_?[xyz](?![a-z])|[纵横顺])")
MOST_REMARKS = 50


def unread_columns(
    header: Header, reader: HeaderReader, columns: dict[int, Cells], source: str, wanting: Collection[str] = ()
) -> Iterator[Problem]:
    """`columns` holds the records' cells in each column that was not read.

    `wanting` names the columns that the run would use, and that hold no value.
    """
    absent = [column for column in reader.table.columns if column.name not in header.headings]
    first = min(heading.index for heading in header.headings.values())
    for index, cells in columns.items():
        stack = header.stacks[index]
        # Before the first id, whole numbers without a header are a node's, or a DataFrame's index.
        is_index = not stack.parts and index < first and all(map(str.isdecimal, filter(None, cells.distinct_text()[0])))
        if not stack.ignored and not is_index and (finding := _finding(stack, cells, absent, reader)):
            if finding[0] == "warning" and cells.filled.any() and (akin := _akin(stack, reader.table, wanting)):
                finding = "warning", "unread_column", akin
            yield Problem.of(*finding, source, header.row, stack.label, stack.label)


def _akin(stack: Stack, table: Table, wanting: Collection[str]) -> Text | None:
    """Its owner believes that the value is given, while the run takes the default."""
    names = [stack.heading.column.name] if stack.heading else columns_akin(plain(stack.text))
    if not (column := next((table[name] for name in names if name in wanting), None)):
        return None
    lines = {"header": stack.label, "table": table.name, "ignore": mapping_line(stack.label, "")}
    return say("reading.akin_column", name=column_name(column), meaning=translated(column.meaning), **lines)


def _finding(stack: Stack, cells: Cells, absent: list[Column], reader: HeaderReader) -> tuple[str, str, Text] | None:
    table = reader.table
    names = [squashed(name) for part in (stack.text, *stack.parts) for name, _ in splits(plain(part))]
    if any(map(REMARK.fullmatch, names)) or stack.text in (*KEYS, *(column.name for column in table.derived)):
        return None
    lines = {"header": stack.label, "table": table.name, "ignore": mapping_line(stack.label, "")}
    if table.name == "loads" and any(map(AXIS_MOMENT.fullmatch, names)):
        return "error", "ambiguous_column", say("reading.axis_moment", **lines)
    known = {name: column for name, column in reader.names.exact.items() if column in absent}
    suffixed = re.fullmatch(r"(.{2,}?)[\s_]+([a-z][a-z0-9/.]{0,5})", plain(stack.text))
    if suffixed and (column := known.get(squashed(suffixed[1]))) and column.suffix:
        return "error", "unit", say("reading.or_ignore", text=unknown_unit(suffixed[2], column), **lines)
    if not stack.parts and (not cells.filled.any() or _is_running_number(cells)):
        return None
    if not (stack.heading and stack.heading.column not in absent) and (loads := _could_be(stack, cells, absent)):
        line = mapping_line(stack.label, loads[0].name)
        return (
            "error",
            "unread_load",
            say("reading.could_be_load", names=listed(map(column_name, loads)), line=line, **lines),
        )
    if not stack.parts:
        return "warning", "unknown_column", say("reading.no_header", **lines)
    if stack.heading and stack.heading.column not in absent:
        return (
            "warning",
            "unknown_column",
            say("reading.other_is_read", name=column_name(stack.heading.column), **lines),
        )
    close = [known[match] for name in names for match in difflib.get_close_matches(name, list(known), 1, 0.7)]
    hint = say("problems.did_you_mean", names=column_name(close[0])) if close else ""
    return "warning", "unknown_column", say("reading.unknown_column", hint=hint, **lines)


def _could_be(stack: Stack, cells: Cells, absent: list[Column]) -> list[Column]:
    loads = [
        column for column in absent if column.suffix.startswith("kn") and (column.zero_if_absent or column.required)
    ]
    if not loads or not _holds_numbers(cells):
        return []
    text = plain("\n".join(stack.parts))
    pieces = [(inner or outer).strip() for inner, outer in PIECE.findall(text)]
    units = [unit for piece in pieces for unit in (unit_in(piece), *(u for _, u in splits(piece))) if is_unit(unit)]
    # Alone, M, N and T are symbols.
    units = [unit for unit in units if len(unit) > 1 or f"({unit})" in text or text.endswith((f"/{unit}", f"_{unit}"))]
    # M2 and M3 are moments about a member's axes, and Ft is a force.
    units = [unit for unit in units if unit != text or any(factor_of(unit, load.suffix) for load in loads)]
    units = [unit for unit in units if not (re.fullmatch(r"m\d", unit) and unit.upper() in stack.text)]
    if units:
        is_tonne = units[-1] in ("t", "吨")
        return [column for column in loads if factor_of(units[-1], column.suffix) or (is_tonne and "矩" in text)]
    is_harmless = any(map(NO_LOAD.search, pieces[:1] + pieces[-1:])) and not NAMES_A_LOAD.search(text)
    return [] if is_harmless or _is_running_number(cells) else loads


def _holds_numbers(cells: Cells) -> bool:
    """Whether most of its different values are numbers, and not all of them zero."""
    words = [plain(word) for word in cells.distinct_text()[0] if word]
    number = r"[-+−(]?[\d.,' ]*\d[\d.,]*(e[-+]?\d+)?\)?\s*(.*)"
    numbers = [found for word in words if (found := re.fullmatch(number, word)) and (not found[2] or is_unit(found[2]))]
    is_sizeable = any(re.search("[1-9]", found[0].partition("e")[0]) for found in numbers)
    return (is_sizeable and 2 * len(numbers) >= len(words)) or plain(UNCALCULATED) in words


def _is_running_number(cells: Cells) -> bool:
    """1, 2, 3, … perhaps starting again at each pier, or with a few rows deleted."""
    words, codes = cells.distinct_text()
    values = np.array([int(word) if word.isdecimal() and len(word) < 10 else -1 for word in words])[codes[cells.filled]]
    steps = np.diff(values)
    if not len(values) or values.min() < 0:
        return False
    counts_from_one = values[0] <= 1 and (len(values) == 1 or steps.any())
    if counts_from_one and (np.isin(steps, (0, 1)) | (values[1:] == values[0])).all():
        return True
    return bool(len(values) > 3 and (steps > 0).all() and np.median(steps) == 1 and values[0] <= 10 * len(values))


def remarks_on_units(header: Header, columns: dict[int, Cells]) -> Iterator[Note]:
    """A column headed 单位, or a remark beside the records, may say what a title would."""
    for index, cells in columns.items():
        is_units = bool(ABOUT_UNITS.fullmatch(plain(header.stacks[index].text)))
        for word in cells.text.unique()[:MOST_REMARKS].to_pylist() if not header.stacks[index].ignored else ():
            if word and (is_units or plain(word).startswith(("单位", "unit", "注"))):
                is_on_all = is_units and cells.filled.all()
                yield Note(f"单位: {word}" if is_units else word, header.row, among_records=not is_on_all)
