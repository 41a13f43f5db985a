"""The columns that the design checks add to the input tables, and the kinds of load case."""

import re
from functools import cache

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.inputs import drawn
from pileline.warehouse.schema.inputs.shared import ELEVATION, LENGTH, SIZE, USUAL_SIZE
from pileline.warehouse.schema.vocabulary import FLAGS

# What a kind's name may hold besides: 主力组合2, 主力+附加力(纵向). The macro `spelt` does the same in SQL.
KIND_FILLER = "[ \u3000_-]|[(（][^)）]*[)）]|组合|工况|[0-9]+$"
QUAKES = "地震力 地震作用 多遇地震 设计地震 罕遇地震 E1地震 E1地震作用 E2地震 E2地震作用"


def _main_with(loads: str) -> str:
    return " ".join(main + plus + load for load in loads.split() for main in ("主力", "主") for plus in "+加")


# By code, each kind that `loads.combination` may name and its aliases, the Chinese name first.
COMBINATIONS = {
    "railway": {
        "dead": "恒载 恒 恒荷载",
        "main": "主力 主 恒载+活载 恒+活",
        "additional": _main_with("附加力 附加 附 纵附 横附 纵向附加力 横向附加力 制动力 风力") + " 主附",
        "special": _main_with("特殊荷载 特殊力 特殊 特 断轨力 撞击力") + " 主特",
        "seismic": f"地震 {QUAKES} {_main_with('地震 地震力 多遇地震')} 恒载+地震力 earthquake",
    },
    "highway": {
        "basic": "基本组合 承载能力基本组合 承载能力极限状态基本组合",
        "characteristic": "标准组合 作用标准组合 标准值组合 正常使用标准组合",
        "frequent": "频遇组合 作用频遇组合 正常使用频遇组合 短期效应组合 短期组合",
        "quasi_permanent": "准永久组合 作用准永久组合 正常使用准永久组合 长期效应组合 长期组合",
        "accidental": "偶然组合",
        "seismic": f"地震组合 {QUAKES} earthquake",
    },
}
BAR_GRADES = {"Q235": "HPB235 R235", "HPB300": "", "HRB400": "HRB400E"}
ROCK_STATES = {"intact": "完整 较完整 良好", "fractured": "较破碎 一般 有裂隙 fissured", "broken": "破碎 极破碎 较差"}
ENVIRONMENTS = {
    "general": "一般环境 一般",
    "chloride": "氯化物环境 氯盐环境 海洋环境 近海或海洋氯化物环境 除冰盐等其他氯化物环境",
    "chemical": "化学腐蚀环境 化学侵蚀环境",
    "salt": "盐结晶环境",
}
HELD = {"long": "纵向 顺桥向", "trans": "横向 横桥向", "true": f"双向 both {FLAGS['true']}", "false": FLAGS["false"]}
SHARE = (0.0, 1.0)
DEPTH_FACTOR = (0.0, 20.0)
TIP_STRESS = (0.0, 1e6)

