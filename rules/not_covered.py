"""The ways in which a pile foundation fails that no item speaks of. `pier_checks.not_covered` names a pier's.

With the items, this is the whole list: a way that becomes an item leaves it, or holds only where the item has no input.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from pileline.catalogue import Text
from pileline.rules.site.site import Columns


class Way(NamedTuple):
    title: Text
    when: str = "always"  # for the manual
    holds: Callable[[Columns], Any] = lambda pier: True  # on the facts of `tasks/checks/sql/pier_facts.sql`


NOT_COVERED = {
    "cap": Way(Text("the cap", "承台"), "no `cap_id`; not a bent", lambda pier: ~pier["capped"] & ~pier["bent"]),
    "cap_bearing": Way(Text("local bearing on the cap", "承台局部承压"), "a checked cap", lambda pier: pier["capped"]),
    "cap_top_bars": Way(
        Text("the cap's top bars over pulled piles", "桩受拉时的承台顶层钢筋"),
        "a checked cap; a pile is pulled",
        lambda pier: pier["capped"] & pier["lifted"],
    ),
    "cap_concrete": Way(
        Text("the cap's shear and punching, beyond its angle", "承台抗剪及冲切（仅检算刚性角）"),
        "railway; a checked cap",
        lambda pier: pier["capped"] & pier["railway"],
    ),
    "cap_punching": Way(
        Text("punching of a cap on a single row", "单排桩承台的冲切"),
        "highway; a checked cap on a single row",
        lambda pier: pier["capped"] & ~pier["railway"] & ~pier["punched"],
    ),
    "cap_beam": Way(
        Text("the cap beam, which is taken as rigid", "盖梁（按刚性计）"), "a bent", lambda pier: pier["bent"]
    ),
    "tie_beam": Way(Text("the tie beam, which is left out", "系梁（未计其作用）"), "a bent", lambda pier: pier["bent"]),
    "detailing": Way(Text("detailing: nominal stirrups, laps and cover", "构造箍筋、钢筋搭接及保护层")),
    "torsion": Way(Text("the piles' torsion", "桩身抗扭"), "a case has a torque", lambda pier: pier["twisted"]),
    "anchorage": Way(Text("the piles' anchorage in the cap", "桩顶锚固")),
    "driving": Way(
        Text("stresses in lifting and driving", "吊运及沉桩应力"), "a pile is driven", lambda pier: pier["driven"]
    ),
    "durability": Way(Text("durability and fatigue", "耐久性及疲劳")),
    "pier_shaft": Way(Text("the pier's shaft", "墩台身"), "not a bent", lambda pier: ~pier["bent"]),
    "ground_movement": Way(
        Text(
            "ground that moves: slopes, fills, lateral spreading, frost, swelling and collapse",
            "地基变位（边坡、填土侧移、液化侧扩、冻胀、胀缩、湿陷）",
        )
    ),
    "unlogged_ground": Way(Text("ground and scour beyond what is given", "钻孔未揭示的地层及超出给定值的冲刷")),
    "downdrag": Way(Text("downdrag", "负摩阻力"), "no `neutral_depth_m`", lambda pier: ~pier["dragged"]),
    "rock_settlement": Way(
        Text("the settlement of piles on rock", "柱桩沉降"), "a pile is on rock", lambda pier: pier["on_rock"]
    ),
    "group_uplift": Way(
        Text("the group's uplift as a block", "群桩整体抗拔"), "a pile is pulled", lambda pier: pier["pulled"]
    ),
    "permanent_pull": Way(
        Text("the ban on a pull under permanent and traffic loads", "永久作用与汽车荷载下桩不得受拉"),
        "highway; a pile is pulled",
        lambda pier: ~pier["railway"] & pier["pulled"],
    ),
    "earthquake": Way(
        Text("earthquakes and liquefaction", "地震及液化"), "no seismic case", lambda pier: ~pier["seismic"]
    ),
    "capacity_design": Way(
        Text("seismic capacity design", "抗震能力保护设计"), "a seismic case", lambda pier: pier["seismic"]
    ),
    "characteristic": Way(
        Text("bearing under a characteristic combination", "标准组合下的承载力"),
        "highway; no `characteristic` case",
        lambda pier: ~pier["railway"] & ~pier["characteristic"],
    ),
    "pier_height": Way(
        Text("the pier's height in sway", "整体稳定中的墩高"), "no `pier_height_m`", lambda pier: ~pier["has_height"]
    ),
    "shaft_bending": Way(
        Text("the shaft's bending in sway along the bridge", "纵向整体稳定中的墩身变形"),
        "no `shaft_stiffness_kn_m`; not a bent",
        lambda pier: ~pier["has_shaft"] & ~pier["held_long"] & ~pier["bent"],
    ),
    "sway_across": Way(
        Text("the shaft's bending in sway across the bridge", "横向整体稳定中的墩身变形"),
        "no `shaft_stiffness_trans_kn_m`; not a bent",
        lambda pier: ~pier["has_shaft_across"] & ~pier["held_trans"] & ~pier["bent"],
    ),
    "held_top": Way(
        Text("sway where the deck is said to hold the top", "墩顶受梁体约束方向的整体稳定"),
        "`top_held`",
        lambda pier: pier["held_long"] | pier["held_trans"],
    ),
    "top_movement": Way(Text("the pier top's movement", "墩顶位移"), "highway", lambda pier: ~pier["railway"]),
    "top_movement_trans": Way(
        Text("the pier top's movement across the bridge", "墩顶横向位移"),
        "railway; the item has no row",
        lambda pier: pier["railway"] & ~pier["moves_across"],
    ),
    "deck_angle": Way(Text("the deck's angle in plan", "梁端水平折角"), "railway", lambda pier: pier["railway"]),
    "linear_soil": Way(
        Text("sway, sockets and side pressure on p-y springs", "按 p-y 曲线的整体稳定、嵌岩深度及桩侧压应力"),
        "`nonlinear`; these take the m-method",
        lambda pier: pier["nonlinear"],
    ),
}
