"""The input tables of boreholes and their soil."""

from dataclasses import replace

from pileline.warehouse.schema import vocabulary as words
from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs import checks, nonlinear, structure
from pileline.warehouse.schema.inputs.shared import (
    BOREHOLE,
    ELEVATION,
    FRICTION,
    M_VALUE,
    MODULUS,
    USUAL_FRICTION,
    USUAL_M,
    USUAL_MODULUS,
)

STRATUM = C(
    "stratum", "a row of `strata`, for the values left blank", "id", "地层编号 地层代号 层号", refers_to="strata"
)
COLLAR = C("collar_elev_m", "the borehole's top, given once", aliases="孔口标高 孔口高程", bounds=ELEVATION)
SOIL = (
    C("name", "the soil's name", "text", "土层名称 岩土名称 地层名称"),
    C(
        "m_kn_m4",
        "m, measured or chosen; 0 in a cavity",
        aliases="比例系数 m值 地基比例系数",
        bounds=M_VALUE,
        usual=USUAL_M,
    ),
    C("m0_kn_m4", "m under a tip; blank is m", aliases="竖向比例系数 m0值", bounds=M_VALUE, usual=USUAL_M),
    C("c0_kn_m3", "the modulus under a tip", aliases="竖向地基系数", bounds=MODULUS, usual=USUAL_MODULUS),
    C(
        "rock_strength_kpa",
        "uniaxial strength; gives C0",
        aliases="岩石强度 单轴抗压强度",
        bounds=(0, 1e6),
        usual=(1e3, 3e5),
    ),
    C(
        "lateral_modulus_kn_m3",
        "a lateral modulus that is constant with depth, in soil or rock; blank in rock is its C0",
        aliases="水平地基系数",
        bounds=MODULUS,
        usual=(500, 5e7),
    ),
    C(
        "phi_deg",
        "friction angle; needed along friction piles",
        aliases="内摩擦角",
        bounds=FRICTION,
        usual=USUAL_FRICTION,
    ),
    C("soil_class", "gives m from the codes' ranges", "choice", "土类", choices=words.SOIL_CLASSES),
    C(
        "m_source",
        "where m comes from; blank is the first that has its values",
        "choice",
        "m值来源",
        choices=words.M_SOURCES,
    ),
    C("cu_kpa", "undrained strength at the layer's top", aliases="不排水抗剪强度", bounds=(0, 2000), usual=(3, 200)),
    C("cu_gradient_kpa_m", "its growth with depth", aliases="强度增长率", bounds=(0, 100), usual=(0.3, 10)),
    C(
        "phi_cu_deg",
        "φcu; with `k0` and the effective weight, gives that growth",
        aliases="固结不排水内摩擦角",
        bounds=(0, 50),
        usual=(2, 40),
    ),
    C("k0", "the coefficient of earth pressure at rest", aliases="静止土压力系数", bounds=(0.1, 3)),
    C(
        "unit_weight_kn_m3",
        "the natural unit weight, for the checks and in a slope",
        aliases="重度 容重",
        bounds=(0, 100),
        usual=(5, 30),
    ),
    C(
        "effective_weight_kn_m3",
        "for the overburden on clay",
        aliases="有效重度 浮重度",
        bounds=(0, 100),
        usual=(3, 25),
    ),
    C(
        "skin_friction_kpa",
        "ultimate skin friction, for the checks and in a slope",
        aliases="极限摩阻力",
        bounds=(0, 5000),
        usual=(2, 1000),
    ),
    C(
        "test_load_kn",
        "a lateral load test's load at the ground",
        aliases="试桩水平力",
        bounds=(0.1, 1e5),
        usual=(5, 1e4),
    ),
    C("test_movement_mm", "the movement that it caused there", aliases="试桩位移", bounds=(0.1, 500), usual=(1, 50)),
    C("test_pile_type", "the tested pile's row of `pile_types`", "id", "试桩桩型", refers_to="pile_types"),
    *structure.OF_SOIL,
    *checks.OF_SOIL,
    *nonlinear.OF_SOIL,
)
LAYERS = Table(
    "layers",
    "One row per layer of a borehole. The view holds elevations and the values taken from `strata`.",
    aliases="地层 土层",
    required=True,
    one_of=("bottom_elev_m", "bottom_depth_m", "thickness_m"),
    columns=(
        replace(BOREHOLE, refers_to="", once_per_block=True),
        C(
            "top_elev_m",
            "the layer's top; needed unless a short form gives it",
            aliases="层顶标高 层顶高程",
            bounds=ELEVATION,
        ),
        C("bottom_elev_m", "its bottom; likewise", aliases="层底标高 层底高程", bounds=ELEVATION),
        COLLAR,
        C("top_depth_m", "the top's depth below the collar", aliases="层顶深度 层顶埋深", bounds=(0, 1000)),
        C("bottom_depth_m", "the bottom's depth below the collar", aliases="层底深度 层底埋深", bounds=(0, 1000)),
        C("thickness_m", "the layer's thickness", aliases="层厚 厚度 分层厚度", bounds=(0, 1000)),
        C("layer_no", "the order from the top; blank is the order of the rows", "integer", "层序", bounds=(0, 1e6)),
        STRATUM,
        *SOIL,
    ),
)
STRATA = Table(
    "strata",
    "Soil values, once per stratum code.",
    aliases="地层参数 土层参数",
    key=("stratum",),
    columns=(replace(STRATUM, meaning="the stratum's code", required=True, refers_to=""), *SOIL),
)
BOREHOLES = Table(
    "boreholes",
    "Collar elevations, where `layers` does not hold them.",
    aliases="钻孔",
    key=("borehole_id",),
    columns=(
        replace(BOREHOLE, refers_to=""),
        replace(COLLAR, required=True),
        C("water_elev_m", "the water level; serves piers that give none", aliases="水位 水位标高", bounds=ELEVATION),
        C(
            "water_depth_m",
            "or the water's depth below the collar; the view holds its level",
            aliases="水位埋深 水位深度 稳定水位埋深 稳定水位深度 地下水位埋深 地下水位深度 地下水埋深",
            bounds=(-100, 1000),
        ),
    ),
)

TABLES = (LAYERS, STRATA, BOREHOLES)
