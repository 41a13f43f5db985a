"""Small generated projects, and ways to run them as a user would."""

import importlib
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import pileline
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.views import open_warehouse

EXAMPLES = Path(__file__).parents[1] / "examples"
COMMAND = [sys.executable, "-P", "-m", "pileline"]
NAMES = ["=1+1", "<b>", "it's", "../1#墩", "</script>$x^$", '""" \\']
LOADS = ["v_kn", "h_long_kn", "m_long_knm", "h_trans_kn", "m_trans_knm", "torque_knm"]
TYPES = [
    {"pile_type": "bored", "shape": "circle", "diameter_m": 1.2, "e_kpa": 3e7, "bearing": "bored_friction"},
    {"pile_type": "socket", "shape": "circle", "diameter_m": 1.5, "e_kpa": 3.2e7, "bearing": "socketed"},
    {"pile_type": "square", "shape": "square", "diameter_m": 0.6, "e_kpa": 3e7, "bearing": "end_bearing"},
    {
        "pile_type": "steel",
        "shape": "pipe",
        "diameter_m": 1.0,
        "wall_m": 0.02,
        "material": "steel",
        "bearing": "driven_friction",
    },
]


def cli(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=300, **options
    )


def query(warehouse, sql, *parameters):
    """Only the views that it names are made, since making all takes longer than most queries."""
    words = set(re.findall(r"\w+", sql.lower()))
    with open_warehouse(Path(warehouse), words & VIEWS.keys(), with_history="history" in words) as database:
        return database.execute(sql, parameters).fetchall()


def need(module):
    """An optional peer or tool. CI has them all, so there a missing one is a failure."""
    try:
        return importlib.import_module(module)
    except (ImportError, RuntimeError):
        missing(module)


def missing(what):
    (pytest.fail if os.environ.get("PILELINE_TEST_ALL") else pytest.skip)(f"{what} is not installed")


class Project(dict):
    """Rows by table. `add` makes a sound 2 × 2 pier, which keyword arguments change."""

    def __init__(self):
        super().__init__(piers=[], pile_types=[dict(row) for row in TYPES], piles=[], layers=[], loads=[])

    def add(self, name, piles=None, layers=None, loads=None, **pier):
        piles = [{"x_m": x, "z_m": z} for x in (-1.8, 1.8) for z in (-2.0, 2.0)] if piles is None else piles
        layers = (
            [{"top_elev_m": 0, "bottom_elev_m": -5}, {"top_elev_m": -5, "m_kn_m4": 2e4}] if layers is None else layers
        )
        loads = [{"v_kn": 9000, "h_long_kn": 200, "m_long_knm": 900, "h_trans_kn": -120}] if loads is None else loads
        self["piers"].append({"pier_id": name, "cap_bottom_elev_m": 0, "ground_elev_m": 0, "borehole_id": name} | pier)
        pile = {"pier_id": name, "x_m": 0, "z_m": 0, "length_m": 30, "pile_type": "bored"}
        self["piles"] += [pile | {"pile_id": str(n)} | row for n, row in enumerate(piles, 1)]
        layer = {"borehole_id": name, "top_elev_m": 0, "bottom_elev_m": -90, "m_kn_m4": 1e4, "phi_deg": 24}
        self["layers"] += [layer | row for row in layers]
        load = {"pier_id": name} | dict.fromkeys(LOADS, 0)
        self["loads"] += [load | {"case_id": str(n)} | row for n, row in enumerate(loads, 1)]
        return self

    def extend(self, table, *rows):
        self.setdefault(table, []).extend(rows)
        return self

    def frames(self):
        return {table: pd.DataFrame(rows) for table, rows in self.items()}

    def solve(self, **settings):
        return pileline.solve(self.frames(), **settings)

    def write(self, folder):
        return write_csv(self.frames(), folder)


def write_csv(frames, folder):
    folder.mkdir(parents=True, exist_ok=True)
    for table, frame in frames.items():
        frame.to_csv(folder / f"{table}.csv", index=False, lineterminator="\n")
    return folder


def example(name):
    ids = dict.fromkeys(("pier_id", "pile_id", "case_id"), str)
    return {
        path.stem: pd.read_csv(path, dtype=ids) for path in (EXAMPLES / name).glob("*.csv") if path.stem != "expected"
    }


def irregular_line(piers=40, seed=7):
    """One pile to three rows of four: battered outward, of mixed types and lengths, on three boreholes each."""
    rng, project = random.Random(seed), Project()
    for number in range(piers):
        name, (along, across) = f"P{number}", (rng.randint(1, 3), rng.randint(1, 4)) if number else (1, 1)
        piles = [
            {
                "x_m": 4 * (i - (along - 1) / 2) + rng.uniform(-0.5, 0.5),
                "z_m": 4 * (j - (across - 1) / 2) + rng.uniform(-0.5, 0.5),
                "batter_long_deg": 6 * (i - (along - 1) / 2) + rng.uniform(-1, 1),
                "batter_trans_deg": 5 * (j - (across - 1) / 2) + rng.uniform(-1, 1),
                "length_m": rng.uniform(9, 50),
                "pile_type": rng.choice(TYPES)["pile_type"],
                "borehole_id": name + rng.choice(["", "a", "b"]),
            }
            for i in range(along)
            for j in range(across)
        ]
        layers = []
        for hole in ("", "a", "b"):
            levels = [0, *sorted((-rng.uniform(1, 25) for _ in range(3)), reverse=True), -90]
            layers += [
                {
                    "borehole_id": name + hole,
                    "top_elev_m": levels[n],
                    "bottom_elev_m": levels[n + 1],
                    "m_kn_m4": rng.uniform(3e3, 6e4),
                }
                for n in range(4)
            ]
        sizes = dict(zip(LOADS, (9000, 500, 3000, 500, 3000, 800), strict=True))
        loads = [{load: rng.uniform(-size, size) for load, size in sizes.items()} for _ in range(2)]
        loads.append({load: 2 * loads[0][load] - 3 * loads[1][load] for load in LOADS})
        rule = rng.choice(["area", "gamma", "layered"])
        project.add(name, piles, layers, loads, cap_bottom_elev_m=rng.choice([0, -2, 4]), m_rule=rule)
    return project.frames()


def forces(results, columns=("n_kn", "q_kn", "m_knm", "m_max_knm")):
    return results["pile_forces"].set_index(["method", "pier_id", "case_id", "pile_id"]).sort_index()[list(columns)]


def assert_same_forces(left, right, tolerance=1e-9):
    pd.testing.assert_frame_equal(forces(left), forces(right), rtol=tolerance, atol=1e3 * tolerance)


def one(frame, **equal):
    for name, value in equal.items():
        frame = frame[frame[name] == value]
    assert len(frame) == 1
    return frame.iloc[0]
