"""What a document is made of. It holds both languages, and a writer picks one."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from pileline.catalogue import Text
from pileline.reports.book.document.typesetting import Numbers

TEXT_WIDTH_MM = 175
MOST_ROWS_UNBROKEN = 16
MOST_CONTENTS_UNBROKEN = 36  # they read down each column
Tone = Literal["strong", "good", "bad", "doubtful"]
TONE_COLOURS: dict[Tone, str] = {"strong": "000000", "good": "1b6b3a", "bad": "b8341f", "doubtful": "96620a"}
# XML has no place for these.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
UNSAFE = re.compile(f'[&<>"{UNPRINTABLE.pattern[1:]}')


@dataclass(frozen=True)
class Math:
    """A symbol, a formula, or several with ` = ` between them."""

    source: str


@dataclass(frozen=True)
class Number:
    """As `significant` gives it. A writer sets `1.2e-5` as a power of ten."""

    text: str


@dataclass(frozen=True)
class Prose:
    """A sentence of the catalogue with mathematics between `$` signs. It never holds a user's text."""

    text: Text


@dataclass(frozen=True)
class Marked:
    content: "Content"
    tone: Tone = "strong"


@dataclass(frozen=True)
class Link:
    content: "Content"
    address: str


@dataclass(frozen=True)
class Linear:
    """Mathematics as a line of text, as `linear.py` gives it."""

    line: str


@dataclass(frozen=True)
class PageOf:
    """The page of the heading with this anchor. Only Word can tell it."""

    anchor: str


Content = str | Text | Math | Number | Prose | Marked | Link | Linear | PageOf | tuple["Content", ...]


@dataclass(frozen=True)
class Heading:
    """Numbered by its place, except at level 0, which is the document's title, and from level 3."""

    level: int
    content: Content
    anchor: str = ""  # by which the contents lead to it


@dataclass(frozen=True)
class NewPart:
    """What follows starts a page. A browser cannot tell on which, so there its pages also count as 7-1, 7-2 and on."""

    number: int
    header: Text


@dataclass(frozen=True)
class Contents:
    entries: Sequence[tuple[Content, str, int | None]]  # what it is, its heading's anchor, and the part that it starts
    columns: int

    def table(self, page_of: Callable[[str, int | None], Content]) -> "Table":
        """It reads down each column."""
        cells: list[list[Content]] = [[Link(what, f"#{at}"), page_of(at, part)] for what, at, part in self.entries]
        height = math.ceil(len(cells) / self.columns)
        cells += [["", ""]] * (height * self.columns - len(cells))
        body = [[cell for entry in cells[row::height] for cell in entry] for row in range(height)]
        return Table([], body, "contents", (15 / self.columns, 2) * self.columns)


@dataclass(frozen=True)
class Paragraph:
    content: Content
    # A lead stays on the page of what follows, and so does an item, which is smaller.
    style: Literal["body", "lead", "note", "verdict", "item", "worked", "cover"] = "body"


@dataclass(frozen=True)
class Wide:
    content: Content
    columns: int


Cells = Sequence[Content | Wide]


@dataclass(frozen=True)
class Table:
    head: Sequence[Cells]
    body: Sequence[Cells]
    style: Literal["numbers", "dense", "words", "form", "contents"] = "numbers"
    widths: Sequence[float] = ()  # as shares; by default, from what the columns hold

    @property
    def stays_whole(self) -> bool:
        """A longer table may run on to the next page."""
        return len(self.body) <= (MOST_CONTENTS_UNBROKEN if self.style == "contents" else MOST_ROWS_UNBROKEN)


@dataclass(frozen=True)
class Step:
    """label: symbol = formula = the formula with its numbers = result unit, note"""

    label: Content
    symbol: str
    formula: str
    numbers: Numbers | None
    result: str
    unit: str
    note: Content = ""

    @property
    def spaced_unit(self) -> str:
        return self.unit if self.unit in ("", "°") else f"\u00a0{self.unit}"


@dataclass(frozen=True)
class Steps:
    steps: Sequence[Step]

    @property
    def rows(self) -> Iterator[Step | list[Step]]:
        """Values that are merely stated, one after another, share a row."""
        for stated, run in groupby(self.steps, lambda step: not step.formula and not step.note):
            steps = list(run)
            yield from [steps] if stated and len(steps) > 1 else steps


Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    """In mm from the figure's top left, like every shape. With a fill it is closed."""

    points: Sequence[Point]
    colour: str | None = "000000"
    width: float = 0.2
    fill: str | None = None
    dashed: bool = False


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    fill: str
    colour: str = "000000"


@dataclass(frozen=True)
class Label:
    at: Point  # halfway up the letters
    text: str | Text
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = 2.5
    colour: str = "000000"


Shape = Line | Circle | Label


@dataclass(frozen=True)
class Figure:
    height: float
    shapes: Sequence[Shape]
    caption: Content


Block = Heading | Paragraph | Table | Steps | Figure | NewPart | Contents


@dataclass(frozen=True)
class Document:
    title: Text
    header: tuple[Text, Text]  # on every page, left and right
    footer: Text
    blocks: Iterable[Block] = field(repr=False)  # a volume's are made as they are written, and can be read only once
    is_volume: bool = False  # formulas are text and figures pictures, since no program opens so many objects


def numbered(blocks: Iterable[Block]) -> Iterator[tuple[str, Block]]:
    """Each block with its number, which is empty for all but headings. Word refuses a table of no steps."""
    chapter = section = 0
    for block in blocks:
        if isinstance(block, Steps) and not block.steps:
            continue
        level = block.level if isinstance(block, Heading) else None
        chapter, section = (chapter + 1, 0) if level == 1 else (chapter, section + (level == 2))
        yield f"{chapter} " if level == 1 else f"{chapter}.{section} " if level == 2 else "", block


def prose_parts(prose: Prose, language: str) -> tuple[Content, ...]:
    return tuple(Math(part) if index % 2 else part for index, part in enumerate(prose.text.to(language).split("$")))


def escaped(text: str | Text, language: str = "en") -> str:
    plain = text if isinstance(text, str) else text.to(language)
    if not UNSAFE.search(plain):
        return plain
    plain = UNPRINTABLE.sub(" ", plain)
    return plain.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")
