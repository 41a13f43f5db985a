"""How deep a tip lies below the ground or scour line.

A friction pile reaches at least 4 m. Where the pier has a seismic case, a tip in soil also passes 1.5 m below the
lowest layer of its borehole whose `liquefaction_factor` is under 1; that is the row of the kind `seismic`.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.site.site import Site
from pileline.rules.worksheet import NONE, Check, Places, column
from pileline.solvers.pile.states import SAME_DEPTH_M

NUMBERS = (
    Number("least_embedment_m", "a friction pile's least depth in the ground", "摩擦桩最小入土深度", MEMORY(4)),
    Number(
        "below_liquefying_m",
        "a tip's least depth below a liquefying layer",
        "桩底伸入液化层以下的最小深度",
        MEMORY(1.5),
        may_be_zero=True,
    ),
)


def embedment(site: Site) -> Check:
    """The third axis holds the two rules."""
    piles, logs, sheet, seismic = site.piles, site.logs, site.sheet(), np.array([False, True])
    ground, tip = column(piles.ground_elevation), column(piles.tip_elevation)
    layer, liquefies = (column(values) for values in logs.lowest(piles.tips.layer, logs.liquefies))
    liquefies = liquefies & (logs.bottom[layer] < ground) & column(site.has_case("seismic")[piles.pier])
    least = sheet.rule("embedment", ~seismic)["least_embedment_m"]
    under = sheet.rule("below_liquefying", seismic)
    beyond = under["below_liquefying_m"]
    under.note(liquefying_elev=logs.bottom[layer], beyond=beyond)
    sheet.note(ground_elev=ground, tip_elev=tip)
    buried_column = np.where(seismic, 0.0, column(piles.buried_column))
    sheet.where(buried_column > SAME_DEPTH_M).note(buried_column=buried_column)
    kind = np.where(seismic, site.kind.names.index("seismic"), NONE)
    places = Places(column(piles.pier), column(np.arange(len(piles))), kind=kind, layer=np.where(seismic, layer, NONE))
    applies = np.where(seismic, liquefies & ~column(piles.rock[piles.tip]), ~column(piles.on_rock))
    demand = np.where(seismic, ground - logs.bottom[layer] + beyond, least)
    return Check(sheet, demand, ground - tip - buried_column, places, applies)


def working(page: Printer) -> None:
    page.take(Z_g="ground_elev", Z_t="tip_elev")
    if "buried_column" in page.terms:
        page.show(h_col="buried_column")
    page.allowed("h_t = Z_g - Z_t" + " - h_col" * ("buried_column" in page.terms))
    if "beyond" in page.terms:
        page.show(Z_l="liquefying_elev")
        page.demand(f"h_t_allowed = Z_g - Z_l + {page.terms['beyond']}")
    else:
        page.demand("h_t_allowed", FROM_TABLE)


ITEM = Item(
    name="embedment",
    title=Text("depth of the tip", "桩的入土深度"),
    unit="m",
    kinds={"railway": ("seismic",), "highway": ("seismic",)},
    early=True,
    least=True,
    on_site=embedment,
    working=working,
)
