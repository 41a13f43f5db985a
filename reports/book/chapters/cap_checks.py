"""What a book says of the cap and the stirrups, beside their worked checks."""

from collections.abc import Iterator, Mapping

from pileline.catalogue import say
from pileline.reports.book.document.model import Block, Cells, Content, Heading, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import NO_VALUE, fixed, significant
from pileline.reports.book.figures.cap_plan import cap_figure
from pileline.reports.book.foundation import Foundation
from pileline.reports.pier import Pier, Row

PLANES = ("long", "trans")
GIVEN = ("size_long_m", "size_trans_m", "thickness_m", "material", "bar_grade", "bar_diameter_mm", "bar_height_mm")


def cap_section(
    foundation: Foundation, items: Mapping[str, list[Row]], workings: Mapping[tuple[str, str | None], list[Row]]
) -> Iterator[Block]:
    """It stands before the cap's first item."""
    governing = {}
    for item, rows in items.items():
        row = max(rows, key=lambda row: -1 if row["ratio"] is None else round(row["ratio"], 9))
        terms = {term["name"]: term["value"] for term in workings.get((item, row["combination"]), ())}
        if item.startswith("cap_") and row["ratio"] is not None and not row["missing"]:
            governing[item] = row, terms
    cap = _cap_of(foundation.pier)
    yield Heading(2, say("caps.heading", cap=cap["cap_id"]))
    yield Table([[say(f"caps.{name}") for name in GIVEN]], [[_shown(cap[name]) for name in GIVEN]])
    yield Paragraph(Prose(say("caps.about")))
    yield cap_figure(foundation, governing)


def _cap_of(pier: Pier) -> Row:
    return pier.shared("caps", "cap_id", {pier.record["cap_id"]})[0]


def _shown(value: str | float | None) -> str:
    return value if isinstance(value, str) else significant(value)


def least_steel_tables(pier: Pier) -> Iterator[Block]:
    rows = pier.rows("reinforcement")
    if hooped := [row for row in rows if row["stirrups"]]:
        head = [say("book.pile_type"), *(say(f"caps.{name}") for name in ("stirrups_given", "stirrups_needed"))]
        yield Table([head], [[row["pile_type"], _given_stirrups(row), _needed_stirrups(row)] for row in hooped])
    if rows and any(rows[0][f"cap_steel_{plane}_mm2_m"] is not None for plane in PLANES):
        names = ("bottom_bars", "bar_layers", "spacing_given", "spacing_widest", "steel_least")
        yield Table([[say(f"caps.{name}") for name in names]], [_cap_bars(pier, rows[0], plane) for plane in PLANES])


def _given_stirrups(row: Row) -> str:
    bar, spacing = row["stirrup_diameter_mm"], row["stirrup_spacing_mm"]
    return f"{significant(bar)} mm @ {significant(spacing)} mm" if bar or spacing else NO_VALUE


def _needed_stirrups(row: Row) -> Content:
    widest = row["required_stirrup_spacing_mm"]
    return say("caps.stirrups_at_most", spacing=widest) if widest else say(f"caps.stirrups_{row['stirrups']}")


def _cap_bars(pier: Pier, row: Row, plane: str) -> Cells:
    cap = _cap_of(pier)
    numbers = cap[f"bar_spacing_{plane}_mm"], row[f"cap_spacing_{plane}_mm"], row[f"cap_steel_{plane}_mm2_m"]
    return [say(f"terms.{plane}"), str(cap["bar_layers"] or 1), *(fixed(number, 0) for number in numbers)]
