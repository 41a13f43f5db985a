"""The template of `init`, and other projects that are laid out like it."""

import re
import tomllib

import openpyxl
import pytest
from projects import Project, cli

import pileline
from pileline.generated.tables import write_tables
from pileline.generated.template import write_template
from pileline.warehouse.intake.reading.project import project_config
from pileline.warehouse.intake.writing.existing import Existing
from pileline.warehouse.intake.writing.layout import LaidOutTable
from pileline.warehouse.intake.writing.new_workbook import NewWorkbook
from pileline.warehouse.schema.inputs import INPUTS

SENTENCE = re.compile(r"\b[A-Za-z]{2,} [a-z]{2,} [a-z]{2,}\b")


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language", "code"), [("xlsx", "zh", "railway"), ("csv", "en", "highway")])
def test_the_template_runs_without_a_finding_and_one_pier_fails(tmp_path, kind, language, code):
    write_template(tmp_path, kind, language, code)
    results = pileline.solve(tmp_path)
    assert results.problems.empty and "unread" not in set(results.sources.use)
    assert list(results.pier_checks.status) == ["pass", "fail"] and "not_checked" not in set(results.checks.status)


def test_init_spares_a_folder_that_holds_a_project(tmp_path):
    (tmp_path / "pileline.toml").write_text('m_rule = "gamma"\n')
    again = cli("init", tmp_path)
    assert again.returncode == 2 and "already holds" in again.stderr
    assert (tmp_path / "pileline.toml").read_text() == 'm_rule = "gamma"\n'


def test_the_chinese_template_has_notes_and_lists_and_no_english_sentence(tmp_path):
    write_template(tmp_path, "xlsx", "zh")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    tables = [book[table.aliases.split()[0]] for table in INPUTS.values() if table.aliases.split()[0] in book]
    assert len(tables) == 12 and all(re.search("[一-鿿]", cell.comment.text) for sheet in tables for cell in sheet[2])
    assert {"桥名", "弹性模量(kPa)", "荷载组合"} <= {cell.value for sheet in tables for cell in sheet[2]}
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    texts = [str(cell.value) for cell in cells] + [cell.comment.text for cell in cells if cell.comment]
    assert not list(filter(SENTENCE.search, [*texts, (tmp_path / "pileline.toml").read_text(encoding="utf-8")]))

    def offered(sheet, header):
        (column,) = [cell.column_letter for cell in book[sheet][2] if cell.value == header]
        (rule,) = [rule for rule in book[sheet].data_validations.dataValidation if f"{column}500" in rule]
        source, cells = rule.formula1.split("!")
        return [cell.value for (cell,) in book[source.strip("'")][cells] if cell.value]

    assert offered("桩型", "承载类型") == ["钻孔摩擦桩", "打入摩擦桩", "柱桩", "嵌岩桩", "墩柱"]
    assert offered("荷载", "荷载组合")[:2] == ["恒载", "主力"] and offered("墩台", "桩型") == ["D100"]


@pytest.mark.parametrize("table", INPUTS)
def test_every_column_can_be_laid_out_in_chinese(table):
    sheet = LaidOutTable.of(INPUTS[table], [], "zh", also=INPUTS[table].names)
    assert NewWorkbook.of(sheet) and len(set(sheet.cells()[1])) == len(INPUTS[table].columns)


@pytest.mark.parametrize(("kind", "language"), [("xlsx", "en"), ("csv", "zh")])
def test_any_tables_and_settings_are_read_back_as_written(tmp_path, kind, language):
    project = Project().add("01", abutment=True).add("=2", piles=[{"pile_type": "steel", "batter_long_deg": -7.125}])
    settings = {"m_rule": "gamma", "track": "ballasted", "speed_kmh": 200.0, "project_name": '某"二"线', "tracks": 1}
    write_tables(tmp_path, project, settings, kind, language)
    assert project_config(tmp_path, {}).settings.model_dump(exclude_defaults=True).items() >= settings.items()
    assert tomllib.loads((tmp_path / "pileline.toml").read_text(encoding="utf-8"))["language"] == language
    read = Existing(tmp_path)
    for name, rows in project.items():
        assert [{key: got[key] for key in row} for row, got in zip(rows, read.rows(name), strict=True)] == rows
