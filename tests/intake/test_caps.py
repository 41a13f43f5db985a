"""The table of caps, and the piers that name them."""

from projects import Project

from pileline.warehouse.intake.checking.model import load_model

CAP = {"cap_id": "K", "size_long_m": 6, "size_trans_m": 7, "thickness_m": 2}


def test_a_fault_of_a_cap_rejects_just_the_piers_that_name_it():
    project = Project().add("sound", cap_id="k").add("unknown", cap_id="L").add("thin", cap_id="T").add("none")
    project.extend("caps", CAP, CAP | {"cap_id": "T", "thickness_m": -2})
    errors = {(p.pier_id, p.file, p.field) for p in load_model(project.frames(), {}).problems()}
    assert errors == {("unknown", "piers", "cap_id"), ("thin", "caps", "thickness_m")}
