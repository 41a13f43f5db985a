"""Writes rules.md from the files of `rules/`: python docs/write_rules.py."""

from itertools import groupby
from pathlib import Path

from pileline.rules.items import FILES, ITEMS
from pileline.rules.kinds import EVERY
from pileline.rules.not_covered import NOT_COVERED
from pileline.rules.numbers import BASES, Value

PAGE = Path(__file__).with_name("rules.md")
MARKS = {"confirmed": "", "mechanics": " °", "second_hand": " ‡", "from_memory": " †"}
HEAD = """# The rules

Written by `python docs/write_rules.py` from the files of `rules/`. [Design checks](checks.md) says how to read the
results and how to replace a number.

Symbols are those of [Methods](methods.md). U and A are the perimeter and the gross area. γ is the mean unit weight from
the ground, or a buried cap's underside, down to the depth in question. σ0 (`bearing_kpa`), k1, k2 and R are those of
the tip's layer. A table of numbers is linear between its arguments, and level beyond them. A rule says where it has a
step: a place at which a centimetre can change its answer by much.
"""
NOT_COVERED_HEAD = "No item speaks of these. `pier_checks.not_covered` names those that hold for a pier.\n"


def table(headers, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [headers, ["---"] * len(headers), *rows]) + "\n"


def kinds_taken(item, code):
    kinds = item.kinds.get(code)
    if not kinds:
        return "–" if kinds is None else "no load"
    return "all" if set(kinds) == set(EVERY[code]) else ", ".join(f"`{k}`" for k in EVERY[code] if k in kinds)


def figures(word, value):
    if value.number is None:
        return "a formula"
    numbers = ", ".join(f"{number:.6g}" for number in (value.number if value.at else [value.number]))
    return (
        "off unless given, " * value.off
        + f"`_{word}` " * bool(word)
        + numbers
        + (f" at {', '.join(map(str, value.at))}" if value.at else "")
    )


def number_rows(number):
    """One for each code and source."""
    first = [f"`{number.name}`", number.en]
    for code in ["both"] if number.both else EVERY:
        values = number.both or number.under(code) or {}
        words = {"": values} if isinstance(values, Value) else values
        for source, alike in groupby(sorted(words.items(), key=lambda p: p[1].basis), lambda pair: pair[1].source):
            yield [
                *first,
                code,
                "; ".join(figures(*pair) for pair in alike),
                source.text.en + MARKS[BASES[source.basis]],
            ]
            first = ["", ""]


def section(file):
    name = file.__name__.rpartition(".")[2]
    parts = [f"### {name}\n"]
    if item := ITEMS.get(name):
        needs = [f"{code}: {', '.join(f'`{kind}`' for kind in kinds)}" for code, kinds in item.needs.items()]
        parts.append(
            f"**{item.title.zh}**, {item.title.en}." + f" Cases needed, {'; '.join(needs)}." * bool(needs) + "\n"
        )
    parts.append(file.__doc__.strip() + "\n")
    parts += [
        f"`{number.name}` is disputed. {number.disputed.en}\n"
        for number in getattr(file, "NUMBERS", ())
        if number.disputed
    ]
    if rows := [row for number in getattr(file, "NUMBERS", ()) for row in number_rows(number)]:
        parts.append(table(["Name", "What it is", "Code", "Value", "Source"], rows))
    return parts


def page():
    overview = [
        [f"[`{name}`](#{name})", item.title.zh, ", ".join(dict.fromkeys([item.unit, *item.other_units.values()]))]
        + [kinds_taken(item, code) for code in EVERY]
        for name, item in ITEMS.items()
    ]
    parts = [HEAD, "## Items\n", table(["Item", "", "Unit", "Railway cases", "Highway cases"], overview)]
    parts += [part for file in FILES if hasattr(file, "ITEM") for part in section(file)]
    parts += ["## Rules that items share\n"]
    parts += [part for file in FILES if not hasattr(file, "ITEM") for part in section(file)]
    ways = [[f"`{name}`", way.title.en, way.title.zh, way.when] for name, way in NOT_COVERED.items()]
    parts += ["## Not covered\n", NOT_COVERED_HEAD, table(["Name", "Way to fail", "", "Named where"], ways)]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
