"""The generated lines that the benchmark times."""

from pathlib import Path

from pileline.generated.check_input import add_check_input, grouped
from pileline.generated.line import Line
from pileline.generated.structures import cap_and_shaft
from pileline.generated.tables import csv_files, write_project


def written(folder, tables):
    if not (folder / "piers.csv").exists():
        write_project(Path(folder), csv_files(tables()))
    return folder


def standard(piers=2000, cases=100):
    """Ten piles a pier, each pier on its own six-layer borehole."""
    line = Line(seed=1)
    for index in range(piers):
        line.add_pier(f"桥{index // 500 + 1}", str(index % 500 + 1), cases, counts=(10,))
    return line.tables


def unequal():
    """The standard line with no two piles of a pier alike, so that each is solved and every pier is flagged."""
    tables = standard()
    for pile in tables["piles"]:
        pile["length_m"] += 0.3 * int(pile["pile_id"])
        pile["batter_long_deg"] = round(3 * pile["x_m"], 2)
    return tables


def large_group():
    """One pier of 500 piles, all different, and 100 cases."""
    tables = standard(piers=1)
    first = tables["piles"][0]
    tables["piles"] = [
        first | {"pile_id": n, "x_m": 4.5 * (n // 25 - 9.5), "z_m": 4.5 * (n % 25 - 12), "length_m": 40 + n / 50}
        for n in range(500)
    ]
    return tables


def soft_clay():
    """2,000 lone piles, each in a clay of its own, with m from the p-y pile."""
    tables = standard(cases=1)
    tables["piles"] = tables["piles"][::10]
    for index, layer in enumerate(tables["layers"]):
        layer |= {"m_source": "cu_py", "cu_kpa": 10 + index % 997 / 20, "effective_weight_kn_m3": 8}
    return tables


def slopes():
    """200 piers of two piles in a slope, every other one tied."""
    tables = standard(piers=200, cases=1)
    tables["piles"] = [pile | {"length_m": 60} for pile in tables["piles"] if pile["pile_id"] in ("1", "2")]
    for layer in tables["layers"]:
        layer |= {"unit_weight_kn_m3": 18, "skin_friction_kpa": 25}
    for index, pier in enumerate(tables["piers"]):
        name = {"bridge": pier["bridge"], "pier_id": pier["pier_id"]}
        piles = {"back_pile_id": "1", "front_pile_id": "2", "tie_beam": index % 2, "axial_kn": 1200}
        tables["slopes"].append(name | piles | {"slip_depth_m": 6 + index / 40, "pile_slice": 2, "design_factor": 1.2})
        for number, angle in enumerate((50, 35, 20, 8, -4, -15), 1):
            base = {"base_angle_deg": angle, "base_length_m": 7, "c_kpa": 12, "phi_deg": 10}
            tables["slices"].append(name | base | {"slice": number, "weight_kn_m": 400 + index})
    return tables


def pypile_widths():
    """The standard line's first piers with b0 = d + 1: pypile's stiffness shows no factor 0.9 for round piles."""
    tables = standard(piers=10)
    for section in tables["pile_types"]:
        section["calc_width_m"] = section["diameter_m"] + 1
    return tables


def checked(piers=2000, cases=100):
    """The standard line with what the railway's checks need. Run it with `--set code=railway`."""
    return add_check_input(standard(piers, cases))


def capped():
    """The checked line with a cap on every pier."""
    tables, caps = checked(), {}
    piles, types = grouped(tables["piles"], "bridge", "pier_id"), grouped(tables["pile_types"], "pile_type")
    for pier in tables["piers"]:
        own = piles[pier["bridge"], pier["pier_id"]]
        cap, shaft = cap_and_shaft(own, types[own[0]["pile_type"],][0]["diameter_m"])
        pier["cap_id"] = cap["cap_id"]
        caps[cap["cap_id"]] = cap | {"shaft_long_m": shaft["size_long_m"], "shaft_trans_m": shaft["size_trans_m"]}
    tables["caps"] = list(caps.values())
    return tables


def derived():
    """The standard line with 100 cases a pier from 15 rows of combinations, and no two piers of one height."""
    tables = standard(cases=0)
    for index, pier in enumerate(tables["piers"]):
        pier |= {"cap_id": "K", "shaft_id": "S", "deck_id": "D", "wind_kpa": 1.2, "pier_height_m": 9 + index / 200}
        pier["water_elev_m"] = pier["ground_elev_m"] - 1
    for layer in tables["layers"]:
        layer["unit_weight_kn_m3"] = 19
    tables["caps"] = [{"cap_id": "K", "size_long_m": 8, "size_trans_m": 22, "thickness_m": 2}]
    shaft = {"shape": "round_ended", "size_long_m": 3, "size_trans_m": 7, "taper": 40, "wall_m": 0.5}
    tables["shafts"] = [{"shaft_id": "S", "material": "C35"} | shaft]
    trains = {f"train {n}": {"v_kn": 900 * n, "m_long_knm": 300 * n} for n in range(1, 6)}
    lateral = {"braking": {"h_long_kn": 300}, "nosing": {"h_trans_kn": 100}}
    nothing = dict.fromkeys(("v_kn", "h_long_kn", "m_long_knm", "h_trans_kn"), 0)
    parts = {"girders": {"v_kn": 9000}} | trains | lateral
    tables["decks"] = [{"deck_id": "D", "part_id": part} | nothing | forces for part, forces in parts.items()]
    either = {"either_way": True}
    cases = {
        ("G", None): [(part, {}) for part in ("self_weight", "cover", "buoyancy", "girders")],
        ("M", "main"): [("G", {}), *((part, {"one_of": "train"}) for part in trains), *((p, either) for p in lateral)],
        ("A", "additional"): [("M", {}), ("wind_long", either), ("wind_trans", either)],
    }
    tables["combinations"] = [
        {"case_id": case, "combination": kind, "part_id": part, "factor": 1} | more
        for (case, kind), terms in cases.items()
        for part, more in terms
    ]
    return tables
