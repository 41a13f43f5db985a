"""The block, its settlement, the pier's top and the least distances, against hand calculations."""

from itertools import count
from math import pi, radians, sqrt, tan

import numpy as np
import pytest
from checked_projects import CAVITY, LONE, ROCK, Checked
from pytest import approx
from scipy.integrate import dblquad, quad

from pileline.solvers.half_space import stress_integral

A = pi * 0.36
SPREAD = 2 * 30 * tan(radians(6))
LONG, TRANS, WEIGHT = 4.8 + SPREAD, 5.2 + SPREAD, 4 * 6 * 30 * A
LOAD = [{"m_long_knm": 900, "m_trans_knm": -500, "h_trans_kn": -40}]
SOFT = [{"bottom_elev_m": -33}, {"bottom_elev_m": -52, "es_kpa": 30_000}, {"bottom_elev_m": -55, "es_kpa": 4000}, {}]
SOCKET = {"bearing": "socketed"}
DRIVEN = {"bearing": "driven_friction"}


def pair(apart, **second):
    return [{"x_m": -apart / 2}, {"x_m": apart / 2} | second]


@pytest.fixture(scope="module")
def rail():
    project = Checked("railway").add("plain", loads=LOAD).add("wet", loads=LOAD, water_elev_m=-6)
    project.add("uneven", [{"x_m": 0, "length_m": 20}, {"x_m": 4, "batter_long_deg": 5}], loads=LOAD)
    project.add("soft", layers=SOFT, post_track_share=0.6).add("shallow_hole", layers=[{"bottom_elev_m": -36}])
    project.add("wide", pair(7.2)).add("tight", pair(3)).add("closing", pair(4, batter_long_deg=-3))
    project.add("driven", pair(2.4, batter_long_deg=2), section=DRIVEN)
    project.add("vibrated", pair(4), [{"soil_class": "fine_sand"}], section=DRIVEN | {"vibrated": True})
    sand = [{"soil_class": "fine_sand", "driving_factor": 1.1}]
    project.add("unsaid", pair(4), sand, section=DRIVEN)
    project.add("hammered", pair(4), sand, section=DRIVEN | {"vibrated": False})
    project.add("mixed", pair(4, pile_type="cave"))
    caves = [
        {"bottom_elev_m": -27},
        ROCK | {"bottom_elev_m": -33},
        {"bottom_elev_m": -35},
        ROCK | {"bottom_elev_m": -36},
    ]
    project.add("cave", pair(4), [*caves, CAVITY | {"bottom_elev_m": -38}, ROCK], section=SOCKET)
    bent = [{"m_long_knm": 4000, "h_long_kn": 0}]
    project.add("stub", [{"length_m": 7}], [ROCK | {"rock_strength_kpa": 5000}], bent, SOCKET, cap_bottom_elev_m=5)
    project.add("short_span", span_m=16, shaft_move_mm=2).add("abutment", abutment=True, span_m=None)
    project.add("long_span", span_m=64).add("rigid_shaft", shaft_stiffness_kn_m=None)
    project.add("limp", LONE, shaft_stiffness_kn_m=None, pier_height_m=30, cap_bottom_elev_m=8)
    return project.solve()


def test_block(rail):
    row = rail.row("plain", "block", "additional")
    moments = 900 / (TRANS * LONG**2 / 6) + 500 / (LONG * TRANS**2 / 6)
    assert row.demand == approx((8000 + WEIGHT) / (LONG * TRANS) + 19 * 30 + moments)
    assert row.allowed == approx(1.2 * (300 + 2 * 19 * 8 + 3 * 19 * 27))
    wet = rail.row("wet", "block", "additional")
    assert (wet.demand, wet.allowed) == approx((row.demand - 10 * 24, 1.2 * (300 + 2 * 9 * 8 + 3 * 11 * 27)))


def test_highway_block_counts_four_widths_of_depth_and_may_take_the_moment_at_the_tips():
    found = Checked("highway").add("deep", [{"length_m": 50}, {"x_m": 3, "length_m": 50}], [{"phi_deg": 8}], LOAD)
    row = found.solve(block_moment_at="tips").row("deep", "block", "frequent")
    spread = 100 * tan(radians(2))
    long, trans = 4.2 + spread, 1.2 + spread
    moments = abs(900 + 100 * 50 - 4000 * 1.5) / (trans * long**2 / 6) + (500 + 40 * 50) / (long * trans**2 / 6)
    assert row.demand == approx((4000 + 2 * 6 * 50 * A) / (long * trans) + 19 * 50 + moments)
    assert row.allowed == approx(300 + 2 * 19 * (trans - 2) + 3 * 19 * (4 * trans - 3))


def test_an_uneven_block_ends_at_the_shortest_tip_and_takes_moments_about_its_centre(rail):
    far, spread = 4 + 20 * tan(radians(5)), 40 * tan(radians(6))
    long, trans = far + 1.2 + spread, 1.2 + spread
    moments = abs(900 - 4000 * far / 2) / (trans * long**2 / 6) + 500 / (long * trans**2 / 6)
    row = rail.row("uneven", "block", "main")
    assert row.demand == approx((4000 + 6 * 50 * A) / (long * trans) + 19 * 20 + moments)
    assert row.unconfirmed == "uneven_block"


