"""The cap's items against the code's own figures, and against a calculation in mm and N on the stored pile forces."""

import math
from itertools import product

import numpy as np
import pytest
from checked_projects import CAP, Checked
from hypothesis import given, settings
from hypothesis import strategies as st

from pileline.rules.site.cap_plan import Plan

LOAD = {"v_kn": 20000, "h_long_kn": 300, "m_long_knm": 5000, "h_trans_kn": -200, "m_trans_knm": -7000}
BAR_MM2, GAMMA0 = math.pi * 25**2 / 4, 1.1
OFF_GRID = [(-3.0, -2.6), (-2.7, 0.9), (0.2, -2.9), (0.4, 2.2), (3.0, -1.4), (2.8, 2.9)]
# The commentary's table 8-1, for C25: (m, P) and the resistance over bs h0, in MPa.
TABLE_8_1 = {(0.5, 0.3): 1.96, (0.9, 0.5): 1.15, (1.7, 0.9): 0.67}
CHECKED_ALONG = {"size_long_m": 8.4, "thickness_m": 2.5, "bar_spacing_long_mm": 200}
TURNS = list(product((False, True), (1, -1), (1, -1)))


def grid(along, across):
    return list(product(along, across))


NINE = grid((-3, 0, 3), (-3, 0, 3))


def add(project, name, places, cap=None, load=LOAD, section=None, **pier):
    project.extend("caps", CAP | (cap or {}) | {"cap_id": name})
    project.add(name, [{"x_m": x, "z_m": z} for x, z in places], loads=[load], section=section, cap_id=name, **pier)


def turned(swap, sx, sz):
    places = [(sx * x, sz * z) for x, z in OFF_GRID]
    load = {name: value * (sx if "long" in name else sz if "trans" in name else 1) for name, value in LOAD.items()}
    if not swap:
        return places, CAP, load

    def swapped(row):
        return {key.replace("long", "@").replace("trans", "long").replace("@", "trans"): v for key, v in row.items()}

    return [place[::-1] for place in places], swapped(CAP), swapped(load)


@pytest.fixture(scope="module")
def road():
    project = Checked("highway")
    add(project, "nine", NINE)
    add(project, "sixteen", grid(*[(-4.5, -1.5, 1.5, 4.5)] * 2), {"size_long_m": 11.2, "size_trans_m": 11.2})
    deep = {"size_long_m": 11.2, "thickness_m": 4, "bar_layers": 2}
    add(project, "deep", grid((-4.5, -1.5, 1.5, 4.5), (-3, 0, 3)), deep)
    add(project, "wide", grid((-3, 3), (-2.5, 2.5)), {"size_trans_m": 7.4})
    add(project, "jittered", [(x + 0.02 * z / 3, z) for x, z in NINE], CHECKED_ALONG)
    add(project, "square", NINE, CHECKED_ALONG)
    add(project, "row", grid((0,), (-3, 0, 3)), {"size_long_m": 2.2})
    add(project, "covered", NINE, {"shaft_long_m": 7, "shaft_trans_m": 7})
    add(project, "crowded", NINE, {"bar_layers": 12, "bar_diameter_mm": 40, "bar_height_mm": 600})
    add(project, "thin", NINE, {"thickness_m": 1.7})
    add(project, "narrow", NINE, {"size_long_m": 8.0})
    add(project, "pulled", NINE, load=LOAD | {"m_long_knm": 60000})
    add(project, "unreinforced", NINE, dict.fromkeys(("bar_diameter_mm", "bar_spacing_long_mm")))
    add(project, "weight only", NINE, dict.fromkeys(list(CAP)[3:]))
    add(project, "outside", NINE, {"size_trans_m": 7.1})
    project.extend("shafts", {"shaft_id": "O", "shape": "circle", "size_long_m": 2.5, "material": "C30"})
    add(project, "round", NINE, {"shaft_long_m": None, "shaft_trans_m": None}, shaft_id="O")
    add(
        project,
        "bent",
        grid((0,), (-3, 3)),
        {"size_long_m": 1.1, "shaft_long_m": None},
        column_type="bent",
        column_height_m=3,
    )
    project.add("bare")
    add(project, "no basic case", NINE, load=LOAD | {"combination": "frequent"})
    add(project, "misfit", NINE, {"bar_height_mm": 1200, "bar_spacing_long_mm": 20, "shaft_trans_m": 9})
    for turn in TURNS:
        add(project, str(turn), *turned(*turn))
    return project.solve(importance_factor=GAMMA0)


