"""`pileline init`: two generated railway piers. One has a standard layout and passes; one lists its piles and fails."""

from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.generated.tables import write_project
from pileline.warehouse.intake.writing.new_project import project_files

BRIDGE = say("template.bridge")
DEAD, MAIN, ADDITIONAL = (say(f"template.{kind}") for kind in ("dead", "main", "additional"))
EXAMPLE: dict[str, tuple[str, list[list[Any]]]] = {
    "piers": (
        "bridge pier_id chainage cap_bottom_elev_m ground_elev_m borehole_id layout_id pile_length_m pile_type "
        "span_m pier_height_m shaft_stiffness_kn_m water_elev_m",
        [
            [BRIDGE, "1", "DK12+345.6", 18.5, 21.0, "ZK1", "2x3", 36, "D100", 32, 9, 400_000, 15.0],
            [BRIDGE, "2", "DK12+378.3", 19.0, 17.5, "ZK2", None, None, None, 32, 8, 500_000, 15.0],
        ],
    ),
    "pile_types": (
        "pile_type shape diameter_m material e_kpa bearing hole_diameter_m bar_count bar_diameter_mm bar_grade "
        "bar_inset_mm tip_factor",
        [["D100", "circle", 1.0, "C35", None, "bored_friction", 1.05, 18, 20, "HRB400", 80, None]],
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
        "pier_id case_id combination v_kn h_long_kn m_long_knm h_trans_kn m_trans_knm torque_knm",
        [
            ["1", "1", MAIN, 14200, 0, 620, 100, 1500, 0],
            ["1", "2", ADDITIONAL, 12800, 380, 4100, 210, 3900, 0],
            ["1", "3", DEAD, 10500, 0, 0, 0, 0, 0],
            ["2", "1", MAIN, 9600, 0, 450, 80, 1100, 0],
            ["2", "2", ADDITIONAL, 8700, 290, 2900, 160, 2600, 0],
            ["2", "3", DEAD, 7000, 0, 0, 0, 0, 0],
        ],
    ),
}
# Left blank. Were they not there, their favourable defaults would apply unseen.
OFFERED = {
    "piers": "scour_elev_m abutment neutral_depth_m surcharge_kpa side_factor environment",
    "pile_types": "head drilled vibrated",
    "layouts": "batter_long_deg batter_trans_deg",
    "strata": "soil_class liquefaction_factor pervious weathered downdrag_factor",
    "loads": "height_m dead_share long_term_share",
    "combinations": "bridge pier_id combination dead_share long_term_share",
    "candidates": "for_bridge for_pier layout_id pile_type",
}


def write_template(folder: Path, kind: str, language: str) -> list[Path]:
    columns = {table: names.split() for table, (names, _) in EXAMPLE.items()}
    tables = {
        table: [dict(zip(columns[table], row, strict=True)) for row in rows] for table, (_, rows) in EXAMPLE.items()
    }
    # A long line has several bridges, whose piers may share numbers.
    for table in ("piles", "loads"):
        tables[table] = [{"bridge": BRIDGE} | row for row in tables[table]]
    for table, names in OFFERED.items():
        tables.setdefault(table, [])
        columns[table] = [*columns.get(table, ()), *names.split()]
    return write_project(folder, project_files(tables, {"code": "railway"}, kind, language, also=columns))
