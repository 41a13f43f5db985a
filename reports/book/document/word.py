"""A document as a Word file, with Word's own headings, tables, equations and drawings."""

import io
from functools import cache
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree

from pileline.catalogue import Text
from pileline.reports.book.document import model
from pileline.reports.book.document.formulas import symbol
from pileline.reports.book.document.linear import as_paragraphs, formula_text, runs_of
from pileline.reports.book.document.metafile import metafile
from pileline.reports.book.document.model import TEXT_WIDTH_MM, TONE_COLOURS, escaped
from pileline.reports.book.document.notations import OFFICE_MATH
from pileline.reports.book.document.typesetting import Pieces, in_numbers, in_symbols, set_number, set_symbol
from pileline.reports.book.document.word_columns import natural_widths
from pileline.reports.book.document.word_drawings import DRAWING_NAMESPACES, drawing, picture, picture_relation
from pileline.reports.book.document.word_page import NAMESPACES, empty_file, field, settings_of

TEXT_WIDTH_TWIPS = round(TEXT_WIDTH_MM / 25.4 * 1440)
HEADING_STYLES = ("Title", "Heading1", "Heading2", "Heading3", "Heading4")
BODY, SETTINGS = "word/document.xml", "word/settings.xml"
RELATIONS, TYPES = "word/_rels/document.xml.rels", "[Content_Types].xml"
EMF_TYPE = b'<Default Extension="emf" ContentType="image/x-emf"/>'
XML_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
KEEP_WITH_NEXT = "<w:keepNext/>"


def as_word(document: model.Document, language: str) -> bytes:
    saved = io.BytesIO()
    write_word(document, language, saved)
    return saved.getvalue()


def write_word(document: model.Document, language: str, output: BinaryIO) -> None:
    """The body is written block by block: python-docx takes seconds over a book's tables, and holds them all."""
    file, writer, empty = empty_file(document, language), _Writer(language, document.is_volume), io.BytesIO()
    file.save(empty)
    with ZipFile(empty) as parts, ZipFile(output, "w", ZIP_DEFLATED) as package:
        for name in parts.namelist():
            if name == TYPES:
                package.writestr(name, parts.read(name).replace(b"<Default ", EMF_TYPE + b"<Default ", 1))
            elif name not in (BODY, SETTINGS, RELATIONS):
                package.writestr(name, parts.read(name))
        with package.open(BODY, "w") as body:
            body.write(f"{XML_HEAD}<w:document {NAMESPACES} {DRAWING_NAMESPACES}><w:body>".encode())
            for number, block in model.numbered(document.blocks):
                body.write(writer.block(number, block).encode())
            body.write(etree.tostring(file.element.body.sectPr) + b"</w:body></w:document>")
        package.writestr(SETTINGS, settings_of(file, updates_fields=writer.bookmarks > 0))
        for figure, content in writer.pictures.items():
            package.writestr(f"word/media/figure{figure}.emf", content)
        relations = "".join(map(picture_relation, writer.pictures)) + "</Relationships>"
        package.writestr(RELATIONS, parts.read(RELATIONS).replace(b"</Relationships>", relations.encode()))


def _run(text: str, style: str = "") -> str:
    return f'<w:r>{style and f"<w:rPr>{style}</w:rPr>"}<w:t xml:space="preserve">{text}</w:t></w:r>' if text else ""


