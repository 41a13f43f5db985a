"""The first page: the title block, the signatures, the verdicts and the findings."""

from collections.abc import Iterator

from pileline.catalogue import Text, listed, say
from pileline.reports.book.chapters.check_tables import case_marks, first_page_checks, marked_status, ratio_text
from pileline.reports.book.document.model import Block, Cells, Content, Heading, Marked, Paragraph, Table, Tone, Wide
from pileline.reports.book.document.numbers import NO_VALUE, as_entered, fixed
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.reading import BookPier, StoredLine
from pileline.reports.pages import finding_text
from pileline.reports.pier import Row
from pileline.warehouse.errors import Problem, findings
from pileline.warehouse.intake.reading.others import NOTES_SHEETS
from pileline.warehouse.schema.check_names import items_text, not_covered_text
from pileline.warehouse.schema.results.shared import METHODS

# Each extreme's stored unit, the factor to the printed one, that unit, and its column in `method_audit`.
EXTREMES = {
    "n_max": ("kn", 1, "kN", "n_diff_pct"),
    "n_min": ("kn", 1, "kN", "n_min_diff_pct"),
    "q_max": ("kn", 1, "kN", "q_diff_pct"),
    "m_max": ("knm", 1, "kN·m", "m_diff_pct"),
    "shaft_m_max": ("knm", 1, "kN·m", "shaft_m_diff_pct"),
    "ground_move": ("m", 1e3, "mm", ""),
}
VERDICT_TONES: dict[str, Tone] = {"one_way_unsafe": "bad", "m_method_understates": "bad", "no_equilibrium": "bad"}
MOST_TABLE_FINDINGS = 40


def first_page(foundation: Foundation) -> Iterator[Block]:
    yield Heading(0, say("book.title"))
    yield title_block(foundation.pier)
    yield from verdicts(foundation)
    yield from findings_table(foundation.pier.problems, foundation.pier.line.table_problems)
    yield from unread_input(foundation.pier.line.sources)


