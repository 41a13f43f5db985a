"""Neighbours, verdicts, the input's validation, and the codes' numbers as data."""

import re
from pathlib import Path

import pandas as pd
import pytest
from checked_projects import LONE, ROCK, Checked
from pytest import approx

import pileline
from pileline.rules.items import ITEMS
from pileline.rules.numbers import CONFIRMED
from pileline.rules.values import code_values
from pileline.warehouse.schema.check_names import items_text, missing_text, unconfirmed_text

ROOT, ROOMS = Path(__file__).parents[2], ("rules", "tasks/checks")
SOCKET = {"layers": [{"bottom_elev_m": -27}, ROCK], "section": {"bearing": "socketed"}}
LOWER_LIMITS = {"settlement_limit_mm_medium": 12.0, "tip_factor": [0.5], "tip_factor_at": [10.0], "k2_deep_share": 0.5}


def soil(es):
    return [{"es_kpa": es}]


@pytest.fixture(scope="module")
def line():
    project = Checked("railway")
    for name, chainage, changes in (
        ("c", 64, {"layers": soil(9000)}),
        ("a", 0, {}),
        ("b", 32, {"layers": soil(12_000)}),
        ("rock", 96, SOCKET),
        ("nowhere", None, {}),
    ):
        project.add(name, bridge="first", chainage=chainage, **changes)
    project.add("left", bridge="second", chainage=10).add("rejected", bridge="second", chainage=42, loads=[])
    project.add("beside_blank", bridge="third", chainage=0).add("blank", layers=soil(None), bridge="third", chainage=32)
    project.add("r1", bridge="on rock", **SOCKET).add("r2", bridge="on rock", **SOCKET).add("alone")
    # One-way ignores the torque, which alone cracks these piles.
    project.add("twisted", loads=[{"torque_knm": 9000}])
    project.add("zh", loads=[{"combination": kind} for kind in ("恒载", " 主力 ＋ 附加力", "Seismic", "地震作用")])
    with pytest.warns(UserWarning, match="1 piers were rejected"):
        return project.solve(track="ballasted", speed_kmh=200, code_values=LOWER_LIMITS)


def test_a_pier_takes_the_larger_difference_to_its_neighbours_by_chainage(line):
    a, b, c = (line.row(pier, "settlement", "dead").demand for pier in "abc")
    rows = {pier: line.row(pier, "settlement_difference", "dead") for pier in ("a", "b", "c", "rock", "r1")}
    assert {pier: row.demand for pier, row in rows.items()} == approx(
        {"a": b - a, "b": max(b - a, c - b), "c": c, "rock": c, "r1": 0}
    )
    assert {row.allowed for row in rows.values()} == {20} and line.rows("alone", "settlement_difference").empty


@pytest.mark.parametrize(
    ("pier", "missing"),
    [
        ("nowhere", "chainage"),
        ("left", "neighbour_settlement"),
        ("beside_blank", "neighbour_settlement"),
        ("blank", "es_kpa"),
    ],
)
def test_a_difference_that_is_not_known_is_no_pass(line, pier, missing):
    assert line.row(pier, "settlement_difference", "dead")[["status", "missing"]].tolist() == ["not_checked", missing]


def test_verdicts_and_their_counts(line):
    piers, run = line["pier_checks"].set_index("pier_id"), line["runs"].iloc[0]
    assert piers.status[["alone", "blank", "c", "twisted"]].tolist() == ["pass", "incomplete", "fail", "fail"]
    worst = line.checks.loc[line.checks.groupby("pier_id").ratio.idxmax()].set_index("pier_id")
    pd.testing.assert_frame_equal(piers[["ratio", "item"]].sort_index(), worst[["ratio", "item"]])
    assert piers.query("one_way_misses").one_way_status.to_dict() == {"twisted": "pass"}
    counts = [(piers.status == status).sum() for status in ("pass", "fail", "incomplete")]
    assert [run.piers_passing, run.piers_failing, run.piers_incomplete, run.piers_missed] == [*counts, 1]
    assert sum(counts) == run.piers_solved


