"""Short forms multiply rows. What they would come to is counted, and refused, before any is expanded."""

from collections import Counter
from collections.abc import Mapping

from pileline.catalogue import say
from pileline.warehouse.errors import refusal
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.schema import limits


def refuse_too_large(tables: Mapping[str, Given]) -> None:
    """References must be spelt as their ids by now."""
    sections = _counts(tables["pile_sections"], "pile_type")
    for (name,), count in sections.items():
        if count > limits.SECTIONS_PER_TYPE:
            text = say("doubts.many_sections", type=name, limit=limits.SECTIONS_PER_TYPE)
            raise refusal("limit", text, tables["pile_sections"].source)
    layouts = _counts(tables["layouts"], "layout_id")
    # A layout beyond its own limit rejects its piers, and is not placed.
    placed = sum(
        piers * layouts[layout]
        for layout, piers in _counts(tables["piers"], "layout_id").items()
        if layout != (None,) and layouts[layout] <= limits.PILES_PER_PIER
    )
    stretches = (placed + len(tables["piles"])) * max(sections.values(), default=0)
    for table, what, count in [
        ("combinations", "terms", _terms(tables["combinations"], tables["piers"])),
        ("layouts", "placed_piles", placed),
        ("pile_sections", "stretches", stretches),
    ]:
        if count > limits.EXPANDED_ROWS:
            text = say("doubts.too_many", what=say(f"doubts.{what}"), count=count, limit=limits.EXPANDED_ROWS)
            raise refusal("limit", text, tables[table].source)


def _terms(combinations: Given, piers: Given) -> int:
    """A row that names no pier is for all of its bridge, or of the line."""
    bridges = _counts(piers, "bridge")
    return sum(
        rows * (1 if pier else bridges[bridge,] if bridge and bridges[bridge,] else len(piers))
        for (bridge, pier), rows in _counts(combinations, "bridge", "pier_id").items()
    )


def _counts(given: Given, *names: str) -> Counter[tuple[str | None, ...]]:
    if not len(given):
        return Counter()
    return Counter(zip(*(given.columns[name].to_pylist() for name in names), strict=True))
