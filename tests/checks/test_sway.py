"""The load under which a foundation sways, against a plane frame of finite elements and against Euler."""

from math import cos, pi, radians, sin

import numpy as np
import pytest
from checked_projects import ROCK, Checked
from pytest import approx
from scipy.linalg import eigh

STIFF = {"shaft_stiffness_kn_m": None, "k_long": 1, "k_trans": 1}
ALONG = STIFF | {"top_held": "trans"}
ROW = [{"z_m": z} for z in (-3, 3)]
PAIR = [{"x_m": x} for x in (-2, 2)]
EI = 0.8 * 3e7 * pi * 1.2**4 / 64
ROUND = {"e_kpa": 3e7, "ei_factor": 0.8}
FRAMES = {
    "bent": {"piles": ROW, "cap_bottom_elev_m": 8, "pier_height_m": 12},
    "buried row": {"piles": ROW},
    "buried group": {"piles": PAIR},
    "tall group": {"piles": PAIR, "cap_bottom_elev_m": 15, "pier_height_m": 30},
    "pinned": {
        "piles": [pile | across for pile in PAIR for across in ROW],
        "cap_bottom_elev_m": 6,
        "section": {"head": "pinned"},
    },
    "socketed": {
        "piles": PAIR,
        "cap_bottom_elev_m": 22,
        "section": {"bearing": "socketed"},
        "layers": [{"bottom_elev_m": -4}, ROCK],
    },
    "trestle": {
        "piles": [{"x_m": x, "batter_long_deg": b} for x, b in ((-3, -12), (0, 0), (3, 12))],
        "cap_bottom_elev_m": 14,
        "pier_height_m": 2,
    },
    "stepped": {"piles": ROW, "cap_bottom_elev_m": 10},
    "short": {"piles": [pile | {"length_m": 6} for pile in ROW], "layers": [{"m_kn_m4": 3000}]},
    "unequal": {"piles": [{"x_m": -2, "ground_elev_m": -8}, {"x_m": 2}], "cap_bottom_elev_m": 3},
    "soft top": {
        "piles": PAIR,
        "layers": [{"bottom_elev_m": -12, "m_kn_m4": 300}, {"m_kn_m4": 5e4}],
        "m_rule": "layered",
    },
}


@pytest.fixture(scope="module")
def found():
    project = Checked("highway")
    for name, frame in FRAMES.items():
        project.add(name, **ALONG | frame)
    project.extend("pile_sections", {"pile_type": "stepped", "below_head_m": 10, "diameter_m": 1.5})
    column = {"piles": [{"length_m": 20}], "layers": [ROCK], "cap_bottom_elev_m": 20, "pier_height_m": 0}
    column["section"] = ROUND | {"bearing": "socketed"}
    project.add("euler", loads=[{"v_kn": 5000}], **STIFF | column).add(
        "past", loads=[{"v_kn": 15_000}], **STIFF | column
    )
    bent = STIFF | FRAMES["bent"]
    project.add("free", **bent).add("shaft", **bent | {"shaft_stiffness_kn_m": 4000})
    project.add("held along", **bent, top_held="long").add("held", **bent, top_held=True)
    skew = [{"x_m": z * sin(radians(40)), "z_m": z * cos(radians(40))} for z in (-3, 3)]
    project.add("skew", **bent | {"piles": skew}).add("no height", **bent | {"pier_height_m": None})
    project.add("no height, buried", pier_height_m=None)
    project.add("liquefying", layers=[{"bottom_elev_m": -6, "liquefaction_factor": 0.1}, {}], **bent)
    project.add("magnified", loads=[{"v_kn": 9000, "h_long_kn": 60}], **bent | {"pier_height_m": 25})
    return project.solve()


def critical(found, pier, kind="basic"):
    return found.row(pier, "stability", kind).allowed


def element(length, ei, spring):
    """Bending with its springs, and the softening under a unit force, on (y, y') at both ends."""
    scale = np.array([1, length, 1, length])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * ei / length**3
    springs = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * length / 420
    softening = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / (30 * length)
    return [matrix * np.outer(scale, scale) for matrix in (bending + spring * springs, softening)]


