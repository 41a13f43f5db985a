"""The basis of a calculation: its codes, its settings in words, its axes and its run."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.reports.book.chapters.citations import correction_text
from pileline.reports.book.document.model import Block, Content, Heading, Prose, Table
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.reading import BookPier, StoredLine
from pileline.warehouse.schema.check_names import rule_text


def basis_chapter(foundation: Foundation) -> Iterator[Block]:
    yield Heading(1, say("book.basis"))
    yield basis_table(basis_rows(foundation.pier.line, m_rules_of(foundation.pier)))


def m_rules_of(pier: BookPier) -> list[str]:
    """A pier may have a rule of its own."""
    return [next(iter(pier.piles.values()))["m_rule"]]


def basis_table(rows: Mapping[str, Content]) -> Table:
    return Table([], [[say(f"book.{name}"), content] for name, content in rows.items() if content], "words", (1, 6))


def basis_rows(line: StoredLine, m_rules: Sequence[str]) -> dict[str, Content]:
    settings, run = line.settings, line.record
    form, centre = (say(f"book.{name}_{settings[name]}") for name in ("two_way_form", "one_way_moment_about"))
    is_signed = any(review["checker"] for review in settings["rules"].values())
    replaced = [f"{name} = {value}" for name, value in (settings.get("code_values") or {}).items()]
    corrected = [(name, text) for name, review in settings["rules"].items() if (text := correction_text(review))]
    return {
        "codes": (say(f"book.code_{settings['code']}"), say(f"{'rule_sheet' if is_signed else 'book'}.about_codes")),
        "methods": say("book.about_methods", form=form, centre=centre),
        "equivalent_m": listed((say(f"book.m_rule_{rule}") for rule in m_rules), " / ", " / "),
        "conventions": Prose(say(f"book.conventions_{settings['conventions']}")),
        "check_settings": _check_settings(settings),
        "overridden": listed(
            [*replaced, *(say("rule_sheet.correction", rule=rule_text(n), value=v) for n, v in corrected)], "; ", "；"
        ),
        "tolerances": say(
            "book.about_tolerances", audit=settings["audit_tolerance_pct"], closure=100 * settings["closure_tolerance"]
        ),
        "axes": Prose(say("book.about_axes")),
        "run": say(
            "book.about_run",
            run=f"{run['run_id']} {run['label'] or ''}".strip(),
            time=str(run["finished_at"])[:19],
            version=run["version"],
            hash=run["input_hash"],
        ),
    }


def _check_settings(settings: dict[str, Any]) -> Text:
    if settings["code"] == "none":
        return listed([])
    if settings["code"] == "highway":
        parts = [say("book.importance_factor", factor=settings["importance_factor"])]
    else:
        parts = [say(f"book.track_{settings['track']}"), say(f"book.tracks_{settings['tracks']}")]
        parts += [say("book.speed", speed=settings["speed_kmh"])] if settings["speed_kmh"] else []
    return listed([*parts, say(f"book.block_moment_at_{settings['block_moment_at']}")], "; ", "；")
