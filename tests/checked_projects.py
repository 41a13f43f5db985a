"""Generated projects with all the input that the design checks need."""

import copy
import random

import pandas as pd
from projects import LOADS, Project

SOIL = {
    "skin_friction_kpa": 60,
    "unit_weight_kn_m3": 19,
    "cohesion_kpa": 15,
    "bearing_kpa": 300,
    "k1": 2,
    "k2": 3,
    "es_kpa": 20_000,
    "tip_resistance_kpa": 3000,
}
ROCK = {"m_kn_m4": None, "rock_strength_kpa": 20_000, "rock_state": "fractured", "unit_weight_kn_m3": 24}
CAVITY = dict.fromkeys(SOIL) | {"m_kn_m4": 0, "phi_deg": 0}
PIER = {"span_m": 32, "pier_height_m": 8, "shaft_stiffness_kn_m": 400_000}
BARS = {"bar_count": 24, "bar_diameter_mm": 22, "bar_grade": "HRB400", "bar_inset_mm": 80}
ROUND = {"shape": "circle", "diameter_m": 1.2, "material": "C30", "bearing": "bored_friction"} | BARS
CAP = {"size_long_m": 8.2, "size_trans_m": 8.2, "thickness_m": 2, "shaft_long_m": 1.5, "shaft_trans_m": 2}
CAP |= {"material": "C30", "bar_grade": "HRB400", "bar_diameter_mm": 25, "bar_height_mm": 120}
CAP |= {"bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 150}
KINDS = {
    "railway": ("dead", "main", "additional", "special", "seismic"),
    "highway": ("basic", "frequent", "quasi_permanent", "accidental", "seismic"),
}
KEY = ["method", "pier_id", "item", "combination"]
LONE = [{}]
NAMES = ("bridge", "pier_id", "pile_type", "borehole_id", "cap_id")


class Checked(Project):
    """Every pier is a bridge of its own unless it is given one, so it has no neighbours."""

    def __init__(self, code):
        super().__init__()
        self.code, self["pile_types"] = code, []

    def add(self, name, piles=None, layers=({},), loads=({},), section=None, **pier):
        """`layers` give their `bottom_elev_m`. A load without a `combination` comes once in every kind."""
        road = {"tip_factor": 0.8} if self.code == "highway" else {}
        self["pile_types"].append({"pile_type": name} | ROUND | road | (section or {}))
        bridge = {"bridge": pier.get("bridge", name)}
        piles = [{"x_m": x, "z_m": z} for x in (-1.8, 1.8) for z in (-2.0, 2.0)] if piles is None else piles
        tops = [0, *(layer["bottom_elev_m"] for layer in layers[:-1])]
        usual = {"v_kn": 2000 * len(piles), "h_long_kn": 100, "long_term_share": 0.8} | bridge
        return super().add(
            name,
            [{"pile_type": name} | bridge | pile for pile in piles],
            [SOIL | {"top_elev_m": top} | layer for top, layer in zip(tops, layers, strict=True)],
            [
                usual | {"combination": kind} | load
                for load in loads
                for kind in ([None] if "combination" in load else KINDS[self.code])
            ],
            **PIER | bridge | pier,
        )

    def solve(self, **settings):
        return Found(super().solve(code=self.code, **settings))


class Found:
    def __init__(self, results):
        self.results, self.all = results, results["checks"].fillna({"combination": ""})
        self.checks = self.all[self.all.method == "two_way"]

    def __getitem__(self, name):
        return self.results[name]

    def rows(self, pier, item):
        return self.checks[(self.checks.pier_id == pier) & (self.checks["item"] == item)]

    def row(self, pier, item, kind=""):
        ((_, row),) = self.rows(pier, item).query("combination == @kind").iterrows()
        return row

    def terms(self, pier, item, kind=""):
        rows = self.results["check_workings"].fillna({"combination": ""})
        rows = rows[(rows.pier_id == pier) & (rows["item"] == item) & (rows.combination == kind) & rows.layer.isna()]
        return pd.Series(rows.value.to_numpy(), rows.name)

    def indexed(self):
        return self.all.set_index(KEY).sort_index()


def varied_line(code, piers=24, seed=3, cases=2):
    """Battered, unequal and stepped groups of every bearing, in water and in downdrag, some of them overloaded."""
    rng, project = random.Random(seed), Checked(code)
    for number in range(piers):
        name, bearing = f"P{number}", ("bored_friction", "driven_friction", "socketed", "end_bearing")[number % 4]
        along, across, uneven = rng.randint(1, 3), rng.randint(1, 3), rng.random() < 0.6
        length = rng.choice([7, 14, 24, 36])
        piles = [
            {
                "x_m": 3.6 * (i - (along - 1) / 2) + uneven * rng.uniform(-0.3, 0.3),
                "z_m": 3.6 * (j - (across - 1) / 2) + uneven * rng.uniform(-0.3, 0.3),
                "batter_long_deg": uneven * 5 * (i - (along - 1) / 2),
                "batter_trans_deg": uneven * 4 * (j - (across - 1) / 2),
                "length_m": length + uneven * rng.uniform(0, 2),
            }
            for i in range(along)
            for j in range(across)
        ]
        cap = rng.choice([0, -1.5, 2])
        layers = [
            {
                "bottom_elev_m": bottom,
                "m_kn_m4": rng.uniform(4e3, 4e4),
                "phi_deg": rng.uniform(15, 35),
                "effective_weight_kn_m3": 9,
                "downdrag_factor": 0.3,
                "liquefaction_factor": 1 / 3 if number % 5 == 1 and bottom == -2.5 else 1,
            }
            | {name: value * rng.uniform(0.8, 1.2) for name, value in SOIL.items()}
            for bottom in (-2.5, *sorted({cap - length + 3.2, -4.1}, reverse=True), -200)
            if bottom <= -2.5
        ]
        if number % 4 > 1:
            layers[-1] |= ROCK
        sizes = dict(zip(LOADS[1:], (90, 700, 90, 700, 100 * uneven), strict=True))
        loads = [
            {"v_kn": len(piles) * rng.uniform(-300, 3500), "combination": kind, "dead_share": rng.random()}
            | {load: len(piles) * rng.uniform(-size, size) for load, size in sizes.items()}
            for kind in KINDS[code]
            for _ in range(cases)
        ]
        section = {"bearing": bearing, "bar_count": rng.choice([12, 20, 32]), "material": rng.choice(["C30", "C40"])}
        pier = {"bridge": f"B{number % 2}", "chainage": 32 * number, "m_rule": rng.choice(["area", "layered"])}
        pier |= {"water_elev_m": rng.choice([None, 1, -3]), "neutral_depth_m": rng.choice([None, None, 3.3])}
        project.add(name, piles, layers, loads, section, cap_bottom_elev_m=cap, **pier)
        if number % 3 == 0:
            project.extend("pile_sections", {"pile_type": name, "below_head_m": 4.4, "diameter_m": 1.0})
    return project


def with_twins(line, **changes):
    """Adds a changed copy of the line for each keyword, with which the copy's names start."""
    twins = {name: copy.deepcopy(line) for name in changes}
    for name, twin in twins.items():
        changes[name](twin)
        for table, rows in twin.items():
            line[table] += [row | {key: f"{name}.{row[key]}" for key in NAMES if key in row} for row in rows]
    return line


def split(line):
    for layer in list(line["layers"]):
        level = layer["top_elev_m"] - 0.37 * min(layer["top_elev_m"] - layer["bottom_elev_m"], 9)
        line["layers"].append(layer | {"top_elev_m": level})
        layer["bottom_elev_m"] = level
