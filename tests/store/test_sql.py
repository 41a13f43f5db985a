import re
import subprocess
import sys
from pathlib import Path

import pytest
from projects import COMMAND, EXAMPLES, cli

import pileline
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.query import run_query

pytestmark = pytest.mark.slow

QUERIES = re.findall(
    r"```sql\n(.*?)```", (Path(__file__).parents[2] / "docs" / "queries.md").read_text(encoding="utf-8"), re.S
)


@pytest.mark.parametrize("sql", QUERIES, ids=range(len(QUERIES)))
def test_the_manuals_queries_find_something_in_the_demo(demo, sql):
    assert list(run_query(demo, sql)[1])


@pytest.mark.parametrize(
    "sql",
    [
        "copy (select 1) to '{runs}/x.csv'",
        "with x as (copy (select 1) to '{runs}/x.csv') select 1",
        "select 1; copy (select 1) to '{runs}/x.csv'",
        "attach '{runs}/x.db'",
        "export database '{runs}/x'",
        "create table t as select 1",
        "set enable_external_access = true",
        "from enable_logging(storage = 'file', storage_path = '{runs}/log')",
        "from query('from enable_' || 'logging(storage = ''file'', storage_path = ''{runs}/log'')')",
        "from read_text('{outside}')",
    ],
)
def test_sql_writes_nowhere_and_reads_only_the_warehouse(published, sql):
    warehouse = published("clay")
    before = set(warehouse.rglob("*"))
    with pytest.raises(pileline.UsageError):
        list(
            run_query(warehouse, sql.format(runs=(warehouse / "runs").as_posix(), outside=Path(__file__).as_posix()))[1]
        )
    assert set(warehouse.rglob("*")) == before


@pytest.mark.parametrize(
    ("sql", "near"),
    [
        ("from pile_force", "pile_forces"),
        ("from history.closur", "closure"),
        ("select nkn from pile_forces", "n_kn"),
        ("select a.verdit from method_audit a", "verdict"),
    ],
)
def test_a_mistyped_name_gets_the_near_ones(published, sql, near):
    asked = cli("sql", published("clay"), sql)
    assert (asked.returncode, asked.stdout) == (2, "") and f"Did you mean {near}" in asked.stderr


def test_views_are_listed_with_units_and_meanings(published):
    listed = cli("sql", published("clay"), "--views", "--format", "csv").stdout
    assert 'pile_forces,n_kn,kN,"axial force at the head, compression positive"' in listed
    assert {name for (name,) in run_query(published("clay"), "show tables")[1]} == set(VIEWS)
    assert "0001-" in cli("runs", published("clay")).stdout


def test_a_csv_file_opens_in_excel_as_text(published, tmp_path):
    sql = "select '墩1' as a, '=1+1' as b, -2.5 as c, '-3' as d, '-A1' as e;"
    assert cli("sql", published("clay"), sql, "--output", tmp_path / "a.csv").stdout == ""
    assert (tmp_path / "a.csv").read_text(encoding="utf-8") == "\ufeffa,b,c,d,e\n墩1,'=1+1,-2.5,-3,'-A1\n"
    assert cli("sql", published("clay"), sql, "--output", published("clay") / "warehouse.duckdb").returncode == 2


@pytest.mark.parametrize(
    "call",
    [
        ["--help"],
        ["check", "{project}"],
        ["run", "{project}", "--direct", "--out", "w"],
        ["sql", "{warehouse}", "from runs"],
    ],
)
def test_quick_commands_do_not_import_prefect(published, tmp_path, call):
    call = [word.format(project=EXAMPLES / "clay", warehouse=published("clay")) for word in call]
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *call],
        capture_output=True,
        encoding="utf-8",
        cwd=tmp_path,
        check=True,
    )
    assert "typer" in ran.stderr and "prefect" not in ran.stderr


def test_a_users_own_modules_do_not_meet_the_rooms(tmp_path):
    for name in ("tasks", "flows", "rules", "solvers", "warehouse", "reports"):
        (tmp_path / f"{name}.py").write_text("mine = True")
    script = """import sys, tasks, flows, pileline
assert len(pileline.solve(sys.argv[1]).piers) == 4 and "prefect" not in sys.modules
import reports
print(reports.mine)"""
    assert (
        subprocess.run(
            [sys.executable, "-c", script, EXAMPLES / "clay"], cwd=tmp_path, capture_output=True, text=True
        ).stdout
        == "True\n"
    )
