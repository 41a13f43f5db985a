"""Loads from the structure, in the checks and in the book."""

import pytest
from calculator import html_steps
from projects import query
from structures import DECK, SHAFT, Structures

import pileline
from pileline.catalogue import say
from pileline.reports.book.writing import write_books

pytestmark = pytest.mark.slow

SHAFTS = {
    "hollow": {"shape": "round_ended", "size_long_m": 3, "taper": 40, "wall_m": 0.5, "head_weight_kn": 350},
    "round": {"shape": "circle", "size_trans_m": None},
    "thin": {"size_long_m": 1.5, "size_trans_m": 0.6},
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    project = Structures().deck("all", DECK | {"wind_trans": {"h_trans_kn": 90, "height_m": 2}})
    site = {"deck_id": "all", "ground_elev_m": 4, "water_elev_m": 5, "wind_kpa": 1.3, "span_m": 32}
    for name, shaft in SHAFTS.items():
        project.extend("shafts", SHAFT | shaft | {"shaft_id": name}).stand(name, shaft_id=name, **site)
    project.stand("given", shaft_id="round", shaft_move_mm=7, shaft_stiffness_trans_kn_m=2e4, **site)
    project.stand("no shaft", shaft_id=None, shaft_stiffness_kn_m=1e5, **site)
    bent = {"column_type": "bored", "column_height_m": 6, "ground_elev_m": -6, "water_elev_m": -4, "pier_height_m": 2.5}
    project.stand("bent", shaft_id=None, **site | bent)
    either = [{"part_id": part, "either_way": True} for part in ("braking", "wind_long", "wind_trans")]
    project.case("G", "self_weight", "cover", "girders", kind="dead")
    project.case("A", "G", "buoyancy", "one span", *either, kind="additional")
    return pileline.run(project.frames(), tmp_path_factory.mktemp("line"), direct=True, code="railway").warehouse


def test_the_tops_movement_takes_each_cases_own_bending_unless_one_is_given(warehouse):
    rows = query(warehouse, "select pier_id, item, value from check_workings where name = 'shaft_mm'")
    used = {(pier, item): value for pier, item, value in rows}
    (most,) = query(warehouse, "select max(abs(columns('shaft_bend'))) from loads where pier_id = 'round'")
    assert (used["round", "top_movement"], used["round", "top_movement_trans"]) == pytest.approx(most)
    assert used["given", "top_movement"] == 7
    assert used["no shaft", "top_movement"] == pytest.approx(1000 * 220 / 1e5)


def test_a_shaft_that_is_thin_across_the_bridge_sways_that_way(warehouse):
    loads = dict(query(warehouse, "select pier_id, min(allowed) from checks where item = 'stability' group by 1"))
    alone = 3 * 0.8 * 3e7 * (1.5 * 0.6**3 / 12) / 12**3 * 14.5
    assert 0.9 * alone < loads["thin"] < alone
    left_out = dict(query(warehouse, "select pier_id, not_covered from pier_checks"))
    assert {pier for pier, ways in left_out.items() if "sway_across" in ways} == {"no shaft"}
    assert {pier for pier, ways in left_out.items() if "top_movement_trans" in ways} == {"no shaft"}


def test_the_book_works_each_part_from_its_sizes(warehouse, tmp_path):
    write_books(warehouse, tmp_path)
    pages = [path.read_text(encoding="utf-8") for path in tmp_path.glob("pier-*.html")]
    assert len(pages) == 6
    for page in pages:
        steps = html_steps(page)
        assert [step for step in steps if not step.holds] == [] and say("book.does_not_follow").zh not in page
        assert {"V_k", "V_f"} <= {step.symbol for step in steps} and say("structure_book.at_cap").zh in page
