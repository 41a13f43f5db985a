"""The stiffness of the pier's top along the bridge, which the track needs.

    1 / (the top's movement on a rigid shaft under a unit force there + 1 / shaft_stiffness_kn_m) ≥ the least

The least goes by the span, or by `abutment`, and by the setting `tracks`. Without the shaft's stiffness, it can fail
but not pass.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.bents import is_bent, print_top_height, top_height
from pileline.rules.site.forces import Forces
from pileline.rules.words import Words
from pileline.rules.worksheet import Check, Places, column
from pileline.solvers.group.cap import ROTATIONS, SWAYS

SPANS_M = (12, 16, 20, 24, 32, 40, 48)
NUMBERS = (
    Number("line_stiffness_sum", "the line stiffness formula", "墩顶线刚度计算公式", railway=MEMORY()),
    Number(
        "least_stiffness_kn_cm",
        "the least line stiffness by span",
        "桥墩线刚度限值（按跨度）",
        railway={
            "double": MEMORY((100, 160, 190, 270, 350, 550, 720), at=SPANS_M),
            "single": MEMORY((60, 100, 120, 170, 220, 340, 450), at=SPANS_M),
        },
    ),
    Number(
        "abutment_stiffness_kn_cm",
        "the least line stiffness of an abutment",
        "桥台线刚度限值",
        railway=MEMORY.by_word(double=3000, single=1500),
    ),
)
FROM_INVERSE = Text("this and the next two are terms of the inverse of $K$", "本项及以下两项取自 $K$ 的逆矩阵")
UPPER_BOUND = Text("an upper bound, without the pier shaft's own bending", "未计墩身变形，仅为上限")


def line_stiffness(forces: Forces) -> Check:
    site, sway, turn = forces.site, SWAYS[0], ROTATIONS[0]
    sheet = site.sheet().rule("line_stiffness")
    sheet.cite("line_stiffness_sum")
    span, shaft, abutment = (site.piers[name][forces.pier] for name in ("span_m", "shaft_stiffness_kn_m", "abutment"))
    height, bent = top_height(sheet, site, forces.pier), is_bent(site)[forces.pier]
    sheet.where(bent).note(bent=np.ones(1))
    hh, hm, mm = (column(forces.flexibility[:, i, j]) for i, j in ((sway, sway), (sway, turn), (turn, turn)))
    foundation = hh + 2 * hm * height + mm * sheet.need("pier_height_m", height) ** 2
    stiffness = 0.01 / (foundation + np.nan_to_num(1 / sheet.where(~bent).need("shaft_stiffness_kn_m", shaft)))
    tracks, of_piers = Words.one("double" if site.code.tracks == 2 else "single"), sheet.where(~abutment)
    longest = sheet.values[f"least_stiffness_kn_cm_{tracks.names[0]}"].at[-1]
    of_piers.lack("rule_for_span", of_piers.need("span_m", span) > longest)
    least = np.where(
        abutment,
        sheet.where(abutment).by("abutment_stiffness_kn_cm", tracks),
        of_piers.by("least_stiffness_kn_cm", tracks, span),
    )
    of_piers.note(span=span)
    sheet.note(delta_hh=hh, delta_hm=hm, delta_mm=mm, height=height)
    sheet.note(foundation_flexibility=foundation, shaft_stiffness=shaft)
    return Check(sheet, least, stiffness, Places(forces.pier))


def working(page: Printer) -> None:
    page.given("f_a_a", page.terms["delta_hh"], FROM_INVERSE)
    page.show(f_a_beta="delta_hm", f_beta_beta="delta_mm")
    print_top_height(page)
    page.work("f_t = f_a_a + 2 * f_a_beta * H_p + f_beta_beta * H_p**2", "foundation_flexibility")
    if "shaft_stiffness" in page.terms:
        page.take(K_d="shaft_stiffness")
        page.allowed("K_L = 0.01 / (f_t + 1 / K_d)")
    else:
        page.allowed("K_L = 0.01 / f_t", "" if "bent" in page.terms else UPPER_BOUND)
    page.demand("K_L_allowed", FROM_TABLE)


ITEM = Item(
    name="line_stiffness",
    title=Text("line stiffness", "墩顶纵向线刚度"),
    unit="kN/cm",
    kinds={"railway": ()},
    early=True,
    least=True,
    on_forces=line_stiffness,
    working=working,
)
