"""The changes between two runs as text for a console of a given width."""

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from rich.console import Console
from rich.text import Text as RichText

from pileline.catalogue import Text, console_language, listed, say
from pileline.reports import pages
from pileline.reports.line.changes import Changes, Record, bars_of, cause_of, flips_of, piles_of, verdict_of
from pileline.reports.tabular import output_file
from pileline.warehouse.schema.check_names import items_text

INDENT = "  "
NOTHING = "-"
NARROWEST = 20


def write_change_text(changes: Changes, output: Path | None, language: str | None) -> None:
    width = max(shutil.get_terminal_size().columns, NARROWEST)
    text = "\n".join(change_lines(changes, width, language or console_language()))
    if output is None:
        print(text)
        return
    with output_file(output) as draft:
        draft.write_text(f"{text}\n", encoding="utf-8")


def change_lines(changes: Changes, width: int, language: str) -> Iterator[str]:
    """A paragraph for each pier. Those whose verdict flipped come first."""
    console = Console()

    def wrapped(text: Text, indent: str = "") -> Iterator[str]:
        plain = "".join(letter if letter.isprintable() else " " for letter in text.to(language))
        for number, line in enumerate(RichText(plain).wrap(console, width - 1 - 2 * len(INDENT))):
            yield (indent + INDENT * (number > 0) + line.plain).rstrip()

    runs = {"before": changes.before.run_id, "after": changes.after.run_id}
    yield from wrapped(say("changes.heading" if changes.piers else "changes.nothing", count=len(changes.piers), **runs))
    for pier in sorted(changes.piers, key=lambda pier: verdict_of(pier, "a") == verdict_of(pier, "b")):
        name = f"{pier['bridge']} {pier['pier_id']}".strip()
        yield ""
        yield from wrapped(say("changes.pier", pier=name, cause=cause_of(pier)))
        for fact in _facts(pier):
            yield from wrapped(fact, INDENT)


def _facts(pier: Record) -> Iterator[Text]:
    def both(key: str, value: Callable[[str], Text | str | None]) -> list[Text]:
        before, after = value("a") or NOTHING, value("b") or NOTHING
        shown = before if before == after else say("changes.arrow", before=before, after=after)
        return [] if shown == NOTHING else [say(f"changes.fact_{key}", value=shown)]

    def force(side: str) -> str | None:
        return None if (value := pier[f"two_way_n_max_kn_{side}"]) is None else f"{value:.0f}"

    def ratio(side: str) -> Text | None:
        value, item = pier[f"ratio_{side}"], pier[f"item_{side}"]
        return None if value is None else say("changes.ratio", ratio=pages.ratio(value), item=items_text(item))

    lines = (
        both("piles", lambda side: piles_of(pier[side])) + both("bars", lambda side: bars_of(pier[side])),
        both("verdict", lambda side: verdict_of(pier, side)) + both("force", force),
        both("ratio", ratio),
        [say("changes.fact_flipped", value=flips_of(pier))] if pier["flipped"] else [],
    )
    return (listed(facts, "; ", "；") for facts in lines if facts)
