"""The symbols that a book used."""

from collections.abc import Iterator, Sequence
from functools import cache

from pileline.catalogue import entries, say
from pileline.reports.book.document import model
from pileline.reports.book.document.formulas import formula
from pileline.reports.book.symbols import listed_as, meaning, unit


def glossary(blocks: Sequence[model.Block]) -> Iterator[model.Block]:
    yield model.Heading(1, say("book.symbols"))
    yield from symbol_table(symbols_in(blocks))


def symbols_in(blocks: Sequence[model.Block]) -> set[str]:
    return {listed_as(name) for block in blocks for name in _in_block(block)}


def symbol_table(used: set[str]) -> Iterator[model.Block]:
    cells: list[list[model.Content]] = [
        [model.Math(name), meaning(name), unit(name)] for name in entries("symbols") if name in used
    ]
    cells += [["", "", ""]] * (len(cells) % 2)
    half = len(cells) // 2
    yield model.Paragraph(model.Prose(say("book.about_symbols")), "lead")
    head = [say("book.symbol"), say("book.meaning"), say("book.unit")] * 2
    body = [left + right for left, right in zip(cells[:half], cells[half:], strict=True)]
    yield model.Table([head], body, "words", (2.6, 10, 3.2) * 2)


def _in_block(block: model.Block) -> Iterator[str]:
    match block:
        case model.Steps(steps):
            for step in steps:
                yield from _in_source(f"{step.symbol} = {step.formula or 0}")
        case model.Table(head):
            yield from _in_content(tuple(cell for cells in head for cell in cells))
        case model.Paragraph(content):
            yield from _in_content(content)


def _in_content(content: object) -> Iterator[str]:
    match content:
        case model.Math(source):
            yield from _in_source(source)
        case model.Prose():
            yield from _in_content(model.prose_parts(content, "en"))
        case model.Wide(inner):
            yield from _in_content(inner)
        case tuple():
            for part in content:
                yield from _in_content(part)


@cache
def _in_source(source: str) -> list[str]:
    return [name for side in source.split(" = ") for name in formula(side).names]
