"""Seeded properties of every item, over generated ground with lenses, slabs, cavities and water."""

import random
from functools import cache
from importlib import import_module
from math import cos, sin

import numpy as np
import pandas as pd
import pytest
from checked_projects import CAP, CAVITY, KINDS, ROCK, SOIL, Checked, Found, split, with_twins

import pileline
from pileline.rules.items import ITEMS

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("code", KINDS)]
PIERS, SEED = 32, 11
STRENGTHS = ("skin_friction_kpa", "bearing_kpa", "k2", "tip_resistance_kpa", "rock_strength_kpa")
MUD = {"bearing_kpa": 60, "k1": 0, "k2": 1, "es_kpa": 3000, "skin_friction_kpa": 15, "tip_resistance_kpa": 400}
CLAY_SPRINGS = {"py_curve": "matlock", "cu_kpa": 40, "effective_weight_kn_m3": 9}
# These speak of the bridge's own directions.
BY_DIRECTION = ["top_movement", "top_movement_trans", "line_stiffness"]


def random_log(rng, marked):
    """Soils, then lenses of mud, slabs and cavities, then deep rock or soil."""
    layers, bottom = [], 0
    while bottom > -42:
        soil = {name: value * rng.uniform(0.5, 2.5) for name, value in SOIL.items() if name != "unit_weight_kn_m3"}
        soil |= {"m_kn_m4": rng.uniform(5e3, 3e4), "phi_deg": rng.uniform(15, 35), "pervious": rng.random() < 0.7}
        rock = ROCK | {"rock_strength_kpa": rng.uniform(3e3, 4e4), "bearing_kpa": 1500, "es_kpa": 1e6}
        kind = (
            rng.choice([soil, soil, soil, soil | MUD, rock, rock])
            if layers
            else soil | (CLAY_SPRINGS if marked else {})
        )
        if layers and "rock_strength_kpa" in layers[-1] and rng.random() < 0.3:
            kind = CAVITY
        bottom -= round(rng.uniform(1, 8) if layers else 7, 2)
        liquefies = {"liquefaction_factor": 1 / 3} if len(layers) == 1 and kind is soil else {}
        layers.append(kind | liquefies | {"bottom_elev_m": bottom})
    return [*layers, rng.choice([ROCK, {"es_kpa": 60_000}]) | {"bottom_elev_m": -120}]


def random_line(code):
    rng, project = random.Random(SEED), Checked(code)
    for number in range(PIERS):
        layers, cap = random_log(rng, marked := number == 5), rng.choice([0, -2, 3])
        tip_layer = rng.choice([layer for layer in layers[2:-2] if layer["m_kn_m4"] != 0])
        # Half of the tips stand 5 mm above a boundary, and some piles stand just under 6 d apart.
        over_cavity = layers[layers.index(tip_layer) + 1].get("m_kn_m4") == 0
        tip = tip_layer["bottom_elev_m"] + (0.005 if number % 2 and not over_cavity else rng.uniform(0.2, 0.9))
        apart, across = rng.choice([3.6, 3.6, 4.5, 7.195]), rng.choice([2, 3])
        piles = [
            {"x_m": apart * (i - 0.5), "z_m": apart * (j - (across - 1) / 2), "length_m": cap - tip}
            for i in range(2)
            for j in range(across)
        ]
        piles = piles[: rng.choice([3, 6, 6])]
        rock = "rock_strength_kpa" in tip_layer
        bearing = rng.choice(["socketed", "end_bearing"] if rock else ["bored_friction", "driven_friction"])
        if number % 6 == 0:
            piles[0]["borehole_id"] = f"P{number} beside"
            project.extend(
                "layers",
                SOIL
                | {
                    "borehole_id": f"P{number} beside",
                    "top_elev_m": 0,
                    "bottom_elev_m": -120,
                    "m_kn_m4": 1e4,
                    "phi_deg": 20,
                },
            )
        weight, sway = len(piles) * rng.uniform(800, 4500), len(piles) * (400 if number % 7 == 3 else 30)
        loads = [
            {"combination": kind, "v_kn": weight * rng.uniform(0.9, 1.1)}
            | {
                name: rng.uniform(-sway, sway) * arm
                for name, arm in (("h_long_kn", 1), ("m_long_knm", 15), ("h_trans_kn", 1), ("m_trans_knm", 15))
            }
            for kind in KINDS[code]
        ]
        pier = {"bridge": f"B{number // 2}", "chainage": 32 * number, "water_elev_m": rng.choice([None, 1, -9])}
        pier |= {
            "k_long": 0.8,
            "k_trans": 0.8,
            "shaft_stiffness_kn_m": 1e9,
            "shaft_move_trans_mm": 1,
            "nonlinear": marked,
        }
        project.add(
            f"P{number}",
            [pile | {"p_multiplier": 1} for pile in piles],
            layers,
            loads,
            {"bearing": bearing},
            cap_bottom_elev_m=cap,
            **pier,
        )
    for name, thickness in (("P strut", 2.5), ("P beam", 1.9)):
        project.extend("caps", CAP | {"cap_id": name, "thickness_m": thickness})
        ring = [{"x_m": x, "z_m": z} for x in (-3, 0, 3) for z in (-3, 0, 3)]
        project.add(name, ring, cap_id=name)
    return project.add("P rigid", [{"length_m": 5}], loads=[{"v_kn": 500}], shaft_stiffness_kn_m=1e9)


