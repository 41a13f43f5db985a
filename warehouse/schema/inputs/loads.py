"""The input tables of loads."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs import checks
from pileline.warehouse.schema.inputs.shared import BRIDGE, CASE_ID, PIER, PIER_ID, load, optional

LOADS = (
    replace(load("v_kn", "pushes down", "竖向力 竖直力"), required=True),
    load("h_long_kn", "pushes toward +x", "纵向水平力 顺桥向水平力 纵桥向水平力"),
    load("m_long_knm", "presses down the piles at +x", "纵向弯矩 顺桥向弯矩 纵桥向弯矩"),
    load("h_trans_kn", "pushes toward +z", "横向水平力 横桥向水平力"),
    load("m_trans_knm", "presses down the piles at +z", "横向弯矩 横桥向弯矩"),
    load("torque_knm", "turns +x toward +z", "扭矩"),
)
LOAD_NAMES = [column.name for column in LOADS]
KIND = C("combination", "the case's kind, as a label", "text", "荷载组合")
PART_ID = C(
    "part_id",
    "a part of the pier's deck, a case of `loads` or of this table, or "
    "`self_weight`, `cover`, `buoyancy`, `buoyancy_high`, `wind_long`, `wind_trans`",
    "id",
    "分项工况 单项工况 分项 part",
    required=True,
)

LOAD_CASES = Table(
    "loads",
    "One row per pier and case, at the centre of the cap's underside. "
    "It may be left out where `combinations` builds the cases from the structure.",
    aliases="荷载",
    required=True,
    key=("_pier", "case_id"),
    derived=(
        C("shaft_bend_long_mm", "how far the case bends the shaft's top along the bridge, where its parts tell"),
        C("shaft_bend_trans_mm", "how far the case bends the shaft's top across the bridge, where its parts tell"),
    ),
    columns=(
        *PIER,
        CASE_ID,
        *LOADS,
        C(
            "height_m",
            "where the forces act, above the cap's underside; the horizontal forces then add their moments",
            aliases="作用点高度",
            bounds=(-100, 500),
            usual=(0, 150),
        ),
        KIND,
        *checks.OF_LOADS,
    ),
)
COMBINATIONS = Table(
    "combinations",
    "Cases built from parts, one row per case and part.",
    aliases="组合系数",
    columns=(
        optional(BRIDGE),
        replace(optional(PIER_ID), meaning="the pier; blank is every pier"),
        replace(CASE_ID, meaning="the case that is built", once_per_block=True),
        PART_ID,
        C(
            "factor",
            "the factor on that part",
            aliases="系数 组合系数 分项系数",
            required=True,
            bounds=(-100, 100),
            usual=(-3, 3),
        ),
        C("either_way", "the part acts either way: one case has it with +, and one with −", "flag", "正反向"),
        C("one_of", "of the case's parts with the same word here, one acts at a time", "id", "互斥组"),
        KIND,
        *checks.OF_LOADS,
    ),
)

TABLES = (LOAD_CASES, COMBINATIONS)
