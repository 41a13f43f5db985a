"""What a book says of the rules behind its checks: which are signed, by whom, and which are still unsure."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.reports.book.document.model import Block, Cells, Paragraph, Table
from pileline.reports.pier import Row
from pileline.rules.signing import figures_text
from pileline.warehouse.schema.check_names import rule_text, unconfirmed_text
from pileline.warehouse.schema.rule_sheet import SIGNATURE, header_of


def names_in(checks: Iterable[Row], column: str) -> list[str]:
    return list(dict.fromkeys(name for row in checks for name in (row[column] or "").split(", ") if name))


def rule_notes(checks: list[Row], settings: Mapping[str, Any]) -> Iterator[Block]:
    by_signature: dict[tuple[str, ...], list[str]] = {}
    for name in names_in(checks, "rules_used"):
        if (review := settings["rules"].get(name)) and review["checker"]:
            by_signature.setdefault(tuple(review[part] for part in SIGNATURE), []).append(name)
    cited = [
        say("rule_sheet.citation", rules=listed(map(rule_text, names)), **dict(zip(SIGNATURE, signature, strict=True)))
        for signature, names in by_signature.items()
    ]
    if cited:
        yield Paragraph(say("rule_sheet.signed", rules=listed(cited, "; ", "；")), "note")
    yield from unsure_note(names_in(checks, "unconfirmed"))


def unsure_note(names: list[str]) -> Iterator[Block]:
    if names:
        yield Paragraph(say("book.unconfirmed", rules=unconfirmed_text(", ".join(names))), "note")


def clauses(check: Row, settings: Mapping[str, Any]) -> Text:
    """In short, for a brief book."""
    reviews = (settings["rules"].get(name) for name in names_in([check], "rules_used"))
    by_checker: dict[str, dict[str, None]] = {}
    for review in reviews:
        if review and review["checker"]:
            by_checker.setdefault(review["checker"], {})[review["clause"]] = None
    cited = (say("volume.clauses", clauses=listed(own), checker=checker) for checker, own in by_checker.items())
    return listed(cited, "; ", "；")


def correction_text(review: Mapping[str, Any]) -> str:
    return "" if review["number"] is None else figures_text(review["number"], review["at"] or ())


def signed_table(names: Iterable[str], settings: Mapping[str, Any]) -> Iterator[Block]:
    """Those of these rules that the rule sheet signs or corrects."""
    reviews = {name: settings["rules"][name] for name in names if name in settings["rules"]}
    body: list[Cells] = [
        [rule_text(name), correction_text(review), *(review[part] for part in SIGNATURE)]
        for name, review in reviews.items()
    ]
    if body:
        head = [header_of(name) for name in ("meaning", "corrected", *SIGNATURE)]
        yield Table([head], body, "words", (14, 4, 8, 3.5, 4))
