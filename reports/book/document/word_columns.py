"""Widths for a table's columns. Word, WPS and LibreOffice each fit them differently, if left to."""

import re

from pileline.catalogue import Text
from pileline.reports.book.document import model

# Narrow letters that a line holds, with room for a font wider than the one asked for.
LETTERS_PER_LINE = {"dense": 115}
USUAL_LETTERS_PER_LINE = 94
PADDING = 1.2
WIDE_LETTER = re.compile("[\u2e80-\uffef]")


def natural_widths(table: model.Table, language: str) -> list[float]:
    """As a browser's: each column gets its longest word, and what is left goes to those that hold more."""
    least: dict[int, float] = {}
    most: dict[int, float] = {}
    for cells in (*table.head, *table.body):
        column = 0
        for cell in cells:
            if not isinstance(cell, model.Wide):
                # A line may break after any Chinese character, but two side by side read better.
                text = WIDE_LETTER.sub("\0\0", _plain(cell, language))
                word = max(map(len, re.split(" |\0{5,}", text)))
                least[column] = max(least.get(column, 4 + PADDING), word + PADDING)
                most[column] = max(most.get(column, 4 + PADDING), len(text) + PADDING)
            column += cell.columns if isinstance(cell, model.Wide) else 1
    room = LETTERS_PER_LINE.get(table.style, USUAL_LETTERS_PER_LINE) - sum(least.values())
    share = min(max(room, 0) / (sum(most.values()) - sum(least.values()) or 1), 1)
    return [least[column] + share * (most[column] - least[column]) for column in sorted(least)]


def _plain(content: model.Content, language: str) -> str:
    """Text of about the printed length."""
    match content:
        case str():
            return content
        case Text():
            return content.to(language)
        case model.Number(text):
            return text.replace("e", "×10")
        case model.Math(source):
            return source[:4]
        case model.Linear(line) | model.PageOf(line):
            return line
        case model.Prose():
            return _plain(model.prose_parts(content, language), language)
        case model.Marked(inner) | model.Link(inner):
            return _plain(inner, language) + "."
        case _:
            return "".join(_plain(part, language) for part in content)
