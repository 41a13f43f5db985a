"""What stands on a cap: the standard shafts and decks, from which a pier's loads are worked out."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.caps import CONCRETE, plan_size
from pileline.warehouse.schema.inputs.loads import LOADS, PART_ID
from pileline.warehouse.schema.inputs.shared import ELEVATION

SHAFT_SHAPES = {
    "circle": "圆形 圆 圆柱 circular",
    "rectangle": "矩形 方形 rectangular",
    "round_ended": "圆端形 圆端型 圆端",
}
SHAFT_ID = C("shaft_id", "a row of `shafts`", "id", "墩型 墩型编号", refers_to="shafts")
DECK_ID = C("deck_id", "the spans on both sides, in `decks`", "id", "梁型 梁型编号", refers_to="decks")

OF_PIERS = (
    SHAFT_ID,
    DECK_ID,
    C("wind_kpa", "the pressure on the shaft, with all its factors", aliases="风压", bounds=(0, 50), usual=(0.1, 6)),
    C(
        "high_water_elev_m",
        "the level for the part `buoyancy_high`; blank is the usual level",
        aliases="高水位 高水位标高",
        bounds=ELEVATION,
    ),
    C(
        "shaft_stiffness_trans_kn_m",
        "the pier shaft's own stiffness at its top, across the bridge",
        aliases="墩身横向线刚度",
        bounds=(1, 1e12),
        usual=(5e3, 1e10),
    ),
)
DERIVED_OF_PIERS = (
    C("shaft_foot_long_m", "the shaft's size on the cap, along the bridge"),
    C("shaft_foot_trans_m", "the shaft's size on the cap, across the bridge"),
    C("cantilever_long_kn_m", "the stiffness that follows from the shaft's sizes, along the bridge"),
    C("cantilever_trans_kn_m", "the stiffness that follows from the shaft's sizes, across the bridge"),
)

SHAFTS = Table(
    "shafts",
    "One row per kind of pier shaft. It stands on the middle of the cap, and ends at `pier_height_m`.",
    aliases="墩型",
    key=("shaft_id",),
    columns=(
        replace(SHAFT_ID, meaning="the shaft's name", required=True, refers_to=""),
        C("shape", "the cross-section", "choice", "截面形状 截面", required=True, choices=SHAFT_SHAPES),
        plan_size("size_long_m", "at the top, along the bridge", "墩顶纵向尺寸 纵向尺寸", required=True),
        plan_size("size_trans_m", "at the top, across the bridge; a circle needs none", "墩顶横向尺寸 横向尺寸"),
        C(
            "taper",
            "the n of n:1, by which each face leans; blank is straight",
            aliases="墩身坡度 坡度 坡比",
            bounds=(2, 10_000),
            usual=(10, 200),
        ),
        C("wall_m", "a hollow shaft's wall; blank is solid", aliases="壁厚", bounds=(0, 10), usual=(0.2, 2.5)),
        replace(CONCRETE, meaning="gives `e_kpa`"),
        C("e_kpa", "Young's modulus; wins over `material`", aliases="弹性模量", bounds=(1, 1e10), usual=(2e7, 5e7)),
        C("ei_factor", "factor on EI; blank is 0.8", aliases="刚度折减系数", bounds=(0.01, 5), usual=(0.3, 1)),
        C(
            "head_weight_kn",
            "of all that the outline leaves out: the head, plinths, diaphragms; blank is 0",
            aliases="墩帽重量 墩帽自重 顶帽重量",
            bounds=(0, 1e6),
            usual=(10, 3e4),
        ),
    ),
)
DECKS = Table(
    "decks",
    "What the spans on both sides put on a pier, one row per kind of deck and part.",
    aliases="梁型荷载",
    key=("deck_id", "part_id"),
    columns=(
        replace(DECK_ID, meaning="the deck's name", required=True, refers_to="", once_per_block=True),
        replace(PART_ID, meaning="the name by which `combinations` takes it"),
        *LOADS,
        C(
            "height_m",
            "where the forces act, above the pier's top; blank is 0",
            aliases="墩顶以上高度 作用点高度",
            bounds=(-20, 300),
            usual=(0, 15),
        ),
    ),
)

TABLES = (SHAFTS, DECKS)
