"""Generated bents, each beside the stepped piles that an engineer would enter in its place."""

from checked_projects import BARS, ROUND, Checked

COLUMN = ROUND | {
    "pile_type": "column",
    "bearing": "column",
    "diameter_m": 1.3,
    "material": "C40",
    "bar_count": 30,
    "bar_diameter_mm": 28,
}
PILE = {"diameter_m": 1.5}
ROW = [{"z_m": -3.0}, {"z_m": 3.0}]
LOAD = {"v_kn": 6000, "h_long_kn": 180, "m_long_knm": 300, "h_trans_kn": 120, "m_trans_knm": 900}
NO_SHAFT = {"pier_height_m": 1.8, "shaft_stiffness_kn_m": None}


class Bents(Checked):
    def __init__(self, code="highway"):
        super().__init__(code)
        self["pile_types"].append(dict(COLUMN))

    def bent(self, name, piles=ROW, height=8, top=8.5, layers=({"bottom_elev_m": -90},), loads=(LOAD,), **pier):
        """`top` is the cap beam's underside above the ground. The piles are 30 m long."""
        column = {"column_type": "column", "column_height_m": height, "cap_bottom_elev_m": top}
        return self.add(name, piles, layers, loads, PILE | pier.pop("section", {}), **NO_SHAFT | column | pier)

    def stepped(self, name, height=8, top=8.5, bars=BARS, layers=({"bottom_elev_m": -90},), **pier):
        piles = [pile | {"length_m": 30 + height} for pile in ROW]
        section = {"diameter_m": 1.3, "material": "C40"} | {name: bars[name] for name in BARS}
        self.add(name, piles, layers, (LOAD,), section, **NO_SHAFT | {"cap_bottom_elev_m": top} | pier)
        return self.extend("pile_sections", {"pile_type": name, "below_head_m": height, "material": "C30"} | PILE)
