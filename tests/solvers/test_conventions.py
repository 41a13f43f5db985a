"""Other programs' conventions, against the plain method on the pile that they stand for."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import Project, one

from pileline.rules.conventions import CONVENTIONS
from pileline.solvers.group.two_way import pile_axes
from pileline.solvers.pile.shaft import Shafts
from pileline.solvers.pile.single_pile import solve_piles

EI = 0.8 * 3e7 * math.pi * 1.2**4 / 64
RHO = [f"rho{n}_{plane}" for plane in ("long", "trans") for n in (2, 3, 4)]
ON_ROCK = [{"bottom_elev_m": -3}, {"top_elev_m": -3, "rock_strength_kpa": 8000}]
PAIR = [{"x_m": -1.5}, {"x_m": 1.5}]


def project():
    holed = {"pile_type": "holed", "shape": "circle", "diameter_m": 1.2, "e_kpa": 3e7, "bearing": "bored_friction"}
    made = Project().extend("pile_types", holed | {"hole_diameter_m": 1.3})
    made.add("long", [pile | {"pile_type": "holed"} for pile in PAIR], [{}]).add("short", [{"length_m": 7}], [{}])
    for name, length in (("socketed", 12), ("to_fixity", 3.5), ("shallow_socket", 3.2)):
        made.add(name, [{"pile_type": "socket", "length_m": length}], ON_ROCK)
    return made


@pytest.fixture(scope="module")
def piles():
    results = {name: project().solve(conventions=name)["pile_stiffness"] for name in CONVENTIONS}
    return lambda conventions, pier: one(results[conventions], pier_id=pier, pile_id="1")


def test_tz2008_takes_the_hole_for_k_and_hm_only(piles):
    pile = piles("tz2008", "long")
    assert [pile.k_long, pile.hm_m] == pytest.approx([0.6 + 0.4 * 1.7 / (1.8 * 2.3), 4.6])
    assert [pile.plain_width_m, pile.ei_knm2] == pytest.approx([1.98, EI])
    assert pile.rho1 == piles("pileline", "long").rho1


@pytest.mark.parametrize("plane", ["long", "trans"])
def test_tz2008_takes_the_tables_line_for_alpha_h_of_4_in_each_plane(piles, plane):
    pile = piles("tz2008", "long")
    alpha = pile[f"alpha_{plane}"]
    hh, hm, mm = 2.4406 / alpha**3, 1.6210 / alpha**2, 1.7506 / alpha
    expected = EI * np.array([mm, hm, hh]) / (hh * mm - hm**2)
    assert [pile[f"rho{n}_{plane}"] for n in (2, 3, 4)] == pytest.approx(expected, rel=2e-4)
    assert pile[f"beam_length_{plane}_m"] == pytest.approx(4 / alpha)


@pytest.mark.parametrize(("pier", "twin"), [("socketed", "to_fixity"), ("shallow_socket",) * 2, ("short",) * 2])
def test_tz2008_fixes_a_socket_half_a_metre_down_and_leaves_short_piles(piles, pier, twin):
    names = ["rho1", *RHO]
    assert list(piles("tz2008", pier)[names]) == pytest.approx(list(piles("pileline", twin)[names]))


@given(st.floats(2, 20), st.floats(2, 20), st.floats(0.5, 19.5))
def test_each_plane_of_a_cut_beam_is_a_pile_of_that_length(long, trans, boundary):
    def pile(*levels):
        top, ones = np.array(levels[:-1], dtype=float), np.ones(len(levels) - 1)
        soil = {"depth": top, "m": 1e4 * ones, "modulus": 0 * ones, "width": np.stack([ones, 2 * ones])}
        return Shafts.in_soil(np.zeros(len(top), dtype=np.intp), top, np.diff(levels), EI * ones, **soil)

    cut = solve_piles(pile(0, boundary, 20).ending_at(np.array([[long], [trans]])), np.zeros(1)).rho
    for plane, length in enumerate((long, trans)):
        assert cut[plane] == pytest.approx(solve_piles(pile(0.0, length), np.zeros(1)).rho[plane])


def test_bcad_swaps_the_shape_factors_and_has_no_least_depth_for_c0(piles):
    pile = piles("bcad", "short")
    assert (pile.plain_width_m, pile.c0_kn_m3, pile.tip, pile.m_rule) == (2.2, 7e4, "free", "layered")


@pytest.mark.parametrize(
    ("x", "z", "size", "embedded", "k"),
    # Each k is pypile 1.1.1's.
    [
        ([0, 3], [0, 0.01], [1.2, 1.2], [20, 20], 1),
        ([0, 3], [0, 0], [1, 1.6], [20, 20], 0.745299),
        ([0, 2, 10, 20], [0, 0, 10, 20], [1.2] * 4, [20] * 4, 0.561111),
        ([0, 0, 1.9], [0, 9, 0], [1, 1.6, 0.8], [20] * 3, 0.659829),
        ([0, 4, 8, 12], [0] * 4, [0.8, 0.8, 1.6, 1.6], [46, 4.63, 3.49, 3.82], 1),
        ([0, 3], [0, 0], [1.2, 1.2], [0, 20], 0.842424),
    ],
)
def test_bcads_rows(x, z, size, embedded, k):
    x, z, size, embedded = (np.array([values], dtype=float) for values in (x, z, size, embedded))
    assert CONVENTIONS["bcad"].rows_seen(x, z, size, embedded, size).factors.min() == pytest.approx(k, abs=1e-6)


@given(st.floats(-1, 1), st.floats(-1, 1))
def test_bcads_transverse_axis_is_square_to_the_bridge(long, trans):
    batter = np.array([long, trans])
    axes = pile_axes(batter, CONVENTIONS["bcad"].roll(batter))
    assert axes @ axes.T == pytest.approx(np.eye(3)) and axes[1, 0] == pytest.approx(0) and axes[1, 1] > 0
