"""Piers whose loads follow from their structure."""

from projects import LOADS, Project

CAP = {"cap_id": "K", "size_long_m": 8, "size_trans_m": 12, "thickness_m": 2.5}
SHAFT = {"shaft_id": "S", "shape": "rectangle", "size_long_m": 2, "size_trans_m": 5, "e_kpa": 3e7}
DECK = {
    "girders": {"v_kn": 7000, "m_long_knm": 120},
    "one span": {"v_kn": 1800, "m_long_knm": 900},
    "both spans": {"v_kn": 3200},
    "braking": {"h_long_kn": 220, "height_m": 0.6},
}
SOIL = [
    {"top_elev_m": 8, "bottom_elev_m": 3.5, "unit_weight_kn_m3": 17},
    {"top_elev_m": 3.5, "bottom_elev_m": -90, "unit_weight_kn_m3": 20},
]


class Structures(Project):
    """`stand` adds a pier with the cap K, the shaft S and the deck D, 14.5 m high."""

    def __init__(self, **shaft):
        super().__init__()
        self.extend("caps", dict(CAP)).extend("shafts", SHAFT | shaft).deck("D")

    def deck(self, name, parts=DECK):
        nothing = {"deck_id": name, "height_m": 0} | dict.fromkeys(LOADS, 0)
        return self.extend("decks", *(nothing | {"part_id": part} | forces for part, forces in parts.items()))

    def stand(self, name, loads=(), layers=SOIL, **pier):
        named = {"cap_id": "K", "shaft_id": "S", "deck_id": "D", "pier_height_m": 14.5}
        return self.add(name, None, layers, loads, **named | pier)

    def case(self, name, *parts, kind=None):
        """A part is its name, or its row."""
        rows = [{"part_id": part} if isinstance(part, str) else part for part in parts]
        return self.extend("combinations", *({"case_id": name, "factor": 1, "combination": kind} | row for row in rows))

    def each_alone(self, *parts):
        for part in parts:
            self.case(f"only {part}", part)
        return self

    def frames(self):
        return {table: rows for table, rows in super().frames().items() if len(rows)}
