"""Input that departs from plain piles with fixed heads under a free cap."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs import bents
from pileline.warehouse.schema.inputs.checks import COMBINATIONS, kind_of
from pileline.warehouse.schema.inputs.shared import ELEVATION, PIER, SIZE, USUAL_SIZE
from pileline.warehouse.schema.vocabulary import HEADS

OF_PILE_TYPES = (
    C(
        "head",
        "a `pinned` head passes no bending moment; blank is `fixed`",
        "choice",
        "桩顶约束 桩顶连接",
        choices=HEADS,
    ),
)
OF_SECTIONS = (
    C(
        "width_trans_m",
        "a rectangle's side across the bridge",
        aliases="横向边长 横桥向边长 横向宽度",
        bounds=SIZE,
        usual=(USUAL_SIZE[0], 8.0),
    ),
)
OF_PILES = (
    C(
        "ground_elev_m",
        "the ground or scour line at this pile; replaces the pier's",
        aliases="地面标高 地面高程 局部冲刷线标高",
        bounds=ELEVATION,
    ),
    C(
        "rho1_kn_m",
        "replaces the axial stiffness ρ1",
        aliases="轴向刚度 单桩轴向刚度",
        bounds=(1, 1e12),
        usual=(1e4, 1e8),
    ),
    *bents.OF_PILES,
)
OF_SOIL = (
    C(
        "liquefaction_factor",
        "scales m, p and skin friction in seismic cases; blank is 1",
        aliases="液化折减系数 液化影响折减系数 土层液化影响折减系数",
        bounds=(0, 1),
    ),
)

# The cap's freedoms in the order of the loads: each one's Chinese name, and the unit of its own stiffness.
_FREEDOMS = {
    "v": ("竖向", "kn_m"),
    "long": ("纵向", "kn_m"),
    "rot_long": ("纵向转动", "knm_rad"),
    "trans": ("横向", "kn_m"),
    "rot_trans": ("横向转动", "knm_rad"),
    "twist": ("扭转", "knm_rad"),
}


def _spring_term(row: str, column: str) -> C:
    """Every term also answers to its name in `cap_stiffness`."""
    (row_name, unit), (column_name, _) = _FREEDOMS[row], _FREEDOMS[column]
    if row == column:
        aliases = f"{row_name}刚度 k_{row}_{row}"
        return C(f"k_{row}_{unit}", "a term of the diagonal; blank is 0", aliases=aliases, bounds=(0, 1e18))
    meaning = "a coupling, as in `cap_stiffness`; blank is its mirror term, or 0"
    return C(f"k_{row}_{column}", meaning, aliases=f"{row_name}与{column_name}耦合刚度", bounds=(-1e18, 1e18))


# The names of the 36 terms, row by row.
SPRING_TERMS = [_spring_term(row, column).name for row in _FREEDOMS for column in _FREEDOMS]
CAP_SPRINGS = Table(
    "cap_springs",
    "Springs that hold a cap besides its piles, in the cap's axes and in kN, m and rad. Those of a pier add up.",
    aliases="承台弹簧",
    one_of=tuple(SPRING_TERMS[::7]),
    columns=(
        *PIER,
        C("spring_id", "the spring's name", "id", "弹簧编号"),
        C("x_m", "where it acts, along the bridge", aliases="纵向坐标 x坐标", bounds=(-300, 300), zero_if_absent=True),
        C("z_m", "where it acts, across the bridge", aliases="横向坐标 z坐标", bounds=(-300, 300), zero_if_absent=True),
        *(_spring_term(name, name) for name in _FREEDOMS),
        *(_spring_term(row, column) for row in _FREEDOMS for column in _FREEDOMS if row != column),
    ),
)

TABLES = (CAP_SPRINGS,)


def is_seismic(combination: str | None) -> bool:
    """Whether soil liquefies in a case of this kind. Any code's name for it serves, with or without that code."""
    return any(kind_of(combination or "", code) == "seismic" for code in COMBINATIONS)
