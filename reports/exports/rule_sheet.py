"""The rule sheet as a workbook for A4: a row to sign for each rule, and the worked examples."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

import xlsxwriter

from pileline.catalogue import say
from pileline.reports.book.document.linear import runs_of
from pileline.reports.exports.rule_cells import example_rows, example_title, rule_cells
from pileline.reports.exports.rule_examples import Example, Examples
from pileline.reports.exports.rules_kept import BY_HAND
from pileline.reports.tabular import output_file
from pileline.rules.signing import rules_of
from pileline.version import VERSION
from pileline.warehouse.schema.rule_sheet import COLUMNS, EXAMPLES, SHEET, header_of
from pileline.warehouse.schema.settings import Settings

WIDTHS = dict(zip(COLUMNS, (12, 18, 8, 30, 11, 29, 5, 5, 7, 8, 6, 9, 7, 7), strict=True))
EXAMPLE_WIDTHS = (20, 76)
FONT = {"font_name": "宋体", "font_size": 9}
A4, LINE_POINTS, TALLEST_POINTS = 9, 12.5, 409
# A column's width is in digits of the workbook's 11 points.
LETTERS_PER_WIDTH = 1.18


def write_sheet(
    output: Path,
    settings: Settings,
    examples: Examples,
    counts: Mapping[str, tuple[int, int]],
    kept: Mapping[str, Mapping[str, str]],
    language: str,
) -> None:
    """`counts` are the verdicts that each rule governs and enters. `kept` is what checkers wrote, by rule."""
    rules, numbers = rules_of(settings.code), {example: n for n, example in enumerate(examples.printed(), 1)}
    rows: list[Mapping[str, Any]] = []
    for name in sorted(rules, key=lambda name: counts.get(name, (0, 0)), reverse=True):
        counted = dict(zip(("governs", "enters"), counts.get(name, (0, 0)), strict=True))
        rows.append({**rule_cells(rules[name], examples, numbers, settings, language), **counted, **kept.get(name, {})})
    gone = say("rule_sheet.gone").to(language)
    rows += [{"rule": name, "meaning": gone, **cells} for name, cells in kept.items() if name not in rules]
    with output_file(output) as draft, draft.open("wb") as file, xlsxwriter.Workbook(file) as book:
        writer = _Writer(book, language)
        writer.rules(settings, rows)
        writer.examples(numbers)


class _Writer:
    def __init__(self, book: Any, language: str) -> None:
        self.book, self.language = book, language
        ruled = FONT | {"border": 1, "border_color": "#777777", "text_wrap": True, "valign": "top"}
        self.plain = book.add_format(ruled)
        # As text, or Excel would turn the clause 6.10 into 6.1, and 6-2-3 into a date.
        self.blank = book.add_format(ruled | {"bg_color": "#FFFBE6", "num_format": "@"})
        self.head = book.add_format(ruled | {"bold": True, "bg_color": "#EEF1F4", "valign": "vcenter"})
        self.heights = {"": book.add_format(FONT)} | {
            name: book.add_format(FONT | {"font_script": script})
            for name, script in (("superscript", 1), ("subscript", 2))
        }

    def rules(self, settings: Settings, rows: list[Mapping[str, Any]]) -> None:
        page, last = self._page(SHEET.to(self.language), list(WIDTHS.values())), len(COLUMNS) - 1
        page.set_landscape()
        title = say("rule_sheet.title", code=say(f"checks.code_{settings.code}")).to(self.language)
        large = self.book.add_format(FONT | {"font_size": 15, "bold": True, "align": "center"})
        page.merge_range(0, 0, 0, last, title, large)
        page.set_row(0, 26)
        advice = say("rule_sheet.advice").to(self.language)
        page.merge_range(1, 0, 1, last, advice, self.book.add_format(FONT | {"text_wrap": True, "valign": "top"}))
        page.set_row(1, _height(advice, sum(WIDTHS.values())))
        self._row(page, 2, [(header_of(name).to(self.language), WIDTHS[name], self.head) for name in COLUMNS])
        for index, row in enumerate(rows, 3):
            styles = {name: self.blank if name in BY_HAND else self.plain for name in COLUMNS}
            self._row(page, index, [(row.get(name, ""), WIDTHS[name], styles[name]) for name in COLUMNS])
        page.repeat_rows(2)
        page.freeze_panes(3, 2)
        page.autofilter(2, 0, len(rows) + 2, last)

    def examples(self, numbers: Mapping[Example, int]) -> None:
        page, index = self._page(EXAMPLES.to(self.language), list(EXAMPLE_WIDTHS)), 0
        for example, number in numbers.items():
            page.merge_range(index, 0, index, 1, "", self.head)
            self._row(page, index, [(example_title(example, number).to(self.language), sum(EXAMPLE_WIDTHS), self.head)])
            for label, text in example_rows(example, self.language):
                index += 1
                self._row(page, index, [(label, EXAMPLE_WIDTHS[0], self.plain), (text, EXAMPLE_WIDTHS[1], self.plain)])
            index += 2

    def _page(self, name: str, widths: list[int]) -> Any:
        page = self.book.add_worksheet(name)
        for index, width in enumerate(widths):
            page.set_column(index, index, width)
        page.set_paper(A4)
        page.fit_to_pages(1, 0)
        page.set_margins(0.4, 0.4, 0.6, 0.6)
        page.set_footer(f"&L&8Pileline {VERSION}&R&8{say('book.page', page='&P', pages='&N').to(self.language)}")
        return page

    def _row(self, page: Any, index: int, cells: list[tuple[str | int, int, Any]]) -> None:
        for column, (value, _, style) in enumerate(cells):
            runs = list(runs_of(value)) if isinstance(value, str) and style is not self.blank else []
            if len(runs) > 1:
                parts = [part for height, text in runs for part in (self.heights[height], text)]
                page.write_rich_string(index, column, *parts, style)
            elif isinstance(value, int):
                page.write_number(index, column, value, style)
            elif value:
                page.write_string(index, column, value, style)
            else:
                page.write_blank(index, column, None, style)
        page.set_row(index, max(_height(str(value), width) for value, width, _ in cells))


def _height(text: str, width: int) -> float:
    """Excel does not fit a row to its text when it opens a file."""
    lines = "".join(part for _, part in runs_of(text)).split("\n")
    sizes = (sum(1 + (east_asian_width(letter) in "WFA") for letter in line) for line in lines)
    count = sum(max(math.ceil(size / (LETTERS_PER_WIDTH * width - 1)), 1) for size in sizes)
    return min(LINE_POINTS * count + 4, TALLEST_POINTS)
