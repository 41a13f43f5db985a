"""A [cap](#caps)'s least thickness (JTG 3362-2018, 9.6.10), and the least distance from a pile's face to its edge.

    Thickness    1.5 m, and on the highway 1.5 D
    Edge         0.5 D and 0.25 m up to D = 1 m, else 0.3 D and 0.5 m

D is the true diameter at the head, or the longer side. A layout that `design` tries and that does not fit its cap fails
here, at 999.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import NO_LOAD
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.caps import clause, has_cap, head_sizes
from pileline.rules.site.site import Site
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places, column
from pileline.solvers.pile.states import SAME_DEPTH_M

NUMBERS = (
    Number(
        "cap_least_thickness_m",
        "a cap's least thickness",
        "承台最小厚度",
        railway=MEMORY(1.5),
        highway=clause("9.6.10")(1.5),
    ),
    Number(
        "cap_thickness_factor",
        "a cap's least thickness, in diameters",
        "承台最小厚度（桩径倍数）",
        highway=clause("9.6.10")(1.5),
    ),
    Number("cap_small_pile_m", "the largest D of a small pile", "按小直径桩取边距的最大桩径", MEMORY(1)),
    Number(
        "cap_edge_factor",
        "from a pile's face to the cap's edge, in diameters",
        "桩外侧至承台边缘的最小距离（桩径倍数）",
        MEMORY.by_word(small=0.5, large=0.3),
    ),
    Number(
        "cap_least_edge_m",
        "from a pile's face to the cap's edge",
        "桩外侧至承台边缘的最小距离",
        MEMORY.by_word(small=0.25, large=0.5),
    ),
)
# The second axis of the places.
IS_EDGE = np.array([[[False], [True]]])


def cap_size(site: Site) -> Check | None:
    if not len(pile := np.flatnonzero(has_cap(site)[site.piles.pier])):
        return None
    pier, size, sheet = column(site.piles.pier[pile]), head_sizes(site)[0][:, pile], site.sheet()
    cap = {name: site.caps[f"{name}_m"][pier] for name in ("size_long", "size_trans", "shaft_long", "shaft_trans")}
    d, (along, across) = column(size.max(axis=0)), map(column, np.abs(site.piles.head[:, pile]) + size / 2)
    clear = np.minimum(cap["size_long"] / 2 - along, cap["size_trans"] / 2 - across)
    thick, edge = sheet.rule("cap_thickness", ~IS_EDGE), sheet.rule("cap_edge_distance", IS_EDGE)
    kind = Words.either(d <= edge["cap_small_pile_m"] + SAME_DEPTH_M, "small", "large")
    factor = np.where(IS_EDGE, edge.by("cap_edge_factor", kind), 0.0 if site.railway else thick["cap_thickness_factor"])
    least = np.where(IS_EDGE, edge.by("cap_least_edge_m", kind), thick["cap_least_thickness_m"])
    sheet.note(d=d, size_factor=factor, least=least, **cap)
    given = np.where(IS_EDGE, clear, site.caps["thickness_m"][pier])
    return Check(sheet, np.maximum(factor * d, least), given, Places(pier, column(pile)))


def working(page: Printer) -> None:
    page.take(d="d")
    factor, least = page.terms["size_factor"], page.terms["least"]
    if page.check["rule"] == "cap_edge_distance":
        page.demand(f"c_e_allowed = max({factor} * d, {least})")
        page.allowed("c_e")
        return
    if factor:
        page.demand(f"t_c_allowed = max({factor} * d, {least})", clause("9.6.10").text)
    else:
        page.demand("t_c_allowed", FROM_TABLE)
    page.allowed("t_c")


ITEM = Item(
    name="cap_size",
    title=Text("cap's sizes", "承台构造尺寸"),
    unit="m",
    kinds=NO_LOAD,
    by_length=False,
    least=True,
    early=True,
    on_site=cap_size,
    working=working,
)
