"""What titles and footnotes say of a table: its units, and where its loads act."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from pileline.catalogue import say
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import Header
from pileline.warehouse.intake.reading.names import unit_in
from pileline.warehouse.intake.reading.stacks import is_number
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema.units import factor_of, is_meant_as_unit

ABOUT_UNITS = re.compile(r"(?<!设计)(?<!勘察)(?<!施工)单位|量纲|\bunits?\b|[以按](?=[^,;。]{1,12}(?:计|为单位))|\bin\b")
UNIT_LIKE = re.compile(
    r"(?:(?<=[:为是])\s*[x×]?\s*10\S{0,3}?\s*)?(?<![a-z])"
    r"(?:[a-z]+(?:[·•⋅.*/-](?:[cm]?m|ft|in)(?![a-z])[234?]?)?"
    r"|万?(?:吨|[千兆]?牛|公斤|千克)(?:[·.-]?米)?|[厘毫]?米|[千兆]帕|弧度)"
)
# In plain text, 10³ is 103.
MULTIPLE = re.compile(r"(?:(?<![\da-z])[x×]\s*10\S{0,3}?|10\^-?\d|(?:hundred|thousand)s of)\s*(?:[km]?n|tf?)(?![a-z])")
# The next three are slow to compile, and most tables have no notes.
# "N 为竖向力" and "T 梁" name no unit.
LETTER_IN_USE = r"\s*(?![计和及与或])[一-鿿=:\d]|\s+(is|means)\b"
# The words before a unit, where it is meant for the whole table.
ANY_SUBJECT = r"(^|尺寸|长度|余|其他|其它|所有|外|表中?|lengths?|dimensions?|all|others?|system)[^a-z一-鿿]*$"
LOADS_SUBJECT = r"(荷载|力|矩|loads?|forces?|moments?|reactions?)[^a-z一-鿿]*$"
ABOVE_THE_CAP = re.compile(
    r"墩顶|墩底|台顶|支座|pier[\s_-]*(top|base)|top of (the |each )?(pier|cap)|at (the )?bearings"
)
MOVED_DOWN = re.compile(r"承台底|基底|underside|bottom of the cap|cap bottom|已(换|折)算")
NOT_YET = re.compile(r"未|尚需|需.{0,3}(换|折)算|不是|非|\bnot\b")
FORCES = ("kn", "knm")


@dataclass(frozen=True)
class Note:
    text: str
    row: int | None = None  # as the user numbers it
    over: range | None = None  # the columns under it, where it heads only some
    among_records: bool = False
    beside_numbers: bool = False  # then it is the label of some other value


@dataclass(frozen=True)
class Statement:
    unit: str
    note: Note
    subject: str = ""  # the words before it
    outright: bool = True  # the note speaks of units, and does not just hold one
    general: bool = True  # it does not speak of one thing in particular


def titles(grid: Grid, header: Header) -> Iterator[Note]:
    """The cells above the header, those in it that name no column, and the name of the sheet or file."""
    yield Note(re.sub(r"^.*\[(.*)\]$|\.\w+$", r"\1", grid.source))
    first = min(heading.index for heading in header.headings.values())
    for row in range(header.first_row):
        cells = grid.row(row)
        starts = [index for index, cell in enumerate(cells) if cell]
        if any(plain(cell).rstrip(":") in ("单位", "unit", "units") for cell in cells):
            yield Note(" ".join(cells), row + 1)
        for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
            over = range(start, end) if len(starts) > 1 or start > first else None
            yield Note(cells[start], row + 1, over, beside_numbers=any(map(is_number, cells)))
    for stack in header.stacks:
        for part in stack.spare if stack.heading else filter(re.compile("单位:").match, map(plain, stack.parts)):
            yield Note(part, header.row, range(stack.index, stack.index + 1))


def statements(note: Note) -> Iterator[Statement]:
    text = plain(note.text)
    words = re.split(r"[\s,、;]+", text)
    if all(map(unit_in, words)):
        yield from (Statement(unit_in(word), note) for word in words)
        return
    if multiple := MULTIPLE.search(text):
        yield Statement(multiple[0], note)
    keyword, end = ABOUT_UNITS.search(text), 0
    for found in UNIT_LIKE.finditer(text):
        unit, before, after = found[0].strip(), text[: found.start()], text[found.end() :]
        is_quantity, is_letter = re.search(r"\d\s*$|1:$", before), len(unit) == 1 and unit.isascii()
        if unit == "in" or not is_meant_as_unit(unit) or is_quantity or (is_letter and re.match(LETTER_IN_USE, after)):
            continue
        outright = bool(keyword and keyword.end() <= found.start())
        outright &= not keyword or keyword[0] != "in" or bool(end) or before.endswith("in ")
        in_brackets = re.search(r"[(\[【]([^)\]】]*[,;、:])?\s*$", before) and re.match(r"\s*[)\]】,;、]", after)
        # Elsewhere in a sentence, only a unit of force is worth a doubt. A capital T is the shape of a beam.
        is_force = any(factor_of(unit, suffix) for suffix in FORCES) and not after.startswith(("位", "级"))
        is_mentioned = in_brackets or (
            is_force and not (is_letter and not re.search(rf"(?<![A-Za-z]){unit}(?![A-Za-z])", note.text))
        )
        if outright or (is_mentioned and unit not in ("n", "牛") and not note.beside_numbers):
            clause = re.split(r"[,;。]", text[end : found.start()])[-1]
            subject = re.sub(
                r"[均为是用采的以按]|\b(are|is|given)\b|^(注|notes?)\s*\d*:", "", ABOUT_UNITS.sub("", clause)
            )
            stands_apart = re.search(r"[\s(\[【]单位", clause)
            general = (
                stands_apart or re.search(ANY_SUBJECT, subject) or (is_force and re.search(LOADS_SUBJECT, subject))
            )
            yield Statement(unit, note, subject, outright, bool(general))
            end = found.end()


def loads_above_the_cap(notes: list[Note], source: str) -> list[Problem]:
    texts = {note: plain(note.text) for note in notes}
    if any(
        MOVED_DOWN.search(text) and ABOVE_THE_CAP.search(text) and not NOT_YET.search(text) for text in texts.values()
    ):
        return []
    return [
        Problem.of("warning", "load_level", say("reading.above_the_cap", note=note.text[:80]), source, note.row)
        for note, text in texts.items()
        if ABOVE_THE_CAP.search(text)
    ][:1]