def forces(found, pier, kind="basic"):
    """By place, in kN."""
    case = found["loads"].query("pier_id == @pier and combination == @kind")[["pier_id", "case_id"]]
    rows = found["pile_forces"].merge(case).query("method == 'two_way'")
    rows = rows[["pile_id", "n_kn"]].merge(found["piles"].query("pier_id == @pier"))
    return {(row.x_m, row.z_m): row.n_kn for row in rows.itertuples()}


def row_force(n, axis, at):
    own = [force for place, force in n.items() if place[axis] == at]
    return len(own) * max(own)


def sides(found, pier, item, kind="basic"):
    row = found.row(pier, item, kind)
    return row.demand, row.allowed


def test_a_beam_sums_its_rows_and_shear_is_tried_at_each(road):
    n, area = forces(road, "sixteen"), 11200 / 150 * BAR_MM2
    near, far = (row_force(n, 1, at) for at in (-1.5, -4.5))
    resisted = 330 * area * (1880 - 330 * area / (2 * 13.8 * 11200)) / 1e6
    assert sides(road, "sixteen", "cap_bending") == pytest.approx((GAMMA0 * (0.5 * near + 3.5 * far), resisted))
    assert road.row("sixteen", "cap_bending", "basic").rule == "cap_bending_trans"
    unit = 0.9e-4 * (2 + 60 * BAR_MM2 / (100 * 1880)) * math.sqrt(30) * 11200 * 1880
    assert sides(road, "sixteen", "cap_shear") == pytest.approx((GAMMA0 * row_force(n, 0, 4.5), unit * 1880 / 3270))
    assert road.rows("sixteen", "cap_tie").empty and road.rows("sixteen", "cap_strut").empty


def test_a_tie_sums_its_rows_and_each_has_a_strut(road):
    n, h0, area = forces(road, "deep"), 3880, 2 * 8200 / 100 * BAR_MM2
    angles = {at: math.atan(h0 / (0.15 * h0 + 1000 * at - 750)) for at in (1.5, 4.5)}
    tie = sum(row_force(n, 0, at) / math.tan(angle) for at, angle in angles.items())
    assert sides(road, "deep", "cap_tie") == pytest.approx((GAMMA0 * tie, 0.33 * area))
    assert "cap_tie_rows" in road.row("deep", "cap_tie", "basic").unconfirmed
    angle, strain = angles[4.5], 1000 * tie / (area * 2e5)
    strength = 1.3 * 13.8 * min(1 / (0.8 + 170 * (strain + (strain + 0.002) / math.tan(angle) ** 2)), 0.85)
    resisted = (960 * math.sin(angle) + 270 * math.cos(angle)) * 8200 * strength / 1000
    assert sides(road, "deep", "cap_strut") == pytest.approx(
        (GAMMA0 * row_force(n, 0, 4.5) / math.sin(angle), resisted)
    )


def test_only_three_diameters_work_between_piles(road):
    assert road.terms("wide", "cap_bending", "basic").width == pytest.approx(2 * 1.2 + 3 * 1.2)
    assert road.terms("wide", "cap_tie", "basic").width == pytest.approx(2 * 1.1 + 3 * 1.2)


def test_piles_off_a_grid_count_singly_but_share_a_strut(road):
    n = forces(road, "jittered")
    tie = sum(force * (0.15 * 2.38 + x - 0.75) / 2.38 for (x, _), force in n.items() if x > 0.75)
    assert road.row("jittered", "cap_tie", "basic").demand == pytest.approx(GAMMA0 * tie)
    for item in ("cap_strut", "cap_punching", "cap_corner", "cap_edge"):
        ratios = [road.row(pier, item, "basic").ratio for pier in ("jittered", "square")]
        assert ratios[0] == pytest.approx(ratios[1], rel=0.25)


def test_the_compression_zone_and_the_steel_in_shear_are_limited(road):
    assert road.row("crowded", "cap_bending", "basic").allowed == pytest.approx(13800 * 8.2 * 1.4**2 * 0.53 * 0.735)
    assert road.terms("crowded", "cap_shear", "basic").steel_pct == 2.5


