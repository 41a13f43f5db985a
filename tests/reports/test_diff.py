"""What `diff` sees of the checks and of the newer input tables."""

import pandas as pd
import pytest
from design_lines import Line
from projects import Project, example

import pileline
from pileline.reports.line.changes import cause_of, changes_between

pytestmark = pytest.mark.slow


def test_verdicts_that_flipped_come_first(tmp_path):
    tables = example("railway_line")
    pileline.run(tables, tmp_path, direct=True, code="railway")
    tables["loads"].loc[tables["loads"].eval("pier_id == 'P00004' and case_id == 'C2'"), "v_kn"] *= 6
    tables["piers"].loc[0, "pier_height_m"] += 1
    pileline.run(tables, tmp_path, direct=True, code="railway")
    flipped, moved = pileline.diff(tmp_path).itertuples()
    assert (flipped.pier_id, flipped.status_a, flipped.status_b) == ("P00004", "pass", "fail")
    assert "axial: pass -> fail" in flipped.flipped and flipped.ratio_a < 1 < flipped.ratio_b
    assert (moved.pier_id, moved.inputs_changed, moved.status_b) == ("P00001", "piers.pier_height_m", "pass")
    assert pd.isna(moved.flipped) and pd.isna(moved.flipped_by) and flipped.flipped_by == "input"

    # A code's number changes no force and no input.
    pileline.run(tables, tmp_path, direct=True, code="railway", tracks=1)
    assert set(pileline.diff(tmp_path).settings_changed) == {"tracks: 2 -> 1"} and len(pileline.diff(tmp_path)) == 4


def test_every_table_is_compared_under_the_piers_that_use_it(tmp_path):
    def line(value):
        project = Project()
        for name in ("springs", "factors", "water", "choices", "same"):
            project.add(name)
        project.extend("cap_springs", {"pier_id": "springs", "x_m": 0, "z_m": 0, "k_v_kn_m": 1e5 * value})
        project.extend("combinations", {"case_id": "c", "part_id": "1", "factor": 1.2})
        project.extend("combinations", {"pier_id": "factors", "case_id": "c", "part_id": "1", "factor": value})
        project.extend("boreholes", {"borehole_id": "water", "collar_elev_m": 0, "water_elev_m": -value})
        return project.extend(
            "candidates", *[{"for_pier": "choices", "pile_type": t} for t in ("bored", "steel")[:value]]
        )

    for value in (1, 2):
        pileline.run(line(value).frames(), tmp_path, direct=True)
    changes = pileline.diff(tmp_path).set_index("pier_id").inputs_changed.str.split(", ").str[0]
    assert changes.to_dict() == {
        "springs": "cap_springs.k_v_kn_m",
        "factors": "combinations.factor",
        "water": "boreholes.water_elev_m",
        "choices": "candidates (row added)",
    }


def test_a_pier_that_goes_or_is_rejected_is_its_neighbours_cause_and_issuing_is_none(tmp_path):
    def line(names, **more):
        project = Line()
        for name in names:
            project.pier(name, bridge="B", chainage=32 * int(name), **more.get(f"pier_{name}", {}))
        return project.frames()

    pileline.run(line("123456"), tmp_path, direct=True, code="railway")
    after = line("12345", pier_1={"issued": True}, pier_4={"cap_m_kn_m4": "x"})
    pileline.run(after, tmp_path, direct=True, code="railway")
    piers = {pier["pier_id"]: pier for pier in changes_between(tmp_path).piers}
    assert {name: (pier["cause"], pier["neighbours"]) for name, pier in piers.items()} == {
        "3": ("neighbour", "4"),
        "4": ("input", None),
        "5": ("neighbour", "4, 6"),
        "6": (None, None),
    }
    assert "error in its input" in cause_of(piers["4"]).en