def test_kinds_may_be_chinese(line):
    assert list(line.rows("zh", "axial").dropna(subset="ratio").combination) == ["dead", "additional", "seismic"]


def test_the_settings_replace_a_codes_number_and_lift_its_mark(line):
    assert line.row("alone", "settlement", "dead").allowed == 12
    assert line.terms("alone", "axial", "main").m0 == 0.5 and line.row("alone", "axial", "main").basis == "confirmed"


def test_without_a_code_nothing_is_checked_and_no_result_changes():
    project = Checked("highway").add("one").add("two", bridge="one", chainage=5, span_m=40)
    project["piers"][0]["chainage"] = 0
    checked, plain = project.solve(), pileline.solve(project.frames())
    assert checked.row("two", "settlement_difference", "quasi_permanent").allowed == 80
    assert all(plain[view].empty for view in ("checks", "check_workings", "pier_checks", "reinforcement"))
    pd.testing.assert_frame_equal(checked["pile_forces"], plain["pile_forces"])


def test_input_that_the_checks_cannot_use_is_refused_at_its_cell():
    project = Checked("railway").add("road", LONE, loads=[{"combination": "基本组合"}, {"combination": None}])
    project.add("hole", section={"hole_diameter_m": 1.1}).add("inset", section={"bar_inset_mm": 600})
    project.add("crowded", section={"bar_count": 240}).add("idle", surcharge_kpa=20)
    problems = pileline.check(project.frames(), code="railway")
    assert {(problem.severity, problem.file, problem.row, problem.field) for problem in problems} == {
        ("error", "loads", 1, "combination"),
        ("error", "loads", 2, "combination"),
        ("error", "pile_types", 2, "hole_diameter_m"),
        ("warning", "pile_types", 3, "bar_inset_mm"),
        ("error", "pile_types", 3, "bar_inset_mm"),
        ("error", "pile_types", 4, "bar_count"),
        ("warning", "piers", 5, "surcharge_kpa"),
    }
    (problem,) = pileline.check(project.frames(), code="railway", track="ballasted")
    assert "speed_kmh" in problem.message


@pytest.mark.parametrize(
    ("code", "values", "words"),
    [
        ("none", {"roof_factor": 2}, "needs a code"),
        ("railway", {"roof_facter": 2}, "nearest names are roof_factor"),
        ("railway", {"drilled_factor": 1}, "no 'drilled_factor'"),
        ("railway", {"settlement_sum": 1}, "no 'settlement_sum'"),
        ("railway", {"tip_factor": 0.5}, "is a table"),
        ("railway", {"tip_factor_at": [5, 25, 10, 50]}, "is a table"),
        ("railway", {"roof_factor": [2, 3]}, "one number"),
        ("railway", {"fc_mpa_C35": 23_500}, "unit"),
        ("highway", {"roof_factor": -3}, "between"),
    ],
)
def test_a_replacement_that_cannot_be_used_is_refused(code, values, words):
    with pytest.raises(ValueError, match=words):
        code_values(code, values)


@pytest.mark.parametrize("code", ["railway", "highway"])
def test_every_number_can_be_replaced(code):
    numbers = {name: value.number for name, value in code_values(code, {}).items() if value.number is not None}
    assert {code_values(code, numbers)[name].basis for name in numbers} == {CONFIRMED}


def test_every_word_of_the_views_can_be_read(line):
    assert items_text(", ".join(ITEMS)).zh.startswith("单桩轴向承载力、桩底较弱层")
    assert missing_text("es_kpa, deeper_borehole").zh == "压缩模量、更深的钻孔"
    sources = "".join(path.read_text(encoding="utf-8") for room in ROOMS for path in (ROOT / room).rglob("*.py"))
    lacking = set(re.findall(r'\.(?:lack|need)\("(\w+)"', sources)) | {"rule_for_material", "basic_case"}
    assert len(lacking) > 20 and all(missing_text(name) for name in lacking)
    assert all(unconfirmed_text(names) for names in line.checks.unconfirmed.dropna())
