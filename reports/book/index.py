"""`index.html`: the books that were written, with each pier's verdict."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from pileline.catalogue import Text, listed, say
from pileline.reports.book.book import footer_of
from pileline.reports.book.chapters.check_tables import marked_status, ratio_text
from pileline.reports.book.chapters.front import marked_verdict
from pileline.reports.book.document.model import (
    Block,
    Cells,
    Content,
    Document,
    Heading,
    Link,
    Marked,
    Paragraph,
    Table,
)
from pileline.reports.book.document.numbers import fixed
from pileline.reports.book.reading import PierName, StoredLine
from pileline.reports.pages import finding_text
from pileline.reports.pier import Row
from pileline.warehouse.errors import Problem
from pileline.warehouse.schema.check_names import items_text


def index_of(
    line: StoredLine, links: Mapping[PierName, str], rejected: Sequence[PierName], scope: Text, report: str
) -> Document:
    """`links` are in the order of the line."""
    title, project = say("books.index"), line.settings["project_name"]
    blocks: list[Block] = [
        Heading(0, listed(filter(None, [project, title]), ": ", " ")),
        Paragraph((say("books.scope", scope=scope, count=len(links)), Link(say("books.line_report"), report))),
        *rejected_piers(line, rejected),
        *_by_bridge(line, links),
    ]
    return Document(title, (Text.verbatim(project), title), footer_of(line.record), blocks)


def _by_name(rows: list[Row]) -> dict[PierName, Row]:
    return {(row["bridge"], row["pier_id"]): row for row in rows}


def rejected_piers(line: StoredLine, names: Sequence[PierName]) -> Iterator[Block]:
    if names:
        errors = _by_name(line.read("problems", "severity = 'error'")[::-1])
        body = [
            [" ".join(name).strip(), finding_text(Problem(**errors[name])) if name in errors else ""] for name in names
        ]
        yield Paragraph(Marked(say("books.rejected", count=len(names)), "bad"), "lead")
        yield Table([[say("book.pier"), say("books.first_error")]], body, "words", (1, 3))


def _by_bridge(line: StoredLine, links: Mapping[PierName, str]) -> Iterator[Block]:
    summary = summary_table(line, links)
    for bridge, rows in groupby(zip(links, summary.body, strict=True), lambda row: row[0][0]):
        yield from [Heading(1, bridge)] * bool(bridge)
        yield Table(summary.head, [cells for _, cells in rows])


def summary_table(line: StoredLine, links: Mapping[PierName, str]) -> Table:
    piers, audits, verdicts = (_by_name(line.read(view)) for view in ("piers", "method_audit", "pier_checks"))
    checked = ("status", "ratio", "item") if verdicts else ()
    head = [say(f"book.{name}") for name in ("pier", "chainage", *checked)]
    head += [say("books.largest_n"), say("books.methods")]

    def cells(name: PierName) -> Cells:
        row: list[Content] = [Link(name[1], links[name]), piers[name]["chainage"] or ""]
        if verdict := verdicts.get(name):
            row += [marked_status(verdict["status"]), ratio_text(verdict["ratio"]), items_text(verdict["item"] or "")]
        row += [""] * (2 + len(checked) - len(row))
        return [*row, fixed(audits[name]["two_way_n_max_kn"]), marked_verdict("terms", audits[name]["verdict"])]

    return Table([head], [cells(name) for name in links])
