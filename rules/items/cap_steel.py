"""The least bottom bars of a [cap](#caps), each way, as a share of bs h0 (JTG 3362-2018, 8.5.4 and 9.1.12).

As a tie 0.15 %; as a beam 45 ftd / fsd %, and at least 0.2 %
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import SIDES, caps_of, clause, print_depth, side_text
from pileline.rules.site.site import Site
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places

NUMBERS = (
    Number(
        "cap_least_steel_pct",
        "a cap's least steel ratio",
        "承台最小配筋率",
        highway={"tie": clause("8.5.4")(0.15), "beam": clause("9.1.12")(0.2)},
    ),
    Number(
        "cap_least_steel_factor",
        "that of a beam, over ftd / fsd",
        "受弯构件最小配筋率与 ftd/fsd 之比",
        highway=clause("9.1.12")(45),
    ),
)


def cap_steel(site: Site) -> Check | None:
    if not (caps := caps_of(site)):
        return None
    sheet = caps.sheet("cap_steel", SIDES)
    h0, area, beam = caps.depth(sheet), caps.steel(sheet, SIDES, 1.0).area, sheet.where(caps.is_beam)
    least, factor = (
        sheet.by("cap_least_steel_pct", Words.either(caps.is_beam, "beam", "tie")),
        beam["cap_least_steel_factor"],
    )
    by_strengths = factor * caps.of_concrete(beam, "ftd_mpa") / caps.of_bars(beam, "fsd_mpa")
    demand = np.maximum(least, np.where(caps.is_beam, by_strengths, 0.0))
    beam.note(least_pct=least, steel_factor=factor)
    sheet.note(least_steel_mm2_m=1e4 * demand * h0)
    return Check(sheet, demand, 100 * area / h0, Places(caps.pier))


def working(page: Printer) -> None:
    print_depth(page)
    page.take(n_g="bar_layers", d_s="bar_mm", s_g="bar_spacing_mm")
    page.allowed("rho_s = n_g * pi * d_s**2 / (40 * s_g * h_0)", side_text(page))
    if "least_pct" in page.terms:
        page.take(f_td="ftd_mpa", f_sd="fsd_mpa")
        least = f"max({page.terms['least_pct']}, {page.terms['steel_factor']:g} * (f_td / f_sd))"
        page.demand(f"rho_s_allowed = {least}", clause("9.1.12").text)
    else:
        page.demand("rho_s_allowed", clause("8.5.4").text)


ITEM = Item(
    name="cap_steel",
    title=Text("cap's least steel", "承台最小配筋率"),
    unit="%",
    kinds={"highway": ()},
    by_length=False,
    least=True,
    follows="cap_tie",
    on_site=cap_steel,
    working=working,
)
