"""A pier's fingerprint changes with all that it uses, and with nothing else."""

import itertools
import string

import numpy as np
import pytest
from projects import Project

from pileline.warehouse.intake.checking.model import load_model
from pileline.warehouse.schema.inputs import INPUTS


def prints_of(project):
    return load_model(project.frames(), {}).fingerprints["fingerprint"].to_pylist()


def with_every_table():
    """Pier A uses the last row of each table, and pier B none of those."""
    project = Project().add("B")
    project.add("A", piles=[], layers=[{"stratum": "clay", "m_kn_m4": None}], layout_id="pair")
    own = {"pier_id": "A"}
    project.extend("pile_types", project["pile_types"][0] | {"pile_type": "own"})
    project.extend("layouts", *({"layout_id": "pair", "pile_id": x, "x_m": x, "z_m": 0} for x in (-3, 3)))
    project["piers"][-1] |= {"pile_type": "own", "pile_length_m": 30, "cap_id": "K"}
    project.extend("caps", {"cap_id": "K", "size_long_m": 9, "size_trans_m": 4, "thickness_m": 2})
    project["piers"][-1] |= {"shaft_id": "S", "deck_id": "D", "pier_height_m": 10}
    project.extend("shafts", {"shaft_id": "S", "shape": "circle", "size_long_m": 2})
    project.extend("decks", {"deck_id": "D", "part_id": "girders", "v_kn": 5000})
    project.extend("combinations", own | {"case_id": "twice", "part_id": "girders", "factor": 1})
    project.extend("pile_sections", {"pile_type": "own", "below_head_m": 8, "diameter_m": 1.0})
    project.extend("strata", {"stratum": "clay", "m_kn_m4": 9000})
    project.extend("boreholes", {"borehole_id": "A", "collar_elev_m": 0, "water_elev_m": -2})
    project.extend("combinations", own | {"case_id": "twice", "part_id": "1", "factor": 2})
    project.extend("cap_springs", own | {"spring_id": "s", "k_long_kn_m": 1e4})
    project.extend("slopes", own | {"back_pile_id": "3", "slip_depth_m": 5, "thrust_kn_m": 50})
    shape = {"base_angle_deg": 20, "base_length_m": 5, "c_kpa": 10, "phi_deg": 15}
    return project.extend("slices", own | {"slice": 1, "weight_kn_m": 400} | shape)


EDITED = {
    "piers": "cap_bottom_elev_m",
    "pile_types": "e_kpa",
    "caps": "thickness_m",
    "shafts": "size_long_m",
    "decks": "v_kn",
    "layouts": "x_m",
    "pile_sections": "diameter_m",
    "layers": "phi_deg",
    "strata": "m_kn_m4",
    "boreholes": "water_elev_m",
    "loads": "v_kn",
    "combinations": "factor",
    "cap_springs": "k_long_kn_m",
    "slopes": "slip_depth_m",
    "slices": "c_kpa",
}


@pytest.mark.slow
def test_the_least_edit_of_any_table_changes_the_piers_that_use_the_row():
    assert EDITED.keys() == INPUTS.keys() - {"piles", "candidates"}  # piles are B's; candidates serve a design alone
    before = np.array(prints_of(with_every_table()), np.uint64)
    for table, column in (EDITED | {"piles": "x_m"}).items():
        project = with_every_table()
        project[table][-1][column] += 1e-7
        changed = np.array(prints_of(project), np.uint64) != before
        assert changed.tolist() == [table == "piles", table != "piles"], table


@pytest.mark.slow
def test_a_fingerprint_sees_the_least_change_and_the_order_but_not_the_numbering():
    def prints(loads, first=(), **pier):
        project = Project()
        for name in first:
            project.add(name)
        return prints_of(project.add("A", loads=loads, **pier).add("B"))[-2:]

    one, two = {"case_id": "abcdefgaabcdefga", "v_kn": 1000.0}, {"case_id": "2", "v_kn": 2000.0}
    changes = [
        [one | {"v_kn": np.nextafter(1000, 2000)}, two],
        [two, one],
        [one | {"v_kn": 2000.0}, two | {"v_kn": 1000.0}],
        [one | {"dead_share": 0.0}, two],
        [one],
        [one, two | {"case_id": "3"}],
    ]
    first, second = zip(prints([one, two]), prints([one, two], abutment=False), *map(prints, changes), strict=True)
    assert len(set(first)) == len(first) and len(set(second)) == 1
    assert prints([one, two], first="XY") == prints([one, two])


def test_a_fingerprint_tells_long_names_apart():
    """DuckDB's own hash gives these 676 names at most 256 values."""
    project = Project()
    for number, (a, b) in enumerate(itertools.product(string.ascii_lowercase, repeat=2)):
        project.add(f"P{number}", loads=[{"case_id": f"abcdefg{a}abcdefg{b}", "v_kn": 1000}], borehole_id="one")
    assert len(set(prints_of(project))) == 26 * 26
