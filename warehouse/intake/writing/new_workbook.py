"""Tables as a new workbook, with a note on each header and drop-down lists."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from pileline.catalogue import listed, say, translated
from pileline.warehouse.intake.writing.layout import HEADER_ROW, LaidOutTable, cell, header, holds_text
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.sheets import A4, HEADING_COLOUR, shown_width, write_cell

LAST_ROW = 1_048_575
SPARE_IDS = 5_000


class NewWorkbook:
    def __init__(self, language: str) -> None:
        self.language = language
        self.content = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.content, {"in_memory": True})
        self.text = self.book.add_format({"num_format": "@", "align": "center"})
        self.number = self.book.add_format({"align": "center"})
        self.advice = self.book.add_format({"font_color": "#595959"})
        self.heading = self.book.add_format(
            {"bold": True, "bg_color": HEADING_COLOUR, "bottom": 1, "text_wrap": True, "align": "center"}
        )
        self.lists: list[tuple[str, ...]] = []

    @classmethod
    def of(cls, sheet: LaidOutTable) -> bytes:
        book = cls(sheet.language)
        book.add_tables([sheet], {})
        return book.finished()

    def add_tables(self, sheets: Sequence[LaidOutTable], offered: Mapping[str, Sequence[str]]) -> None:
        """`offered` holds lists for columns that have no choices of their own."""
        by_table = {sheet.table.name: sheet for sheet in sheets}
        for sheet in sheets:
            page = self.add_page(sheet.name, sheet.cells(), [holds_text(column) for column in sheet.columns])
            for index, column in enumerate(sheet.columns):
                page.write_comment(HEADER_ROW, index, self._note(column), {"x_scale": 2.2, "y_scale": 1.8})
                if words := self._choices(column) or offered.get(column.name):
                    self.offer(page, (HEADER_ROW + 1, index, LAST_ROW, index), words)
                elif source := _ids_of(by_table.get(column.refers_to)):
                    # The id may be entered before the row that it names.
                    rule = {"validate": "list", "source": source, "show_error": False}
                    page.data_validation(HEADER_ROW + 1, index, LAST_ROW, index, rule)

    def add_page(
        self, name: str, rows: list[list[Any]], as_text: list[bool], widths_within: tuple[int, int] = (8, 24)
    ) -> Any:
        """`rows` start with the line of advice and the header."""
        page = self.book.add_worksheet(name)
        narrowest, widest = widths_within
        widths = [
            min(max(narrowest, *(shown_width(row[index]) + 2 for row in rows[HEADER_ROW:200])), widest)
            for index in range(len(as_text))
        ]
        for index, width in enumerate(widths):
            page.set_column(index, index, width, self.text if as_text[index] else self.number)
        page.write_string(0, 0, rows[0][0], self.advice)
        for number, row in enumerate(rows[HEADER_ROW:], HEADER_ROW):
            for index, value in enumerate(row):
                if value not in (None, ""):
                    write_cell(page, number, index, value, self.heading if number == HEADER_ROW else None)
        page.freeze_panes(HEADER_ROW + 1, 0)
        page.set_paper(A4)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.repeat_rows(HEADER_ROW)
        page.set_header("&L&A")
        return page

    def offer(self, page: Any, cells: tuple[int, int, int, int], words: Sequence[str]) -> None:
        """The words stand on a hidden sheet, since a list within the rule is limited to 255 characters."""
        if tuple(words) not in self.lists:
            self.lists.append(tuple(words))
        index = self.lists.index(tuple(words))
        rule = {
            "validate": "list",
            "source": f"={quote_sheetname(self._words('lists'))}!{xl_range_abs(0, index, len(words) - 1, index)}",
            "error_type": "warning",  # synonyms are read too
            "error_message": self._words("not_in_list"),
        }
        page.data_validation(*cells, rule)

    def finished(self) -> bytes:
        if self.lists:
            page = self.book.add_worksheet(self._words("lists"))
            for index, words in enumerate(self.lists):
                page.write_column(0, index, words, self.text)
            page.hide()
        self.book.close()
        return self.content.getvalue()

    def _words(self, key: str) -> str:
        return say(f"template.{key}").to(self.language)

    def _choices(self, column: Column) -> list[str]:
        values = [True, False] if column.kind == "flag" or set(column.choices) == {"true", "false"} else column.choices
        return [cell(column, value, self.language) for value in values]

    def _note(self, column: Column) -> str:
        lines = [header(column, self.language), translated(column.meaning).to(self.language).replace("`", "")]
        if choices := self._choices(column):
            lines.append(say("template.one_of", choices=listed(choices)).to(self.language))
        if column.required or column.zero_if_absent:
            lines.append(self._words("zero_for_none" if column.zero_if_absent else "required"))
        return "\n".join(lines)


def _ids_of(sheet: LaidOutTable | None) -> str | None:
    """The range in which a table names its rows. That is its first column."""
    if not sheet:
        return None
    return f"={quote_sheetname(sheet.name)}!{xl_range_abs(HEADER_ROW + 1, 0, len(sheet.rows) + SPARE_IDS, 0)}"
