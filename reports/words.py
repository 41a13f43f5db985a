"""The terms that pages and workbooks share, as (English, Chinese)."""

from collections.abc import Callable

TERMS = {
    "one_way": ("one-way", "单向m法"),
    "two_way": ("two-way", "双向m法"),
    "same": ("same", "一致"),
    "one_way_unsafe": ("one-way unsafe", "单向法偏不安全"),
    "one_way_conservative": ("one-way conservative", "单向法偏保守"),
    "regular": ("regular", "常规"),
    "battered": ("battered", "斜桩"),
    "unequal": ("unequal", "不等长或不等刚度"),
    "asymmetric": ("asymmetric", "不对称"),
    "long": ("long", "纵向"),
    "trans": ("trans", "横向"),
    "v": ("V", "竖向力"),
    "h_long": ("H long", "纵向水平力"),
    "m_long": ("M long", "纵向弯矩"),
    "h_trans": ("H trans", "横向水平力"),
    "m_trans": ("M trans", "横向弯矩"),
    "torque": ("torque", "扭矩"),
    "back": ("back", "后桩"),
    "front": ("front", "前桩"),
    "error": ("error", "错误"),
    "warning": ("warning", "警告"),
}
FINDINGS_ZH = {
    "above_ground": "桩未入土",
    "below_borehole": "桩深于钻孔",
    "blank": "缺少数值",
    "buckling": "桩身失稳",
    "chainage": "里程格式",
    "clay": "黏土查表范围",
    "cu_py": "p-y 求解不收敛",
    "cu_table": "黏土查表无解",
    "duplicate_id": "编号重复",
    "encoding": "文字编码可疑",
    "layers": "地层不连续或矛盾",
    "limit": "超出规模上限",
    "movement": "地面处位移超限",
    "no_loads": "缺少荷载",
    "no_piles": "缺少桩",
    "no_support": "无侧向支承",
    "not_a_number": "不是数值",
    "open_closure": "双向法不闭合",
    "out_of_range": "数值超出范围",
    "piles_collide": "桩重叠或相交",
    "section": "截面有误",
    "skipped_row": "未读取的行",
    "slope": "边坡数据",
    "soil": "缺少土层参数",
    "stray_row": "归属不明的行",
    "tension": "桩受拉",
    "truncated": "文件可能不完整",
    "uneven_row": "列数与表头不符",
    "unit": "单位",
    "unknown_column": "未识别的列",
    "unknown_id": "编号不存在",
    "unknown_value": "未识别的取值",
    "unstable": "结构不稳定",
    "unusual": "数值异常，请核对单位",
}
# Parts of result columns' names, for the headers of a Chinese workbook.
NAME_PARTS_ZH = {name: chinese for name, (_, chinese) in TERMS.items()} | {
    "method": "方法",
    "chainage": "里程",
    "kind": "类型",
    "verdict": "结论",
    "closed": "闭合",
    "n_max": "最大轴力",
    "n_min": "最小轴力",
    "q_max": "最大剪力",
    "m_max": "最大桩顶弯矩",
    "shaft_m_max": "最大桩身弯矩",
    "ground_move": "地面处最大位移",
    "n_diff": "轴力偏差",
    "q_diff": "剪力偏差",
    "m_diff": "弯矩偏差",
    "pile": "所在桩",
    "case": "工况",
    "component": "分量",
    "applied": "原外力",
    "recovered": "汇总值",
    "residual": "差值",
    "error": "误差",
    "severity": "级别",
    "file": "文件",
    "row": "行",
    "field": "列",
    "header": "表头",
    "code": "类别",
    "message": "说明",
}


def translator(language: str) -> Callable[[str, str], str]:
    return lambda english, chinese: chinese if language == "zh" else english


def terms(language: str) -> dict[str, str]:
    return {name: translator(language)(*pair) for name, pair in TERMS.items()}


def chinese_name(stem: str) -> str:
    """`one_way_n_max` becomes 单向m法最大轴力."""
    for part in sorted(NAME_PARTS_ZH, key=len, reverse=True):
        if f"{stem}_".startswith(f"{part}_"):
            return NAME_PARTS_ZH[part] + chinese_name(stem[len(part) + 1 :])
    return stem
