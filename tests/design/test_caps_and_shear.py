"""What a design must not slip past: a cap that its layout does not fit, that cap's weight, and missing stirrups."""

import pytest
from checked_projects import Checked

import pileline

pytestmark = pytest.mark.slow

CAP = {"thickness_m": 2.5, "shaft_long_m": 2, "shaft_trans_m": 3, "bar_grade": "HRB400", "bar_diameter_mm": 28}
CAP |= {"bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 100, "bar_height_mm": 150}
SIX = [{"x_m": x, "z_m": z, "length_m": 40} for x in (-1.5, 1.5) for z in (-3, 0, 3)]
KINDS = ("dead", "main", "additional")


@pytest.fixture(scope="module")
def designed():
    project = Checked("railway")
    for name, cap in (("misfit", "six"), ("recapped", "six"), ("weak", "six"), ("weight only", "plain")):
        project.add(name, SIX, [{"bottom_elev_m": -60}], [{"v_kn": 2500, "combination": "main"}], cap_id=cap)
    project.add("sheared", SIX, [{"bottom_elev_m": -60}], [{"v_kn": 2500, "h_trans_kn": 4000, "combination": "main"}])
    for load in project["loads"]:
        load |= {"case_id": "deck", "combination": None}
    for pier in project["piers"]:
        name = {"bridge": pier["bridge"], "pier_id": pier["pier_id"]}
        parts = ["deck", *["self_weight"] * ("cap_id" in pier)]
        cases = [{"case_id": kind, "combination": kind, "part_id": part} for kind in KINDS for part in parts]
        project.extend("combinations", *(name | case | {"factor": 1} for case in cases))
    sizes = {"size_long_m": 5.4, "size_trans_m": 8.4}
    heavy = CAP | {"size_long_m": 8, "size_trans_m": 6.4, "thickness_m": 3}
    project.extend(
        "caps",
        CAP | sizes | {"cap_id": "six"},
        heavy | {"cap_id": "heavy"},
        heavy | {"cap_id": "weak", "bar_diameter_mm": 12, "bar_spacing_long_mm": 400},
        sizes | {"cap_id": "plain", "thickness_m": 2.5},
    )
    corners = [(x, z) for x in (-2.8, 2.8) for z in (-2, 2)]
    project.extend(
        "layouts", *({"layout_id": "four", "pile_id": n, "x_m": x, "z_m": z} for n, (x, z) in enumerate(corners))
    )
    for pier, cap in (("misfit", None), ("recapped", "heavy"), ("weak", "weak")):
        project.extend("candidates", {"for_bridge": pier, "layout_id": "four", "cap_id": cap})
    # Only four piles leave room to save concrete, since none may be shorter.
    return pileline.design(project.frames(), code="railway", step=2, least=36)


def test_a_layout_is_taken_only_with_a_cap_that_fits_and_holds(designed):
    designs = designed["designs"].set_index("pier_id").loc[["misfit", "recapped", "weak"]]
    assert (designs.status == "found").all()
    assert designs.cap_id.tolist() == ["six", "heavy", "six"]
    assert designs.layout_id.notna().tolist() == [False, True, False]
    assert (designed["pier_checks"].set_index("pier_id").status[designs.index] == "pass").all()


def test_the_new_cap_brings_its_own_weight(designed):
    loads = designed["loads"].groupby("pier_id").v_kn.max()
    assert loads["recapped"] == pytest.approx(2500 + 25 * 8 * 6.4 * 3)
    assert loads["misfit"] == pytest.approx(2500 + 25 * 5.4 * 8.4 * 2.5)


def test_piles_under_an_unchecked_cap_or_without_their_stirrups_are_not_shortened(designed):
    designs = designed["designs"].set_index("pier_id")
    assert designs.length_m[["misfit", "weight only", "sheared"]].tolist() == [36, 40, 40]
