"""Properties of the checks on generated lines of every kind of pier, under both codes."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from checked_projects import KINDS, split, varied_line, with_twins
from projects import LOADS

import pileline
from pileline.rules.items import ITEMS
from pileline.solvers.section.bounds import exact
from pileline.tasks.checks import sections as section

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("code", KINDS)]
PIERS = 20
NUMBERS = ["demand", "allowed", "ratio"]
# Blanks for which no rule has a value.
NEEDED = {
    "layers": "skin_friction_kpa unit_weight_kn_m3 cohesion_kpa bearing_kpa k1 k2 es_kpa tip_resistance_kpa rock_state "
    "downdrag_factor effective_weight_kn_m3",
    "pile_types": "bar_count bar_diameter_mm bar_grade bar_inset_mm",
    "piers": "span_m pier_height_m shaft_stiffness_kn_m chainage",
}
BLANKS = [(table, column) for table, columns in NEEDED.items() for column in columns.split()]


def heavier(line):
    for load in line["loads"]:
        load |= {name: 1.2 * load[name] for name in LOADS}


def mirrored(line):
    for row in line["piles"] + line["loads"]:
        row |= {
            name: -row[name]
            for name in ("x_m", "batter_long_deg", "h_long_kn", "m_long_knm", "torque_knm")
            if name in row
        }


def blanked(line):
    """Every seventh row of each such column, so that mostly a part of a pier lacks it."""
    for turn, (table, column) in enumerate(BLANKS):
        for row in line[table][turn % 7 :: 7]:
            row[column] = None


@cache
def solved(code):
    return with_twins(
        varied_line(code, PIERS), heavier=heavier, mirrored=mirrored, split=split, blanked=blanked
    ).solve()


def twin_rows(code, name, view="checks"):
    rows = solved(code).all if view == "checks" else solved(code)[view]
    rows = rows[rows.pier_id.str.startswith(f"{name}." if name else "P")]
    keys = [key for key in ("method", "pier_id", "item", "combination") if view == "checks" or key == "pier_id"]
    return rows.assign(pier_id=rows.pier_id.str.split(".").str[-1]).set_index(keys).sort_index()


def test_the_line_has_every_status(code):
    rows = twin_rows(code, "")
    assert set(rows.status) >= {"pass", "fail"} and solved(code)["runs"].piers_rejected[0] == 0


def test_status_ratio_and_missing_agree(code):
    rows = solved(code).all
    checked = rows[rows.status != "not_checked"]
    assert (checked.status == np.where(checked.ratio <= 1, "pass", "fail")).all() and checked.basis.notna().all()
    ordinary = checked[checked.ratio < 999]
    assert (ordinary.ratio * ordinary.allowed).tolist() == pytest.approx(ordinary.demand.tolist())
    assert (
        rows[rows.status == "pass"].missing.isna().all() and rows.query("status == 'not_checked'").missing.notna().all()
    )
    assert not rows.missing.str.contains("sound_solution").any() and not np.isinf(rows[NUMBERS]).any().any()


def test_more_load_never_lowers_a_ratio(code):
    before = twin_rows(code, "").drop("settlement_difference", level="item")
    after = twin_rows(code, "heavier").loc[before.index]
    assert not (after.ratio < before.ratio * (1 - 1e-9)).any() and (after.ratio > before.ratio).mean() > 0.6


@pytest.mark.parametrize(("change", "tolerance"), [("mirrored", 1e-8), ("split", 1e-4)])
def test_a_mirror_or_a_split_layer_changes_nothing(code, change, tolerance):
    for view, columns in (
        ("checks", ["ratio", "status", "missing", "basis"]),
        ("pier_checks", ["ratio", "status", "one_way_status", "missed"]),
        ("reinforcement", ["required_bar_count", "bar_length_m"]),
    ):
        before, after = (twin_rows(code, name, view)[columns] for name in ("", change))
        pd.testing.assert_frame_equal(before, after, rtol=tolerance, atol=1e-7)


def test_a_blank_leaves_a_check_as_it_was_or_is_named_and_no_pass(code):
    before, after = twin_rows(code, ""), twin_rows(code, "blanked")
    added, after = after.drop(before.index, errors="ignore"), after.loc[before.index]
    assert set(added.status) <= {"not_checked"}
    changed = ~np.isclose(before.ratio, after.ratio, equal_nan=True)
    # Where the pier's height or its shaft is left out of sway, `not_covered` says so.
    piers, items = (after.index.get_level_values(level) for level in ("pier_id", "item"))
    said = twin_rows(code, "blanked", "pier_checks").not_covered.str.contains("pier_height|shaft_bending")
    changed &= ~(
        said[piers].to_numpy() & items.isin(["stability", *(n for n, item in ITEMS.items() if item.on_sections)])
    )
    assert changed.sum() > 200 and (after.status[changed] != "pass").all() and after.missing[changed].notna().all()
    assert (before.status[after.status == "fail"] == "fail").all()


def test_pruning_finds_the_same_governing_rows_as_solving_every_place(code, monkeypatch):
    line = varied_line(code, 12, seed=5, cases=12)
    pruned = line.solve()
    monkeypatch.setattr(section, "upper_bounds", exact)
    screen = section.Sections.screen

    def every_place(self, places, counts=None):
        return screen(self, places, counts)[0], places.at(np.ones(places.m.shape, dtype=bool))

    monkeypatch.setattr(section.Sections, "screen", every_place)
    whole = line.solve()
    for view in ("checks", "reinforcement"):
        pd.testing.assert_frame_equal(pruned[view], whole[view], rtol=1e-12)


def test_the_required_bars_pass_and_two_fewer_fail(code):
    needed = twin_rows(code, "", "reinforcement").dropna(subset="required_bar_count")
    assert len(needed) >= 5 and needed.required_by.nunique() > 1

    def with_bars(fewer):
        def change(line):
            for row in line["pile_types"]:
                row["bar_count"] = needed.required_bar_count.get(row["pile_type"], 30) - fewer

        return change

    rows = with_twins(varied_line(code, PIERS), least=with_bars(0), fewer=with_bars(2)).solve().checks
    rows = rows.query("item in ('concrete', 'steel', 'strength', 'centric', 'crack', 'steel_ratio')")
    passes = rows.status.eq("pass").groupby(rows.pier_id).all()
    assert passes["least." + needed.index].all() and not passes["fewer." + needed.index].any()


def test_pressures_and_moments_are_those_of_the_shafts_profile(code):
    found = solved(code)
    rows = found.checks.query("pier_id.str.startswith('P') and combination == 'seismic' and status != 'not_checked'")
    rows = rows.query("item in ('side_pressure', 'socket', 'concrete', 'strength')")
    for _, row in rows.groupby("item").head(4).iterrows():
        terms = found.terms(row.pier_id, row["item"], "seismic")
        profile = pileline.profile(found.results, row.pier_id, row.pile_id, row.case_id, step_m=0.004)
        here = profile[(profile.depth_m - row.depth_m).abs() < 0.0041]
        if row["item"] == "side_pressure":
            assert (here.pressure_with_k_kpa / row.demand - 1).abs().min() < 2e-3
        else:
            assert (here.m_knm / terms.m - 1).abs().min() < 2e-3
