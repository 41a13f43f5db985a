"""Examples of a deck and its combinations for each code. The forces are invented, and the factors only typical."""

from collections.abc import Mapping
from typing import Any

from pileline.catalogue import say
from pileline.generated.tables import Row

DECK_COLUMNS = ("v_kn", "h_long_kn", "m_long_knm", "h_trans_kn", "m_trans_knm", "height_m")
DECKS: dict[str, dict[str, tuple[float, ...]]] = {
    "railway": {
        "girders": (6400, 0, 0, 0, 0, 0),
        "one_span": (1900, 0, 1000, 0, 0, 0),
        "both_spans": (3300, 0, 0, 0, 0, 0),
        "nosing": (0, 0, 0, 100, 0, 3.5),
        "braking": (0, 300, 0, 0, 0, 0.5),
        "wind_trans": (0, 0, 0, 130, 0, 2.5),
    },
    "highway": {
        "girders": (5200, 0, 0, 0, 0, 0),
        "one_span": (1000, 0, 450, 0, 900, 0),
        "both_spans": (1400, 0, 0, 0, 1250, 0),
        "braking": (0, 165, 0, 0, 0, 0.3),
        "wind_trans": (0, 0, 0, 80, 0, 1.5),
    },
}
DEAD = "self_weight 1, cover 1, girders 1"
WATER = "buoyancy|buoyancy_high 1"
# Each case's kind and terms. ± acts either way, and one of those joined by | acts.
CASES: dict[str, dict[str, tuple[str | None, str]]] = {
    "railway": {
        "dead": ("dead", DEAD),
        "main": ("main", "dead 1, one_span|both_spans 1, ±nosing 1"),
        "along": ("additional", f"main 1, {WATER}, ±braking 1, ±wind_long 1"),
        "across": ("additional", f"main 1, {WATER}, ±wind_trans 1"),
    },
    "highway": {
        "permanent": (None, DEAD),
        "variable": (None, "±braking 1, ±wind_long|±wind_trans 1"),
        "basic": ("basic", "permanent 1.2, one_span|both_spans 1.4, variable 1.05"),
        "characteristic": ("characteristic", f"permanent 1, one_span|both_spans 1, variable 1, {WATER}"),
        "frequent": ("frequent", "permanent 1, one_span|both_spans 0.7, variable 0.75"),
        "quasi_permanent": ("quasi_permanent", "permanent 1, one_span|both_spans 0.4"),
    },
}
GROUPS = {"one_span": "traffic", "buoyancy": "water", "wind_long": "wind"}


def _named(name: str) -> Any:
    return say(f"starting_sets.{name}")


def deck_rows(code: str, deck_id: Any, scale: float = 1.0) -> list[Row]:
    """`scale` is on the forces."""
    return [
        {"deck_id": deck_id, "part_id": _named(part)}
        | dict(zip(DECK_COLUMNS, (*(round(scale * force) for force in forces), height), strict=True))
        for part, (*forces, height) in DECKS[code].items()
    ]


def combination_rows(cases: Mapping[str, tuple[str | None, str]]) -> list[Row]:
    rows: list[Row] = []
    for case, (kind, terms) in cases.items():
        label = {"combination": kind and _named(kind)}
        for names, factor in map(str.split, terms.split(", ")):
            parts = names.split("|")
            group = _named(GROUPS[parts[0].lstrip("±")]) if len(parts) > 1 else None
            for part in parts:
                term = {"case_id": _named(case), "part_id": _named(part.lstrip("±")), "factor": float(factor)}
                rows.append(term | {"either_way": part.startswith("±") or None, "one_of": group} | label)
                label = {}
    return rows
