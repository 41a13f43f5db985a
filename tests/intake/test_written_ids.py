import csv

import pytest
from foreign_files import table
from projects import Project

from pileline.generated.tables import write_tables

FORMULAS = ["-1+2", "+1-1", "-1:8+2", "=A1", "@x", "-e+1", "-1e5+2", "--1"]


@pytest.mark.parametrize("language", ["zh", "en"])
def test_an_id_like_a_formula_is_text_in_csv_and_reads_back_as_it_was(tmp_path, language):
    project = Project()
    for name in FORMULAS:
        project.add(name)
    piers, *_ = write_tables(tmp_path, project, {}, "csv", language)
    _, _, *rows = csv.reader(piers.read_text(encoding="utf-8-sig").splitlines())
    assert [row[0] for row in rows] == [f" {name}" for name in FORMULAS]
    assert table(tmp_path, "piers", "pier_id") == [(name,) for name in FORMULAS]
