import pytest
from projects import Project


def test_a_depth_of_water_becomes_a_level_and_must_agree_with_one():
    project = Project()
    for name, level in (("depth", None), ("both", 1.5), ("differ", 3)):
        row = {"borehole_id": name, "collar_elev_m": 4, "water_elev_m": level, "水位埋深(m)": 2.5}
        project.add(name).extend("boreholes", row)
    with pytest.warns(UserWarning, match="rejected"):
        solved = project.solve()
    assert list(solved["boreholes"].water_elev_m[:2]) == [1.5, 1.5]
    errors = solved.problems.query("severity == 'error'")
    assert list(zip(errors.pier_id, errors.field, strict=True)) == [("differ", "water_depth_m")]
