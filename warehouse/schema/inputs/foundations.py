"""The input tables of piers and their piles."""

from dataclasses import replace

from pileline.warehouse.schema import vocabulary as words
from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs import bents, checks, nonlinear, structure, superstructure
from pileline.warehouse.schema.inputs.caps import CAP_ID
from pileline.warehouse.schema.inputs.shared import (
    BOREHOLE,
    BRIDGE,
    ELEVATION,
    LENGTH,
    M_VALUE,
    PIER,
    PIER_ID,
    PILE_ID,
    PILE_TYPE,
    SIZE,
    USUAL_LENGTH,
    USUAL_M,
    USUAL_SIZE,
    optional,
)


def batter(name: str, axis: str, chinese: str) -> C:
    meaning = f"projected batter, an angle or `1:n`; positive moves the tip toward +{axis}; blank is vertical"
    return C(name, meaning, aliases=f"{chinese}倾角", bounds=(-60, 60), usual=(-30, 30), ratio_alias=f"{chinese}斜度")


LAYOUT = C("layout_id", "a standard layout in `layouts`", "id", "布置编号 桩基布置 layout", refers_to="layouts")
PILE_LENGTH = C(
    "length_m", "along the axis, from the cap", aliases="桩长", required=True, bounds=LENGTH, usual=USUAL_LENGTH
)
POSITION = (
    C(
        "x_m",
        "the head, along the bridge",
        aliases="纵向坐标 x坐标",
        required=True,
        bounds=(-300, 300),
        usual=(-60, 60),
    ),
    C(
        "z_m",
        "the head, across the bridge",
        aliases="横向坐标 z坐标",
        required=True,
        bounds=(-300, 300),
        usual=(-60, 60),
    ),
)
BATTERS = (batter("batter_long_deg", "x", "纵向"), batter("batter_trans_deg", "z", "横向"))
SHAPE = C("shape", "the cross-section", "choice", "截面形状 截面", required=True, choices=words.SHAPES)
SECTION = (
    C(
        "diameter_m",
        "outer diameter, a square's side, or a rectangle's side along the bridge",
        aliases="桩径 直径",
        required=True,
        bounds=SIZE,
        usual=USUAL_SIZE,
    ),
    C("wall_m", "a pipe's wall", aliases="壁厚", bounds=(0, 5), usual=(0.004, 1)),
    C("e_kpa", "Young's modulus; wins over `material`", aliases="弹性模量", bounds=(1, 1e10), usual=(5e6, 2.5e8)),
    C("material", "gives `e_kpa`", "choice", "材料 混凝土等级 混凝土强度等级", choices=words.MATERIALS),
    C(
        "ei_factor",
        "factor on EI; blank is 0.8, or 1 for `steel`",
        aliases="刚度折减系数",
        bounds=(0.01, 5),
        usual=(0.3, 1),
    ),
    C("calc_width_m", "replaces the plain width b0", aliases="计算宽度", bounds=(0.01, 30), usual=(0.2, 8)),
    *structure.OF_SECTIONS,
)
PIERS = Table(
    "piers",
    "One row per pier.",
    aliases="墩台 桥墩",
    required=True,
    key=("bridge", "pier_id"),
    one_of=("ground_elev_m", "scour_elev_m"),
    derived=(
        C("chainage_m", "`chainage` as a number"),
        C("unscoured_elev_m", "the ground as given, where a scour line replaces it"),
        *superstructure.DERIVED_OF_PIERS,
        *bents.DERIVED_OF_PIERS,
    ),
    columns=(
        BRIDGE,
        replace(PIER_ID, once_per_block=False),
        C("chainage", "`DK12+345.6`, `D1K237+800` or metres", "text", "里程 中心里程 chainage_m"),
        C("cap_bottom_elev_m", "the cap's underside", aliases="承台底标高 承台底高程", required=True, bounds=ELEVATION),
        C(
            "ground_elev_m",
            "the ground; the view holds the scour line where one is given",
            aliases="地面标高 地面高程",
            bounds=ELEVATION,
        ),
        C(
            "scour_elev_m",
            "the scour line; replaces the ground",
            aliases="局部冲刷线标高 局部冲刷线高程 冲刷线标高 冲刷线高程",
            bounds=ELEVATION,
        ),
        BOREHOLE,
        C("m_rule", "replaces the setting for this pier", "choice", "m值换算方法", choices=words.M_RULES),
        C("k_long", "replaces the interaction factor along the bridge", aliases="纵向相互影响系数", bounds=(0.01, 1)),
        C("k_trans", "replaces the interaction factor across it", aliases="横向相互影响系数", bounds=(0.01, 1)),
        LAYOUT,
        replace(
            optional(PILE_LENGTH), name="pile_length_m", meaning="of the piles that give none", aliases="桩长 length_m"
        ),
        replace(optional(PILE_TYPE), meaning="of the piles that give none"),
        C(
            "cap_m_kn_m4",
            "m beside a buried cap; asks for its resistance",
            aliases="承台侧比例系数",
            bounds=M_VALUE,
            usual=USUAL_M,
        ),
        C(
            "cap_width_long_m",
            "calculation width of the cap face that resists along the bridge",
            aliases="承台纵向计算宽度",
            bounds=(0, 300),
        ),
        C("cap_width_trans_m", "that of the face that resists across it", aliases="承台横向计算宽度", bounds=(0, 300)),
        *bents.OF_PIERS,
        CAP_ID,
        *superstructure.OF_PIERS,
        *checks.OF_PIERS,
        *nonlinear.OF_PIERS,
    ),
)
PILE_TYPES = Table(
    "pile_types",
    "One row per kind of pile.",
    aliases="桩型",
    required=True,
    key=("pile_type",),
    one_of=("e_kpa", "material"),
    derived=(C("tip_is_blank", "`tip` was left blank, so on p-y springs it is free in a layer with a curve", "flag"),),
    columns=(
        replace(PILE_TYPE, meaning="its name", refers_to=""),
        SHAPE,
        *SECTION,
        C(
            "bearing",
            "how it carries axial load; `column` for a type that is only a bent's column",
            "choice",
            "承载类型",
            required=True,
            choices=words.BEARINGS | bents.BEARING,
        ),
        C(
            "tip",
            "the tip in bending; blank is `fixed` when socketed, else `spring`",
            "choice",
            "桩底约束",
            choices=words.TIPS,
        ),
        *structure.OF_PILE_TYPES,
        *checks.OF_PILE_TYPES,
    ),
)
PILES = Table(
    "piles",
    "One row per pile, for piers without a standard layout. The view holds the piles of all piers.",
    aliases="桩 桩位",
    key=("_pier", "pile_id"),
    columns=(
        *PIER,
        PILE_ID,
        *POSITION,
        PILE_LENGTH,
        PILE_TYPE,
        *BATTERS,
        replace(optional(BOREHOLE), meaning="replaces the pier's borehole"),
        *structure.OF_PILES,
        *nonlinear.OF_PILES,
    ),
)
LAYOUTS = Table(
    "layouts",
    "Standard pile layouts, one row per pile.",
    aliases="桩基布置 标准布置",
    key=("layout_id", "pile_id"),
    columns=(
        replace(LAYOUT, meaning="the layout's name", required=True, refers_to="", once_per_block=True),
        PILE_ID,
        *POSITION,
        replace(optional(PILE_LENGTH), meaning="used where the pier gives no `pile_length_m`"),
        replace(optional(PILE_TYPE), meaning="used where the pier gives no `pile_type`"),
        *BATTERS,
    ),
)
PILE_SECTIONS = Table(
    "pile_sections",
    "Changes of section. Each holds down to the next or the tip; a blank shape or material is the type's.",
    aliases="变截面",
    one_of=("below_head_m", "above_tip_m"),
    columns=(
        replace(PILE_TYPE, once_per_block=True),
        C("below_head_m", "where the section starts, from the head", aliases="距桩顶", bounds=(0, 300)),
        C("above_tip_m", "or from the tip", aliases="距桩底", bounds=(0, 300)),
        optional(SHAPE),
        *SECTION,
    ),
)

TABLES = (PIERS, PILE_TYPES, PILES, LAYOUTS, PILE_SECTIONS)
