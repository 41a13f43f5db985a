"""The design checks' verdicts as tables, and the reinforcement."""

from collections.abc import Iterator, Mapping

from pileline.catalogue import Text, say
from pileline.reports.book.document.model import (
    Block,
    Cells,
    Content,
    Heading,
    Marked,
    Number,
    Paragraph,
    Table,
    Tone,
    Wide,
)
from pileline.reports.book.document.numbers import NO_VALUE, fixed, significant
from pileline.reports.book.reading import EXTREMES
from pileline.reports.pier import Pier, Row
from pileline.rules.items import ITEMS
from pileline.warehouse.schema.check_names import items_text, missing_text
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.results.checks import LARGEST_RATIO

TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "not_checked": "doubtful", "incomplete": "doubtful"}
LONGEST_CASE = 5  # in Chinese letters
WORST_FIRST = ("fail", "not_checked", "pass")
HEAD = ("combination", "case", "pile", "demand", "allowed", "unit", "ratio", "one_way_ratio", "status", "certainty")


def marked_status(status: str) -> Marked:
    return Marked(say(f"terms.{status}"), TONES[status])


def checks_by_item(pier: Pier) -> dict[str, list[Row]]:
    """The two-way rows in the code's order, each with its `one_way` twin."""
    rows = pier.rows("checks")
    kinds = [None, *COMBINATIONS.get(pier.settings["code"], ())]
    one_way = {(row["item"], row["combination"]): row for row in rows if row["method"] == "one_way"}
    items: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: (list(ITEMS).index(row["item"]), kinds.index(row["combination"]))):
        if row["method"] == "two_way":
            items.setdefault(row["item"], []).append(row | {"one_way": one_way.get((row["item"], row["combination"]))})
    return items


def worst_first(check: Row) -> tuple[int, float]:
    return WORST_FIRST.index(check["status"]), -round(check["ratio"] or 0, 9)


def worst_of(rows: list[Row]) -> Row:
    return min(rows, key=worst_first)


def case_marks(pier: Pier) -> dict[str, str]:
    """Where a governing case has a long name, which would crowd the first page's tables, all go by numbers."""
    cases = [worst_of(rows)["case_id"] for rows in checks_by_item(pier).values()]
    cases += [row[f"{extreme}_case"] for row in pier.rows("pile_envelope") for extreme in EXTREMES]
    named = list(dict.fromkeys(filter(None, cases)))
    is_long = any(len(name) > LONGEST_CASE * (1 + name.isascii()) for name in named)
    return {name: f"〈{number}〉" for number, name in enumerate(named, 1)} if is_long else {}


def with_mark(row: Row, marks: Mapping[str, str]) -> Row:
    return row | {"case_id": marks.get(row["case_id"], row["case_id"])}


def first_page_checks(pier: Pier, marks: Mapping[str, str]) -> Iterator[Block]:
    if worst := [worst_of(rows) for rows in checks_by_item(pier).values()]:
        body = [[items_text(row["item"]), *_cells(with_mark(row, marks))] for row in worst]
        yield Table([[say(f"book.{name}") for name in ("item", *HEAD)]], body)
        unbounded = [say("book.about_largest_ratio")] * any(row["ratio"] == LARGEST_RATIO for row in worst)
        yield Paragraph((say("book.about_verdicts"), *unbounded), "note")


def item_table(rows: list[Row]) -> Table:
    return Table([[say(f"book.{name}") for name in HEAD]], [_cells(row) for row in rows])


def kind_text(row: Row) -> Text | str:
    return say(f"checks.kind_{row['combination']}") if row["combination"] else NO_VALUE


def ratio_text(ratio: float | None) -> str:
    """Never 1.000 for one that is above 1."""
    return fixed(ratio, 0 if ratio == LARGEST_RATIO else 6 if ratio and 1 < ratio < 1.0005 else 3)


def is_least(row: Row) -> bool:
    return ITEMS[row["item"]].least


def _sides(row: Row) -> Cells:
    """What the pier has, and then its limit."""
    demand, allowed = (Number(significant(value and round(value, 6))) for value in (row["demand"], row["allowed"]))
    return [allowed, ("≥\u00a0", demand)] if is_least(row) else [demand, allowed]


def _cells(row: Row) -> Cells:
    if row["status"] == "not_checked":
        return [
            kind_text(row),
            Wide(say("book.lacks", missing=missing_text(row["missing"])), 7),
            marked_status(row["status"]),
            "",
        ]
    twin = row["one_way"] or {"ratio": None, "status": None}
    one_way: Content = ratio_text(twin["ratio"])
    return [
        kind_text(row),
        row["case_id"] or NO_VALUE,
        row["pile_id"] or NO_VALUE,
        *_sides(row),
        row["unit"],
        Marked(ratio_text(row["ratio"]), "bad" if row["status"] == "fail" else "strong"),
        Marked(one_way, "doubtful") if twin["status"] not in (None, row["status"]) else one_way,
        marked_status(row["status"]),
        say(f"checks.basis_{row['basis']}") if row["basis"] else "",
    ]


def reinforcement_section(pier: Pier) -> Iterator[Block]:
    if not (rows := pier.rows("reinforcement")):
        return
    yield Heading(2, say("book.reinforcement"))
    names = ("pile_type", "bars_given", "steel_ratio", "bars_required", "pile_length", "bar_length", "certainty")
    yield Table([[say(f"book.{name}") for name in names]], [_bars(row) for row in rows])


def _bars(row: Row) -> Cells:
    def with_reason(value: str, reason: str | None) -> Content:
        if reason is None:
            return value
        why = items_text(reason) if reason in ITEMS else say(f"checks.bars_{reason}")
        return say("book.governed", value=value, why=why)

    required = with_reason(str(row["required_bar_count"]), row["required_by"])
    if row["required_bar_count"] is None:
        required = (
            say("book.lacks", missing=missing_text(row["missing"])) if row["missing"] else say("book.no_bars_fit")
        )
    count, size = (significant(row[name]) for name in ("bar_count", "bar_diameter_mm"))
    return [
        row["pile_type"],
        f"{count} × {size} mm {row['bar_grade'] or ''}",
        fixed(row["steel_ratio_pct"], 2),
        required,
        fixed(row["length_m"], 2),
        with_reason(fixed(row["bar_length_m"], 2), row["bar_length_by"]),
        say(f"checks.basis_{row['basis']}") if row["basis"] else "",
    ]
