"""The demo: a generated line in the spirit of Liao's comparison of 2,000 piers, whose data is not public."""

from collections.abc import Callable
from pathlib import Path

from pileline.catalogue import say
from pileline.generated.bent import add_bent
from pileline.generated.check_input import add_check_input, soil_values
from pileline.generated.line import Line
from pileline.generated.published import add_replaced_pile, add_sea_bridge
from pileline.generated.structures import give_structures
from pileline.generated.tables import Row, Tables, csv_files, write_project

SEED = 2024
CASES = 20
REGULAR_PIERS = {"青河特大桥": 620, "柳林特大桥": 480, "白沙河特大桥": 390, "东岭特大桥": 310, "南湾特大桥": 200}
SPECIAL_EVERY = 55
LENS_UNDER = ("青河特大桥", "12")
MUD = {"name": "淤泥质黏土", "m_kn_m4": 3500, "phi_deg": 8}
SETTINGS = 'code = "railway"\n'


def _batter(line: Line, piles: list[Row]) -> None:
    long, trans = line.between(4, 8), line.between(3, 7)
    widest = max(pile["z_m"] for pile in piles)
    for pile in piles:
        pile["batter_long_deg"] = long * ((pile["x_m"] > 0) - (pile["x_m"] < 0))
        pile["batter_trans_deg"] = round(trans * pile["z_m"] / widest, 2)


def _follow_sloping_rock(line: Line, piles: list[Row]) -> None:
    """End-bearing piles of unequal length, each on a borehole of its own."""
    pier, layers = line.tables["piers"][-1], line.tables["layers"]
    upper, dip_long, dip_trans = layers[-6:-3], line.between(1.5, 2.5), line.between(1, 1.6)
    section = next(row for row in line.tables["pile_types"] if row["pile_type"] == piles[0]["pile_type"])
    end_bearing = section | {"pile_type": section["pile_type"].replace("钻孔桩", "柱桩"), "bearing": "end_bearing"}
    if end_bearing not in line.tables["pile_types"]:
        line.tables["pile_types"].append(end_bearing)
    for pile in piles:
        length = round(42 + dip_long * pile["x_m"] + dip_trans * pile["z_m"], 1)
        hole = {"borehole_id": f"{pier['borehole_id']}-{pile['pile_id']}"}
        rock_top = round(pier["cap_bottom_elev_m"] - length + 1.5, 2)
        rock = {
            "top_elev_m": rock_top,
            "bottom_elev_m": round(rock_top - 8, 2),
            "name": "灰岩",
            "rock_strength_kpa": 18_000,
        }
        layers += [upper[0] | hole, upper[1] | hole, upper[2] | hole | {"bottom_elev_m": rock_top}, rock | hole]
        pile |= hole | {"length_m": length, "pile_type": end_bearing["pile_type"]}


def _replace_broken_pile(line: Line, piles: list[Row]) -> None:
    piles[-1]["x_m"] = round(piles[-1]["x_m"] + line.between(2.2, 3.2), 3)


SPECIALS: list[Callable[[Line, list[Row]], None]] = [_batter, _follow_sloping_rock, _replace_broken_pile]


def _add_lens_and_slab(tables: Tables) -> None:
    """Under one pier's tips a lens of mud, and under another's sockets only a slab of rock over it."""
    layers, rock_pile = tables["layers"], next(pile for pile in tables["piles"] if "柱桩" in pile["pile_type"])
    pile = next(pile for pile in tables["piles"] if (pile["bridge"], pile["pier_id"]) == LENS_UNDER)
    for own, below in ((pile, 2.0), (rock_pile, 2.5)):
        pier = next(
            row for row in tables["piers"] if (row["bridge"], row["pier_id"]) == (own["bridge"], own["pier_id"])
        )
        top, hole = (
            round(pier["cap_bottom_elev_m"] - own["length_m"] - below, 2),
            own.get("borehole_id", pier["borehole_id"]),
        )
        cut = next(
            row for row in layers if row["borehole_id"] == hole and row["top_elev_m"] > top > row["bottom_elev_m"]
        )
        bottom = max(round(top - 3, 2), cut["bottom_elev_m"])
        mud = {"borehole_id": hole, "top_elev_m": top, "bottom_elev_m": bottom} | MUD
        rest = [cut | {"top_elev_m": bottom}] * (bottom > cut["bottom_elev_m"])
        layers[layers.index(cut) : layers.index(cut) + 1] = [
            cut | {"bottom_elev_m": top},
            mud | soil_values(mud),
            *rest,
        ]


def demo_line() -> Tables:
    line, regular, plain = Line(SEED), 0, set()
    for bridge, count in REGULAR_PIERS.items():
        line.chainage += line.between(1_500, 4_000)
        number = 0
        for _ in range(count):
            number, regular = number + 1, regular + 1
            line.add_pier(bridge, str(number), CASES)
            plain.add((bridge, str(number)))
            if regular % SPECIAL_EVERY == 0:
                number += 1
                SPECIALS[regular // SPECIAL_EVERY % len(SPECIALS)](line, line.add_pier(bridge, str(number), CASES))
    for add in (add_sea_bridge, add_replaced_pile):
        line.chainage += 1_500
        add(line, "文献算例")
    tables = add_check_input(line.tables)
    add_bent(tables)
    bents = {(pier["bridge"], pier["pier_id"]) for pier in tables["piers"] if "column_type" in pier}
    give_structures(tables, plain - bents)
    _add_lens_and_slab(tables)
    return tables


def write_demo(folder: Path) -> None:
    note = say("commands.demo_is_generated")
    write_project(folder, csv_files(demo_line()) | {"pileline.toml": f"# {note.zh}\n# {note.en}\n{SETTINGS}".encode()})
