"""Bents in the tables, the book, the exports and a later run."""

import math
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from bents import COLUMN, ROW, Bents
from calculator import html_steps
from projects import query

import pileline
from pileline.catalogue import say
from pileline.reports.book.writing import write_books
from pileline.reports.exports.export import export_run
from pileline.reports.exports.opensees import frame_data
from pileline.reports.pier import open_pier

pytestmark = pytest.mark.slow

OPTIONS = {"pier_id": None, "bridge": None, "spacing": 1.0, "run": None, "language": None}
SAND = [{"bottom_elev_m": -90, "py_curve": "api_sand", "effective_weight_kn_m3": 9, "phi_deg": 32}]


def line():
    project, on = Bents("railway"), {"bridge": "B"}
    project.bent("bent", **on).stepped("stepped", **on).bent("py", layers=SAND, nonlinear=True, **on)
    project["pile_types"].append(COLUMN | {"pile_type": "capital", "diameter_m": 1.6})
    project.extend("pile_sections", {"pile_type": "capital", "below_head_m": 1, "diameter_m": 1.3})
    uneven = [ROW[0], ROW[1] | {"column_height_m": 7}]
    return project.bent("buried", uneven, top=6, column_type="capital", pier_height_m=None, **on)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    return pileline.run(line().frames(), tmp_path_factory.mktemp("bents"), direct=True, code="railway").warehouse


def rows(sheet, key):
    headers, *body = sheet[sheet.auto_filter.ref]
    found = [{h.value.replace("\n", ""): cell.value for h, cell in zip(headers, row, strict=True)} for row in body]
    return {row[key]: row for row in found}


def test_the_tables_keep_columns_apart(warehouse, tmp_path):
    book = openpyxl.load_workbook(export_run(warehouse, "xlsx", tmp_path, **OPTIONS)[0])
    bent = rows(book["桩基检算汇总表"], "墩号")["bent"]
    assert [bent[name] for name in ("桩径(m)", "桩长(m)", "柱径(m)", "柱高(m)")] == [1.5, 30, 1.3, 8]
    quantities = rows(book["桩基工程数量表"], "桩型")
    volumes = {name: next(v for h, v in row.items() if "m³" in h) / (math.pi / 4) for name, row in quantities.items()}
    assert volumes["bent"] == pytest.approx(60 * 1.5**2)
    assert volumes["合计"] == pytest.approx(240 * 1.5**2 + 16 * 1.3**2)
    assert volumes["墩柱合计"] == pytest.approx((32 + 13) * 1.3**2 + 2 * 1.6**2)


def test_the_top_moves_as_the_railway_check_says(warehouse):
    pairs = query(
        warehouse,
        """select move_mm, demand, t.forces from bent_tops t join checks c using (pier_id, combination)
        where method = 'two_way' and item = if(plane = 'long', 'top_movement', 'top_movement_trans')""",
    )
    assert len(pairs) == 12 and all(top == pytest.approx(checked) for top, checked, _ in pairs)


def test_profiles_and_models_are_those_of_the_stepped_pile(warehouse, tmp_path):
    names = ("bent", "stepped")
    pd.testing.assert_frame_equal(*(pileline.profile(warehouse, name, "1", "2") for name in names))
    bent, stepped = (frame_data(open_pier(warehouse, name, None, None))["piles"] for name in names)
    assert bent == stepped
    assert pileline.profile(warehouse, "py", "1", "2", method="nonlinear").elev_m.min() == pytest.approx(-29.5)
    for path in export_run(warehouse, "springs", tmp_path, **OPTIONS):
        if "pile_id" in (table := pd.read_csv(path)):
            np.testing.assert_array_equal(*(table[table.pier_id == name].select_dtypes("number") for name in names))


def test_the_books_steps_follow_from_their_numbers(warehouse, tmp_path):
    write_books(warehouse, tmp_path)
    pages = [path.read_text(encoding="utf-8") for path in tmp_path.rglob("pier-*.html")]
    assert sum(say("bents.title").zh in page and say("bents.about_top").zh in page for page in pages) == 3
    for page in pages:
        assert all(step.holds for step in html_steps(page)) and not re.search(r"\b(nan|None)\b", page)
        assert say("book.does_not_follow").zh not in page and say("book.not_worked").zh not in page


def test_a_changed_column_is_recalculated_and_named(tmp_path):
    project = line()
    pileline.run(project.frames(), tmp_path, direct=True, code="railway")
    project["pile_types"][0]["bar_count"] = 12
    pileline.run(project.frames(), tmp_path, direct=True, code="railway")
    changes = pileline.diff(tmp_path).set_index("pier_id").inputs_changed
    assert changes.to_dict() == dict.fromkeys(("bent", "py"), "pile_types.bar_count")
    assert query(tmp_path, "select distinct bar_count from reinforcement where pile_type = 'column'") == [(12,)]
    assert query(tmp_path, "select piers_reused, (select count(distinct pier_id) from bent_tops) from runs")[-1] == (
        2,
        3,
    )
