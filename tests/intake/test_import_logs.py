"""Logs as site investigations hand them in."""

from itertools import accumulate, pairwise

import pytest
from foreign_files import LIZHENG, imported, table, written
from hypothesis import given, settings
from hypothesis import strategies as st

import pileline
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.hole import Hole


def log(folder, text, name="log.csv", **options):
    outcome = imported(folder / "p", written(folder / name, text.replace("|", "\t")), kind="csv", **options)
    return " ".join(warning.en for warning in outcome.warnings)


@pytest.mark.parametrize(
    ("text", "column", "bottoms"),
    [
        ("钻孔名称,土样定名,深度,厚度\nB1,黏土,3,3\nB1,卵石,21,18\n", "bottom_depth_m", [3, 21]),
        ("孔名,岩土定名,层底深(cm)\nB1,黏土,300\nB1,卵石,2100\n", "bottom_depth_m", [3, 21]),
        ("Hole ID,Soil type,Depth (m)\nB1,黏土,3\nB1,卵石,21\n", "bottom_depth_m", [3, 21]),
        ("孔号,岩性,顶板标高,底板高程,土层厚度\nB1,黏土,7,4,\nB1,卵石,4,-14,\n", "bottom_elev_m", [4, -14]),
        ("孔号,岩性,层底深度,孔深\nB1,黏土,3,21\nB1,卵石,,\n", "bottom_depth_m", [3, 21]),
        ("孔号,钻孔名称,岩性,层底深度,深度,取样编号\nB1,甲,黏土,3,9,a\nB1,甲,卵石,21,9,b\n", "bottom_depth_m", [3, 21]),
    ],
)
def test_other_headers_give_the_same_layers(tmp_path, text, column, bottoms):
    log(tmp_path, text)
    layers = table(tmp_path / "p", "layers", "borehole_id", "name", column)
    assert layers == [("B1", "黏土", bottoms[0]), ("B1", "卵石", bottoms[1])]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("孔号,岩性,深度,厚度\nB1,黏土,0,3\nB1,卵石,3,18\n", "row 2.*contradict"),
        ("孔号,岩性,深度\nB1,黏土,0\nB1,卵石,3\n", "row 2.*层顶深度"),
        ("孔号,岩性,层底深度,层厚\nB1,黏土,3,3\nB1,卵石,21,21\n", "row 3.*by 3.00 m"),
        ("孔号,岩性,层顶标高,层底标高,层厚\nB1,黏土,7,6,1\nB1,卵石,4,3,1\n", "row 3.*by 2.00 m"),
        ("孔号,孔口标高,层底标高,层底深度\nB1,10,7,3\nB1,10,-9,21\n", "row 3.*by 2.00 m"),
        ("孔号,岩性,层底深度\nB1,黏土,\nB1,卵石,21\n", "row 2.*neither a bottom"),
        ("孔号,岩性,层厚,孔号,岩性,层厚\nB1,黏土,3,B2,黏土,4\n", "side by side"),
        ("B1,,B2,\n岩性,层厚,岩性,层厚\n黏土,3,黏土,4\n", "side by side"),
        ("井位,岩性,层厚\nB1,黏土,3\n", "no header names the hole.*井位"),
        ("孔号,岩性,止于\nB1,黏土,3\n", "no header names the layers' bottoms.*止于"),
        ("孔号,土样编号,取样深度,土样定名\nB1,1,3,黏土\n", "no layers"),
    ],
)
def test_a_log_that_cannot_be_trusted_is_refused_for_its_true_cause(tmp_path, text, cause):
    with pytest.raises(pileline.InputError, match=cause):
        log(tmp_path, text)
    assert not (tmp_path / "p").exists()


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.integers(10, 900), min_size=2, max_size=6),
    st.sets(st.sampled_from(["top_depth_m", "top_elev_m"])),
    st.lists(st.sampled_from(["bottom_depth_m", "bottom_elev_m", "thickness_m"]), min_size=1, unique=True),
)
def test_any_measures_of_one_log_agree_and_a_slip_among_them_shows(centimetres, tops, bottoms):
    depths = [depth / 100 for depth in accumulate(centimetres, initial=0)]
    layers = []
    for row, (top, bottom) in enumerate(pairwise(depths)):
        measures = {"top_depth_m": top, "top_elev_m": 7 - top, "thickness_m": bottom - top}
        measures |= {"bottom_depth_m": bottom, "bottom_elev_m": 7 - bottom}
        layers.append({name: measures[name] for name in (*tops, *bottoms)} | {"_row": row})
    hole = Hole("B", "", 0, {"collar_elev_m": 7.0}, layers)
    hole.require_consistent()
    assert [span[1][0] for span in hole.spans()] == pytest.approx(depths[1:])
    if tops or len(bottoms) > 1:
        layers[0][bottoms[0]] += 0.05
        with pytest.raises(BadLineError):
            hole.require_consistent()


def test_an_open_last_layer_is_asked_for(tmp_path):
    assert "B1 (2)" in log(tmp_path, "孔号,层号,层底深度\nB1,1,4\n,2,\n")
    assert table(tmp_path / "p", "layers", "bottom_depth_m") == [(4,)]


def test_layers_out_of_order_are_warned_of(tmp_path):
    assert "sorted by depth" in log(tmp_path, "孔号,层号,层底深度\nB1,1,40\nB1,2,9\n")
    assert table(tmp_path / "p", "layers", "layer_no", "stratum") == [(1, "2"), (2, "1")]


