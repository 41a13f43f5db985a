"""A pier: its verdict, figures and worked checks, as its book prints them."""

from itertools import takewhile

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

from pileline.app.guard import FILE_POLICY
from pileline.app.visit import Visit
from pileline.catalogue import say
from pileline.reports.book.book import file_contents
from pileline.reports.book.chapters.cases import case_chapter
from pileline.reports.book.chapters.check_tables import checks_by_item, ratio_text, worst_of
from pileline.reports.book.chapters.checks import check_chapter
from pileline.reports.book.chapters.front import first_page
from pileline.reports.book.document.model import Block, Figure, Heading, Paragraph, Table
from pileline.reports.book.figures.foundation import foundation_figure
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.reading import BookPier, StoredLine
from pileline.reports.pier import Row
from pileline.warehouse.engine import quoted
from pileline.warehouse.errors import Problem, UsageError, describe
from pileline.warehouse.schema.check_names import items_text

router = APIRouter()
MOST_FOUND = 200


@router.get("/pier")
def pier_page(visit: Visit, pier: str = "", bridge: str | None = None, run: str = "") -> Response:
    shown = visit.desk.run(run)
    with visit.desk.reading(shown) as line:
        if bridge is None:
            found = line.read("piers", f"contains(lower(pier_id), lower({quoted(pier.strip())}))")
            found = [row for row in found if row["pier_id"] == pier.strip()] or found
            if len(found) != 1:
                return visit.show("piers", run=shown, search=pier, found=found[:MOST_FOUND], count=len(found))
            bridge, pier = found[0]["bridge"], found[0]["pier_id"]
        foundation = Foundation(_solved(line, bridge, pier))
        front = [block for block in first_page(foundation) if not _is_title(block)]
        conclusion: list[Block] = list(takewhile(lambda block: isinstance(block, Paragraph), front))
        figures: list[Block] = [foundation_figure(foundation)]
        figures += [block for block in case_chapter(foundation) if isinstance(block, Figure)]
        return visit.show(
            "pier",
            run=shown,
            pier=foundation.pier,
            beside=_beside(line, foundation.pier),
            conclusion=visit.printed(conclusion),
            front=visit.printed(front[len(conclusion) :]),
            ratio_text=ratio_text,
            figures=visit.printed(figures),
            workings=[(title, check, visit.printed(blocks)) for title, check, blocks in _workings(foundation)],
        )


@router.get("/book")
def book(visit: Visit, pier: str, bridge: str, run: str = "") -> Response:
    with visit.desk.reading(visit.desk.run(run)) as line:
        contents = file_contents(_solved(line, bridge, pier), "html", visit.language)
    return HTMLResponse(contents, headers={"Content-Security-Policy": FILE_POLICY})


def _solved(line: StoredLine, bridge: str, pier: str) -> BookPier:
    named = f"bridge = {quoted(bridge)} and pier_id = {quoted(pier)}"
    if not line.read("method_audit", named):
        errors = describe(Problem(**row) for row in line.read("problems", named))
        lines = [say("workbench.no_results", pier=f"{bridge} {pier}".strip()), *errors]
        raise UsageError("\n".join(map(str, lines)))
    return line.piers([(bridge, pier)])[0]


def _is_title(block: Block) -> bool:
    """A book's title and the block for its signatures."""
    return (isinstance(block, Heading) and block.level == 0) or (isinstance(block, Table) and block.style == "form")


def _beside(line: StoredLine, pier: BookPier) -> dict[str, str]:
    on_bridge: list[Row] = line.indexed("method_audit", "bridge")[pier.bridge]
    ids = [row["pier_id"] for row in sorted(on_bridge, key=lambda row: row["chainage_m"] or 0)]
    place = ids.index(pier.pier_id)
    return {side: ids[at] for side, at in (("previous", place - 1), ("next", place + 1)) if 0 <= at < len(ids)}


def _workings(foundation: Foundation) -> list[tuple[object, Row | None, list[Block]]]:
    """The chapter of checks, section by section, each with its item's governing row."""
    governing = {items_text(item).zh: worst_of(rows) for item, rows in checks_by_item(foundation.pier).items()}
    sections: list[tuple[object, Row | None, list[Block]]] = []
    for block in check_chapter(foundation):
        if not isinstance(block, Heading) or block.level > 2:
            sections[-1][2].append(block)
        else:
            title = block.content if sections else say("workbench.governing_forces")
            sections.append((title, governing.get(getattr(title, "zh", "")), []))
    return sections
