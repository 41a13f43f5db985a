"""`pileline init`: two generated piers.

One has a standard layout, takes its loads from its structure, and passes. One lists its piles and loads, and fails.
"""

from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.generated.starting_sets import CASES, combination_rows, deck_rows
from pileline.generated.tables import write_project
from pileline.warehouse.intake.writing.new_project import project_files

BRIDGE = say("template.bridge")
# The kinds of the second pier's cases, and the row of the example's loads that each takes.
KINDS = {
    "railway": {"main": 0, "additional": 1, "dead": 2},
    "highway": {"basic": 0, "characteristic": 1, "frequent": 1, "quasi_permanent": 2},
}
EXAMPLE: dict[str, tuple[str, list[list[Any]]]] = {
    "piers": (
        "bridge pier_id chainage cap_bottom_elev_m ground_elev_m borehole_id layout_id pile_length_m pile_type "
        "span_m pier_height_m shaft_stiffness_kn_m water_elev_m cap_id shaft_id wind_kpa",
        [
            [BRIDGE, "1", "DK12+345.6", 18.5, 21.0, "ZK1", "2x3", 36, "D100", 32, 9, None, 15.0, "CT1", "D1", 1.2],
            [BRIDGE, "2", "DK12+378.3", 19.0, 17.5, "ZK2", None, None, None, 32, 8, 500_000, 15.0, None, None, None],
        ],
    ),
    "caps": (
        "cap_id size_long_m size_trans_m thickness_m material bar_grade bar_diameter_mm bar_spacing_long_mm "
        "bar_spacing_trans_mm bar_height_mm",
        [["CT1", 5.0, 7.8, 2.0, "C35", "HRB400", 25, 100, 100, 150]],
    ),
    "shafts": (
        "shaft_id shape size_long_m size_trans_m taper wall_m material head_weight_kn",
        [["D1", "round_ended", 1.8, 4.6, 45, None, "C35", 300]],
    ),
    "pile_types": (
        "pile_type shape diameter_m material e_kpa bearing hole_diameter_m bar_count bar_diameter_mm bar_grade "
        "bar_inset_mm tip_factor stirrup_diameter_mm stirrup_spacing_mm stirrup_grade",
        [["D100", "circle", 1.0, "C35", None, "bored_friction", 1.05, 18, 20, "HRB400", 80, None, 10, 100, "HPB300"]],
    ),
    "layouts": (
        "layout_id pile_id x_m z_m",
        [["2x3", str(3 * i + j + 1), x, z] for i, x in enumerate((-1.4, 1.4)) for j, z in enumerate((-2.8, 0, 2.8))],
    ),
    "piles": (
        "pier_id pile_id x_m z_m length_m pile_type batter_long_deg batter_trans_deg",
        [
            ["2", "1", -1.5, -1.5, 26, "D100", "-1:8", 0],
            ["2", "2", -1.5, 1.5, 26, "D100", "-1:8", 0],
            ["2", "3", 1.5, -1.5, 26, "D100", "1:8", 0],
            ["2", "4", 1.5, 2.4, 30, "D100", "1:8", "1:10"],
        ],
    ),
    "layers": (
        "borehole_id collar_elev_m layer_no thickness_m stratum",
        [
            ["ZK1", 21.0, 1, 6.5, "S1"],
            ["ZK1", 21.0, 2, 14.0, "S2"],
            ["ZK1", 21.0, 3, 50.0, "S3"],
            ["ZK2", 17.5, 1, 4.2, "S1"],
            ["ZK2", 17.5, 2, 17.3, "S2"],
            ["ZK2", 17.5, 3, 50.0, "S3"],
        ],
    ),
    "strata": (
        "stratum name m_kn_m4 phi_deg unit_weight_kn_m3 cohesion_kpa skin_friction_kpa bearing_kpa k1 k2 k2_deep "
        "es_kpa rock_strength_kpa rock_state",
        [
            ["S1", say("template.silty_clay"), 9000, 18, 19.0, 25, 40, 150, 0, 1.5, 1.0, 6_000, None, None],
            ["S2", say("template.fine_sand"), 15000, 28, 19.5, 0, 45, 200, 1.5, 3.0, 1.5, 15_000, None, None],
            ["S3", say("template.gravel"), 40000, 36, 21.0, 0, 110, 450, 3.0, 5.0, 2.5, 45_000, None, None],
        ],
    ),
    "loads": (
        "pier_id case_id v_kn h_long_kn m_long_knm h_trans_kn m_trans_knm torque_knm",
        [
            ["2", "1", 9600, 0, 450, 80, 1100, 0],
            ["2", "2", 8700, 290, 2900, 160, 2600, 0],
            ["2", "3", 7000, 0, 0, 0, 0, 0],
        ],
    ),
}
# Left blank. Were they not there, their favourable defaults would apply unseen.
OFFERED = {
    "piers": "deck_id high_water_elev_m scour_elev_m abutment neutral_depth_m surcharge_kpa side_factor environment "
    "column_type column_height_m",
    "caps": "bar_layers shaft_long_m shaft_trans_m",
    "pile_types": "head drilled vibrated",
    "piles": "column_height_m",
    "layouts": "batter_long_deg batter_trans_deg",
    "strata": "soil_class liquefaction_factor pervious weathered downdrag_factor",
    "loads": "combination height_m dead_share long_term_share",
    "combinations": "bridge pier_id combination dead_share long_term_share",
    "candidates": "for_bridge for_pier layout_id pile_type cap_id",
}


def write_template(folder: Path, kind: str, language: str, code: str = "railway") -> list[Path]:
    columns = {table: names.split() for table, (names, _) in EXAMPLE.items()}
    tables = {
        table: [dict(zip(columns[table], row, strict=True)) for row in rows] for table, (_, rows) in EXAMPLE.items()
    }
    deck = tables["piers"][0]["deck_id"] = say(f"starting_sets.{code}_deck")
    tables |= {"decks": deck_rows(code, deck), "combinations": combination_rows(CASES[code])}
    tables["loads"] = [
        tables["loads"][row] | {"case_id": str(number), "combination": say(f"starting_sets.{name}")}
        for number, (name, row) in enumerate(KINDS[code].items(), 1)
    ]
    if code == "highway":
        tables["pile_types"][0]["tip_factor"] = 0.7
    # A long line has several bridges, whose piers may share numbers.
    for table in ("piles", "loads"):
        tables[table] = [{"bridge": BRIDGE} | row for row in tables[table]]
    for table, names in OFFERED.items():
        tables.setdefault(table, [])
        columns[table] = [*columns.get(table, ()), *names.split()]
    return write_project(folder, project_files(tables, {"code": code}, kind, language, also=columns))
