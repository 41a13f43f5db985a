"""A pier's own count of bars."""

import pytest
from checked_projects import Checked
from projects import one


def test_a_piers_count_acts_as_its_types_would():
    project = Checked("railway").add("own", bar_count=14).add("typed", section={"bar_count": 14}).add("plain")
    project.add("crowded", bar_count=120).add("overlapping", bar_count=480)
    with pytest.warns(UserWarning, match="rejected"):
        found = project.solve()
    ratios = {name: rows.ratio.tolist() for name, rows in found.checks.groupby("pier_id")}
    assert ratios["own"] == pytest.approx(ratios["typed"]) and ratios["own"] != pytest.approx(ratios["plain"])
    assert one(found["reinforcement"], pier_id="own").bar_count == 14
    problems = found["problems"].query("field == 'bar_count'")
    assert set(zip(problems.pier_id, problems.severity, strict=True)) >= {
        ("crowded", "warning"),
        ("overlapping", "error"),
    }
    assert set(problems.pier_id) == {"crowded", "overlapping"}
