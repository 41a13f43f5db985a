"""The search, held against trying every length through an ordinary run."""

import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from design_lines import CAVITY, FIRM, ROCK, SQUARE, STRONG, WEAK, Line, bridge_of_unlike_piers
from hypothesis import given
from hypothesis import strategies as st
from projects import cli, one, query

import pileline
from pileline.tasks.design.few_lengths import best_lengths

pytestmark = pytest.mark.slow


def every_length(line, target=1.0):
    """By pier, the largest ratio at each length that has results and loses no check."""
    with pytest.warns(UserWarning, match="rejected"):
        checks = pileline.solve(line.at_lengths(np.arange(6, 62)), code=line.code).checks.query("method == 'two_way'")
    lost = checks.missing.notna()
    ratios = checks[~checks.pier_id.isin(checks.pier_id[lost])].groupby("pier_id").ratio.max()
    found = {}
    for name, ratio in ratios.items():
        found.setdefault(name.split("@")[0], {})[float(name.split("@")[1])] = ratio
    return found


def awkward_line(code):
    leaning = [pile | {"batter_long_deg": 3 * pile["x_m"], "length_m": 30 + pile["z_m"]} for pile in SQUARE]
    socketed = [pile | {"pile_type": "socket", "length_m": 40} for pile in SQUARE]
    return (
        Line(code)
        .pier("plain")
        .pier("lens", ((11, FIRM), (22, STRONG), (30, WEAK), (60, STRONG)), v=8000)
        .pier("leaning", piles=leaning, cap_bottom_elev_m=2)
        .pier("stepped", piles=[pile | {"pile_type": "stepped"} for pile in SQUARE])
        .pier("karst", ((8, FIRM), (12, ROCK), (15, CAVITY), (60, ROCK)), socketed, v=16_000)
        .pier("swaying", h=900, cap_bottom_elev_m=-1)
        .pier("overloaded", v=60_000)
        .pier("shallow", ((33, FIRM),), v=15_000)
        .pier("blank_below", ((32, FIRM), (60, STRONG | {"m_kn_m4": None})), v=20_000)
    )


@pytest.mark.parametrize(("code", "target"), [("railway", 1.0), ("highway", 0.9)])
def test_the_length_is_the_least_of_all_that_pass(code, target):
    line = awkward_line(code)
    ratios, designs = every_length(line), line.design(target_ratio=target).designs.set_index("pier_id")
    passing = {
        pier: sorted(length for length, ratio in found.items() if ratio <= target) for pier, found in ratios.items()
    }
    for pier, row in designs.iterrows():
        if passing[pier]:
            assert (row.status, row.length_m) == ("found", passing[pier][0]), pier
            assert row.ratio == pytest.approx(ratios[pier][row.length_m])
        else:
            assert (row.status, row.length_m, row.concrete_m3) == ("none", row.given_length_m, row.given_concrete_m3)
            assert row.ratio == pytest.approx(min(ratios[pier].values())), pier
    assert code == "highway" or max(np.diff(passing["lens"])) > 1, "some length between two that pass should fail"
    assert set(designs.query("status == 'none'").index) >= {"overloaded", "blank_below"}
    assert designs.concrete_m3["plain"] == pytest.approx(4 * np.pi * 0.36 * designs.length_m["plain"])


def test_piles_keep_their_differences_and_piers_without_a_design_say_why():
    line = Line().pier("unequal", piles=[pile | {"length_m": 30 + pile["z_m"] / 3} for pile in SQUARE])
    line.pier("no_friction", ((60, FIRM | {"skin_friction_kpa": None}),)).pier("shallow", ((31, FIRM),), v=15_000)
    results = line.design(step=0.5)
    lengths = results.piles.query("pier_id == 'unequal'").length_m
    assert lengths.max() - lengths.min() == pytest.approx(4 / 3) and lengths.min() % 0.5 == 0
    refusal = one(results.problems, pier_id="no_friction")
    assert (refusal.severity, refusal.code) == ("error", "not_designed") and "skin_friction_kpa" in refusal.message
    assert one(results.designs, pier_id="no_friction").length_m == 30
    assert "deeper borehole" in one(results.problems, pier_id="shallow").message


def test_no_pier_is_shortened_while_an_item_that_depends_on_length_is_unchecked():
    long = [pile | {"length_m": 40.2} for pile in SQUARE]
    line = Line().pier("sound", piles=long).pier("no_es", ((60, FIRM | {"es_kpa": None}),), long)
    line.pier("no_shaft", piles=long, shaft_stiffness_kn_m=None).pier("too_short", v=19_000, shaft_stiffness_kn_m=None)
    line.pier("beside_no_es", piles=long, bridge="no_es").pier("nowhere", piles=long, bridge="B", chainage=None)
    line.pier("somewhere", piles=long, bridge="B").pier("dead_only", piles=long)
    line["loads"] = line["loads"][:-2]
    results = line.design()
    designs = results.designs.set_index("pier_id")
    assert set(designs.query("length_m < given_length_m").index) == {"sound"}
    assert designs.length_m["too_short"] > 30 and set(designs.status) == {"found"}
    assert designs.loc["no_es", ["length_m", "governed_by", "missing"]].tolist() == [40.2, "settlement", "es_kpa"]
    assert "--without top_movement,line_stiffness" in one(results.problems, pier_id="no_shaft", code="design").message

    designs = line.design(without="settlement，墩顶纵向位移").designs.set_index("pier_id")
    assert set(designs.query("length_m >= given_length_m").index) == {"no_shaft", "too_short", "dead_only"}
    assert designs.without["no_es"] == "settlement, settlement_difference" and pd.isna(designs.without["sound"])
    with pytest.raises(pileline.UsageError, match="setlement is no item"):
        line.design(without=["setlement"])


