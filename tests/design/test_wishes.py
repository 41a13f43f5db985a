"""Bars, fixed piers and sockets, held against ordinary runs."""

import math

import pandas as pd
import pytest
from design_lines import FIRM, ROCK, SQUARE, STRONG, Line, bridge_of_unlike_piers
from projects import one

import pileline
from pileline.tasks.design.wishes import Socket

pytestmark = pytest.mark.slow

SOCKETED = [pile | {"pile_type": "socket", "length_m": 20} for pile in SQUARE]


def of_length(length, **more):
    return [pile | {"length_m": length} | more for pile in SQUARE]


@pytest.mark.parametrize(("code", "target"), [("railway", 1.0), ("highway", 0.95)])
def test_bars_are_the_fewest_that_pass_and_undo_what_a_section_lengthened(code, target):
    line, stiff = Line(code), STRONG | {"cohesion_kpa": 200, "m_kn_m4": 60_000}
    line.pier("light", ((40, stiff),), v=6000, h=200, pier_height_m=1)
    if code == "highway":
        line.pier("bent", ((40, stiff),), v=6000, h=1380, pier_height_m=1, bar_count=16)
    else:
        line.pier(
            "bent", ((4, FIRM | {"cohesion_kpa": 200}), (30, ROCK)), SOCKETED, 6000, 1200, pier_height_m=1, bar_count=16
        )
    plain, chosen = (line.design(bars=bars, target_ratio=target, least=4) for bars in (False, True))
    designs = chosen.designs.set_index("pier_id")
    assert set(designs.status) == {"found"} and (designs.ratio <= target).all()
    # 0.5 % of a pile of 1.2 m is 14.9 bars of 22 mm, and 32 of them fit its ring 80 mm apart.
    assert designs.bar_count["light"] == 16 < designs.bar_count["bent"] <= math.pi * 1040 / (22 + 80)
    assert chosen.piers.bar_count.tolist() == designs.bar_count.tolist()
    assert designs.length_but_for_section_m.isna().all()

    assert "--bars" in one(plain.problems, pier_id="bent", code="design").message
    without = one(plain.designs, pier_id="bent")
    assert without.status == {"railway": "none", "highway": "found"}[code]
    assert code == "railway" or without.length_m > without.length_but_for_section_m == designs.length_m["bent"]

    frames = line.frames()
    frames["piles"]["length_m"] = frames["piles"].pier_id.map(designs.length_m)
    frames["piers"]["bar_count"] = frames["piers"].pier_id.map(designs.bar_count - 2)
    assert (pileline.solve(frames, code=code).pier_checks.ratio > target).all()


def test_fixed_piers_stay_and_their_neighbours_follow_them():
    line = bridge_of_unlike_piers()
    free = line.design().designs.set_index("pier_id").length_m
    for pile in line["piles"]:
        pile["length_m"] = {"1": 12, "2": free["2"] + 0.3}.get(pile["pier_id"], free[pile["pier_id"]] + 2)
    line["piers"][4]["issued"] = True
    results = line.design(piers=["B/1", 4], bars=True)
    designs = results.designs.set_index("pier_id")
    assert designs.status.tolist() == ["fixed", "found", "fixed", "fixed", "fixed"]
    assert designs.governed_by[["0", "4"]].tolist() == ["not_chosen", "issued"]
    assert (designs.length_m == designs.given_length_m).tolist() == [True, False, True, True, True]
    assert results.piers.bar_count.notna().tolist() == [False, True, False, False, False]
    assert one(results.pier_checks, pier_id="1").status == "pass" and designs.length_m["1"] >= free["1"]
    assert "issued" in one(results.problems, pier_id="4", code="design").message


def test_only_longer_mends_what_fails_and_touches_nothing_else():
    line = (
        Line()
        .pier("ample", piles=of_length(40.2))
        .pier("short", piles=of_length(12.2))
        .pier("out", piles=of_length(12), issued=True)
    )
    line["candidates"] = [{"pile_type": "slim", "pier_id": "ample"}]
    results = line.design(only_longer=True, bars=True)
    designs = results.designs.set_index("pier_id")
    assert designs.loc["ample", ["length_m", "pile_type", "governed_by"]].tolist() == [40.2, "bored", "only_longer"]
    assert one(results.pier_checks, pier_id="short").status == "pass" and designs.governed_by["short"] == "axial"
    assert set(designs.bar_count) == {24}
    assert results.piers.bar_count.isna().all() and designs.length_m["out"] == 12
    assert "Clear the mark" in one(results.problems, pier_id="out", code="design").message


def test_the_least_socket_in_metres_or_diameters():
    line = (
        Line()
        .pier("rock", ((9.3, FIRM), (60, ROCK)), SOCKETED)
        .pier("thin", ((9, FIRM), (12, ROCK)), of_length(10, pile_type="socket"))
    )
    results = line.pier("soil").design(step=0.5, least_socket="2,3d")
    designs = results.designs.set_index("pier_id")
    # 9.3 m of soil and three diameters of 1.2 m, up to the next step.
    assert designs.loc["rock", ["length_m", "governed_by"]].tolist() == [13, "least_socket"]
    assert designs.status.to_dict() == {"rock": "found", "thin": "none", "soil": "found"}
    assert "least socket" in one(results.problems, pier_id="thin", code="design").message
    assert pd.notna(designs.governed_by["soil"]) and designs.governed_by["soil"] != "least_socket"


def test_sockets_and_piers_that_cannot_be_meant_are_refused():
    assert [Socket.of(given) for given in (1.5, "２Ｄ", "1m，.5d")] == [Socket(1.5), Socket(0, 2), Socket(1, 0.5)]
    for given in ("", "d", "-1", 0, "1,5", "nan", "2dd", 1e9):
        with pytest.raises(pileline.UsageError, match="least-socket"):
            Socket.of(given)
    line = Line().pier("1", bridge="A").pier("2", bridge="B")
    for table in ("piers", "piles", "loads"):
        for row in line[table]:
            row["bridge"], row["pier_id"] = {"1": "A", "2": "B"}[row["pier_id"]], "1"
    for options, words in (({"piers": "1"}, "A/1, B/1"), ({"piers": "7"}, "no pier 7"), ({"bridge": "C"}, "no bridge")):
        with pytest.raises(pileline.UsageError, match=words):
            line.design(**options)
