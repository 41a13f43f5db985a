"""From new boreholes to the mended piles, the table of changes and the reissued books."""

import math

import openpyxl
import pytest
from design_lines import FIRM, SQUARE, Line
from projects import cli, query

import pileline
from pileline.reports.line.change_text import change_lines
from pileline.reports.line.changes import changes_between
from pileline.warehouse.sheets import shown_width

pytestmark = pytest.mark.slow

MENDED, BESIDE = ["3", "4", "5"], ["2", "6"]


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """Eight piers as issued. Then the holes of three turn out to have 14 m of soft clay, where they had 4."""
    folder, line = tmp_path_factory.mktemp("change"), Line()
    for number in range(1, 9):
        piles = [pile | {"length_m": 24.2} for pile in SQUARE]
        line.pier(str(number), ((4, {"stratum": "1"}), (70, {"stratum": "2"})), piles, bridge="青河桥")
    line["layers"] = [
        {name: layer[name] for name in ("borehole_id", "stratum", "top_elev_m", "bottom_elev_m")}
        for layer in line["layers"]
    ]
    soft = FIRM | {"skin_friction_kpa": 20}
    line["strata"] = [soil | {"stratum": code, "phi_deg": 20} for code, soil in (("1", soft), ("2", FIRM))]
    project = line.write(folder / "line")
    (project / "pileline.toml").write_text('code = "railway"\nlanguage = "zh"')
    pileline.run(project, direct=True, label="A")
    assert query(project, "select distinct status from pier_checks") == [("pass",)]
    logs = "".join(f"{hole},0,1,14\n{hole},0,2,70\n" for hole in MENDED)
    (folder / "补勘.csv").write_text("钻孔编号,孔口标高,地层编号,层底深度\n" + logs, encoding="utf-8")
    for command in (
        ("import", folder / "补勘.csv", "--output", project, "--replace"),
        ("design", project, "--direct", "--only-longer", "--bars", "--write", folder / "line B"),
        ("diff", project, "--output", folder / "变更.xlsx"),
        ("books", project, "--changed-since", "A", "--revision", "B<1>", "--output", folder / "books"),
    ):
        ran = cli(*command)
        assert ran.returncode == 0, ran.stderr
    return folder


def test_only_the_three_piers_are_mended_and_the_saved_project_has_them(changed):
    lengths = dict(query(changed / "line", "select pier_id, max(length_m) from piles group by 1"))
    assert sorted(pier for pier, length in lengths.items() if length != 24.2) == MENDED
    assert min(lengths.values()) == 24.2
    saved = pileline.solve(changed / "line B")
    assert saved.piles.groupby("pier_id").length_m.max().to_dict() == lengths
    assert set(saved.pier_checks.status) == {"pass"}


def test_the_table_of_changes_has_causes_piles_and_quantities(changed):
    rows = list(openpyxl.load_workbook(changed / "变更.xlsx")["变更对照表"].values)
    headers = [header.replace("\n", "") for header in rows[2]]
    table = {row[2]: dict(zip(headers, row, strict=True)) for row in rows[3:9]}
    assert list(table) == [*sorted(MENDED + BESIDE), "合计"]
    ((length,),) = query(changed / "line", "select length_m from designs where pier_id = '4'")
    mended, added_m = table["4"], 4 * (length - 24.2)
    assert mended["变更原因"].startswith("钻孔 4 的地层") and "相邻墩 3 " in table["2"]["变更原因"]
    assert (mended["变更前桩基"], mended["变更后桩基"]) == ("4×Φ1.2×24.2\n24Φ22", f"4×Φ1.2×{length:g}\n24Φ22")
    assert mended["混凝土增减(m³)"] == pytest.approx(added_m * math.pi * 0.36)
    assert mended["主筋增减(t)"] == pytest.approx(added_m * 24 * 2.984e-3, rel=1e-3)  # 2.984 kg/m for 22 mm
    assert table["合计"]["总桩长增减(m)"] == pytest.approx(3 * added_m) and table["2"]["总桩长增减(m)"] == 0


def test_the_books_of_the_three_and_their_neighbours_are_reissued(changed):
    books = sorted((changed / "books").glob("pier-*"))
    assert [book.stem[-1] for book in books] == sorted(MENDED + BESIDE)
    assert all("版次" in (text := book.read_text(encoding="utf-8")) and "B&lt;1&gt;" in text for book in books)


def test_the_console_fits_and_gives_a_reason_for_neighbours(changed):
    changes = changes_between(changed / "line")
    for language, reason in (("en", "neighbour changed (5)"), ("zh", "相邻墩 5")):
        for width in (40, 80):
            assert max(map(shown_width, change_lines(changes, width, language))) < width
        assert reason in " ".join(change_lines(changes, 200, language))
    causes = pileline.diff(changed / "line").set_index("pier_id")
    assert causes.loc["6", ["cause", "neighbours"]].tolist() == ["neighbour", "5"]
