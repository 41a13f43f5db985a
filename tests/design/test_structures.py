"""A design of piers whose loads follow from their structure."""

import pytest
from checked_projects import Checked
from projects import one
from structures import SHAFT

import pileline

pytestmark = pytest.mark.slow

BARS = {"material": "C35", "bar_grade": "HRB400", "bar_diameter_mm": 28, "bar_height_mm": 150}
BARS |= {"bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 100}
SIZES = {"six": (5.4, 8.4, 2.5), "small": (5.4, 6.4, 2.5), "large": (9, 9, 3)}


@pytest.fixture(scope="module")
def designed():
    """Four piles would do in place of six, and none may be shorter."""
    project = Checked("railway")
    six = [{"x_m": x, "z_m": z, "length_m": 40} for x in (-1.5, 1.5) for z in (-3, 0, 3)]
    for name in ("small", "large", "leaning"):
        named = {"cap_id": "six", "shaft_id": "S", "deck_id": name, "shaft_stiffness_kn_m": None, "shaft_move_mm": None}
        project.add(name, six, [{"bottom_elev_m": -60}], [], **named | {"pier_height_m": 10.5})
        project.extend("decks", {"deck_id": name, "part_id": "girders", "v_kn": 2500, "m_long_knm": 0})
        cap = "large" if name == "large" else "small"
        project.extend("candidates", {"for_bridge": name, "layout_id": "four", "cap_id": cap})
    project["decks"][-1]["m_long_knm"] = 300
    project.extend("shafts", SHAFT | {"size_trans_m": 3})
    # Its top bends too far under the moment alone, which H over the stiffness would not show.
    project.extend("shafts", SHAFT | {"shaft_id": "soft", "size_trans_m": 3, "e_kpa": 1.5e5})
    project["piers"][-1] |= {"shaft_id": "soft", "shaft_stiffness_kn_m": 5e5, "shaft_stiffness_trans_kn_m": 5e5}
    for name, sizes in SIZES.items():
        named = dict(zip(("size_long_m", "size_trans_m", "thickness_m"), sizes, strict=True))
        project.extend("caps", BARS | named | {"cap_id": name})
    for kind in ("dead", "main", "additional"):
        case = {"case_id": kind, "combination": kind, "factor": 1}
        project.extend("combinations", *(case | {"part_id": part} for part in ("self_weight", "girders")))
    corners = [(x, z) for x in (-1.5, 1.5) for z in (-2, 2)]
    project.extend(
        "layouts", *({"layout_id": "four", "pile_id": n, "x_m": x, "z_m": z} for n, (x, z) in enumerate(corners))
    )
    tables = {name: rows for name, rows in project.frames().items() if len(rows)}
    return pileline.design(tables, code="railway", step=4, least=40)


def test_the_caps_concrete_counts_in_the_choice(designed):
    small, large = (one(designed.designs, pier_id=name) for name in ("small", "large"))
    assert (small.status, small.cap_id, large.status, large.cap_id) == ("found", "small", "found", "six")
    assert (small.given_cap_concrete_m3, small.cap_concrete_m3) == pytest.approx((113.4, 86.4))
    assert small.concrete_m3 == pytest.approx(large.concrete_m3 * 4 / 6)
    assert one(designed.loads, pier_id="small", case_id="dead").v_kn == pytest.approx(2500 + 25 * (86.4 + 6 * 8))


def test_trials_bend_the_shaft_as_the_run_does(designed):
    row = one(designed.designs, pier_id="leaning")
    assert (row.status, row["item"]) == ("none", "top_movement")
