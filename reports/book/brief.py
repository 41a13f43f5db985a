"""One pier's brief book, of four to six pages."""

from collections.abc import Iterator
from dataclasses import replace

from pileline.catalogue import say
from pileline.reports.book.chapters.basis import basis_rows, basis_table, m_rules_of
from pileline.reports.book.chapters.brief_checks import brief_checks
from pileline.reports.book.chapters.brief_input import brief_input
from pileline.reports.book.chapters.check_tables import reinforcement_section
from pileline.reports.book.chapters.design import design_chapter
from pileline.reports.book.chapters.front import findings_table, title_block, unread_sources, verdicts
from pileline.reports.book.document.model import Block, Heading, Paragraph, Step, Table
from pileline.reports.book.foundation import Foundation

MOST_FINDINGS = 5
BASIS_ROWS = ("codes", "check_settings", "overridden")


def brief_blocks(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    yield Heading(0, say("volume.brief_title"))
    yield title_block(pier)
    yield from brief_verdicts(foundation)
    yield from findings_table(pier.problems, pier.line.table_problems, MOST_FINDINGS)
    if unread := unread_sources(pier.line.sources):
        yield Paragraph(say("volume.unread", count=len(unread)), "note")
    basis = basis_rows(pier.line, m_rules_of(pier))
    shown = [*BASIS_ROWS, *["conventions"] * (pier.settings["conventions"] != "pileline")]
    yield basis_table({name: basis[name] for name in shown})
    yield from brief_chapters(foundation, [])


def brief_chapters(foundation: Foundation, printed: list[Step]) -> Iterator[Block]:
    """The steps that are printed join `printed`."""
    yield from design_chapter(foundation)
    yield from brief_input(foundation)
    yield from brief_checks(foundation, printed)
    yield from map(_dense, reinforcement_section(foundation.pier))


def brief_verdicts(foundation: Foundation) -> Iterator[Block]:
    return map(_dense, verdicts(foundation))


def _dense(block: Block) -> Block:
    return replace(block, style="dense") if isinstance(block, Table) else block
