"""A document as one offline HTML file, which prints to A4."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from pileline.catalogue import Text, say
from pileline.reports.book.document import model
from pileline.reports.book.document.linear import as_paragraphs, formula_text, runs_of
from pileline.reports.book.document.model import TEXT_WIDTH_MM, TONE_COLOURS, escaped
from pileline.reports.book.document.notations import MATHML
from pileline.reports.book.document.typesetting import Pieces, in_numbers, in_symbols, set_number, set_symbol

LONGEST_UNBROKEN_NAME = 14


def as_html(document: model.Document, language: str) -> bytes:
    return b"".join(html_pieces(document, language))


def html_pieces(document: model.Document, language: str) -> Iterator[bytes]:
    writer = _Writer(language, document.is_volume)
    left, right, footer = (_css_string(text.to(language)) for text in (*document.header, document.footer))
    lines = [
        f'<!doctype html>\n<html lang="{"zh-CN" if language == "zh" else "en"}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; """
        'img-src data:">\n<link rel="icon" href="data:,">',
        f"<title>{escaped(document.title, language)}</title>\n<style>{_style()}",
        f"@page {{ @top-left {{ content: {left} }} @top-right {{ content: {right} }}",
        f"@bottom-left {{ content: {footer} }} @bottom-right {{ content: {writer.page} }} }}",
        "</style>\n</head>\n<body>",
    ]
    yield "\n".join(lines).encode()
    for number, block in model.numbered(document.blocks):
        yield f"\n{writer.block(number, block)}".encode()
    yield f"{writer.end_of_part}\n</body>\n</html>\n".encode()


@cache
def _style() -> str:
    sheet = (Path(__file__).parent / "templates" / "page.css").read_text(encoding="utf-8")
    return sheet + "".join(f".{tone} {{ color: #{colour} }}\n" for tone, colour in TONE_COLOURS.items())


def _css_string(text: str) -> str:
    return '"' + re.sub(r"[^\w ·.+-]", lambda found: f"\\{ord(found[0]):x} ", text) + '"'


def _pieces(pieces: Pieces, attributes: str = "") -> str:
    return "".join(
        f'<math{attributes}><mo form="infix">{sign}</mo>{markup}</math>'
        if sign
        else f"<math{attributes}>{markup}</math>"
        for sign, markup in pieces
    )


def _after_equals(pieces: Pieces, role: str) -> str:
    return _pieces([("=", pieces[0][1]), *pieces[1:]], f' class="{role}"')


@cache
def _math(source: str) -> str:
    first, *rest = (in_symbols(MATHML, side) for side in source.split(" = "))
    return _pieces(first) + "".join(_after_equals(side, "formula") for side in rest)