def eigenvalue(found, pier):
    """Of the plane frame along the bridge. The cap's freedoms come first: down, sway and rotation."""
    piles, shafts, segments = (
        found[view][found[view].pier_id == pier] for view in ("piles", "pile_stiffness", "pile_segments")
    )
    size, used, parts = 450, 3, []
    stiffness, geometric = np.zeros((2, size, size))
    for pile, shaft in zip(piles.itertuples(), shafts.itertuples(), strict=True):
        lean, own, nodes = radians(pile.batter_long_deg), np.zeros((size, size)), np.zeros((2, size))
        axial = np.pad([cos(lean), sin(lean), pile.x_m * cos(lean)], (0, size - 3))
        nodes[0, :3] = -sin(lean), cos(lean), -pile.x_m * sin(lean)
        nodes[1, used if shaft.head == "pinned" else 2] = -1
        used += 1
        for segment in segments[segments.pile_id == pile.pile_id].itertuples():
            edges = np.linspace(segment.top_m, segment.bottom_m, 2 + int(1.5 * (segment.bottom_m - segment.top_m)))
            for top, length in zip(edges, np.diff(edges), strict=False):
                below = np.eye(size)[used : used + 2] * (top + length < pile.length_m - 1e-6 or shaft.tip != "fixed")
                soil = segment.m_kn_m4 * max(top + length / 2 - shaft.free_length_m, 0) + segment.lateral_modulus_kn_m3
                bending, softening = element(length, segment.ei_knm2, soil * segment.plain_width_m)
                link, nodes, used = np.vstack([nodes, below]), below, used + 2
                at = np.flatnonzero(link.any(axis=0))
                stiffness[np.ix_(at, at)] += link[:, at].T @ bending @ link[:, at]
                own[np.ix_(at, at)] += link[:, at].T @ softening @ link[:, at]
        stiffness += shaft.rho1 * np.outer(axial, axial) + np.nan_to_num(shaft.tip_rotation_stiffness) * np.outer(
            nodes[1], nodes[1]
        )
        parts.append((shaft.rho1 * axial, own))
    at = np.flatnonzero(stiffness.diagonal())
    moved = np.linalg.solve(stiffness[np.ix_(at, at)], np.eye(len(at))[0])
    geometric += sum(axial[at] @ moved * own for axial, own in parts)
    geometric[2, 2] += found["piers"].set_index("pier_id").pier_height_m[pier]
    return 1 / eigh(geometric[np.ix_(at, at)], stiffness[np.ix_(at, at)], eigvals_only=True)[-1]


@pytest.mark.parametrize("pier", FRAMES)
def test_the_load_is_the_frames_eigenvalue(found, pier):
    assert critical(found, pier) == approx(eigenvalue(found, pier), rel=0.02)


def test_a_column_on_rock_sways_at_eulers_load(found):
    assert critical(found, "euler") == approx(pi**2 * EI / 40**2, rel=0.003)
    assert found.row("euler", "stability", "basic").demand == approx(1.1 * 5000)
    assert set(found.rows("euler", "stability").combination) == {"basic", "accidental", "seismic"}


def test_the_shafts_bending_adds_to_the_flexibility(found):
    assert 1 / critical(found, "shaft") == approx(1 / critical(found, "free") + 1 / (4000 * 12), rel=0.004)


def test_a_skew_row_finds_its_weak_way_and_a_held_top_does_not_sway(found):
    assert critical(found, "skew") == approx(critical(found, "free"), rel=0.004)
    assert critical(found, "held along") > 3 * critical(found, "free") and found.rows("held", "stability").empty


def test_a_seismic_case_takes_the_liquefied_soil(found):
    assert critical(found, "liquefying", "seismic") < 0.9 * critical(found, "liquefying")


def test_without_its_height_a_bent_cannot_pass(found):
    assert found.row("no height", "stability", "basic").missing == "pier_height_m"
    assert found.row("no height, buried", "stability", "basic").status == "pass"


def test_the_section_takes_the_sways_magnifier_and_fails_from_the_critical_load_on(found):
    usage = found.row("magnified", "stability", "basic").ratio
    assert usage > 0.4 and found.terms("magnified", "strength", "basic").eta == approx(1 / (1 - usage))
    assert [found.row("past", item, "basic").ratio for item in ("strength", "centric")] == [999, 999]