def _paragraph(runs: str, style: str, more: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{more}</w:pPr>{runs}</w:p>'


def _equations(pieces: Pieces) -> str:
    return "".join(_run(sign and f" {sign} ") + f"<m:oMath>{markup}</m:oMath>" for sign, markup in pieces)


@cache
def _math(source: str) -> str:
    """A lone symbol is set as text, which sits better in a sentence or a table's head."""
    if source.isidentifier() and not (parts := symbol(source)).bar:
        lower = _run(parts.subscript, '<w:vertAlign w:val="subscript"/>')
        runs = _run(parts.letters + "′" * parts.prime, "<w:i/>") + lower
        return _run("[") + runs + _run("]") if parts.allowed else runs
    return _run(" = ").join(_equations(in_symbols(OFFICE_MATH, side)) for side in source.split(" = "))


def _table(style: str, widths: list[int], rows: list[str]) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    layout = f'<w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    # Word joins two tables that no paragraph parts.
    return f"<w:tbl><w:tblPr>{layout}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>" + _paragraph(
        "", "Gap"
    )


def _cell(paragraph: str, widths: list[int], shaded: bool = False) -> str:
    span = f'<w:gridSpan w:val="{len(widths)}"/>' if len(widths) > 1 else ""
    shade = '<w:shd w:val="clear" w:color="auto" w:fill="EEF1F4"/>' * shaded
    size = f'<w:tcW w:w="{sum(widths)}" w:type="dxa"/>'
    return f'<w:tc><w:tcPr>{size}{span}{shade}<w:vAlign w:val="center"/></w:tcPr>{paragraph}</w:tc>'


def _twips(shares: list[float]) -> list[int]:
    return [round(TEXT_WIDTH_TWIPS * share / sum(shares)) for share in shares]


class _Writer:
    def __init__(self, language: str, is_volume: bool) -> None:
        self.language, self.is_volume, self.figures, self.bookmarks = language, is_volume, 0, 0
        self.pictures: dict[int, bytes] = {}

    def block(self, number: str, block: model.Block) -> str:
        match block:
            case model.Heading(level, content, anchor):
                return _paragraph(self.anchored(self.runs((number, content)), anchor), HEADING_STYLES[level])
            case model.NewPart():
                return _paragraph("", "Gap", KEEP_WITH_NEXT + "<w:pageBreakBefore/>")
            case model.Contents():
                return self.table(block.table(lambda anchor, _: model.PageOf(anchor)))
            case model.Steps() if self.is_volume:
                return "".join(self.block("", paragraph) for paragraph in as_paragraphs(block))
            case model.Paragraph(content, style):
                return _paragraph(self.runs(content), style.capitalize())
            case model.Table():
                return self.table(block)
            case model.Steps():
                widths = _twips([21, 79])
                return _table("Steps", widths, [self.row(row, widths) for row in block.rows])
            case model.Figure(_, _, caption):
                return _paragraph(self.figure(block), "Legend", KEEP_WITH_NEXT) + _paragraph(
                    self.runs(caption), "Legend"
                )

    def figure(self, figure: model.Figure) -> str:
        self.figures += 1
        if not self.is_volume:
            return drawing(figure, self.figures, self.language)
        self.pictures[self.figures] = metafile(figure, self.language)
        return picture(figure, self.figures)

    def anchored(self, runs: str, anchor: str) -> str:
        if not anchor:
            return runs
        self.bookmarks += 1
        own = f'w:id="{self.bookmarks}"'
        return f'<w:bookmarkStart {own} w:name="{anchor}"/>{runs}<w:bookmarkEnd {own}/>'

    def runs(self, content: model.Content, style: str = "") -> str:
        if isinstance(content, str | Text):
            return _run(escaped(content, self.language), style)
        match content:
            case model.Number(text):
                # A line may break after a hyphen, but not after a minus.
                mantissa, _, exponent = text.replace("-", "−").partition("e")
                raised = _run(exponent, style + '<w:vertAlign w:val="superscript"/>')
                return _run(mantissa + "×10" * bool(exponent), style) + raised
            case model.Math(source):
                return self.runs(model.Linear(formula_text(source))) if self.is_volume else _math(source)
            case model.Linear(line):
                return "".join(
                    _run(escaped(text), style + f'<w:vertAlign w:val="{height}"/>' * bool(height))
                    for height, text in runs_of(line)
                )
            case model.PageOf(anchor):
                return field(f"PAGEREF {anchor} \\h", "–")
            case model.Prose():
                return self.runs(model.prose_parts(content, self.language), style)
            case model.Marked(inner, tone):
                return self.runs(inner, f'<w:b/><w:color w:val="{TONE_COLOURS[tone]}"/>')
            case model.Link(inner, _):
                return self.runs(inner, style)
            case _:
                return "".join(self.runs(part, style) for part in content)

    def table(self, table: model.Table) -> str:
        widths, every = _twips(list(table.widths) or natural_widths(table, self.language)), [*table.head, *table.body]
        rows = []
        for index, cells in enumerate(every):
            heads = index < len(table.head)
            kept = heads or (table.stays_whole and index < len(every) - 1)
            height = '<w:trHeight w:val="480"/>' * (table.style == "form")
            row, column = f"<w:tr><w:trPr><w:cantSplit/>{height}{'<w:tblHeader/>' * heads}</w:trPr>", 0
            for cell in cells:
                content, span = (cell.content, cell.columns) if isinstance(cell, model.Wide) else (cell, 1)
                paragraph = _paragraph(self.runs(content), table.style.capitalize(), KEEP_WITH_NEXT * kept)
                row += _cell(paragraph, widths[column : column + span], heads)
                column += span
            rows.append(row + "</w:tr>")
        return _table("Steps" if table.style == "contents" else "Ruled", widths, rows)

    def row(self, row: model.Step | list[model.Step], widths: list[int]) -> str:
        if isinstance(row, model.Step):
            cells = _cell(_paragraph(self.runs(row.label), "Words"), widths[:1])
            cells += _cell(_paragraph(self.step(row), "Step"), widths[1:])
        else:
            stated = [
                (
                    s.label,
                    "\u00a0",
                    model.Math(s.symbol),
                    "\u00a0=\u00a0",
                    model.Number(s.result),
                    s.spaced_unit,
                    "      ",
                )
                for s in row
            ]
            cells = _cell(_paragraph(self.runs(tuple(stated)), "Words"), widths)
        return f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{cells}</w:tr>"

    def step(self, step: model.Step) -> str:
        named = set_symbol(OFFICE_MATH, step.symbol) + OFFICE_MATH.operator("=")
        if step.formula:
            (_, first), *rest = in_symbols(OFFICE_MATH, step.formula)
            sides = [[("", named + first), *rest]]
            sides += [in_numbers(OFFICE_MATH, step.formula, step.numbers)] if step.numbers is not None else []
            line = _run(" = ").join(map(_equations, sides)) + self.runs((" =\u00a0", model.Number(step.result)))
        else:
            line = _equations([("", named + set_number(OFFICE_MATH, step.result))])
        return line + self.runs((step.spaced_unit, "   ", step.note))
