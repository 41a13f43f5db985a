"""A bridge's books as one volume, which is signed once. Its piers are read and written a few at a time."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

from pileline.catalogue import Text, listed, say
from pileline.reports.book.book import CHAPTERS, footer_of, header_of
from pileline.reports.book.brief import MOST_FINDINGS, brief_chapters, brief_verdicts
from pileline.reports.book.chapters.basis import basis_chapter, basis_rows, basis_table
from pileline.reports.book.chapters.citations import names_in, signed_table, unsure_note
from pileline.reports.book.chapters.front import findings_table, first_page, signature_block, unread_input, verdicts
from pileline.reports.book.chapters.glossary import symbol_table, symbols_in
from pileline.reports.book.document.html import html_pieces
from pileline.reports.book.document.model import (
    Block,
    Cells,
    Contents,
    Document,
    Heading,
    Marked,
    NewPart,
    Paragraph,
    Step,
    Steps,
    Wide,
)
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.index import rejected_piers, summary_table
from pileline.reports.book.reading import BookPier, PierName, StoredLine
from pileline.warehouse.engine import quoted, records
from pileline.warehouse.store.views import stored

PIERS_PER_BATCH = 20
FIRST_PIER = 3  # the chapter; the summary and the basis come before


@dataclass(frozen=True)
class Volume:
    line: StoredLine
    piers: Sequence[PierName]  # of one bridge
    rejected: Sequence[PierName]
    brief: bool
    on_pier: Callable[[], None] = lambda: None

    @property
    def bridge(self) -> str:
        return self.piers[0][0]

    @property
    def anchors(self) -> dict[PierName, str]:
        return {name: _anchor(number) for number, name in enumerate(self.piers, FIRST_PIER)}

    def write(self, path: Path, kind: str, language: str) -> None:
        title = say("book.title_of", pier=self.bridge) if self.bridge else say("book.title")
        header = header_of(self.line, self.bridge)
        document = Document(title, header, footer_of(self.line.record), self._blocks(), is_volume=True)
        with path.open("wb") as file:
            if kind == "html":
                file.writelines(html_pieces(document, language))
            else:
                from pileline.reports.book.document.word import write_word

                write_word(document, language, file)

    def _blocks(self) -> Iterator[Block]:
        piers = [say("volume.pier", pier=pier_id) for _, pier_id in self.piers]
        titles = [say("volume.summary"), say("book.basis"), *piers, say("book.symbols")]
        yield from self._cover()
        yield NewPart(0, say("volume.contents"))
        yield Heading(0, say("volume.contents"))
        yield Contents([((f"{n}\u3000", title), _anchor(n), n) for n, title in enumerate(titles, 1)], 3)
        for number, (title, blocks) in enumerate(zip(titles, self._chapters(), strict=True), 1):
            yield NewPart(number, listed([header_of(self.line, self.bridge)[1], title], " · ", " · "))
            yield Heading(1, title, _anchor(number))
            yield from blocks

    def _chapters(self) -> Iterator[list[Block]]:
        yield list(self._summary())
        yield list(self._basis())
        symbols: set[str] = set()
        for start in range(0, len(self.piers), PIERS_PER_BATCH):
            for pier in self.line.piers(self.piers[start : start + PIERS_PER_BATCH]):
                steps: list[Step] = []
                blocks = list(self._pier(pier, steps))
                symbols |= symbols_in([*blocks, Steps(steps)])
                yield blocks
                self.on_pier()
        yield list(symbol_table(symbols))

    def _cover(self) -> Iterator[Block]:
        piers = say("volume.from_to", first=self.piers[0][1], last=self.piers[-1][1], count=len(self.piers))
        yield Paragraph(self.line.settings["project_name"] or "\u00a0", "cover")
        yield Paragraph(Marked(self.bridge or "\u00a0"), "cover")
        yield Heading(0, say("volume.brief_title" if self.brief else "book.title"))
        yield Paragraph("\u00a0", "cover")
        place: Cells = [say("book.bridge"), self.bridge, say("volume.range"), Wide(piers, 3)]
        yield signature_block(self.line, place)

    def _summary(self) -> Iterator[Block]:
        counts = Counter(row["status"] for row in self._read("pier_checks", "pier_id, status"))
        tally = say("volume.counts", passing=counts["pass"], failing=counts["fail"], incomplete=counts["incomplete"])
        verdict: Text = tally if counts else say("book.no_checks")
        yield Paragraph((Marked(say("book.conclusion")), verdict), "verdict")
        if (total := len(self.line.read("method_audit", f"bridge = {quoted(self.bridge)}"))) > len(self.piers):
            yield Paragraph(Marked(say("volume.partial", count=len(self.piers), total=total), "doubtful"))
        yield from rejected_piers(self.line, self.rejected)
        yield summary_table(self.line, {name: f"#{anchor}" for name, anchor in self.anchors.items()})

    def _basis(self) -> Iterator[Block]:
        yield basis_table(basis_rows(self.line, [row["m_rule"] for row in self._read("pile_stiffness", "m_rule")]))
        yield from unsure_note(names_in(self._read("checks", "unconfirmed"), "unconfirmed"))
        if signed := list(signed_table(names_in(self._read("checks", "rules_used"), "rules_used"), self.line.settings)):
            yield Heading(3, say("rule_sheet.signed_rules"))
            yield from signed
        if self.line.table_problems:
            yield from findings_table([], self.line.table_problems)
        yield from unread_input(self.line.sources)

    def _pier(self, pier: BookPier, steps: list[Step]) -> Iterator[Block]:
        foundation = Foundation(pier)
        yield from (brief_verdicts if self.brief else verdicts)(foundation)
        yield from findings_table(pier.problems, [], MOST_FINDINGS if self.brief else None)
        chapters = [chapter for chapter in CHAPTERS if chapter not in (first_page, basis_chapter)]
        full = (block for chapter in chapters for block in chapter(foundation))
        for block in brief_chapters(foundation, steps) if self.brief else full:
            yield replace(block, level=block.level + 1) if isinstance(block, Heading) else block

    def _read(self, view: str, columns: str) -> list[dict[str, str]]:
        """The different values among the rows of the volume's piers."""
        own = f"bridge = {quoted(self.bridge)} and pier_id in ({', '.join(quoted(pier) for _, pier in self.piers)})"
        query = f"select distinct {columns} from {stored(view, [self.line.run])} where {own} order by all"
        return records(self.line.database, query)


def volumes_of(
    line: StoredLine, piers: Sequence[PierName], rejected: Sequence[PierName], brief: bool, on_pier: Callable[[], None]
) -> Iterator[Volume]:
    """`piers` come bridge by bridge."""
    for bridge, own in groupby(piers, lambda name: name[0]):
        yield Volume(line, list(own), [name for name in rejected if name[0] == bridge], brief, on_pier)


def _anchor(chapter: int) -> str:
    return f"chapter_{chapter}"
