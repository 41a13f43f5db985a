"""The rule sheet: what it shows, what a signature does, and when it lapses."""

import datetime
import re
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from every_kind import every_kind
from hypothesis import given
from hypothesis import strategies as st
from projects import query

import pileline
from pileline.catalogue import entries
from pileline.flows.rule_sheet import write_rule_sheet
from pileline.generated.tables import write_tables
from pileline.reports.book.document.linear import BACK, UPPER, step_text
from pileline.reports.book.working import Working
from pileline.reports.book.writing import write_book
from pileline.rules import formula_code
from pileline.rules.items import NUMBERS
from pileline.rules.signing import FILE_OF, rules_of
from pileline.warehouse.intake.reading.project import project_config

SIGNED = {"条文": "6.10", "核对人": "<王工>", "核对日期": "2026年3月5日"}
RULES = rules_of("railway")


def new_project(folder):
    every_kind(only=("plain", "cavity")).write(folder)
    (folder / "pileline.toml").write_text('code = "railway"\n')
    return folder


@pytest.fixture
def project(tmp_path):
    return new_project(tmp_path / "project")


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    return write_rule_sheet(new_project(folder / "project"), folder / "blank.xlsx").path


def rows_of(path):
    header, *rows = openpyxl.load_workbook(path)["规则核对"].iter_rows(min_row=3, values_only=True)
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def fill(source, target, cells):
    book = openpyxl.load_workbook(source)
    header, *rows = book["规则核对"].iter_rows(min_row=3)
    for row in rows:
        for name, value in cells.get(row[0].value, {}).items():
            row[[cell.value for cell in header].index(name)].value = value
    book.save(target)
    return target


def row(rule, **cells):
    return {"规则编号": rule, "更正值": "", **SIGNED, "版本码": RULES[rule].stamp if rule in RULES else ""} | cells


def read(*rows, **settings):
    return project_config({"规则核对": pd.DataFrame(rows)}, {"code": "railway"} | settings)


def test_a_blank_sheet_has_every_rule_and_verifies_none(blank, project):
    rows = rows_of(blank)
    assert set(rows) == set(RULES) and not any(row["核对人"] or row["条文"] for row in rows.values())
    counts = [(row["控制墩台数"], row["涉及墩台数"]) for row in rows.values()]
    assert counts == sorted(counts, reverse=True) and counts[0][0] > 0 and rows["driven_safety"]["涉及墩台数"] == 0
    assert "max(ξd·d, 5)" in rows["roof_factor"]["所在公式"] and "max(3×1.5, 5) = 5" in rows["roof_factor"]["算例"]
    assert rows["steel_weight_kn_m3"]["涉及墩台数"] == 0 and "78.5×" in rows["steel_weight_kn_m3"]["算例"]
    assert all("有争议" in rows[name]["规则内容"] for name, rule in RULES.items() if rule.number.disputed)
    assert {key[7:] for key in entries("rule_sheet") if key.startswith("states_")} <= set(NUMBERS)
    shutil.copy(blank, project / "any name.xlsx")
    found = pileline.solve(project)
    assert "verified" not in set(found.checks.basis) and set(found.sources.use) == {"read"}


def test_a_shared_sheet_verifies_corrects_is_cited_and_counts_for_reuse(blank, project, tmp_path):
    (project / "pileline.toml").write_text('code = "railway"\nrules = "../shared.xlsx"\n')
    roof = "select basis, demand, unconfirmed from checks where item = 'roof' and method = 'two_way'"
    fill(blank, tmp_path / "shared.xlsx", {"roof_factor": SIGNED})
    warehouse = pileline.run(project, direct=True).warehouse
    assert query(warehouse, roof) == [("from_memory", 5, "least_roof_m")]
    every = dict.fromkeys(RULES, SIGNED | {"核对日期": datetime.date(2026, 3, 5)})
    fill(blank, tmp_path / "shared.xlsx", every | {"roof_factor": SIGNED | {"更正值": 4}})
    pileline.run(project, direct=True)
    assert query(warehouse, roof) == [("verified", 4 * 1.5, None)]
    assert query(warehouse, "select distinct basis from pier_checks") == [("verified",)]
    (tmp_path / "shared.xlsx").unlink()
    book = write_book(warehouse, "cavity", tmp_path / "book.html", bridge=None, run=None, language=None)
    page = book.read_text(encoding="utf-8")
    assert "（6.10，&lt;王工&gt; 2026-03-05 核对）" in page and "凭记忆" not in page


@pytest.mark.slow
def test_writing_again_keeps_what_holds_and_never_revives_what_lapsed(blank, project):
    cells = {
        "roof_factor": SIGNED | {"更正值": 4, "备注": "见1+1"},
        "least_roof_m": SIGNED | {"版本码": "railway-00000000", "更正值": 6},
        "side_factor": {"条文": "6.2"},
    }
    path = fill(blank, project / "规则核对.xlsx", cells)
    written, rows = write_rule_sheet(project, path), rows_of(path)
    assert (written.verified, written.lapsed) == (1, 1) and project_config(project, {}).signed == {"roof_factor"}
    assert [rows["roof_factor"][name] for name in ("更正值", "条文", "备注")] == ["4", "6.10", "见1+1"]
    lapsed = rows["least_roof_m"]
    assert (lapsed["核对人"], lapsed["更正值"]) == (None, "6") and "<王工>" in lapsed["备注"]
    assert rows["side_factor"]["条文"] == "6.2"
    book = openpyxl.load_workbook(path)
    book.create_sheet("mine")["A1"] = "notes"
    book.save(path)
    with pytest.raises(pileline.UsageError, match="would be lost"):
        write_rule_sheet(project, path)