def test_punching(road):
    n, unit = forces(road, "nine"), 0.6 * 1.39 * 1880 / 1000
    ax, az, inner = 1770, 1520, 1580

    def alpha(top, a):
        return top / (a / 1880 + 0.2)

    shaft = unit * (2 * alpha(1.2, ax) * (2000 + az) + 2 * alpha(1.2, az) * (1500 + ax))
    assert sides(road, "nine", "cap_punching") == pytest.approx((GAMMA0 * (20000 - n[0, 0]), shaft))
    corner = unit * (alpha(0.8, ax) * (inner + az / 2) + alpha(0.8, az) * (inner + ax / 2))
    assert sides(road, "nine", "cap_corner") == pytest.approx((GAMMA0 * n[3, -3], corner))
    edges = [
        (GAMMA0 * n[place], unit * (alpha(0.8, a) * (960 + 1880) + 0.667 * (2 * inner + a)))
        for place, a in (((3, 0), ax), ((0, -3), az))
    ]
    assert sides(road, "nine", "cap_edge") == pytest.approx(max(edges, key=lambda pair: pair[0] / pair[1]))


def test_the_worst_cone_may_pass_the_first_row(road):
    inside = sum(force for (x, z), force in forces(road, "sixteen").items() if abs(x) < 2 and abs(z) < 2)
    assert sides(road, "sixteen", "cap_punching") == pytest.approx(
        (GAMMA0 * (20000 - inside), 0.6 * 1.39 * 1.88 * 2 * (2000 + 1500 + 2 * 1880))
    )


def test_what_has_no_cone(road):
    for pier, item in (*product(["row"], ["punching", "corner", "edge"]), ("covered", "corner"), ("wide", "edge")):
        assert road.rows(pier, f"cap_{item}").empty
    assert road.row("covered", "cap_punching", "basic").ratio == pytest.approx(0, abs=1e-9)


def test_least_steel_and_sizes(road):
    assert sides(road, "deep", "cap_steel", "") == pytest.approx((0.15, 200 * BAR_MM2 / 150 / 3880))
    assert sides(road, "sixteen", "cap_steel", "") == pytest.approx((0.2, 100 * BAR_MM2 / 150 / 1880))
    assert sides(road, "thin", "cap_size", "") == pytest.approx((1.8, 1.7))
    assert sides(road, "narrow", "cap_size", "") == pytest.approx((0.5, 0.4))
    assert road.row("nine", "cap_size").status == "pass"


@pytest.mark.parametrize("turn", TURNS[1:], ids=str)
def test_a_mirrored_or_turned_cap_gives_the_same_ratios(road, turn):
    first, other = (
        road.checks[(road.checks.pier_id == str(each)) & road.checks["item"].str.startswith("cap_")]
        for each in (TURNS[0], turn)
    )
    assert first["item"].nunique() == 9 and first["item"].tolist() == other["item"].tolist()
    assert other.ratio.tolist() == pytest.approx(first.ratio.tolist(), rel=1e-6)


def test_a_round_foot_counts_as_a_square(road):
    assert road.terms("round", "cap_size")[["shaft_long", "shaft_trans"]].tolist() == pytest.approx([2, 2])


def test_what_is_lacking_and_what_is_not_covered(road):
    piers = road["pier_checks"].set_index("pier_id")
    ways = piers.not_covered.str.split(", ")
    assert "cap" in ways["bare"] and "cap" not in ways["nine"] and "cap_bearing" in ways["nine"]
    assert "cap_top_bars" in ways["pulled"] and "cap_top_bars" not in ways["nine"]
    assert "cap_punching" in ways["row"] and "cap_punching" not in ways["nine"]
    assert not road.checks.query("pier_id in ('bare', 'bent')")["item"].str.startswith("cap_").any()
    assert "cap_beam" in ways["bent"]
    assert road.row("unreinforced", "cap_bending", "basic").missing == "bar_spacing_long_mm, caps.bar_diameter_mm"
    rows = road.checks[(road.checks.pier_id == "weight only") & road.checks["item"].str.startswith("cap_")]
    assert set(rows.query("status != 'not_checked'")["item"]) == {"cap_size"}
    needed = road["reinforcement"].set_index("pier_id").cap_steel_long_mm2_m
    assert needed["unreinforced"] == needed["nine"] and needed[["weight only", "bare", "no basic case"]].isna().all()


