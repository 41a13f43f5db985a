"""The codes' own names for columns, the usual ways to write a value, and headers that are only akin to a column."""

import pytest
from sheets import BRIDGE, CLEAN, Outcome, bridge, read, save, with_column

from pileline import InputError
from pileline.generated.template import OFFERED
from pileline.warehouse.intake.reading.names import Names
from pileline.warehouse.intake.reading.other_names import AKIN, SAME
from pileline.warehouse.intake.reading.project import project_config
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.checks import kind_of

RAILWAY = 'code = "railway"'
TABLES = {"墩台": "piers", "桩型": "pile_types", "地层": "layers", "荷载": "loads"}


def filled(sheet, header, cell):
    return bridge(**{sheet: with_column(sheet, header, [cell] * (len(BRIDGE[sheet]) - 1))})


def test_every_name_is_that_of_a_column():
    columns = {name for table in INPUTS.values() for name in table.names}
    assert {*SAME, *AKIN} <= columns and all(set(OFFERED[t].split()) <= set(INPUTS[t].names) for t in OFFERED)


@pytest.mark.parametrize(
    ("table", "name", "headers"),
    [
        (
            "strata",
            "skin_friction_kpa",
            "桩侧土极限摩阻力 桩周土的极限摩阻力fi(kPa) 极限侧阻力标准值qsik(kPa) qik(kPa)",
        ),
        ("strata", "bearing_kpa", "fa0 [fa0](kPa) σ0(kPa) 地基承载力基本容许值[fa0](kPa) 地基基本承载力σ0"),
        ("strata", "es_kpa", "Es1-2 Es1-2(MPa) 压缩模量Es0.1~0.2(MPa) 压缩模量(Es1-2)(MPa)"),
        ("strata", "rock_strength_kpa", "岩石饱和单轴抗压强度标准值frk(MPa) 单轴饱和抗压强度(MPa) Rc(MPa)"),
        ("strata", "k2_deep", "K2' k2′ 深度修正系数K2’"),
        ("strata", "pervious", "是否透水 透水(是/否)"),
        ("piers", "water_elev_m", "地下水位(m) 稳定水位高程 常水位"),
        ("strata", None, "桩侧阻力特征值(kPa) 修正后承载力特征值(kPa) 天然密度(g/cm3) 压缩模量Es2-4(MPa) 负摩阻力"),
        ("piers", None, "地下水位埋深(m) 冲刷深度(m) 一般冲刷线标高(m)"),
    ],
)
def test_a_header_is_read_only_as_the_very_quantity(table, name, headers):
    headings = {text: Names(INPUTS[table]).recognise(text) for text in headers.split()}
    assert {text: h.column.name if h and h.factor else None for text, h in headings.items()} == dict.fromkeys(
        headings, name
    )


def test_a_codes_name_gives_way_to_the_declared_one(tmp_path):
    head, *rows = with_column("地层", "承载力特征值fak(kPa)", [111] * 4)
    outcome = read(tmp_path, bridge(地层=[[*head, "基本承载力σ0(kPa)"], *([*row, 222] for row in rows)]), "csv")
    assert outcome.values["layers"]["bearing_kpa"] == [222] * 4 and outcome.codes == [("warning", "unknown_column")]


@pytest.mark.parametrize(
    ("sheet", "header", "cell", "name", "value"),
    [
        ("桩型", "主筋直径", "Φ22", "bar_diameter_mm", 22),
        ("桩型", "成孔桩径", "φ125cm", "hole_diameter_m", 1.25),
        ("桩型", "主筋根数", "24根", "bar_count", 24),
        ("桩型", "钢筋牌号", "HRB400级钢筋", "bar_grade", "HRB400"),
        ("墩台", "是否桥台", "√", "abutment", True),
        ("墩台", "桥台", "桥墩", "abutment", False),
        ("墩台", "墩身线刚度(kN/cm)", 4000, "shaft_stiffness_kn_m", 400_000),
        ("墩台", "里程", "1032,7", "chainage_m", 1032.7),
        ("墩台", "里程", "12,345.6", "chainage_m", 12345.6),
        ("地层", "透水", "不透水", "pervious", False),
        ("地层", "液化折减系数", "2/3", "liquefaction_factor", 0.6666667),
        ("地层", "容重(g/cm³)", 2, "unit_weight_kn_m3", 19.6133),
    ],
)
def test_a_value_as_engineers_write_it(tmp_path, sheet, header, cell, name, value):
    outcome = read(tmp_path, filled(sheet, header, cell), "csv", toml=RAILWAY)
    assert (set(outcome.values[TABLES[sheet]][name]), outcome.codes) == ({value}, [])


