"""The columns that p-y springs add to the input tables."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.vocabulary import FLAGS

PY_CURVES = {
    "linear": "线性 线弹性 m法",
    "matlock": "软黏土 软黏土静力",
    "matlock_cyclic": "软黏土循环",
    "api_sand": "砂土 砂土静力",
    "api_sand_cyclic": "砂土循环",
}

OF_PIERS = (
    C("nonlinear", "also solve the pier on p-y springs; blank is no", "flag", "非线性", choices=FLAGS),
    C("p_delta", "on p-y springs, let N add to the bending; blank is no", "flag", "二阶效应 P-Δ效应", choices=FLAGS),
    C(
        "py_from_ground",
        "p-y curves count depth and overburden from the ground above a buried cap; blank is no",
        "flag",
        "自地面起算",
        choices=FLAGS,
    ),
)
OF_PILES = (
    C(
        "p_multiplier",
        "scales the pile's p-y curves; blank is AASHTO's by row and spacing",
        aliases="p乘子 群桩折减系数",
        bounds=(0.01, 5),
        usual=(0.1, 1),
    ),
)
OF_SOIL = (
    C("py_curve", "the p-y curve, for `nonlinear` piers; blank is `linear`", "choice", "py曲线类型", choices=PY_CURVES),
    C(
        "eps50",
        "clay's strain at half its strength; blank follows cu",
        aliases="半峰值应变 ε50",
        bounds=(1e-4, 0.2),
        usual=(0.002, 0.05),
    ),
    C("matlock_j", "Matlock's J; blank is 0.5", aliases="Matlock系数", bounds=(0, 5), usual=(0.25, 0.5)),
    C(
        "py_modulus_kn_m3",
        "k, the initial modulus of sand's p-y curve; blank follows φ",
        aliases="砂土初始模量",
        bounds=(1, 1e8),
        usual=(1e3, 1e5),
    ),
)
