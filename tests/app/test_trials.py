"""A trial against a run of the whole line, whose files were edited in the cells that the trial names."""

import csv
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils import column_index_from_string
from workbench import BRIDGE, small_line, written

import pileline
from pileline.app.checked_input import CheckedInput
from pileline.app.trials.edits import Change, as_seen, edits_for
from pileline.app.trials.excerpt import Excerpt
from pileline.app.trials.lengths import curves_of
from pileline.app.trials.solving import try_edits
from pileline.generated.template import write_template

pytestmark = pytest.mark.filterwarnings("ignore:.*rejected")
KEYS = {"checks": ["pier_id", "method", "item", "combination"], "pier_checks": ["pier_id"]}


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    folder = written(small_line(), tmp_path_factory.mktemp("line"))
    return folder, CheckedInput.of(folder)


def edit_files(folder, excerpt, edits):
    """As a user would, from what the page tells."""
    for edit in sorted(edits, key=lambda edit: -edit.row):
        cell = as_seen(excerpt.checked.project.tables[edit.table], edit)
        rows = list(csv.reader((folder / cell["file"]).read_text(encoding="utf-8").splitlines()))
        if cell["column"] is None:
            del rows[cell["row"] - 1]
        elif cell["letter"]:
            rows[cell["row"] - 1][column_index_from_string(cell["letter"]) - 1] = cell["new"]
        else:
            added = {1: cell["column"].zh, cell["row"]: cell["new"]}
            rows = [[*row, added.get(number, "")] for number, row in enumerate(rows, 1)]
        with (folder / cell["file"]).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)


def assert_as_run(outcome, results, bridge, piers):
    for view, rows in (("checks", outcome.checks), ("pier_checks", outcome.verdicts)):
        run = results[view][(results[view].bridge == bridge) & results[view].pier_id.isin(piers)]
        tried, run = (
            frame[run.columns].sort_values(KEYS[view]).reset_index(drop=True).astype(object).fillna(np.nan)
            for frame in (pd.DataFrame(rows), run)
        )
        assert set(tried.pier_id) == set(piers)
        pd.testing.assert_frame_equal(tried, run, rtol=1e-9, atol=1e-9, check_exact=False)


@pytest.mark.parametrize(
    ("pier", "change", "near"),
    [
        ("4", Change(length_m=21.3), "345"),
        ("3", Change(layout_id="six", length_m=25), "234"),
        ("5", Change(pile_type="thick", layout_id="six", length_m=35), "456"),
        ("6", Change(of_pier={"bar_count": 12}, loads={"v_kn": 15000, "m_long_knm": 4000}), "56"),
    ],
)
def test_a_trial_equals_a_run_and_changes_no_file(line, tmp_path, pier, change, near):
    folder, checked = line
    before = {path: path.read_bytes() for path in folder.iterdir()}
    excerpt = Excerpt(checked, BRIDGE, pier)
    edits = edits_for(excerpt, Change(**vars(change) | {"load_row": next(iter(excerpt.load_rows))}))
    outcome = try_edits(excerpt, edits)
    assert before == {path: path.read_bytes() for path in folder.iterdir()}

    edit_files(shutil.copytree(folder, tmp_path / "changed"), excerpt, edits)
    results = pileline.solve(tmp_path / "changed")
    assert_as_run(outcome, results, BRIDGE, list(near))
    assert {row["pier_id"] for row in outcome.checks if row["item"] == "settlement_difference"} == set(near)
    piles = results["piles"].query("pier_id == @pier")
    assert piles.length_m.min() == (change.length_m or 30) and len(piles) == (6 if change.layout_id else 4)
    assert np.ptp(piles.length_m) == pytest.approx(3 * (pier == "4"))
    assert set(piles.pile_type) == {change.pile_type or pier}


def test_a_pier_without_a_chainage_counts_from_afar(tmp_path):
    project = small_line()
    next(pier for pier in project["piers"] if pier["pier_id"] == "1")["chainage"] = None
    next(pier for pier in project["piers"] if pier["pier_id"] == "4")["chainage"] = 110
    folder = written(project, tmp_path)
    outcome = try_edits(Excerpt(CheckedInput.of(folder), BRIDGE, "5"), [])
    assert_as_run(outcome, pileline.solve(folder), BRIDGE, list("123456"))
    assert any("chainage" in (row["missing"] or "") for row in outcome.checks if row["pier_id"] == "5")


def test_a_decks_load_is_named_by_its_cell_in_the_workbooks_own_unit(tmp_path):
    write_template(tmp_path, "xlsx", "zh")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    sheet = book["梁型荷载"]
    header = next(cell for row in sheet for cell in row if str(cell.value).startswith("竖向力"))
    cells = sheet[header.column_letter][header.row :]
    header.value = "竖向力(MN)"
    for cell in filter(lambda cell: isinstance(cell.value, int | float), cells):
        cell.value /= 1000
    sheet.insert_cols(1)
    book.save(tmp_path / "line.xlsx")
    checked = CheckedInput.of(tmp_path)
    bridge = checked.resolved["piers"].columns["bridge"][0].as_py()
    excerpt = Excerpt(checked, bridge, "1")
    (edit,) = edits_for(excerpt, Change(load_row=next(iter(excerpt.load_rows)), loads={"v_kn": 12500}))
    cell = as_seen(checked.project.tables["decks"], edit)
    assert cell["new"] == 12.5 and sheet[f"{cell['letter']}{cell['row']}"].value == pytest.approx(cell["old"])
    sheet[f"{cell['letter']}{cell['row']}"] = cell["new"]
    book.save(tmp_path / "line.xlsx")
    assert_as_run(try_edits(excerpt, [edit]), pileline.solve(tmp_path), bridge, ["1", "2"])


def test_the_curves_pass_through_the_trial_of_a_length(line):
    excerpt = Excerpt(line[1], BRIDGE, "4")
    curves, outcome = curves_of(excerpt, []), try_edits(excerpt, edits_for(excerpt, Change(length_m=17.5)))
    rows = pd.DataFrame(outcome.checks).query("pier_id == '4' and method == 'two_way' and ratio == ratio")
    tried = rows.groupby("item").ratio.max().drop("settlement_difference").to_dict()
    drawn = {item: ratios[curves.lengths == 17.5][0] for item, ratios in curves.ratios.items()}
    assert {item: ratio for item, ratio in drawn.items() if np.isfinite(ratio)} == pytest.approx(tried, abs=1e-9)
    assert [(layer["top"], layer["bottom"]) for layer in curves.strata] == [(0, 12), (12, 70)]


def test_what_a_run_would_reject_gets_no_verdict(line):
    excerpt = Excerpt(line[1], BRIDGE, "4")
    outcome = try_edits(excerpt, edits_for(excerpt, Change(length_m=90)))
    assert "4" not in {row["pier_id"] for row in outcome.verdicts} and outcome.problems[0].severity == "error"
    with pytest.raises(pileline.UsageError, match="Mend them"):
        Excerpt(line[1], BRIDGE, "7")
