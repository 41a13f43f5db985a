"""An edit to a cap, a shaft or a deck reaches just the piers that use it."""

import pytest
from structures import CAP, SHAFT, Structures

import pileline

pytestmark = pytest.mark.slow


def test_diff_names_the_edited_cell_under_each_pier_that_uses_it(tmp_path):
    def line(more):
        project = Structures().case("all", "self_weight", "girders").deck("own", {"girders": {"v_kn": 5000 + more}})
        project.extend("caps", CAP | {"cap_id": "own", "thickness_m": 2 + more})
        project.extend("shafts", SHAFT | {"shaft_id": "own", "head_weight_kn": 100 + more})
        for name in ("cap", "shaft", "deck"):
            project.stand(name, **{f"{name}_id": "own"})
        return project.stand("same").frames()

    for more in (0, 1):
        pileline.run(line(more), tmp_path, direct=True)
    changes = pileline.diff(tmp_path).set_index("pier_id").inputs_changed.str.split(", ")
    assert {pier: [name for name in names if name.startswith(pier)] for pier, names in changes.items()} == {
        "cap": ["caps.thickness_m"],
        "shaft": ["shafts.head_weight_kn"],
        "deck": ["decks.v_kn"],
    }