@pytest.mark.parametrize(
    ("cells", "settings", "code", "column"),
    [
        ({"核对人": ""}, {}, "rule_unsigned", "checker"),
        ({"条文": "/"}, {}, "rule_unsigned", "clause"),
        ({"核对日期": "2026-02-30"}, {}, "rule_unsigned", "date"),
        ({"版本码": "railway-00000000"}, {}, "rule_lapsed", "stamp"),
        ({"程序取值": "4"}, {}, "rule_lapsed", "value"),
        ({"规则编号": "roof_facter"}, {}, "rule_lapsed", "rule"),
        ({}, {"code": "highway"}, "rule_lapsed", None),
        ({}, {"code_values": {"roof_factor": 4}}, "rule_unsigned", "value"),
    ],
)
def test_a_row_that_does_not_count_is_reported(cells, settings, code, column):
    config = read(row("roof_factor") | cells, **settings)
    assert not config.signed and [(p.code, p.field) for p in config.rule_sheets.findings] == [(code, column)]


@pytest.mark.parametrize(
    ("rows", "settings"),
    [
        ([row("roof_factor", 更正值="4")], {"code_values": {"roof_factor": 5}}),
        ([row("roof_factor", 更正值="4"), row("roof_factor")], {}),
        *(([row("roof_factor", 更正值=text)], {}) for text in ("4d", "3,5", "300", "nan", "1e999", "-4", "5→4")),
        *(([row("tip_factor", 更正值=text)], {}) for text in ("0.5", "10→0.5; 5→0.7", "5→0.7; 0.5")),
        ([row("settlement_sum", 更正值="1")], {}),
    ],
)
def test_a_correction_that_cannot_be_used_is_refused_at_its_cell(rows, settings):
    with pytest.raises(pileline.InputError) as refused:
        read(*rows, **settings)
    assert [(p.row, p.header) for p in refused.value.problems] == [(len(rows) + 1, "更正值")]


def test_corrections_are_read_as_typed_and_survive_a_copy_of_the_project(tmp_path):
    rows = [row("tip_factor", 更正值="５→0.6；20 -> 0.35"), row("roof_factor", 更正值="4", 核对人="")]
    config = read(*rows, row("least_roof_m", 更正值="6"), code_values={"least_roof_m": 6})
    expected = {"tip_factor": [0.6, 0.35], "tip_factor_at": [5, 20], "roof_factor": 4, "least_roof_m": 6}
    assert (config.corrections, config.signed) == (expected, {"tip_factor", "least_roof_m"})
    write_tables(tmp_path, every_kind(only=("plain",)), config.settings.model_dump(), "csv", "zh")
    assert project_config(tmp_path, {}).settings == config.settings


@pytest.mark.parametrize(
    ("file", "old", "new", "lapses"),
    [
        ("items/roof", "np.maximum(factor * d, least)", "np.minimum(factor * d, least)", {"roof_factor"}),
        ("items/roof", "np.maximum(factor * d, least)", "np.maximum(  # why\n(factor * d),\nleast,\n)", set()),
        ("items/roof", "-> Check | None:", '-> object:\n    """Words."""', set()),
        ("items/roof", 'Text("rock under the tip"', 'Text("roof"', set()),
        ("items/roof", "page.take(xi_d", "page.show(xi_d", set()),
        ("shared/friction", "perimeter * factor * friction", "perimeter * friction", {"k2_deep_share"}),
        ("items/axial", "n + found.carried[pile]", "n", {"k2_deep_share"}),
        ("shared/spans", "200, 160", "250, 160", {"settlement_limit_mm"}),
    ],
)
def test_a_stamp_follows_the_arithmetic_and_nothing_else(tmp_path, file, old, new, lapses):
    for folder in formula_code.FOLDERS:
        shutil.copytree(Path(formula_code.__file__).parent / folder, tmp_path / folder)
    path = tmp_path / f"{file}.py"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert new in path.read_text(encoding="utf-8")
    before, after = formula_code.FormulaCode(), formula_code.FormulaCode(tmp_path)
    watched = ("roof_factor", "k2_deep_share", "settlement_limit_mm", "least_steel_pct")
    assert {n for n in watched if before.digest(n, FILE_OF[n]) != after.digest(n, FILE_OF[n])} == lapses


@given(st.lists(st.floats(0.01, 1e9) | st.floats(-1e9, -0.01), min_size=3, max_size=3))
def test_a_formula_as_a_line_of_text_gives_its_result(numbers):
    b, h, length = numbers
    working = Working(b=b, h=h, l=length, l_i=[b, h, b], f_i=[length, 2.0, length])
    for source in ("b - (h - l)", "-b**2 + h", "b / (h * l)", "b / h * l", "b / total(l_i**2) - total(f_i * l_i) / 2"):
        working.step(f"u = {source}")
    for step in working.steps:
        written = step_text(step).split(" = ")[2].replace("−", "-").replace("×", "*")
        value = eval(re.sub(f"{UPPER}(.*?){BACK}", r"**(\1)", written))
        assert value == pytest.approx(float(step.result), rel=3e-4, abs=1e-9 * max(map(abs, numbers)) ** 2)
