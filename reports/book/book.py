"""One pier's calculation book."""

from pileline.catalogue import Text, listed, say
from pileline.reports.book.brief import brief_blocks
from pileline.reports.book.chapters.basis import basis_chapter
from pileline.reports.book.chapters.bent import bent_chapter, bent_top_chapter
from pileline.reports.book.chapters.cap import cap_chapter
from pileline.reports.book.chapters.cases import case_chapter
from pileline.reports.book.chapters.checks import check_chapter
from pileline.reports.book.chapters.contents import with_contents
from pileline.reports.book.chapters.design import design_chapter
from pileline.reports.book.chapters.front import first_page
from pileline.reports.book.chapters.glossary import glossary
from pileline.reports.book.chapters.inputs import input_chapter
from pileline.reports.book.chapters.nonlinear import nonlinear_chapter
from pileline.reports.book.chapters.piles import pile_chapter
from pileline.reports.book.chapters.slope import slope_chapter
from pileline.reports.book.chapters.structure_loads import structure_chapter
from pileline.reports.book.document.html import as_html
from pileline.reports.book.document.model import Document
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.reading import BookPier, StoredLine

CHAPTERS = (
    first_page,
    basis_chapter,
    design_chapter,
    input_chapter,
    structure_chapter,
    bent_chapter,
    pile_chapter,
    cap_chapter,
    case_chapter,
    nonlinear_chapter,
    bent_top_chapter,
    check_chapter,
    slope_chapter,
)
LONGEST_IN_HEADER = 30


def book_of(pier: BookPier, brief: bool = False) -> Document:
    foundation = Foundation(pier)
    if brief:
        blocks = list(brief_blocks(foundation))
    else:
        blocks = [block for chapter in CHAPTERS for block in chapter(foundation)]
        blocks = with_contents([*blocks, *glossary(blocks)])
    title = say("book.title_of", pier=pier.name)
    return Document(title, header_of(pier.line, pier.name), footer_of(pier.run), blocks)


def header_of(line: StoredLine, subject: str) -> tuple[Text, Text]:
    project, name = (_shortened(text) for text in (line.settings["project_name"], subject))
    return Text.verbatim(project), listed(filter(None, [name, say("book.title")]), " · ", " · ")


def footer_of(run: dict[str, str]) -> Text:
    return say("book.footer", version=run["version"], run=run["run_id"])


def _shortened(text: str) -> str:
    room = LONGEST_IN_HEADER * (1 + text.isascii())
    return text if len(text) <= room else f"{text[: room // 2]}…{text[-room // 2 :]}"


def file_contents(pier: BookPier, kind: str, language: str, brief: bool = False) -> bytes:
    if kind == "html":
        return as_html(book_of(pier, brief), language)
    # Only Word files pay for importing python-docx.
    from pileline.reports.book.document.word import as_word

    return as_word(book_of(pier, brief), language)
