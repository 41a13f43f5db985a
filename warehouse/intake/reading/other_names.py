"""What codes and site reports call a column, and the words of a header that is only akin to it."""

import re
from functools import cache, lru_cache

# Whole names in their usual form. Each is the very quantity: a side resistance's 特征值 is half the ultimate one,
# and a water's 埋深 is no level, so those are only akin.
SAME = {
    "skin_friction_kpa": r"(钻孔(灌注)?桩)?(桩[侧周]土?的?)?(极限)?(侧?摩[阻擦]|侧阻)力(标准值)?|qs?ik|fi",
    "bearing_kpa": r"(地基土?|岩土)?的?((基本)?容许承载力|基本承载力|承载力(特征|基本容许|基本)值)|σ[0o]|fa[0ok]",
    "tip_resistance_kpa": r"桩[端尖底]土?的?极限(承载|端?阻)力(标准值)?|极限端阻力(标准值)?|qpk",
    "rock_strength_kpa": r"(岩石)?(饱和|单轴){0,2}(极限)?抗压强度(标准值)?|rc|frk",
    "es_kpa": r"土的?压缩模量|(压缩模量(es)?|es)(1[~−]?2|01[~−]?02)",
    "unit_weight_kn_m3": r"(天然|土的?)[重容][度重]|重力密度|γ",
    "effective_weight_kn_m3": r"(浮|有效)容重|γ['′’]",
    "cohesion_kpa": r"[凝内]聚力|黏结力|c",
    "phi_deg": r"摩擦角|φ",
    "m_kn_m4": r"(地基|水平抗力)系数的?比例系数",
    "liquefaction_factor": r"(土层)?液化(土层?)?(影响|力学指标)?的?折减系数",
    "weathered": r"(中等|弱)风化",
    "water_elev_m": r"(地下|稳定|常|计算){1,2}水位(标高)?",
    "scour_elev_m": r"(局部|最大)?冲刷(线|后地面)?标高|(局部)?冲刷线",
    "span_m": r"(标准|计算|相邻)?(跨[径度]|梁跨|孔跨)",
    "shaft_stiffness_kn_m": r"(纵向)?墩身(纵向)?(水平)?线?刚度",
    "tip_factor": r"(钻孔灌注桩)?桩底支承力折减系数",
    "hole_diameter_m": r"(成孔|钻孔)直径",
    "bar_count": r"(主筋|纵筋|钢筋)(根数|数量)",
    "bar_diameter_mm": r"(纵筋|钢筋)直径",
    "bar_grade": r"(主筋|钢筋)(种类|牌号|等级|级别)",
    "material": r"(桩身)?(混凝土|砼)(强度等级|等级|标号)?",
    "combination": r"(荷载)?组合(类型|类别)",
}
# Words that show a header to speak of the same thing. The first column that fits is named.
AKIN = {
    "abutment": r"桥台|墩台(类|[型形]式)|^(结构)?类[型别]$|abut",
    "water_elev_m": r"水位|地下水|水面|水深|water",
    "scour_elev_m": r"冲刷|scour",
    "neutral_depth_m": r"中性点|负摩|neutral|downdrag",
    "surcharge_kpa": r"超载|堆载|surcharge",
    "side_factor": r"拱|结构[形型]式|η1",
    "environment": r"环境|腐蚀|侵蚀|exposure",
    "span_m": r"跨|span",
    "pier_height_m": r"墩.?高|墩顶|height",
    "shaft_stiffness_kn_m": r"刚度",
    "bar_inset_mm": r"保护层|cover",
    "chainage": r"里程|桩号|station",
    "batter_long_deg": r"斜[度率桩]|倾[角斜]|batter|rake",
    "head": r"桩[顶头].*(连接|约束)|铰",
    "vibrated": r"[振震]动|沉桩|vibra",
    "tip_factor": r"清底|沉渣|桩[底端].*折减",
    "drilled": r"钻孔|成[孔桩].?[方工]|施工|工艺|drill",
    "weathered": r"风化|weather",
    "pervious": r"透水|pervious|permeab",
    "liquefaction_factor": r"液化|liquef",
    "downdrag_factor": r"负摩|downdrag",
    "unit_weight_kn_m3": r"(?<!相对)密度|重度|容重|density",
    "skin_friction_kpa": r"摩阻|侧阻",
    "bearing_kpa": r"承载力",
    "es_kpa": r"(压缩|变形)模量",
    "rock_strength_kpa": r"抗压强度",
    "dead_share": r"恒载|dead",
    "height_m": r"作用(点|高|位置)|力臂|lever",
}


@lru_cache(maxsize=8192)
def column_called(name: str) -> str | None:
    found = _any_name().fullmatch(name)
    return found.lastgroup if found else None


@cache
def _any_name() -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{column}>{pattern})" for column, pattern in SAME.items()))


def columns_akin(header: str) -> list[str]:
    return [column for column, pattern in AKIN.items() if re.search(pattern, header)]