def test_other_headers_serve_with_holes_across_too(tmp_path):
    log(tmp_path, "层号,岩土定名,B1,B2\n孔口标高,,5,6\n地下水埋深,,1,3\n1,溶洞,4,2\n2,灰岩,30,30\n", cells="depth")
    assert table(tmp_path / "p", "layers", "m_kn_m4") == [(0,), (None,)] * 2
    assert table(tmp_path / "p", "boreholes", "water_elev_m") == [(4,), (3,)]


def test_a_stratum_that_pinches_out_is_absent(tmp_path):
    log(tmp_path, "层号,B1,B2\n孔口标高,5,6\n1,5,3\n2,-4,-2\n3,-4,-9\n4,-30,-30\n", cells="elevation")
    assert [code for hole, code in table(tmp_path / "p", "layers", "borehole_id", "stratum") if hole == "B1"] == [
        "2",
        "4",
    ]


@pytest.mark.parametrize(
    ("collar", "value", "level"), [(120, 2.5, 117.5), (120, 117.5, 117.5), (2, -1, -1), (0, 3, -3)]
)
def test_water_under_a_bare_header_is_taken_at_the_higher_reading_with_a_warning(tmp_path, collar, value, level):
    assert "depth or a level" in log(tmp_path, f"孔号,孔口标高,岩性,层厚,稳定水位\nB1,{collar},黏土,30,{value}\n")
    assert table(tmp_path / "p", "boreholes", "water_elev_m") == [(level,)]


@pytest.mark.parametrize("text", ["#ZK#B1||1|2\n#TC#黏土|30\n#SW#2.5|1\n", "孔号,岩性,层厚,稳定水位\nB1,黏土,30,2.5\n"])
def test_water_without_a_collar_stays_a_depth(tmp_path, text):
    assert ("B1 (2.5 m)" in log(tmp_path, text)) == ("稳定水位" in text)
    assert table(tmp_path / "p", "boreholes", "water_elev_m", "water_depth_m") == [(None, 2.5)]


@pytest.mark.parametrize(
    ("first", "record", "level"),
    [
        (";#VERSION#gicad9.0", "1|2||11.5|2023-04-02|9|2023-04-01|1", 28.5),
        (";#VERSION#gicad9.0", "1|2||||9|2023-04-01|1", 31),
        (";#VERSION#gicad9.0", "1|2||11.5||||0", None),
        (";", "1|2||11.5|2023-04-02|9|2023-04-01|1", 28.5),
        (";", "11.5|1|1|2023.04.02|||2|", 28.5),
    ],
)
def test_water_is_read_by_the_version_of_lizheng(tmp_path, first, record, level):
    log(tmp_path, f"{first}\n#ZK#B1|||||40\n#TC#黏土|30\n#SW#{record}\n")
    assert table(tmp_path / "p", "boreholes", "water_elev_m") == [(level,)]


@pytest.mark.parametrize(
    "text",
    [
        "#ZK#B1|||||40\n#TC#黏土|4||1\n#TC#泥岩|9||2" + "|" * 11 + "强风化\n#TC#泥岩|30||2" + "|" * 11 + "中风化\n",
        "#ZK#B1|||||40\n#TC#黏土|4||1\n#TC#泥岩|30||2\n#FH#9|强风化||1\n#FH#20|微风化||0\n#FH#30|中风化\n",
        "孔号,层号,岩性,风化程度,层底深度\nB1,1,黏土,,4\nB1,2,泥岩,强,9\nB1,2,泥岩,中风化,30\n",
    ],
)
def test_weathering_parts_strata(tmp_path, text):
    log(tmp_path, text)
    layers = table(tmp_path / "p", "layers", "bottom_depth_m", "stratum")
    assert layers == [(4, "1"), (9, "2 强风化泥岩"), (30, "2 中风化泥岩")]
    assert table(tmp_path / "p", "strata", "weathered") == [(None,), (None,), (True,)]
    assert log(tmp_path, text) == ""


def test_mud_never_takes_the_values_of_sand(tmp_path):
    sheets = {
        "分层": [["孔号", "层号", "岩性", "层厚"], ["B1", 2, "粗砂", 9], ["B2", 2, "淤泥", 9]],
        "参数": [["层号", "岩性", "m值"], [2, "粗砂", 30000]],
    }
    imported(tmp_path / "p", written(tmp_path / "a.xlsx", sheets), kind="csv")
    assert "2 泥炭" in log(tmp_path, "孔号,层号,岩性,层厚\nB3,2,泥炭,9\nB4,2,淤泥,9\nB5,2,粗砂,9\n")
    moduli = dict(table(tmp_path / "p", "strata", "stratum", "m_kn_m4"))
    assert [moduli[code] for (code,) in table(tmp_path / "p", "layers", "stratum")] == [3e4, None, None, None, 3e4]


@pytest.mark.parametrize(
    "tests",
    [
        "#ZK#ZK7\n#QY#1\t2.5\t0.2\n#ZJ#0\t\t14\t22\n",
        "土样编号,孔号,取样深度,土样定名,内摩擦角,a1-2,Es1-2\n1,ZK7,2.0-2.2,黏土,<5,0.3,6\n",
        "孔号,孔口标高,深度,岩性,含水率\nZK7,99,2,黏土,31\n",
        "试样编号,孔号,起深,止深,岩性\n1,ZK7,2,2.2,黏土\n",
    ],
)
def test_a_laboratorys_file_is_noted_and_does_not_stop_the_survey(tmp_path, tests):
    written(tmp_path / "survey" / "holes.txt", LIZHENG)
    written(tmp_path / "survey" / "土工.txt", tests)
    outcome = imported(tmp_path / "p", tmp_path / "survey", kind="csv")
    assert outcome.added["layers"] == 6 and any(
        "samples" in note.en and "土工.txt" in note.en for note in outcome.notes
    )
