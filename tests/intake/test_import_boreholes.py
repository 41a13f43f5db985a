import pytest
from foreign_files import LIZHENG, imported, table, written

import pileline
from pileline.warehouse.intake.importers.missing import still_missing

LOGS = [
    ("ZK1", 3.0, "1", "填土"),
    ("ZK1", 9.5, "3-1", "灰岩"),
    ("ZK1", 20.0, "3-2", "灰岩"),
    ("ZK2", 2.0, "1", "填土"),
    ("ZK2", 6.0, "2", "黏土"),
    ("ZK2", 18.0, "3-2", "灰岩"),
]
STRATA = [["填土", 1, 0], ["黏土", 2, None], ["灰岩", 3, 1], ["灰岩", None, 2]]
LABELS = ["岩土名称", "主层编号", "亚层编号"]
DEPTHS = [[3, 2], [None, 6], [9.5, "—"], [20, 18]]
THICKNESSES = [[3, 2], [0, 4], [6.5, None], [10.5, 12]]
ELEVATIONS = [[7, 10], [None, 6], [0.5, "/"], [-10, -6]]
COLLARS = ["孔口标高(m)", None, None, 10, 12]
HOLES = [["钻孔编号", "孔口高程", "孔深"], ["ZK1", 10, 20], ["ZK2", 12, 18]]


def matrix(cells):
    return [stratum + row for stratum, row in zip(STRATA, cells, strict=True)]


def bottoms(project):
    """Each layer with its bottom's depth, however that is written."""
    collars, layers, depth = dict(table(project, "boreholes", "borehole_id", "collar_elev_m")), [], {}
    columns = ("borehole_id", "bottom_depth_m", "thickness_m", "bottom_elev_m", "stratum", "name")
    for hole, bottom, thickness, elevation, *soil in table(project, "layers", *columns):
        depth[hole] = bottom or (depth.get(hole, 0) + thickness if thickness else collars[hole] - elevation)
        layers.append((hole, depth[hole], *soil))
    return layers


def test_lizheng_text_gives_layers_strata_and_water(tmp_path):
    reopened = "#ZK#ZK7\n#SW#2\t0\n#SW#5\t1\t\t\t\t\t2\t0\n%XX%1\t2\n"
    text = (LIZHENG + reopened).replace("\n", "\r\n")
    outcome = imported(tmp_path / "p", written(tmp_path / "any.dat", text, "gb18030"))
    assert table(tmp_path / "p", "layers", "borehole_id", "bottom_depth_m", "stratum", "m_kn_m4") == [
        ("ZK7", 3, "1", None),
        ("ZK7", 9.4, "3-1", None),
        ("ZK7", 12.4, "4-4", 0),
        ("ZK7", 40, "3-2", None),
        ("ZK8", 6, "2", None),
        ("ZK8", 35, "3-1", None),
    ]
    assert table(tmp_path / "p", "strata", "stratum", "name", "m_kn_m4") == [
        ("1", "填土", None),
        ("2", "粘土", None),
        ("3-1", "灰岩", None),
        ("3-2", "灰岩", None),
        ("4-4", "溶洞", 0),
    ]
    # Neither the level first met nor the one out of use counts.
    levels = table(tmp_path / "p", "boreholes", "borehole_id", "collar_elev_m", "water_elev_m")
    assert levels == [("ZK7", 120.5, 113), ("ZK8", 121, None)]
    assert "#BG# × 1" in " ".join(note.en for note in outcome.notes)
    missing = " ".join(gap.en for gap in still_missing(tmp_path / "p")[0])
    assert "piers has no rows" in missing and "1, 2, 3-1, 3-2." in missing


def test_a_cavity_never_takes_the_values_of_the_rock_whose_code_it_bears(tmp_path):
    text = LIZHENG.replace("溶洞\t12.4\t\t4.0\t4.0", "溶洞(半充填)\t12.4\t\t3\t1").replace("粘土", "溶洞发育灰岩")
    imported(tmp_path / "p", written(tmp_path / "a.txt", text))
    layers = table(tmp_path / "p", "layers", "stratum", "m_kn_m4")
    assert layers[1:3] == [("3-1", None), ("溶洞(半充填)", 0)] and layers[4] == ("2", None)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("9.4", "9,4", 4, "should be a number"),
        ("9.4", "2.4", 4, "not below its top"),
        ("9.4", "", 4, "neither a bottom"),
        ("120.5", "inf", 2, "should be a number"),
        ("120.5", "120500", 2, "outside the range"),
        (";钻孔数据", "#TC#填土\t1", 1, "before the first hole"),
        ("#TC#溶洞", "TC#溶洞", 5, "not with a tag"),
        ("ZK8", "ZK7", 9, "another collar"),
        ("6\t\t2", "6\t\t\0", None, "cannot be a stratum"),
    ],
)
def test_bad_lizheng_text_gets_its_line_and_cause(tmp_path, old, new, line, cause):
    with pytest.raises(pileline.InputError) as raised:
        imported(tmp_path / "p", written(tmp_path / "a.txt", LIZHENG.replace(old, new), "gbk"))
    problem = raised.value.problems[0]
    assert (problem.file, problem.row) == ("a.txt", line) and cause in problem.message