def verdicts(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    yield Paragraph((Marked(say("book.conclusion")), *_conclusion(pier)), "verdict")
    for verdict in pier.rows("pier_checks"):
        if verdict["not_covered"]:
            yield Paragraph(say("book.not_covered", ways=not_covered_text(verdict["not_covered"])), "note")
    marks = case_marks(pier)
    yield from first_page_checks(pier, marks)
    (audit,) = pier.rows("method_audit")
    yield Paragraph(_methods_in_a_line(audit), "lead")
    yield _extremes(foundation, audit, marks)
    if marks:
        cases = listed((f"{mark}{name}" for name, mark in marks.items()), "; ", "；")
        yield Paragraph(say("volume.cases", cases=cases), "note")
    for summary in pier.rows("nonlinear_summary"):
        yield Paragraph((Marked(say("book.nonlinear_lead")), marked_verdict("nonlinear", summary["verdict"])))


def marked_verdict(subject: str, verdict: str) -> Marked:
    return Marked(say(f"{subject}.{verdict}"), VERDICT_TONES.get(verdict, "strong"))


def title_block(pier: BookPier) -> Table:
    chainage = pier.record["chainage"] or ""
    place: Cells = [
        say("book.bridge"),
        pier.bridge,
        say("book.pier"),
        Marked(pier.pier_id),
        say("book.chainage"),
        chainage,
    ]
    return signature_block(pier.line, place)


def signature_block(line: StoredLine, place: Cells) -> Table:
    blanks: Cells = [part for role in ("calculated", "checked", "approved") for part in (say(f"book.{role}"), "")]
    revision: Cells = [say("changes.revision"), Marked(line.revision)] if line.revision else []
    body: list[Cells] = [
        [say("book.project"), Wide(line.settings["project_name"], 5 - len(revision)), *revision],
        place,
        blanks,
        [say("book.date"), ""] * 3,
    ]
    return Table([], body, "form", (4, 7, 4, 6, 4, 7))


def _conclusion(pier: BookPier) -> Iterator[Content]:
    if not (rows := pier.rows("pier_checks")):
        yield say("book.no_checks")
    for verdict in rows:
        yield marked_status(verdict["status"])
        yield say("book.full_stop")
        for name in ("failing", "unchecked", "missed"):
            if verdict[name]:
                yield say(f"book.items_{name}", items=items_text(verdict[name]))
        if verdict["ratio"] is not None:
            yield say("book.largest_ratio", ratio=ratio_text(verdict["ratio"]), item=items_text(verdict["item"]))


def _methods_in_a_line(audit: Row) -> Content:
    closure: list[Content] = []
    for method in METHODS:
        closed = audit[f"{method}_closed"]
        sentence = say("book.closes" if closed else "book.does_not_close", method=say(f"terms.{method}"))
        closure += [say("book.semicolon"), sentence if closed else Marked(sentence, "bad")]
    kind = say("book.kind_of_group", kind=say(f"terms.{audit['kind']}"))
    return (
        Marked(say("book.two_methods")),
        kind,
        marked_verdict("terms", audit["verdict"]),
        *closure,
        say("book.full_stop"),
    )


def _extremes(foundation: Foundation, audit: Row, marks: dict[str, str]) -> Table:
    head: list[Cells] = [
        ["", *(Wide(say(f"terms.{method}"), 3) for method in METHODS), ""],
        ["", *[say("book.value"), say("book.pile"), say("book.case")] * 2, say("book.difference")],
    ]
    body = []
    for name, (suffix, factor, unit, difference) in EXTREMES.items():
        cells: list[Content] = [(say(f"book.{name}"), f" ({unit})")]
        for row in (foundation.envelope[method] for method in METHODS):
            cells += [
                fixed(factor * row[f"{name}_{suffix}"], 1 + (unit == "mm")),
                row[f"{name}_pile"],
                marks.get(row[f"{name}_case"]) or row[f"{name}_case"],
            ]
        body.append([*cells, fixed(audit.get(difference), 2)])
    return Table(head, body)


def findings_table(of_pier: list[Problem], of_tables: list[Problem], most: int | None = None) -> Iterator[Block]:
    """`most` bounds all rows; without it, only those on whole tables are bounded."""
    own, general = findings(of_pier), findings(of_tables)
    shown = own[:most], general[: MOST_TABLE_FINDINGS if most is None else max(most - len(own), 0)]
    if not own and not general:
        yield Paragraph((Marked(say("book.findings_lead")), say("book.none")))
        return
    yield Heading(3, say("book.findings"))
    body: list[Cells] = []
    for scope, found in zip(("book.this_pier", "book.whole_table"), shown, strict=True):
        for problem, _ in found:
            severity = Marked(say(f"problems.{problem.severity}"), "bad" if problem.severity == "error" else "doubtful")
            body.append([severity, say(scope), problem.where, finding_text(problem)])
    head = [say(f"book.{name}") for name in ("severity", "touches", "where", "what")]
    yield Table([head], body, "words", (4, 4.5, 9, 20))
    if more := len(own) + len(general) - len(body):
        yield Paragraph(say("book.more_findings" if most is None else "volume.more_findings", count=more), "note")


def _is_own_sheet(source: Row) -> bool:
    """The template's notes and hidden lists hold no input. Earlier runs stored them as ignored."""
    sheet = source["file"].rpartition("[")[2].removesuffix("]")
    return source["use"] == "ignored" and not source["header"] and not source["table_name"] and sheet in NOTES_SHEETS


def unread_sources(sources: list[Row]) -> list[Row]:
    return [row for row in sources if row["use"] != "read" and not _is_own_sheet(row)]


def unread_input(sources: list[Row]) -> Iterator[Block]:
    places: dict[tuple[str, str], list[Text]] = {}
    for row in unread_sources(sources):
        what = Text.verbatim(row["header"]) if row["header"] else say("book.whole_source")
        rows = NO_VALUE if row["rows"] is None else as_entered(row["rows"])
        places.setdefault((row["use"], row["file"]), []).append(say("book.with_rows", what=what, rows=rows))
    if not places:
        yield Paragraph((Marked(say("book.unread_lead")), say("book.none" if sources else "book.no_account")))
        return
    yield Heading(3, say("book.not_read"))
    body: list[Cells] = [
        [say(f"book.{use}"), file, listed(found)] for (use, file), found in sorted(places.items(), reverse=True)
    ]
    yield Table([[say("book.use"), say("book.file"), say("book.columns")]], body, "words", (7, 9, 20))