OF_PIERS = (
    C("span_m", "the shorter span beside the pier", aliases="跨度", bounds=(1, 3000), usual=(5, 300)),
    C(
        "pier_height_m",
        "from the cap's underside to the pier's top",
        aliases="墩顶至承台底高度",
        bounds=(0, 400),
        usual=(1, 150),
    ),
    C(
        "shaft_move_mm",
        "the top's movement from the pier shaft's own bending",
        aliases="墩身弹性位移",
        bounds=(0, 2000),
        usual=(0.02, 100),
    ),
    C(
        "shaft_stiffness_kn_m",
        "the pier shaft's own stiffness at its top, along the bridge",
        aliases="墩身线刚度",
        bounds=(1, 1e12),
        usual=(5e3, 1e9),
    ),
    C(
        "shaft_move_trans_mm",
        "the top's movement from the shaft's own bending across the bridge",
        aliases="墩身横向弹性位移",
        bounds=(0, 2000),
        usual=(0.02, 100),
    ),
    C("top_held", "the deck holds the top against sway; blank is no", "choice", "墩顶受约束", choices=HELD),
    C("abutment", "an abutment, which needs a higher line stiffness", "flag", "桥台"),
    C("water_elev_m", "the water level; blank is the borehole's, or dry", aliases="水位 水位标高", bounds=ELEVATION),
    C(
        "neutral_depth_m",
        "asks for downdrag to this depth below the ground or a buried cap",
        aliases="中性点深度",
        bounds=(0, 300),
    ),
    C("surcharge_kpa", "on the ground, for downdrag", aliases="地面荷载", bounds=(0, 5000), usual=(1, 500)),
    C(
        "post_track_share",
        "the share of settlement that the limits hold for; blank is 1",
        aliases="工后沉降比例",
        bounds=SHARE,
    ),
    C(
        "side_factor",
        "η1 on the soil beside the shaft; blank is 1, arches take 0.7",
        aliases="结构形式系数",
        bounds=(0.1, 1),
    ),
    C("environment", "sets the highway's crack limit; blank is `general`", "choice", "环境类别", choices=ENVIRONMENTS),
    *drawn.OF_PIERS,
)
OF_PILE_TYPES = (
    C("hole_diameter_m", "of the bored hole; blank is the pile's", aliases="成孔桩径", bounds=SIZE, usual=USUAL_SIZE),
    C(
        "tip_factor",
        "m0 on a bored friction pile's tip; the railway has a table, the highway needs it",
        aliases="桩底折减系数 清底系数 桩底折减系数/清底系数",
        bounds=SHARE,
    ),
    C("lambda_factor", "the highway's λ on that tip; blank is its table", aliases="修正系数", bounds=SHARE),
    C(
        "drilled",
        "a pile on rock is drilled; blank is true, but for the railway's `end_bearing` without a hole",
        "flag",
        "钻孔",
    ),
    C("vibrated", "a driven pile is sunk by vibration", "flag", "振动下沉"),
    C("bar_count", "main bars in the ring", "integer", "主筋根数", bounds=(4, 2000), usual=(6, 300)),
    C("bar_diameter_mm", "of a main bar", aliases="主筋直径", bounds=(4, 100), usual=(12, 50)),
    C("bar_grade", "of the main bars", "choice", "钢筋种类", choices=BAR_GRADES),
    C(
        "bar_inset_mm",
        "from the pile's face to a bar's centre",
        aliases="主筋中心至桩边距离",
        bounds=(5, 1000),
        usual=(35, 200),
    ),
    C("stirrup_diameter_mm", "of a hoop or a spiral", aliases="箍筋直径 螺旋筋直径", bounds=(3, 50), usual=(6, 25)),
    C(
        "stirrup_spacing_mm",
        "of the hoops, or the spiral's pitch; the widest where shear needs them",
        aliases="箍筋间距 螺旋筋间距",
        bounds=(20, 2000),
        usual=(50, 400),
    ),
    C("stirrup_grade", "of the stirrups", "choice", "箍筋种类 箍筋等级", choices=BAR_GRADES),
    C("buckling_length_m", "replaces the buckling length lc", aliases="计算长度", bounds=LENGTH),
)
OF_SOIL = (
    C("bearing_kpa", "σ0, the basic bearing value", aliases="基本承载力", bounds=(0, 1e5), usual=(30, 6000)),
    C("k1", "the width factor on bearing", aliases="宽度修正系数", bounds=DEPTH_FACTOR, usual=(0.1, 4)),
    C("k2", "the depth factor on bearing", aliases="深度修正系数", bounds=DEPTH_FACTOR, usual=(0.1, 10)),
    C(
        "k2_deep",
        "k2′; blank is half of k2, or 1 in clay and silt",
        aliases="深层修正系数 k2′ k2' k2’",
        bounds=DEPTH_FACTOR,
    ),
    C("cohesion_kpa", "c, for the soil beside the shaft", aliases="黏聚力 粘聚力", bounds=(0, 1e5), usual=(1, 5000)),
    C("pervious", "water reaches a tip in this layer; blank is true", "flag", "透水"),
    C(
        "tip_resistance_kpa",
        "ultimate, under a driven pile, with an open tip's plug factor",
        aliases="桩端极限承载力",
        bounds=TIP_STRESS,
        usual=(200, 3e4),
    ),
    C(
        "tip_limit_kpa",
        "the highway's limit on qr; blank goes by `soil_class`",
        aliases="端阻上限",
        bounds=TIP_STRESS,
        usual=(200, 3e4),
    ),
    C(
        "driving_factor",
        "a, on a vibrated pile's friction and tip",
        aliases="沉桩影响系数",
        bounds=(0, 3),
        usual=(0.4, 1.5),
    ),
    C("rock_state", "how whole the rock is", "choice", "岩石完整程度", choices=ROCK_STATES),
    C("weathered", "the rock is moderately weathered", "flag", "中风化"),
    C("es_kpa", "the compression modulus, for settlement", aliases="压缩模量", bounds=(1, 1e9), usual=(500, 1e8)),
    C("downdrag_factor", "β, above the neutral depth", aliases="负摩阻力系数", bounds=(0, 2), usual=(0.05, 0.6)),
)
OF_LOADS = (
    C("allowed_factor", "replaces the code's factor on bearing", aliases="提高系数", bounds=(0.1, 5), usual=(0.8, 2)),
    C(
        "dead_share",
        "dead load's share of the moment; blank is 0, or 1 in a `dead` case",
        aliases="恒载弯矩比",
        bounds=SHARE,
    ),
    C(
        "long_term_share",
        "quasi-permanent over frequent load, for road cracks; blank follows from the pier's cases",
        aliases="准永久值比",
        bounds=SHARE,
    ),
)


def kind_of(combination: str | None, code: str) -> str | None:
    """The code's kind that a cell of `loads.combination` names."""
    return kind_spellings(code).get(_spelt(combination or ""))


@cache
def kind_spellings(code: str) -> dict[str, str]:
    """Each kind by its spellings, in lower case and without filler."""
    kinds = COMBINATIONS.get(code, {})
    return {_spelt(word): kind for kind, aliases in kinds.items() for word in (kind, *aliases.split())}


def _spelt(word: str) -> str:
    return re.sub(KIND_FILLER, "", word).replace("＋", "+").lower()