WORKBOOKS = {
    "depths by their order": {"土层数据": [[*LABELS, "ZK1", "ZK2"], *matrix(DEPTHS)], "钻孔数据": HOLES},
    "thicknesses by the title": {
        "a": [["各孔分层厚度表"], [*LABELS, "ZK1", "ZK2"], COLLARS, *matrix(THICKNESSES), ["孔深", None, None, 20, 18]]
    },
    "elevations by the sheet": {"层底标高": [[None, None, "孔号", "ZK1", "ZK2"], COLLARS, LABELS, *matrix(ELEVATIONS)]},
    "two columns a hole": {
        "a": [
            [*LABELS, "ZK1", None, "ZK2", None],
            [None, None, None, "层底深度(m)", "层厚(cm)", "层底深度(m)", "层厚(cm)"],
            *matrix([[3, 300, 2, 200], [None, None, 6, 400], [9.5, 650], [20, 1050, 18, 1200]]),
        ],
        "b": HOLES,
    },
    "a row a layer": {
        "分层": [
            ["孔号", "孔口标高", "主层号", "亚层号", "岩土名称", "层底深度(m)"],
            *(
                [hole, {"ZK1": 10, "ZK2": 12}[hole], *[*map(int, code.split("-")), 0][:2], name, depth]
                for hole, depth, code, name in LOGS
            ),
        ]
    },
}


@pytest.mark.parametrize("layout", WORKBOOKS)
def test_borehole_workbooks_give_the_same_logs(tmp_path, layout):
    imported(tmp_path / "p", written(tmp_path / "holes.xlsx", WORKBOOKS[layout]), kind="csv")
    assert bottoms(tmp_path / "p") == LOGS
    assert table(tmp_path / "p", "boreholes", "borehole_id", "collar_elev_m") == [("ZK1", 10), ("ZK2", 12)]
    assert table(tmp_path / "p", "strata", "stratum") == [("1",), ("2",), ("3-1",), ("3-2",)]


def test_collars_and_water_may_come_in_a_file_of_their_own(tmp_path):
    logs = written(tmp_path / "logs.xlsx", {"a": [[*LABELS, "ZK1", "ZK2"], *matrix(DEPTHS)]})
    collars = written(tmp_path / "collars.csv", "孔号,孔口标高,稳定水位埋深\nZK1,10,2.5\nZK2,12,\n", "gbk")
    imported(tmp_path / "p", collars, logs, kind="csv")
    assert table(tmp_path / "p", "boreholes", "collar_elev_m", "water_elev_m") == [(10, 7.5), (12, None)]


def test_cells_that_could_mean_either_are_not_guessed(tmp_path):
    book = written(
        tmp_path / "holes.xlsx", {"a": [[*LABELS, "ZK1", "ZK2"], COLLARS, *matrix([[3, 2], [0, 4], [6.5], [1, 12]])]}
    )
    with pytest.raises(pileline.InputError, match="--cells"):
        imported(tmp_path / "p", book)
    imported(tmp_path / "p", book, cells="thickness")
    assert [depth for _, depth, *_ in bottoms(tmp_path / "p")] == [3, 9.5, 10.5, 2, 6, 18]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"层厚": [[*LABELS, "ZK1"], ["灰岩", "#N/A", 1, 9.5]]}, "'#N/A-1' cannot be a stratum"),
        ({"层厚": [[*LABELS, "ZK1"], ["灰岩", 3, 1, 9.5]], "b": [*HOLES, ["\u2028", 3, 4]]}, r"\[b\], row 4.*blank"),
        ({"层厚": [[*LABELS, "ZK1", None], ["灰岩", 3, 1, 9.5, 4]]}, "row 1.*no hole's id"),
        ({"层厚": [[*LABELS, "ZK1"], ["灰岩", 3, 1, 9.5], [None, None, None, 2]]}, "row 3.*no stratum"),
        (
            {"层底深度": [[*LABELS, "ZK1"], ["灰岩", 3, 1, 9.5], ["灰岩", 3, 2, "12,5"]]},
            "row 3.*ZK1 should be a number",
        ),
        (
            {"层底深度": [[*LABELS, "ZK1"], ["灰岩", 3, 1, 9], ["灰岩", 3, 2, 12], ["灰岩", 3, 3, 9]]},
            "row 4.*ends where",
        ),
    ],
)
def test_a_bad_workbook_gets_its_row_and_cause(tmp_path, sheets, cause):
    with pytest.raises(pileline.InputError, match=cause):
        imported(tmp_path / "p", written(tmp_path / "a.xlsx", sheets))


def test_soil_values_beside_the_holes_go_to_the_strata(tmp_path):
    rows = [[*stratum, m, 25, *row] for stratum, m, row in zip(STRATA, (3, 8, 50, 90), DEPTHS, strict=True)]
    book = written(tmp_path / "h.xlsx", {"层底深度": [[*LABELS, "m值(MN/m4)", "含水量", "K1", "K3"], *rows]})
    outcome = imported(tmp_path / "p", book)
    assert table(tmp_path / "p", "strata", "m_kn_m4") == [(3e3,), (8e3,), (5e4,), (9e4,)]
    assert any("含水量" in note.zh for note in outcome.notes)
    assert "collar elevation of K1, K3" in still_missing(tmp_path / "p")[0][-1].en


def test_another_log_of_a_hole_that_the_project_has_is_warned_of(tmp_path):
    def warnings(depth):
        log = written(tmp_path / "log.txt", f"#ZK#ZK1\t\t\t\t\t10\n#TC#填土\t{depth}\t\t1\n")
        return [str(warning) for warning in imported(tmp_path / "p", log).warnings]

    assert warnings(3) == warnings(3) == []
    assert ["other logs for ZK1" in message for message in warnings(4)] == [True]
    assert table(tmp_path / "p", "layers", "bottom_depth_m") == [(3,)]