@pytest.mark.parametrize("grade", ["水下C30", "C30水下混凝土", "C30（水下）"])
def test_underwater_concrete_is_its_grade(tmp_path, grade):
    head, row = BRIDGE["桩型"]
    assert read(tmp_path, bridge(桩型=[head, [*row[:3], grade, row[4]]]), "csv").values == CLEAN


@pytest.mark.parametrize(
    ("sheet", "header", "cell", "code"),
    [
        ("桩型", "主筋根数", "18Φ20", "not_a_number"),
        ("墩台", "跨度", "32/24", "not_a_number"),
        ("墩台", "里程", "1,032", "chainage"),
        ("地层", "透水", "弱透水", "unknown_value"),
        ("地层", "液化折减系数", "1月3日", "not_a_number"),
    ],
)
def test_what_could_mean_two_things_is_not_guessed(tmp_path, sheet, header, cell, code):
    assert [found for _, found in read(tmp_path, filled(sheet, header, cell), "csv", toml=RAILWAY).codes] == [code]


@pytest.mark.parametrize(
    ("sheet", "header", "name"),
    [
        ("墩台", "水位埋深(m)", "water_elev_m"),
        ("墩台", "冲刷深度(m)", "scour_elev_m"),
        ("墩台", "墩台类型", "abutment"),
        ("地层", "风化程度", "weathered"),
        ("地层", "天然密度(g/cm3)", "unit_weight_kn_m3"),
        ("荷载", "力臂(m)", "height_m"),
    ],
)
def test_an_unread_column_names_the_one_that_goes_without(tmp_path, sheet, header, name):
    outcome = read(tmp_path, filled(sheet, header, 2.5), "csv", toml=RAILWAY)
    assert outcome.codes == [("warning", "unread_column")] and name in outcome.message("unread_column")


def test_a_column_that_only_the_checks_would_use_is_merely_unknown_without_a_code(tmp_path):
    assert read(tmp_path, filled("墩台", "水位埋深(m)", 2.5), "csv").codes == [("warning", "unknown_column")]


@pytest.mark.parametrize(
    ("code", "kind", "words"),
    [
        ("railway", "main", "主力组合 主力组合2 主力（双孔重载） 恒+活"),
        ("railway", "additional", "主+附 主力＋纵附 主力+附加力(横向) 主加附组合"),
        ("railway", "seismic", "多遇地震 地震组合 主力+地震力"),
        ("highway", "basic", "基本 基本组合1 承载能力极限状态基本组合"),
        ("railway", None, "附加力 组合1 主力+附加力+地震 基本组合"),
    ],
)
def test_kinds_of_case(code, kind, words):
    assert {kind_of(word, code) for word in words.split()} == {kind}


def setting(folder, name, value):
    return project_config(save(folder, bridge(设置=[["设置项", "值"], [name, value]]), "csv"), {})


@pytest.mark.parametrize(
    ("name", "text", "key", "value"),
    [
        ("规范", "铁路规范", "code", "railway"),
        ("规范", "《公路桥涵地基与基础设计规范》(JTG 3363—2019)", "code", "highway"),
        ("设计速度", "250 km/h", "speed_kmh", 250),
        ("线路数", "单线铁路", "tracks", 1),
    ],
)
def test_a_setting_as_engineers_write_it(tmp_path, name, text, key, value):
    assert getattr(setting(tmp_path, name, text), key) == value


@pytest.mark.parametrize("text", ["TB 10002.5-2005", "铁路、公路", "规范"])
def test_another_code_is_refused(tmp_path, text):
    with pytest.raises(InputError):
        setting(tmp_path, "规范", text)


def test_settings_under_another_name_are_not_passed_over_in_silence(tmp_path):
    assert read(tmp_path, bridge(参数=[["规范", "铁路"]])).codes == [("warning", "unread_table")]
    folder = save(tmp_path / "text", bridge(), toml=RAILWAY)
    (folder / "pileline.toml").rename(folder / "pileline.toml.txt")
    assert Outcome(folder).codes == [("warning", "unread_table")]


def test_the_settings_file_is_found_in_any_letter_case(tmp_path):
    (save(tmp_path, bridge(), toml=RAILWAY) / "pileline.toml").rename(tmp_path / "Pileline.TOML")
    assert project_config(tmp_path, {}).code == "railway"