def shuffled(line):
    for table in ("piles", "layers", "loads"):
        random.Random(1).shuffle(line[table])


def turned(line):
    # p-y springs act plane by plane, and a cap stays square to the bridge.
    marked = {pier["pier_id"] for pier in line["piers"] if pier.get("nonlinear") or pier.get("cap_id")}
    for row in line["piles"] + line["loads"]:
        for long, trans in (("x_m", "z_m"), ("h_long_kn", "h_trans_kn"), ("m_long_knm", "m_trans_knm")):
            if long in row and row["pier_id"] not in marked:
                row[long], row[trans] = (
                    cos(0.6) * row[long] - sin(0.6) * row[trans],
                    sin(0.6) * row[long] + cos(0.6) * row[trans],
                )


def weakened(line):
    rng = random.Random(2)
    for layer in line["layers"]:
        if rng.random() < 0.4:
            layer |= {name: 0.6 * layer[name] for name in STRENGTHS if layer.get(name)}


def longer(line):
    for pile in line["piles"]:
        pile["length_m"] += 0.01


def wider(line):
    for pile in line["piles"]:
        pile |= {name: pile[name] * 7.205 / 7.195 for name in ("x_m", "z_m")}


@cache
def solved(code):
    return with_twins(
        random_line(code), **{f.__name__: f for f in (shuffled, turned, split, weakened, longer, wider)}
    ).solve()


def rows_of(code, twin=""):
    rows = solved(code).checks
    rows = rows[rows.pier_id.str.startswith(f"{twin}." if twin else "P")]
    return (
        rows.assign(pier_id=rows.pier_id.str.split(".").str[-1])
        .set_index(["pier_id", "item", "combination"])
        .sort_index()
    )


def worst(code, twin=""):
    """By pier and item. `tip_layer` is `axial` on another layer, so the two count as one."""
    return rows_of(code, twin).rename(index={"tip_layer": "axial"}).groupby(["pier_id", "item"]).ratio.max()


def test_no_item_is_exempt(code):
    rows = rows_of(code)
    assert set(rows.index.unique("item")) == {name for name, item in ITEMS.items() if code in item.kinds}
    assert set(rows.query("status == 'fail'").index.unique("item")) >= {"axial", "tip_layer", "weak_layer", "roof"}
    assert solved(code)["runs"].piers_rejected[0] == 0


@pytest.mark.parametrize("twin", ["shuffled", "turned", "split"])
def test_the_order_of_rows_the_plans_angle_and_a_split_layer_change_nothing(code, twin):
    before, after = (rows_of(code, name)[["ratio", "status", "missing"]] for name in ("", twin))
    if twin == "turned":
        before, after = (rows.drop(BY_DIRECTION, level="item", errors="ignore") for rows in (before, after))
    # The load of sway is found to 0.2 %.
    pd.testing.assert_frame_equal(before, after, rtol=3e-3, atol=1e-6)


def test_weakening_a_layer_never_improves_bearing(code):
    before, after = (worst(code, twin).loc[:, ["axial", "uplift", "block", "weak_layer"]] for twin in ("", "weakened"))
    improved = before[after.reindex(before.index).fillna(0) < before * (1 - 1e-3)]
    assert (after.reindex(before.index) > before).sum() > PIERS
    # A soil that passes is no longer listed once the tips' layer is as weak as it.
    assert set(improved.index.unique("item")) <= {"weak_layer"} and (improved <= 1).all()


@pytest.mark.parametrize("twin", ["longer", "wider"])
def test_a_centimetre_passes_no_clear_failure_unless_the_rule_says_that_it_has_a_step(code, twin):
    for before, after in ((worst(code), worst(code, twin)), (worst(code, twin), worst(code))):
        unchecked = after.index[after.isna()]
        mended = before.index[(before > 1.05) & (after.reindex(before.index).fillna(0) <= 1)].difference(unchecked)
        items = {item.replace("settlement_difference", "settlement") for _, item in mended}
        assert "axial" not in items
        assert [item for item in items if "\nStep" not in import_module(f"pileline.rules.items.{item}").__doc__] == []


def test_what_design_finds_passes_an_ordinary_run_and_nothing_unchecked_is_shortened(code):
    line = random_line(code)
    for layer in line["layers"][-4:-3]:
        layer |= {"es_kpa": None, "rock_strength_kpa": None, "m_kn_m4": 2e4}
    designs = pileline.design(line.frames(), code=code, step=2).designs.set_index("pier_id")
    for pile in line["piles"]:
        pile["length_m"] = designs.length_m[pile["pier_id"]]
    verdicts = Found(pileline.solve(line.frames(), code=code))["pier_checks"].set_index("pier_id")
    found, shorter = designs.status == "found", designs.length_m < designs.given_length_m
    assert found.sum() > PIERS / 3 and not (verdicts.status[found] == "fail").any()
    assert shorter.any() and (verdicts.status[shorter] == "pass").all() and not np.any(shorter & ~found)
