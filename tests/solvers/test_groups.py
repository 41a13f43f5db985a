"""Properties that any right answer has, on a seeded line of irregular piers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import LOADS, Project, assert_same_forces, forces, irregular_line, one

import pileline
from pileline.solvers.group.cap import Groups, head_stiffness
from pileline.solvers.group.one_way import one_way, plane_stiffness
from pileline.solvers.group.two_way import cap_stiffness, two_way


@st.composite
def groups(draw, same_both_ways=False):
    count, rng = draw(st.integers(1, 12)), np.random.default_rng(draw(st.integers(0, 10**6)))
    rho = rng.uniform(0.8, 1.2, (1 if same_both_ways else 2, 1, count, 3)) * [1e5, 2e5, 9e5]
    x, z = rng.uniform(-8, 8, (2, 1, count))
    batter = rng.uniform(-0.4, 0.4, (2, 1, count)) * draw(st.sampled_from([0, 1e-9, 1]))
    return Groups(
        x,
        z,
        batter,
        rng.uniform(5e5, 2e6, (1, count)),
        np.broadcast_to(rho, (2, 1, count, 3)),
        0.1 * np.broadcast_to(rho, (2, 1, count, 3))[..., 2].sum(axis=0),
        np.zeros((1, 6, 6)),
    )


@given(groups())
def test_two_way_shares_balance_any_load(group):
    v, hl, ml, ht, mt, t = np.moveaxis(two_way(group).share[0], 1, 0)
    x, z = group.x.T, group.z.T
    sums = np.array([v, hl, ml + v * x, ht, mt + v * z, t + x * ht - z * hl]).sum(axis=1)
    assert sums == pytest.approx(np.eye(6), abs=1e-9)


@given(groups())
def test_cap_stiffness_is_symmetric_and_positive_definite(group):
    k = cap_stiffness(group)[0]
    assert k == pytest.approx(k.T, abs=1e-12 * k.max())
    assert np.linalg.eigvalsh(k).min() > 0


@given(groups())
def test_one_way_follows_liaos_equation_2(group):
    s, c, x, r1 = np.sin(group.batter[0]), np.cos(group.batter[0]), group.x, group.rho1
    r2, r3, r4 = np.moveaxis(group.rho[0], -1, 0)
    bb, ab, aa = r1 * c**2 + r2 * s**2, (r1 - r2) * s * c, r1 * s**2 + r2 * c**2
    b_beta, a_beta, beta = bb * x + r3 * s, ab * x - r3 * c, bb * x**2 + 2 * x * r3 * s + r4
    expected = np.array([[bb, ab, b_beta], [ab, aa, a_beta], [b_beta, a_beta, beta]]).sum(axis=(2, 3))
    assert plane_stiffness(group, 0)[0] == pytest.approx(expected, abs=1e-6)


@given(groups(same_both_ways=True))
def test_published_form_follows_liaos_equation_35(group):
    response, load = two_way(group, published=True), np.array([9000, 300, -2000, -400, 1500, 0])
    b, ax, beta_long, az, beta_trans, twist = response.movement[0] @ load
    long, trans = np.tan(group.batter[:, 0])
    phi, theta = np.arctan(np.hypot(long, trans)), np.arctan2(trans, long)
    down, outward = b + group.x[0] * beta_long + group.z[0] * beta_trans, ax * np.cos(theta) + az * np.sin(theta)
    y = np.array([outward * np.cos(phi) - down * np.sin(phi), az * np.cos(theta) - ax * np.sin(theta)])
    beta = np.array(
        [beta_long * np.cos(theta) + beta_trans * np.sin(theta), beta_trans * np.cos(theta) - beta_long * np.sin(theta)]
    )
    r2, r3, r4 = group.rho[0, 0].T
    n, ql, ml, qt, mt, _ = (response.head[0] @ load).T
    assert twist == 0
    assert n == pytest.approx(group.rho1[0] * (outward * np.sin(phi) + down * np.cos(phi)))
    assert np.hypot(ql, qt) == pytest.approx(np.hypot(*(r2 * y - r3 * beta)))
    assert np.hypot(ml, mt) == pytest.approx(np.hypot(*(r4 * beta - r3 * y)))


@given(groups())
def test_a_group_with_no_stiffness_is_reported_not_solved(group):
    limp = Groups(group.x, group.z, 0 * group.batter, group.rho1, 0 * group.rho, 0 * group.torsion, group.cap_soil)
    assert head_stiffness(group).any() and two_way(group).stable[0]
    assert not two_way(limp).stable[0] and not one_way(limp).stable[0]


def test_stored_two_way_forces_close(irregular):
    assert len(irregular.method_audit) == 40
    assert irregular.closure_summary.query("method == 'two_way'").worst_ratio.max() < 1e-9
    assert irregular.pile_forces.select_dtypes("number").notna().all(axis=None)


def test_forces_are_linear_in_the_load(irregular):
    by_case = forces(irregular, ["n_kn", *LOADS]).groupby("case_id")
    first, second, combined = (frame.to_numpy() for _, frame in by_case)
    assert combined == pytest.approx(2 * first - 3 * second, abs=1e-6)


def test_stored_stiffness_times_movement_is_the_load(irregular):
    k = one(irregular.cap_stiffness, pier_id="P5").iloc[2:].to_numpy(float).reshape(6, 6)
    moved = one(irregular.cap_movement, pier_id="P5", method="two_way", case_id="1").iloc[4:].to_numpy(float)
    assert k @ moved == pytest.approx(one(irregular.loads, pier_id="P5", case_id="1")[LOADS].to_numpy(float))


def test_the_order_of_rows_changes_nothing(irregular):
    shuffled = {name: frame.sample(frac=1, random_state=3) for name, frame in irregular_line().items()}
    assert_same_forces(pileline.solve(shuffled), irregular)


def test_splitting_every_layer_changes_nothing(irregular):
    line = irregular_line()
    layers, cut = line["layers"], 0.7 * line["layers"].top_elev_m + 0.3 * line["layers"].bottom_elev_m
    split = pileline.solve(
        line | {"layers": pd.concat([layers.assign(bottom_elev_m=cut), layers.assign(top_elev_m=cut)])}
    )
    heads = ["n_kn", "q_kn", "m_knm"]
    pd.testing.assert_frame_equal(forces(split, heads), forces(irregular, heads), rtol=1e-9)
    assert_same_forces(split, irregular, 1e-4)


@pytest.mark.parametrize(("axis", "plane"), [("x_m", "long"), ("z_m", "trans")])
def test_a_mirrored_pier_has_mirrored_results(irregular, axis, plane):
    line, turned = irregular_line(), [f"h_{plane}_kn", f"m_{plane}_knm", "torque_knm"]
    line["piles"][[axis, f"batter_{plane}_deg"]] *= -1
    line["loads"][turned] *= -1
    mirrored = pileline.solve(line)
    assert_same_forces(mirrored, irregular)
    assert forces(mirrored, turned).to_numpy() == pytest.approx(-forces(irregular, turned).to_numpy(), abs=1e-6)


def test_chunking_changes_nothing(irregular, monkeypatch):
    monkeypatch.setattr("pileline.tasks.prepare.dividing.CHUNK_WORK", 2500)
    assert_same_forces(pileline.solve(irregular_line()), irregular, 1e-11)


def test_one_way_takes_the_transverse_moment_where_it_is_told():
    project = Project().add("A", [{"z_m": -1}, {"z_m": 5}], loads=[{"v_kn": 4000}])
    recovered = {
        about: one(project.solve(one_way_moment_about=about).closure, method="one_way", component="m_trans").recovered
        for about in ("centroid", "origin")
    }
    # V is shared equally in the long plane, which alone gives 4000 × 2 m about the origin.
    assert recovered == pytest.approx({"centroid": 0, "origin": 8000}, abs=1e-6)


def test_envelopes_name_the_rows_that_govern(irregular):
    indexed = irregular.pile_forces.set_index(["method", "pier_id", "case_id", "pile_id"])
    extremes = {
        "n_max_kn": "n_kn",
        "n_min_kn": "n_kn",
        "q_max_kn": "q_kn",
        "m_max_knm": "m_knm",
        "shaft_m_max_knm": "m_max_knm",
    }
    for column, force in extremes.items():
        name, rows = column.rpartition("_")[0], irregular.pile_envelope.sort_values(["method", "pier_id"])
        named = list(zip(rows.method, rows.pier_id, rows[f"{name}_case"], rows[f"{name}_pile"], strict=True))
        expected = indexed[force].groupby(["method", "pier_id"]).agg("min" if "min" in name else "max")
        assert list(rows[column]) == list(expected) == list(indexed.loc[named, force])


def test_audit_names_kinds_and_verdicts():
    grid = [{"x_m": x, "z_m": z} for x in (-2, 2) for z in (-2, 2)]
    project = Project().add("regular").add("upright", loads=[{"v_kn": 5000}]).add("idle", loads=[{}])
    project.add("bent", loads=[{"m_long_knm": 500}]).add("twisted", loads=[{"v_kn": 5000, "torque_knm": 900}])
    project.add("battered", [p | {"batter_trans_deg": 4 * p["z_m"]} for p in grid], loads=[{"v_kn": 5000}])
    project.add("unequal", [*grid[:3], grid[3] | {"length_m": 12}]).add("asymmetric", grid[:3])
    results = project.solve()
    audit = results.method_audit.set_index("pier_id")
    assert dict(audit.kind) == {
        name: name if name in ("battered", "unequal", "asymmetric") else "regular" for name in audit.index
    }
    for name in ("regular", "upright", "idle", "bent"):
        assert list(audit.loc[name, ["verdict", "one_way_closed", "two_way_closed", "q_diff_pct"]]) == [
            "same",
            True,
            True,
            0,
        ]
    for name in ("twisted", "battered"):
        assert (audit.verdict[name], audit.q_diff_pct[name]) == ("one_way_unsafe", pytest.approx(-100))
    assert not audit.one_way_closed["twisted"] and audit.torque["twisted"]
    assert results.closure.query("applied == 0").error_pct.isna().all()
    loose = project.solve(audit_tolerance_pct=99, closure_tolerance=0.5).method_audit
    assert list(one(loose, pier_id="asymmetric")[["verdict", "one_way_closed"]]) == ["same", True]


def test_piles_of_a_regular_group_get_their_own_shaft_moments_under_torque():
    rows = (
        Project()
        .add("A", loads=[{"v_kn": 5000, "h_long_kn": 300, "torque_knm": 900}], cap_bottom_elev_m=6)
        .solve()
        .pile_forces
    )
    twisted = rows.query("method == 'two_way'")
    assert (
        list(twisted.m_max_knm) == pytest.approx(list(twisted.m_knm))
        and twisted.m_knm.max() > 1.5 * twisted.m_knm.min()
    )