class _Writer:
    def __init__(self, language: str, is_linear: bool) -> None:
        self.language, self.is_linear, self.end_of_part = language, is_linear, ""
        self.page = '"' + say("book.page", page='" counter(page) "', pages='" counter(pages) "').to(language) + '"'

    def block(self, number: str, block: model.Block) -> str:
        match block:
            case model.Heading(level, content, anchor):
                named = f' id="{anchor}"' * bool(anchor)
                return f"<h{level + 1}{named}>{number}{self.content(content)}</h{level + 1}>"
            case model.NewPart():
                return self.part(block)
            case model.Contents():
                return self.table(block.table(lambda _, part: "" if part is None else f"{part}-1"))
            case model.Steps() if self.is_linear:
                return "\n".join(self.block("", paragraph) for paragraph in as_paragraphs(block))
            case model.Paragraph(content, style):
                return f'<p class="{style}">{self.content(content)}</p>'
            case model.Table():
                return self.table(block)
            case model.Steps():
                return '<table class="steps"><col><col>\n' + "\n".join(map(self.row, block.rows)) + "\n</table>"
            case model.Figure(height, shapes, caption):
                drawn = f'<svg viewBox="0 0 {TEXT_WIDTH_MM} {height:.1f}">{"".join(map(self.shape, shapes))}</svg>'
                return f"<figure>{drawn}<figcaption>{self.content(caption)}</figcaption></figure>"

    def part(self, part: model.NewPart) -> str:
        name, header = f"part{part.number}", _css_string(part.header.to(self.language))
        folio = f'@bottom-center {{ content: "{part.number}-" counter({name}); font-size: 10pt }}' * (part.number > 0)
        style = f"@page {name} {{ counter-increment: {name}; @top-right {{ content: {header} }} {folio} }}"
        before, self.end_of_part = self.end_of_part, "</section>"
        return f'{before}<section style="page: {name}"><style>{style}</style>'

    def content(self, content: model.Content) -> str:
        if isinstance(content, str | Text):
            return escaped(content, self.language)
        match content:
            case model.Number(text):
                mantissa, _, exponent = text.partition("e")
                return f"{mantissa}×10<sup>{exponent}</sup>" if exponent else mantissa
            case model.Math(source):
                return self.content(model.Linear(formula_text(source))) if self.is_linear else _math(source)
            case model.Linear(line):
                runs = ((height[:3], escaped(text)) for height, text in runs_of(line))
                return "".join(f"<{tag}>{text}</{tag}>" if tag else text for tag, text in runs)
            case model.PageOf():
                return ""
            case model.Prose():
                return self.content(model.prose_parts(content, self.language))
            case model.Marked(inner, tone):
                return f'<b class="{tone}">{self.content(inner)}</b>'
            case model.Link(inner, address):
                return f'<a href="{escaped(address)}">{self.content(inner)}</a>'
            case _:
                return "".join(map(self.content, content))

    def table(self, table: model.Table) -> str:
        def row(cells: model.Cells, tag: str) -> str:
            return "<tr>" + "".join([self.cell(cell, tag) for cell in cells]) + "</tr>\n"

        columns = "".join(f'<col style="width: {100 * share / sum(table.widths):.1f}%">' for share in table.widths)
        head = "".join(row(cells, "th") for cells in table.head)
        body = "".join(row(cells, "td") for cells in table.body)
        styles = table.style + " whole" * table.stays_whole + " fixed" * bool(columns)
        return f'<table class="{styles}">{columns}<thead>{head}</thead><tbody>{body}</tbody></table>'

    def cell(self, cell: model.Content | model.Wide, tag: str) -> str:
        if isinstance(cell, str):
            return f"<{tag}{' class=long' * (len(cell) > LONGEST_UNBROKEN_NAME)}>{escaped(cell)}</{tag}>"
        if isinstance(cell, model.Wide):
            return f'<{tag} colspan="{cell.columns}">{self.content(cell.content)}</{tag}>'
        return f"<{tag}>{self.content(cell)}</{tag}>"

    def row(self, row: model.Step | list[model.Step]) -> str:
        if isinstance(row, model.Step):
            return f'<tr data-symbol="{row.symbol}"><td>{self.content(row.label)}</td><td>{self.step(row)}</td></tr>'
        stated = "".join(f'<span class="stated">{self.content(step.label)} {self.step(step)}</span> ' for step in row)
        return f'<tr><td colspan="2">{stated}</td></tr>'

    def step(self, step: model.Step) -> str:
        line = f'<math class="symbol">{set_symbol(MATHML, step.symbol)}</math>'
        if step.formula:
            line += _after_equals(in_symbols(MATHML, step.formula), "formula")
        if step.numbers is not None:
            line += _after_equals(in_numbers(MATHML, step.formula, step.numbers), "numbers")
        result = _after_equals([("", set_number(MATHML, step.result))], "result")
        line += f'<span class="answer">{result}{step.spaced_unit}</span>'
        note = f' <span class="note">{self.content(step.note)}</span>' if step.note else ""
        return line + note

    def shape(self, shape: model.Shape) -> str:
        match shape:
            case model.Line(points, colour, width, fill, dashed):
                corners = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
                stroke = f' stroke="#{colour}" stroke-width="{width}"' if colour else ""
                stroke += ' stroke-dasharray="1.4 .9"' * dashed
                kind = f'polygon fill="#{fill}"' if fill else 'polyline fill="none"'
                return f'<{kind} points="{corners}"{stroke}/>'
            case model.Circle((x, y), radius, fill, colour):
                paint = f'fill="#{fill}" stroke="#{colour}" stroke-width=".2"'
                return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" {paint}/>'
            case model.Label((x, y), text, anchor, size, colour):
                style = f'text-anchor="{anchor}" font-size="{size:.1f}" fill="#{colour}"'
                return f'<text x="{x:.2f}" y="{y + 0.35 * size:.2f}" {style}>{escaped(text, self.language)}</text>'