def test_only_close_friction_piles_are_a_block(rail):
    assert all(rail.rows(pier, "block").empty for pier in ("wide", "cave")) and rail.rows("cave", "settlement").empty
    assert set(rail.rows("mixed", "block").missing) == {"rule_for_mixed_bearing"}


def test_stress_integral_is_that_of_boussinesqs_point_loads():
    # ∫ 3 z³ / 2π R⁵ dz of one point load, from 0 to 7 m, in polar form about the centre.
    def column(r):
        return (2 / r - (2 * r * r + 3 * 49) / (r * r + 49) ** 1.5) / (2 * pi)

    def edge(angle):
        return min(2 / np.cos(angle), 4.5 / max(np.sin(angle), 1e-12))

    summed = 4 * dblquad(lambda r, _: r * column(r), 0, pi / 2, 1e-12, edge, epsabs=1e-6)[0]
    assert stress_integral(np.array(4.0), np.array(9.0), np.array(7.0)) == approx(summed, rel=1e-5)


def test_settlement_runs_on_through_a_softer_layer(rail):
    def factor(z):
        m, n = LONG / 2, TRANS / 2
        ray = sqrt(m * m + n * n + z * z)
        return 2 / pi * (np.arctan(m * n / (z * ray)) + m * n * z / ray * (1 / (m * m + z * z) + 1 / (n * n + z * z)))

    area = summed = 0
    for z in count(1):
        es = 20_000 if z <= 3 or z > 25 else 30_000 if z <= 22 else 4000
        step = quad(factor, z - 1, z)[0]
        area, summed = area + step, summed + step / es
        if z > 22 and step / es <= 0.025 * summed:
            break
    p = (8000 + WEIGHT) / (LONG * TRANS)
    psi = np.interp(area / summed / 1000, [2.5, 4, 7, 15, 20], [1.1, 1, 0.7, 0.4, 0.2])
    assert p < 0.75 * 300 and rail.terms("soft", "settlement", "dead").depth == z
    assert rail.row("soft", "settlement", "dead").demand == approx(600 * psi * p * summed)
    assert rail.row("shallow_hole", "settlement", "dead").missing == "deeper_borehole"


def test_top_movement(rail):
    moved = rail["cap_movement"].query("method == 'two_way' and case_id == '2'").set_index("pier_id")
    rigid = 1000 * (moved.long_m + 8 * moved.rot_long_rad)
    row = rail.row("plain", "top_movement", "main")
    assert (row.demand, row.allowed) == approx((rigid["plain"] + 100 / 400, 5 * sqrt(32)))
    row = rail.row("short_span", "top_movement", "main")
    assert (row.demand, row.allowed) == approx((rigid["short_span"] + 2, 5 * sqrt(24)))
    assert list(rail.rows("plain", "top_movement").combination) == ["main", "additional"]


def test_line_stiffness(rail):
    matrix = rail["cap_stiffness"].set_index("pier_id").loc["plain"].filter(like="k_").to_numpy(float).reshape(6, 6)
    force = np.array([0, 1, 8, 0, 0, 0])
    row = rail.row("plain", "line_stiffness")
    assert (row.demand, row.allowed) == approx((350, 0.01 / (force @ np.linalg.solve(matrix, force) + 1 / 400_000)))
    assert [rail.row(pier, "line_stiffness").demand for pier in ("short_span", "abutment")] == [160, 3000]
    assert rail.row("long_span", "line_stiffness").missing == "rule_for_span"


@pytest.mark.parametrize(("item", "kind"), [("line_stiffness", ""), ("top_movement", "main")])
def test_without_the_shafts_share_a_pier_can_fail_but_not_pass(rail, item, kind):
    assert [rail.row(pier, item, kind).status for pier in ("rigid_shaft", "limp")] == ["not_checked", "fail"]


@pytest.mark.parametrize(
    ("pier", "demand", "allowed", "status"),
    [
        ("tight", 3, 3, "pass"),
        ("closing", 3, 4 - 30 * np.sin(radians(3)), "fail"),
        ("driven", 3.6, 2.4 + 30 * np.sin(radians(2)), "fail"),
        ("vibrated", 4.8, 4, "fail"),
        ("unsaid", 4.8, 4, "fail"),
        ("hammered", 3.6, 4, "pass"),
        ("cave", 2.4, 4, "pass"),
    ],
)
def test_spacing(rail, pier, demand, allowed, status):
    assert rail.row(pier, "spacing")[["demand", "allowed", "status"]].tolist() == [
        approx(demand),
        approx(allowed),
        status,
    ]


def test_socket_and_roof(rail):
    row = rail.row("stub", "socket", "main")
    assert (row.demand, row.allowed, row.depth_m) == approx((sqrt(4000 / (0.0655 * 0.5 * 5000 * 1.2)), 2, 5))
    assert rail.row("cave", "socket", "main")[["demand", "allowed"]].tolist() == approx([0.5, 3])
    assert rail.row("cave", "roof")[["demand", "allowed", "status"]].tolist() == [5, approx(3), "fail"]
    assert rail.rows("stub", "roof").empty and rail.rows("stub", "spacing").empty
