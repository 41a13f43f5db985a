"""The [round section](#round_section) under N alone, with buckling.

    Railway    N / φ (A + As fy / fc) ≤ the case's factor × fc / 2.5
    Highway    γ0 N ≤ 0.9 φ (fcd A + fsd As)

Beyond the table of φ, it can fail but not pass until you extend the table.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import JTG_3362, MEMORY, PRINTED, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.railway_stresses import allowed_concrete
from pileline.rules.shared.round_section import LoadedSections, print_section
from pileline.rules.worksheet import Check

SLENDERNESS = (7, 8.5, 10.5, 12, 14, 15.5, 17, 19)
FACTORS = (1, 0.98, 0.95, 0.92, 0.87, 0.81, 0.75, 0.70)
NUMBERS = (
    Number(
        "buckling_factor",
        "φ by lc/d",
        "纵向弯曲系数 φ（按 lc/d）",
        railway=MEMORY(FACTORS, at=SLENDERNESS),
        highway=JTG_3362(FACTORS, at=SLENDERNESS),
    ),
    Number(
        "centric_safety",
        "fc over the allowed centric stress",
        "fc 与中心受压容许应力之比",
        railway={"C30": PRINTED(2.5), "other": MEMORY(2.5)},
    ),
    Number(
        "fy_mpa",
        "the bars' strength fy",
        "钢筋强度标准值 fy",
        railway=PRINTED.by_word(Q235=235, HPB300=300, HRB400=400),
    ),
)


def centric(loaded: LoadedSections) -> Check:
    sections, n, railway = loaded.sections, loaded.at.n, loaded.site.railway
    sheet = sections.sheet(loaded.sheet, ring=False).rule("rail_centric" if railway else "road_centric")
    slenderness, pressed = sections.lc / sections.d, np.maximum(n, 0.0)
    if (beyond := slenderness > sheet.values["buckling_factor"].at[-1] + 1e-9).any():
        sheet.lack("rule_for_slenderness", beyond & (n > 0))
    phi = sheet.table("buckling_factor", slenderness)
    sheet.note(n=n, phi=phi)
    if railway:
        (fc, allowed), fy = allowed_concrete(sheet, "centric_safety", loaded), sections.of_bars(sheet, "fy_mpa")
        sheet.note(fy_mpa=fy)
        return loaded.check(sheet, pressed / (1000 * phi * (sections.area + sections.bar_area * fy / fc)), allowed)
    fcd, fsd = sections.of_concrete(sheet, "fcd_mpa"), sections.of_bars(sheet, "fsd_mpa")
    gamma0 = loaded.site.code.importance_factor
    sheet.note(gamma0=gamma0, fcd_mpa=fcd, fsd_mpa=fsd)
    return loaded.check(sheet, gamma0 * pressed, 900 * phi * (fcd * sections.area + fsd * sections.bar_area))


def working(page: Printer) -> None:
    print_section(page)
    page.given("phi_c", page.terms["phi"], FROM_TABLE)
    page.take(N_i="n")
    if page.check["rule"] == "rail_centric":
        page.take(f_y="fy_mpa", f_c="fc_mpa", gamma_R="factor")
        page.demand("sigma_c = max(N_i, 0) / (1000 * phi_c * (A + A_s * (f_y / f_c)))")
        page.allowed(f"sigma_c_allowed = gamma_R * (f_c / {page.terms['concrete_safety']})")
    else:
        page.take(gamma_0="gamma0", f_cd="fcd_mpa", f_sd="fsd_mpa")
        page.demand("N_d = gamma_0 * max(N_i, 0)")
        page.allowed("N_u = 900 * phi_c * (f_cd * A + f_sd * A_s)")


ITEM = Item(
    name="centric",
    title=Text("centric compression", "轴心受压稳定性"),
    unit="MPa",
    other_units={"highway": "kN"},
    kinds=STRENGTH,
    needs={"highway": ("basic",)},
    on_sections=centric,
    working=working,
)
