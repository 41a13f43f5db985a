"""The demo's regular piers, given by their cap, shaft and deck in place of their loads."""

import math

from pileline.catalogue import Text
from pileline.generated.check_input import estimated_length, grouped
from pileline.generated.starting_sets import DEAD, DECKS, combination_rows, deck_rows
from pileline.generated.tables import Row, Tables

CASES = {
    "dead": ("dead", DEAD),
    "main": ("main", "dead 1, one_span|both_spans 1, ±nosing 1"),
    "along": ("additional", "dead 1, one_span|both_spans 1, buoyancy 1, ±braking 1, ±wind_long 1"),
    "across": ("additional", "dead 1, both_spans 1, buoyancy 1, ±nosing 1, ±wind_trans 1"),
}
# Each deck's forces over those of the example.
SCALES = {f"示例梁型{number}": 0.5 + 0.25 * number for number in range(1, 7)}
ON_TOP_KN = sum(DECKS["railway"][part][0] for part in ("girders", "both_spans"))
BARS = {"bar_grade": "HRB400", "bar_diameter_mm": 28, "bar_layers": 2, "bar_height_mm": 200}
BARS |= {"bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 100}
EDGE_M, HEAD_KN = 0.6, 400


def give_structures(tables: Tables, names: set[tuple[str, str]]) -> None:
    """Each gets the deck that comes closest to its load, and its piles the length that the difference asks."""
    piles, loads = (grouped(tables[name], "bridge", "pier_id") for name in ("piles", "loads"))
    boreholes, diameters = grouped(tables["layers"], "borehole_id"), grouped(tables["pile_types"], "pile_type")
    caps, shafts = {}, {}
    for pier in tables["piers"]:
        if (name := (pier["bridge"], pier["pier_id"])) not in names:
            continue
        own = piles[name]
        diameter = diameters[own[0]["pile_type"],][0]["diameter_m"]
        cap, shaft = cap_and_shaft(own, diameter)
        heaviest, weight = max(case["v_kn"] for case in loads[name]), _rough_weight(pier, cap, shaft)
        _, deck = min((abs(weight + scale * ON_TOP_KN - heaviest), deck) for deck, scale in SCALES.items())
        caps[cap["cap_id"]], shafts[shaft["shaft_id"]] = cap, shaft
        pier |= {"cap_id": cap["cap_id"], "shaft_id": shaft["shaft_id"], "deck_id": deck, "wind_kpa": 1.2}
        del pier["shaft_stiffness_kn_m"]
        before, after = (
            estimated_length(load / len(own), diameter, pier, boreholes[pier["borehole_id"],])
            for load in (heaviest, weight + SCALES[deck] * ON_TOP_KN)
        )
        for pile in own:
            pile["length_m"] += max(after - before, 0)
    tables["loads"] = [case for case in tables["loads"] if (case["bridge"], case["pier_id"]) not in names]
    tables["caps"], tables["shafts"] = ([rows[key] for key in sorted(rows)] for rows in (caps, shafts))
    decks = [row for deck, scale in SCALES.items() for row in deck_rows("railway", deck, scale)]
    tables["decks"], tables["combinations"] = (list(map(_in_chinese, r)) for r in (decks, combination_rows(CASES)))


def cap_and_shaft(piles: list[Row], diameter: float) -> tuple[Row, Row]:
    """The cap is rigid: no pile's edge lies further from the shaft than the cap is thick."""
    long, trans = (max(pile[axis] for pile in piles) + diameter / 2 for axis in ("x_m", "z_m"))
    thickness = 2 * diameter + 0.5
    shaft_long = max(2, math.ceil(2 * (long - thickness)))
    shaft_trans = max(6, math.ceil(2 * (trans - thickness) + 0.2 * shaft_long))
    sizes = {"size_long_m": round(2 * (long + EDGE_M), 2), "size_trans_m": round(2 * (trans + EDGE_M), 2)}
    cap = {"cap_id": "CT{size_long_m:g}x{size_trans_m:g}x{0:g}".format(thickness, **sizes), "thickness_m": thickness}
    shaft = {"shaft_id": f"圆端{shaft_long}x{shaft_trans}", "size_long_m": shaft_long, "size_trans_m": shaft_trans}
    shaft |= {"shape": "round_ended", "taper": 45, "material": "C35", "head_weight_kn": HEAD_KN}
    return cap | sizes | BARS | {"material": "C35"}, shaft


def _rough_weight(pier: Row, cap: Row, shaft: Row) -> float:
    plan, section = (row["size_long_m"] * row["size_trans_m"] for row in (cap, shaft))
    cover = max(pier["ground_elev_m"] - pier["cap_bottom_elev_m"] - cap["thickness_m"], 0)
    concrete = plan * cap["thickness_m"] + section * (pier["pier_height_m"] - cap["thickness_m"])
    return float(25 * concrete + 19 * (plan - section) * cover + HEAD_KN)


def _in_chinese(row: Row) -> Row:
    return {name: value.zh if isinstance(value, Text) else value for name, value in row.items()}
