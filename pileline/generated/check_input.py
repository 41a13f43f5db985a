"""What the railway's checks need, added to a generated line."""

import math
import random
from collections import defaultdict

from pileline.generated.line import SPAN_M
from pileline.generated.tables import Row, Tables

SEED = 12
# By name: skin friction, σ0 and cohesion in kPa, k1, k2, k2′, Es in MPa, and the unit weight.
SOILS = {
    "淤泥质黏土": (20, 70, 10, 0, 1, 1, 3, 17.2),
    "填土": (25, 100, 12, 0, 1.5, 1, 4, 18),
    "粉质黏土": (55, 180, 28, 0, 2.5, 1, 9, 19.2),
    "黏土": (60, 200, 35, 0, 2.5, 1, 10, 19.4),
    "粉土": (42, 140, 14, 0, 1.5, 1, 8, 18.8),
    "粉砂": (45, 120, 0, 1, 2, 1, 12, 19),
    "细砂": (52, 210, 0, 1.5, 3, 1.5, 18, 19.5),
    "中砂": (65, 370, 0, 2, 4, 2, 26, 19.8),
    "粗砂": (85, 430, 0, 3, 5, 2.5, 40, 20),
    "圆砾": (105, 500, 0, 3, 5, 2.5, 52, 20.5),
}
SOIL_COLUMNS = ("skin_friction_kpa", "bearing_kpa", "cohesion_kpa", "k1", "k2", "k2_deep")
BARS = {1.0: 20, 1.25: 26, 1.5: 34}  # of 20 mm, by the pile's diameter
STIRRUPS = {"stirrup_diameter_mm": 10, "stirrup_spacing_mm": 100, "stirrup_grade": "HPB300"}
DEAD_SHARE = 0.78
# Most piles are as long as a first estimate asks, and then some; a few fall short.
SHORT_PIERS = 0.03


def add_check_input(tables: Tables) -> Tables:
    """Makes each pier's first case its dead load, and gives equal friction piles a likely length."""
    chance = random.Random(SEED)
    for layer in tables["layers"]:
        layer |= soil_values(layer)
    for section in tables["pile_types"]:
        if section["pile_type"].startswith(("钻孔桩", "柱桩")):
            diameter = section["diameter_m"]
            bars = {"bar_count": BARS[diameter], "bar_diameter_mm": 20, "bar_grade": "HRB400", "bar_inset_mm": 80}
            section |= bars | STIRRUPS | {"hole_diameter_m": diameter + 0.05}
    types = {section["pile_type"]: section for section in tables["pile_types"]}
    piles, loads = (grouped(tables[name], "bridge", "pier_id") for name in ("piles", "loads"))
    boreholes = grouped(tables["layers"], "borehole_id")
    for pier in tables["piers"]:
        own, cases = piles[pier["bridge"], pier["pier_id"]], loads[pier["bridge"], pier["pier_id"]]
        if "combination" not in cases[0]:  # a published pier keeps its loads and piles
            for case in cases:
                case["combination"] = "主力+附加力"
            continue
        pier |= {"span_m": math.floor(SPAN_M), "pier_height_m": chance.randint(6, 11), "shaft_stiffness_kn_m": 400_000}
        weight = DEAD_SHARE * sum(case["v_kn"] for case in cases) / len(cases)
        cases[0] |= {"v_kn": round(weight, 1), "combination": "恒载"}
        cases[0] |= dict.fromkeys(("h_long_kn", "m_long_knm", "h_trans_kn", "m_trans_knm"), 0)
        section = types[own[0]["pile_type"]]
        if section["bearing"] == "bored_friction":
            load = max(case["v_kn"] for case in cases) / len(own)
            estimate = estimated_length(load, section["diameter_m"], pier, boreholes[pier["borehole_id"],])
            margin = -3 if chance.random() < SHORT_PIERS else chance.randint(3, 7)
            if abs(sum(pile["x_m"] for pile in own)) > 1:
                margin = 1  # a pier with a replaced pile has little to spare, which is where the methods' verdicts part
            for pile in own:
                pile["length_m"] = estimate + margin
    return tables


def soil_values(layer: Row) -> Row:
    if "rock_strength_kpa" in layer:
        return {"rock_state": "intact", "unit_weight_kn_m3": 25, "phi_deg": 40, "cohesion_kpa": 500}
    if layer.get("name") not in SOILS:
        return {}
    *values, modulus_mpa, weight = SOILS[layer["name"]]
    return dict(zip(SOIL_COLUMNS, values, strict=True)) | {"es_kpa": 1000 * modulus_mpa, "unit_weight_kn_m3": weight}


def estimated_length(load: float, diameter: float, pier: Row, layers: list[Row]) -> int:
    """In whole metres, as an engineer's first guess: half the ultimate skin friction carries the mean pile."""
    level, carried = min(pier["cap_bottom_elev_m"], pier["ground_elev_m"]), 0.0
    for layer in layers:
        per_metre = math.pi * diameter * layer["skin_friction_kpa"] / 2
        used = min(max(level - layer["bottom_elev_m"], 0), (load - carried) / per_metre)
        level, carried = level - used, carried + used * per_metre
    return math.ceil(pier["cap_bottom_elev_m"] - level)


def grouped(rows: list[Row], *keys: str) -> dict[tuple[str, ...], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return groups
