"""The Chinese names of settings and of their values, as a sheet of settings may give them."""

from pileline.warehouse.schema.vocabulary import M_RULES

CHINESE = {
    "m_rule": "m值换算方法",
    "two_way_form": "双向m法形式",
    "one_way_moment_about": "单向法取矩点",
    "closure_tolerance": "闭合容差",
    "audit_tolerance_pct": "对比容差(%)",
    "clay_movement_mm": "黏土取值位移(mm)",
    "soil_class_bound": "土类m值取值",
    "code": "规范",
    "conventions": "计算约定",
    "track": "轨道类型",
    "tracks": "线路数",
    "speed_kmh": "设计速度(km/h)",
    "importance_factor": "结构重要性系数",
    "block_moment_at": "实体基础取矩位置",
    "target_ratio": "目标比值",
    "code_values": "规范数值",
    "rules": "规则核对表",
    "project_name": "项目名称",
    "language": "语言",
    "input.decimal": "小数点",
    "input.encoding": "编码",
    "input.blank_loads": "空白荷载",
    "ignore": "忽略",
    "join": "合并",
}
# By setting, each value and its aliases, the Chinese name first.
VALUES: dict[str, dict] = {
    "m_rule": M_RULES,
    "two_way_form": {"spatial": "空间", "published": "原文"},
    "one_way_moment_about": {"centroid": "形心", "origin": "原点"},
    "soil_class_bound": {"lower": "下限", "middle": "中值", "upper": "上限"},
    "code": {
        "none": "不检算 无",
        "railway": "铁路 高速铁路 TB10093 TB10092",
        "highway": "公路 高速公路 JTG3363 JTG3362",
    },
    "conventions": {"pileline": "默认", "tz2008": "TZ2008", "bcad": "BCAD"},
    "track": {"ballastless": "无砟 无碴", "ballasted": "有砟 有碴"},
    "tracks": {2: "双线 双线铁路 复线", 1: "单线 单线铁路"},
    "block_moment_at": {"cap": "承台底", "tips": "桩底"},
    "language": {"zh": "中文", "en": "英文 English"},
    "input.blank_loads": {"error": "报错", "zero": "按零计 零 0"},
}
# What may stand around such a word: 《铁路桥涵地基和基础设计规范》(TB 10093—2017), 有砟轨道. An older edition may not.
VALUE_FILLER = r"规范|桥规|桥涵|地基[和与]基础|设计|轨道|道床|201[789]|[《》()—–,、/]"
