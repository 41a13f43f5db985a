"""The words that input cells may hold, and the values that stand behind them."""

SHAPES = {
    "circle": "圆形 圆 圆桩 round circular",
    "pipe": "管桩 管形 圆管 钢管桩 tube",
    "square": "方形 方桩 正方形",
    "rectangle": "矩形 矩形桩 长方形 rectangular",
}
BEARINGS = {
    "bored_friction": "钻孔摩擦桩 钻孔灌注摩擦桩",
    "driven_friction": "打入摩擦桩 沉入摩擦桩",
    "end_bearing": "柱桩 端承桩",
    "socketed": "嵌岩桩",
}
TIPS = {"free": "自由", "spring": "弹簧 弹性", "fixed": "嵌固 固结"}
HEADS = {"fixed": "固结 固接 刚接 嵌固", "pinned": "铰接 铰结 hinged"}
M_RULES = {"area": "等面积 等面积法 铁路", "gamma": "公路", "layered": "分层"}
M_SOURCES = {
    "given": "给定 实测 measured",
    "load_test": "试桩 静载试验",
    "rock": "岩石",
    "constant": "常数 常数法 K法",
    "cu_table": "强度查表",
    "cu_py": "py曲线",
    "soil_class": "土类",
}
THRUST_SHAPES = {"triangle": "三角形", "rectangle": "矩形", "trapezoid": "梯形", "parabola": "抛物线 抛物线形"}
FLAGS = {"true": "是 有 yes y 1 1.0 √ ✓ ✔ ☑", "false": "否 无 不 不是 no n 0 0.0 × ✗ ✘ ☐"}
# By column, what else says yes, and what no.
FLAG_WORDS = {
    "abutment": ("台 abutment", "桥墩 墩 pier"),
    "drilled": ("钻孔桩 钻孔灌注 钻孔灌注桩 冲孔 旋挖", "打入 打入桩 沉入"),
    "either_way": ("± +/- 正负 双向 正反", "单向"),
    "pervious": ("透水性 透水层 强透水", "不透水性 不透水层 隔水 隔水层"),
    "vibrated": ("振动 震动", "锤击 静压"),
    "weathered": ("中等风化 弱风化 中 w2", "微风化 未风化 新鲜 微 w1"),
}
# Words that leave a choice the same: 水下C30混凝土, HRB400级钢筋, 圆形截面.
FILLER = r"水下|钢筋|混凝土|砼|级|截面|[()]"

# The concrete moduli of GB 50010 and JTG 3362.
CONCRETE_GPA = [28, 30, 31.5, 32.5, 33.5, 34.5, 35.5, 36, 36.5, 37, 37.5, 38]
MODULI_KPA = {f"C{25 + 5 * step}": gpa * 1e6 for step, gpa in enumerate(CONCRETE_GPA)} | {"steel": 206e6}
MATERIALS = {name: f"{name}混凝土" for name in MODULI_KPA} | {"steel": "钢 钢材 钢管 Q235 Q345 Q355"}

# (lower, upper) m in kN/m⁴: the classes in that range and their Chinese names.
SOIL_RANGES = {
    (3e3, 5e3): {"flowing_clay": "流塑黏性土 流塑黏土", "mud": "淤泥"},
    (5e3, 10e3): {
        "plastic_clay": "软塑黏性土 软塑黏土 可塑黏性土 可塑黏土",
        "silty_sand": "粉砂",
        "loose_silt": "稍密粉土 松散粉土",
    },
    (10e3, 20e3): {"stiff_clay": "硬塑黏性土 硬塑黏土", "fine_sand": "细砂", "medium_sand": "中砂"},
    (20e3, 30e3): {"hard_clay": "坚硬黏性土 坚硬黏土 半坚硬黏性土", "coarse_sand": "粗砂"},
    (30e3, 80e3): {"gravel": "砾石 砾砂 角砾 圆砾 角砾土 圆砾土", "cobbles": "卵石 碎石 卵石土 碎石土"},
    (80e3, 120e3): {"dense_cobbles": "密实卵石", "boulders": "漂石 块石 漂石土 块石土"},
}
SOIL_CLASSES = {name: aliases for classes in SOIL_RANGES.values() for name, aliases in classes.items()}
