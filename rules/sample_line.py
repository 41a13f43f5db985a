"""A few generated piers that between them use most rules. The rule sheet's worked examples are their checks."""

from collections import defaultdict
from typing import Any

Row = dict[str, Any]

BARS = {"bar_count": 22, "bar_diameter_mm": 22, "bar_grade": "HRB400", "bar_inset_mm": 80, "material": "C30"}
BARS |= {"stirrup_diameter_mm": 12, "stirrup_spacing_mm": 100, "stirrup_grade": "HRB400"}
ROUND = {"shape": "circle", "diameter_m": 1.2} | BARS
TYPES = {
    "bored": ROUND | {"bearing": "bored_friction"},
    "socketed": ROUND | {"bearing": "socketed", "diameter_m": 1.5, "bar_count": 28, "material": "C40"},
    "rammed": {"shape": "square", "diameter_m": 0.6, "material": "C40", "bearing": "end_bearing"},
    "driven": {"shape": "pipe", "diameter_m": 1.0, "wall_m": 0.02, "material": "steel", "bearing": "driven_friction"},
}
CAP = {"size_trans_m": 10.2, "shaft_long_m": 2, "shaft_trans_m": 4, "material": "C30", "bar_grade": "HRB400"}
CAP |= {"bar_diameter_mm": 25, "bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 100, "bar_height_mm": 150}
CAPS = {"deep": CAP | {"size_long_m": 9.4, "thickness_m": 3}, "thin": CAP | {"size_long_m": 9.4, "thickness_m": 1.8}}
SOIL = {"m_kn_m4": 1e4, "phi_deg": 24, "unit_weight_kn_m3": 19, "effective_weight_kn_m3": 9, "skin_friction_kpa": 60}
SOIL |= {"cohesion_kpa": 20, "bearing_kpa": 300, "k1": 1, "k2": 2.5, "es_kpa": 2e4, "tip_resistance_kpa": 3000}
SOIL |= {"downdrag_factor": 0.3}
ROCK = {"m_kn_m4": None, "rock_strength_kpa": 12e3, "rock_state": "intact", "unit_weight_kn_m3": 24}
# Each layer by its bottom.
SAND: dict[float, Row] = {-6: {}, -70: {"m_kn_m4": 2e4, "soil_class": "medium_sand"}}
CLAY: dict[float, Row] = {-33: {"soil_class": "stiff_clay"}, -70: {"bearing_kpa": 120, "es_kpa": 8e3}}
KARST: dict[float, Row] = {-9: {}, -20: ROCK, -22: {"m_kn_m4": 0}, -40: ROCK}
LIQUEFYING: dict[float, Row] = {-3: {"liquefaction_factor": 1 / 3}, -70: {}}
FOUR, ROW = [(x, z) for x in (-1.8, 1.8) for z in (-2.0, 2.0)], [(0.0, -2.0), (0.0, 2.0)]
NINE = [(x, z) for x in (-3.6, 0.0, 3.6) for z in (-4.0, 0.0, 4.0)]
FORCES = ("v_kn", "h_long_kn", "m_long_knm", "h_trans_kn", "m_trans_knm")
CASES = {
    "railway": ("dead", "main", "additional", "special", "seismic"),
    "highway": ("quasi_permanent", "frequent", "characteristic", "basic", "accidental", "seismic"),
}
PRESSED = [(7000, 0, 0, 0, 0), (9000, 200, 1500, 0, 0), (8000, 1200, 6000, 300, 2000), (8000, 1500, 9000, 0, 0)]
PULLED = [(-2000, 300, 0, 0, 0)]


def sample_line(code: str) -> dict[str, list[Row]]:
    """Rows by table."""
    tables: dict[str, list[Row]] = defaultdict(list)
    given = {"tip_factor": 0.8} if code == "highway" else {}
    tables["pile_types"] = [{"pile_type": name} | row | given for name, row in TYPES.items()]
    tables["caps"] = [{"cap_id": name} | row for name, row in CAPS.items()]

    def add(
        pile_type: str, length: float, log: dict[float, Row], loads: list[Any], plan: Any = FOUR, **pier: Any
    ) -> None:
        number = len(tables["piers"]) + 1
        own, hole = {"pier_id": str(number)}, {"borehole_id": str(number)}
        place = {"chainage": 32 * number, "cap_bottom_elev_m": 0, "ground_elev_m": 0, "water_elev_m": -2}
        top = {"span_m": 32, "pier_height_m": 9, "shaft_stiffness_kn_m": 4e5, "shaft_move_trans_mm": 2}
        tables["piers"].append(own | hole | place | top | pier)
        pile = own | {"length_m": length, "pile_type": pile_type}
        tables["piles"] += [pile | {"pile_id": str(n), "x_m": x, "z_m": z} for n, (x, z) in enumerate(plan, 1)]
        for upper, (lower, layer) in zip([0, *log], log.items(), strict=False):
            tables["layers"].append(hole | {"top_elev_m": upper, "bottom_elev_m": lower} | SOIL | layer)
        for index, kind in enumerate(CASES[code]):
            forces = dict(zip(FORCES, loads[min(index, len(loads) - 1)], strict=True))
            tables["loads"].append(own | {"case_id": str(index + 1), "combination": kind} | forces)

    add("bored", 30, SAND, PRESSED)
    add("bored", 30, CLAY, PRESSED, neutral_depth_m=6)
    add("bored", 30, LIQUEFYING, PRESSED, abutment=True)
    add("bored", 30, SAND, [(5000, 150, 600, 0, 0)], ROW, cap_bottom_elev_m=6)
    add("bored", 6, {-6.5: {"m_kn_m4": 4000}, -70: {}}, [(2000, 100, 500, 0, 0)])
    add("bored", 30, SAND, PULLED)
    add("socketed", 13, KARST, PRESSED)
    add("socketed", 9.4, KARST, PRESSED)
    add("rammed", 9.2, KARST, PRESSED[:2])
    add("driven", 30, SAND, PRESSED[:2])
    for cap in CAPS:
        add("bored", 30, SAND, [*PRESSED[:3], (12000, 8000, 9000, 0, 0)], NINE, cap_id=cap)
    return tables
