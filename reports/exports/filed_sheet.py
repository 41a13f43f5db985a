"""A table as engineers file it: A4, with a title and a header on every page, notes and a line to sign."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from pileline.catalogue import Text, say
from pileline.warehouse.sheets import A4, HEADING_COLOUR, shown_width, write_cell

Record = dict[str, Any]
RECORDS_PER_SHEET = 1_000_000
HEADER_ROW = 2
LINE_POINTS = 13
MOST_LINES = 30
# What an upright page holds, in a column's units.
UPRIGHT_WIDTH = 125
TONES: dict[str, dict[str, Any]] = {
    "plain": {},
    "bad": {"bold": True, "font_color": "#B3261E", "bg_color": "#FDECEA"},
    "open": {"font_color": "#7A5200", "bg_color": "#FFF6DD"},
    "total": {"bold": True, "bg_color": "#F4F6F8"},
}


@dataclass(frozen=True)
class Marked:
    """A cell that must catch the checker's eye."""

    value: Any
    tone: str
    digits: int | None = None
    sign: str = ""  # shown before the number


@dataclass(frozen=True)
class Field:
    header: Text
    width: float
    value: Callable[[Record], Any]
    digits: int | None = None  # shown after the point
    optional: bool = False  # left out where no row has a value


@dataclass(frozen=True)
class Filed:
    name: Text
    fields: list[Field]
    records: Sequence[Record]
    notes: list[Text] = field(default_factory=list)
    is_total: Callable[[Record], bool] = lambda _: False


def column(name: str, width: float, digits: int | None = None, optional: bool = False) -> Field:
    """A field that shows a record's value as it is, under the catalogue's header of that name."""
    return Field(say(f"filed.{name}"), width, lambda record: record[name], digits, optional)


def worded(name: str, width: float, words: Callable[[Any], Any], optional: bool = False) -> Field:
    """A field that shows a record's value in words, of which there are few."""
    words = cache(words)
    return Field(say(f"filed.{name}"), width, lambda record: record[name] and words(record[name]), optional=optional)


class FiledWriter:
    def __init__(self, book: Any, language: str, project: str, origin: Text) -> None:
        self.book, self.language, self.project, self.origin = book, language, project, origin
        self.styles: dict[tuple[str, int | None, str], Any] = {}
        self.title = book.add_format({"bold": True, "font_size": 15, "align": "center", "valign": "vcenter"})
        self.small = book.add_format({"font_size": 9, "text_wrap": True, "valign": "top"})
        self.signatures = book.add_format({"font_size": 10, "align": "center", "valign": "bottom"})
        self.heading = book.add_format(self._cell_look() | {"bold": True, "bg_color": HEADING_COLOUR})

    def write(self, table: Filed) -> list[Any]:
        """Goes on in `name 2`, `name 3` … when a sheet is full. A table without rows gets no sheet."""
        fields = [f for f in table.fields if not f.optional or any(f.value(r) not in (None, "") for r in table.records)]
        pages = []
        for number, start in enumerate(range(0, len(table.records), RECORDS_PER_SHEET), 1):
            page = self.book.add_worksheet(table.name.to(self.language) + (f" {number}" if number > 1 else ""))
            self._head(page, table, fields)
            records = table.records[start : start + RECORDS_PER_SHEET]
            for row, record in enumerate(records, HEADER_ROW + 1):
                self._record(page, row, record, fields, "total" if table.is_total(record) else "plain")
            page.autofilter(HEADER_ROW, 0, HEADER_ROW + len(records), len(fields) - 1)
            self._foot(page, HEADER_ROW + len(records) + 1, table, fields)
            pages.append(page)
        return pages

    def _head(self, page: Any, table: Filed, fields: list[Field]) -> None:
        widths = [self._width(f) for f in fields]
        for index, width in enumerate(widths):
            page.set_column(index, index, width)
        name = table.name.to(self.language)
        self._across(page, 0, f"{self.project}  {name[0].upper()}{name[1:]}".strip(), fields, self.title, 28)
        self._paragraph(page, 1, self.origin.to(self.language), fields)
        headers = [f.header.to(self.language) for f in fields]
        page.set_row(HEADER_ROW, LINE_POINTS * (1 + max(map(_lines, headers, widths))))
        page.write_row(HEADER_ROW, 0, headers, self.heading)
        page.freeze_panes(HEADER_ROW + 1, 0)
        page.set_paper(A4)
        if sum(widths) > UPRIGHT_WIDTH:
            page.set_landscape()
        page.fit_to_pages(1, 0)
        page.center_horizontally()
        page.set_margins(left=0.6, right=0.4, top=0.6, bottom=0.7)
        page.repeat_rows(0, HEADER_ROW)
        page.set_footer(f"&R&9{say('filed.page', page='&P', pages='&N').to(self.language)}")
        page.hide_gridlines(2)

    def _record(self, page: Any, row: int, record: Record, fields: list[Field], tone: str) -> None:
        lines = 1
        for index, own in enumerate(fields):
            value, look = own.value(record), (tone, own.digits, "")
            if isinstance(value, Marked):
                value, look = value.value, (value.tone, value.digits or own.digits, value.sign)
            if isinstance(value, Text | str):
                value = value.to(self.language) if isinstance(value, Text) else value
                lines = max(lines, _lines(value, own.width))
            write_cell(page, row, index, value, self._style(look))
        # Not every program fits a row to its text.
        if lines > 1:
            page.set_row(row, 2 + LINE_POINTS * min(lines, MOST_LINES))

    def _foot(self, page: Any, row: int, table: Filed, fields: list[Field]) -> None:
        for number, note in enumerate(table.notes):
            self._paragraph(
                page, row + number, say("filed.note", number=number + 1, note=note).to(self.language), fields
            )
        self._across(
            page, row + len(table.notes), say("filed.signatures").to(self.language), fields, self.signatures, 34
        )

    def _paragraph(self, page: Any, row: int, text: str, fields: list[Field]) -> None:
        """Excel does not fit the height of merged cells."""
        height = 2 + LINE_POINTS * _lines(text, sum(map(self._width, fields)))
        self._across(page, row, text, fields, self.small, height)

    def _across(self, page: Any, row: int, text: str, fields: list[Field], style: Any, height: float) -> None:
        page.set_row(row, height)
        page.merge_range(row, 0, row, len(fields) - 1, "", style)
        write_cell(page, row, 0, text, style)

    def _width(self, own: Field) -> float:
        """An English header breaks only between words."""
        longest = max(map(len, own.header.en.split())) if self.language == "en" else 0
        return max(own.width, 0.9 * longest + 1)

    def _style(self, look: tuple[str, int | None, str]) -> Any:
        if look not in self.styles:
            tone, digits, sign = look
            before = f'"{sign} "' * bool(sign)
            number = {} if digits is None else {"num_format": f"{before}0.{'0' * digits}".rstrip(".")}
            self.styles[look] = self.book.add_format(self._cell_look() | TONES[tone] | number)
        return self.styles[look]

    @staticmethod
    def _cell_look() -> dict[str, Any]:
        return {"font_size": 9, "border": 1, "align": "center", "valign": "vcenter", "text_wrap": True}


@lru_cache(10_000)
def _lines(text: str, width: float) -> int:
    return sum(1 + int(0.9 * shown_width(line) / width) for line in text.splitlines())