def test_no_pier_is_found_that_fails_beside_one_that_no_length_mends():
    line, soft = Line(), FIRM | {"es_kpa": 19_000}
    line.pier("firm", ((90, STRONG),), bridge="B").pier("stuck", ((90, soft),), v=12_000, h=9000, bridge="B")
    line.pier("follows", ((90, soft),), v=11_000, bridge="B")
    results = line.design()
    designs, verdicts = (results[view].set_index("pier_id") for view in ("designs", "pier_checks"))
    assert designs.status.to_dict() == {"firm": "none", "stuck": "none", "follows": "found"}
    assert verdicts.status["follows"] == "pass"
    assert designs.loc["firm", ["item", "length_m"]].tolist() == ["settlement_difference", 30]


def test_a_design_needs_a_code_and_a_sound_grid():
    frames = Line().pier("A").frames()
    for options in ({}, {"code": "railway", "step": 0}, {"code": "railway", "least": float("nan")}):
        with pytest.raises(pileline.UsageError):
            pileline.design(frames, **options)


def test_neighbours_lengthen_a_pier_no_more_than_they_must():
    line = bridge_of_unlike_piers()
    results = line.design()
    designs = results.designs
    assert set(results.pier_checks.status) == {"pass"}
    lengthened = designs[designs.length_m > designs.least_length_m]
    assert len(lengthened) and set(lengthened.governed_by) == {"settlement_difference"}
    frames = line.frames()
    for pier in lengthened.pier_id:
        shorter = designs.set_index("pier_id").length_m - (designs.pier_id == pier).to_numpy()
        frames["piles"]["length_m"] = frames["piles"].pier_id.map(shorter)
        assert one(pileline.solve(frames, code="railway").pier_checks, pier_id=pier).failing == "settlement_difference"


@pytest.mark.parametrize("most", [1, 2])
def test_a_bridge_gets_few_lengths_and_still_passes(most):
    results = bridge_of_unlike_piers().design(lengths_per_bridge=most)
    assert results.designs.length_m.nunique() == most and set(results.pier_checks.status) == {"pass"}
    assert "lengths_per_bridge" in set(results.designs.governed_by)


@given(
    st.lists(st.tuples(st.sets(st.integers(1, 7), min_size=1), st.integers(1, 4)), min_size=1, max_size=6),
    st.integers(1, 3),
)
def test_the_few_lengths_are_the_best_of_all_sets(piers, most):
    def cost(lengths):
        return sum(min((area * length for length in own & set(lengths)), default=1000) for own, area in piers)

    rows = np.array([(pier, length, area * length) for pier, (own, area) in enumerate(piers) for length in sorted(own)])
    chosen = best_lengths(rows[:, 0], rows[:, 1], rows[:, 2].astype(float), most)
    assert len(chosen) <= most and cost(chosen) == min(map(cost, combinations(range(1, 8), most)))


def test_the_candidate_with_the_least_concrete_wins():
    six = [{"x_m": x, "z_m": z} for x in (-1.6, 1.6) for z in (-3.2, 0, 3.2)]
    alone = Line()
    for layout, piles in (("four", SQUARE), ("six", six)):
        for kind in ("bored", "slim"):
            alone.pier(f"{layout} {kind}", piles=[pile | {"pile_type": kind} for pile in piles], v=24_000)
    best = alone.design().designs.query("status == 'found'").sort_values("concrete_m3").iloc[0]

    line = Line().pier("A", v=24_000, bridge="B").pier("other", v=24_000)
    line["layouts"] = [pile | {"layout_id": "six", "pile_id": number} for number, pile in enumerate(six)]
    choices = [{"pile_type": "slim"}, {"layout_id": "six"}, {"layout_id": "six", "pile_type": "slim"}]
    line["candidates"] = [{"bridge": "B"} | choice for choice in choices] + [{"bridge": "C", "pile_type": "slim"}]
    results = line.design()
    chosen = one(results.designs, pier_id="A")
    assert (f"{chosen.layout_id} {chosen.pile_type}", chosen.length_m) == (best.pier_id, best.length_m)
    assert chosen.concrete_m3 == pytest.approx(best.concrete_m3) and len(results.piles.query("pier_id == 'A'")) == 6
    assert one(results.designs, pier_id="other").pile_type == "bored"
    assert one(results.problems, field="for_bridge").severity == "warning"


def test_the_command_publishes_and_writes_a_project_that_gives_the_same(tmp_path):
    line = Line().pier("A").pier("B", v=12_000).pier("bad", cap_m_kn_m4="x")
    project = line.write(tmp_path / "line")
    (project / "pileline.toml").write_text('code = "railway"')
    before = {path: path.read_bytes() for path in project.iterdir()}
    assert cli("design", project, "--direct", "--write", project).returncode == 2
    pileline.run(project, direct=True)
    ran = cli("design", project, "--direct", "--write", tmp_path / "designed", "--format", "json")
    assert ran.returncode == 3 and json.loads(ran.stdout)["piers_designed"] == 2
    assert all(path.read_bytes() == content for path, content in before.items())
    assert query(project, "select label from runs order by run_id") == [("",), ("design",)]
    assert list(pileline.diff(project).inputs_changed) == ["piles.length_m"] * 2
    assert "changed" not in cli("profile", project, "A", "--pile", 1, "--case", 1).stderr
    assert pileline.run(tmp_path / "designed", direct=True).piers_rejected == 1
    forces = "select pier_id, n_kn, m_max_knm from pile_forces order by method, pier_id, case_id, pile_id"
    assert query(tmp_path / "designed", forces) == query(project, forces)
