"""Generated lines to design."""

import pandas as pd
from projects import Project

import pileline

BARS = {"material": "C35", "bar_count": 24, "bar_diameter_mm": 22, "bar_grade": "HRB400", "bar_inset_mm": 80}
ROUND = {"shape": "circle", "bearing": "bored_friction", "tip_factor": 0.7} | BARS
SOIL = {"unit_weight_kn_m3": 19, "cohesion_kpa": 25, "k1": 1, "k2": 2.5, "k2_deep": 1, "m_kn_m4": 15000}
FIRM = SOIL | {"skin_friction_kpa": 60, "bearing_kpa": 300, "es_kpa": 30_000}
STRONG = SOIL | {"skin_friction_kpa": 90, "bearing_kpa": 1800, "es_kpa": 80_000}
WEAK = SOIL | {"skin_friction_kpa": 8, "bearing_kpa": 60, "es_kpa": 9_000}
ROCK = {"m_kn_m4": None, "rock_strength_kpa": 20_000, "rock_state": "intact", "unit_weight_kn_m3": 25}
ROCK |= {"cohesion_kpa": 300}
CAVITY = {"m_kn_m4": 0, "phi_deg": 0}
SQUARE = [{"x_m": x, "z_m": z} for x in (-1.8, 1.8) for z in (-2.0, 2.0)]
KINDS = {"railway": ("dead", "main", "additional"), "highway": ("quasi_permanent", "frequent", "basic")}


def log(*layers):
    """From (bottom depth, soil), from the top down."""
    tops = [0, *(depth for depth, _ in layers)]
    return [
        soil | {"top_elev_m": -top, "bottom_elev_m": -depth} for top, (depth, soil) in zip(tops, layers, strict=False)
    ]


class Line(Project):
    def __init__(self, code="railway"):
        super().__init__()
        self.code = code
        self["pile_types"] = [
            ROUND | {"pile_type": "bored", "diameter_m": 1.2},
            ROUND | {"pile_type": "slim", "diameter_m": 1.0},
            ROUND | {"pile_type": "stepped", "diameter_m": 1.2},
            ROUND | {"pile_type": "socket", "diameter_m": 1.2, "bearing": "socketed"},
        ]
        self["pile_sections"] = [{"pile_type": "stepped", "above_tip_m": 4, "diameter_m": 1.0}]

    def pier(self, name, layers=((60, FIRM),), piles=SQUARE, v=9000, h=200, bridge=None, **more):
        dead, main, third = KINDS[self.code]
        loads = [{"v_kn": 0.8 * v, "combination": dead}, {"v_kn": v, "h_long_kn": h, "m_long_knm": 6 * h}]
        loads[1] |= {"h_trans_kn": -h / 2, "combination": main, "long_term_share": 0.8}
        loads.append(loads[1] | {"combination": third})
        top = {"span_m": 32, "pier_height_m": 6, "shaft_stiffness_kn_m": 5e5, "chainage": 32 * len(self["piers"])}
        return self.add(name, piles, log(*layers), loads, bridge=bridge or name, **top | more)

    def design(self, **options):
        return pileline.design(self.frames(), code=self.code, **{"step": 1} | options)

    def at_lengths(self, lengths):
        """Every pier at every length of its shortest pile, each on a bridge of its own."""
        frames = self.frames()
        piles = frames["piles"]
        piles["length_m"] -= piles.groupby("pier_id").length_m.transform("min")
        for table in ("piers", "piles", "loads"):
            rows = frames[table].merge(pd.DataFrame({"at": lengths}), how="cross").sort_values(["pier_id", "at"])
            rows["bridge"] = rows["pier_id"] = rows.pier_id + "@" + rows["at"].astype(str)
            if table == "piles":
                rows["length_m"] += rows["at"]
            frames[table] = rows.drop(columns="at")
        return frames


def bridge_of_unlike_piers():
    line, soft = Line(), FIRM | {"es_kpa": 9_000}
    for number, soil in enumerate((STRONG, soft, soft | {"es_kpa": 6_000}, FIRM, soft)):
        line.pier(str(number), ((30, soil), (90, soil | {"es_kpa": 40_000})), v=9000 + 700 * number, bridge="B")
    return line