def test_what_does_not_fit_a_cap_is_an_input_error(road):
    errors = road["problems"].query("severity == 'error'")
    misfits = {("misfit", field) for field in ("bar_height_mm", "bar_spacing_long_mm", "shaft_trans_m")}
    assert set(zip(errors.pier_id, errors.field, strict=True)) == {("outside", "cap_id"), *misfits}
    assert "outside" not in set(road.checks.pier_id)


def test_the_widest_spacing_passes_and_no_wider_one(road):
    project, bars = Checked("highway"), road["reinforcement"].set_index("pier_id")
    caps = road["caps"].set_index("cap_id")
    for pier, (plane, more) in product(("nine", "sixteen", "deep", "wide"), [("long", 0), ("long", 1), ("trans", 1)]):
        cap = {name: caps.loc[pier, name] for name in list(CAP)[:3]} | {"bar_layers": 2 if pier == "deep" else 1}
        cap |= {f"bar_spacing_{each}_mm": bars.loc[pier, f"cap_spacing_{each}_mm"] for each in ("long", "trans")}
        cap[f"bar_spacing_{plane}_mm"] += more
        add(project, f"{pier} {plane} {more}", list(forces(road, pier)), cap)
    checks = project.solve(importance_factor=GAMMA0).checks
    of_bars = checks[checks["item"].isin(["cap_tie", "cap_strut", "cap_bending", "cap_shear", "cap_steel"])]
    worst = of_bars.groupby("pier_id").ratio.max()
    assert len(worst) == 12 and ((worst > 1) == worst.index.str.endswith("1")).all()


def test_table_8_1():
    project = Checked("highway")
    for m, steel in TABLE_8_1:
        # The piles are so thick that the cap is a beam even at the least m.
        h0, out = 1.1, 0.75 + m * 1.1 + 0.8
        cap = {"material": "C25", "thickness_m": h0 + 0.12, "bar_spacing_long_mm": BAR_MM2 / (steel * 11)}
        cap |= {"size_long_m": 12, "shaft_trans_m": 8}
        add(project, str(m), grid((-out, out), (-2.5, 2.5)), cap, section={"diameter_m": 2})
    found = project.solve()
    for (m, _), stress in TABLE_8_1.items():
        assert found.row(str(m), "cap_shear", "basic").allowed / (8200 * 1.1) == pytest.approx(stress, abs=0.005)


def test_the_railways_angle_sizes_and_tie():
    project = Checked("railway")
    add(project, "flat", NINE)
    add(project, "steep", NINE, {"thickness_m": 3})
    add(project, "thin", grid((-1.5, 1.5), (-1.5, 1.5)), {"thickness_m": 1.4})
    found = project.solve()
    assert sides(found, "flat", "cap_angle", "") == pytest.approx((math.degrees(math.atan(2.85 / 2)), 45))
    assert found.row("steep", "cap_angle").status == "pass"
    assert sides(found, "thin", "cap_size", "") == pytest.approx((1.5, 1.4))
    for kind, stress in (("main", 210), ("additional", 270), ("seismic", 315)):
        tie = row_force(forces(found, "flat", kind), 1, -3) * (0.15 * 1.88 + 2) / 1.88
        assert sides(found, "flat", "cap_tie", kind) == pytest.approx((tie, stress * 8.2 / 150 * BAR_MM2))
    items = set(found.checks["item"])
    assert {item for item in items if item.startswith("cap_")} == {"cap_angle", "cap_size", "cap_tie"}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(-60, 60), st.integers(-60, 60)), min_size=1, max_size=14, unique=True))
def test_every_pile_beyond_a_face_is_in_one_row_and_the_width_fits_the_cap(places):
    head = np.array(places).T / 10
    plan = Plan(head, np.ones_like(head), np.full_like(head, 0.8), np.array([1.5, 2]), np.array([14, 15]), 1.9)
    for side, beyond in enumerate((head[0] > 0.75, head[0] < -0.75, head[1] > 1, head[1] < -1)):
        rows = zip(plan.rows.piles[side], plan.rows.piles_in[side], strict=True)
        assert sorted(pile for row, count in rows for pile in row[:count]) == np.flatnonzero(beyond).tolist()
    assert (plan.widths(3) > 0).all() and (plan.widths(3) <= [15, 15, 14, 14]).all()
