"""A generated line with what a drawing must show: caps, a bent, batters, steps, a socket under a cavity, odd names."""

from checked_projects import CAVITY, ROCK, ROUND, Checked
from structures import CAP

HOOPS = {"stirrup_diameter_mm": 10, "stirrup_spacing_mm": 200, "stirrup_grade": "HPB300"}
SOIL = [{"bottom_elev_m": -6, "name": "黏土"}, {"bottom_elev_m": -90, "name": "中砂"}]
KARST = [
    {"bottom_elev_m": -6, "name": "黏土"},
    {"bottom_elev_m": -9, "name": "灰岩"} | ROCK,
    {"bottom_elev_m": -9.4, "name": "溶洞"} | CAVITY,
    {"bottom_elev_m": -11, "name": "灰岩"} | ROCK,
    {"bottom_elev_m": -20, "name": "白云岩"} | ROCK,
]
ODD_BRIDGE, ODD_PIER = "../B:匝道", "%%d^J\\U+0041</script>"


def drawn_line():
    line = Checked("railway").extend("caps", dict(CAP))
    line["pile_types"].append({"pile_type": "柱"} | ROUND | HOOPS | {"diameter_m": 1.0})

    def add(name, metres, piles=None, layers=SOIL, section=HOOPS, **pier):
        line.add(name, piles, layers, section=section, **{"bridge": "甲桥", "chainage": metres} | pier)

    add("埋", "DK1+032", cap_bottom_elev_m=-3, cap_id="K", bar_count=30)
    battered = [{"x_m": 2 * side, "batter_long_deg": 10 * side, "batter_trans_deg": 5} for side in (-1, 1)]
    add("斜", "DK1+064", battered, cap_bottom_elev_m=4)
    sockets = [{"x_m": -1.8, "length_m": 13}, {"x_m": 1.8, "length_m": 14}]
    add("岩", "DK1+000", sockets, KARST, HOOPS | {"bearing": "socketed"}, cap_bottom_elev_m=-1, cap_id="K")
    line.extend("pile_sections", {"pile_type": "岩", "below_head_m": 7, "diameter_m": 1.0})
    bent = {"column_type": "柱", "column_height_m": 8, "pier_height_m": 1.8, "shaft_stiffness_kn_m": None}
    add("排架", "DK1+096", [{"z_m": -3}, {"z_m": 3}], cap_bottom_elev_m=7, **bent)
    add("打入", "DK1+128", section={"bearing": "driven_friction"})
    add("有误", "DK1+160", loads=[])
    add(ODD_PIER, None, bridge=ODD_BRIDGE, loads=[{"v_kn": 90000}])
    add("2", None, bridge=ODD_BRIDGE)
    return line
