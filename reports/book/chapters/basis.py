"""The basis of a calculation: its codes, its settings in words, its axes and its run."""

from collections.abc import Iterator
from typing import Any

from pileline.catalogue import Text, listed, say
from pileline.reports.book.document.model import Block, Content, Heading, Prose, Table
from pileline.reports.book.foundation import Foundation


def basis_chapter(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    settings, run = pier.settings, pier.run
    # A pier may have a rule of its own.
    m_rule = next(iter(pier.piles.values()))["m_rule"]
    form, centre = (say(f"book.{name}_{settings[name]}") for name in ("two_way_form", "one_way_moment_about"))
    is_signed = any(review["checker"] for review in settings["rules"].values())
    rows: dict[str, Content] = {
        "codes": (say(f"book.code_{settings['code']}"), say(f"{'rule_sheet' if is_signed else 'book'}.about_codes")),
        "methods": say("book.about_methods", form=form, centre=centre),
        "equivalent_m": say(f"book.m_rule_{m_rule}"),
        "conventions": Prose(say(f"book.conventions_{settings['conventions']}")),
        "check_settings": _check_settings(settings),
        "overridden": listed(f"{name} = {value}" for name, value in (settings.get("code_values") or {}).items()),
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
    yield Heading(1, say("book.basis"))
    yield Table([], [[say(f"book.{name}"), content] for name, content in rows.items() if content], "words", (1, 6))


def _check_settings(settings: dict[str, Any]) -> Text:
    if settings["code"] == "none":
        return listed([])
    if settings["code"] == "highway":
        parts = [say("book.importance_factor", factor=settings["importance_factor"])]
    else:
        parts = [say(f"book.track_{settings['track']}"), say(f"book.tracks_{settings['tracks']}")]
        parts += [say("book.speed", speed=settings["speed_kmh"])] if settings["speed_kmh"] else []
    return listed([*parts, say(f"book.block_moment_at_{settings['block_moment_at']}")], "; ", "；")
