"""The [round section](#round_section) under N alone, with buckling.

    Railway    N / φ (A + As fy / fc) ≤ the case's factor × fc / 2.5
    Highway    γ0 N ≤ 0.9 φ (fcd A + fsd As)

Under downdrag it is checked at the neutral depth, with N plus the drag. Beyond the table of φ, it can fail but not pass
until you extend the table. The railway's φ was seen by l0 / b only.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import EXAM, JTG_3362, PRINTED, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.friction import downdrag, print_downdrag
from pileline.rules.shared.railway_stresses import allowed_concrete
from pileline.rules.shared.round_section import LoadedSections, print_section
from pileline.rules.site.site import Site, worked_once
from pileline.rules.site.stretches import stretches_of
from pileline.rules.worksheet import Check, Worksheet
from pileline.solvers.ragged import Floats

SLENDERNESS = (7, 8.5, 10.5, 12, 14, 15.5, 17, 19)
FACTORS = (1, 0.98, 0.95, 0.92, 0.87, 0.81, 0.75, 0.70)
NUMBERS = (
    Number(
        "buckling_factor",
        "φ by lc/d",
        "纵向弯曲系数 φ（按 lc/d）",
        railway=EXAM(FACTORS, at=SLENDERNESS),
        highway=JTG_3362(FACTORS, at=SLENDERNESS),
    ),
    Number(
        "centric_safety",
        "fc over the allowed centric stress",
        "fc 与中心受压容许应力之比",
        railway={"C30": PRINTED(2.5), "other": EXAM(2.5)},
    ),
    Number(
        "fy_mpa",
        "the bars' strength fy",
        "钢筋强度标准值 fy",
        railway=PRINTED.by_word(Q235=235, HPB300=300, HRB400=400),
    ),
)


def centric(loaded: LoadedSections) -> Check:
    check = _centric(loaded)
    neutral = _drag(loaded.site)[2][loaded.at.stretch]
    if np.isnan(neutral).all():
        return check
    return check._replace(places=check.places._replace(depth=np.where(np.isnan(neutral), check.places.depth, neutral)))


@worked_once
def _drag(site: Site) -> tuple[Worksheet, Floats, Floats]:
    """[stretch]: the pile's whole drag, if it reaches the ground; and its place nearest the neutral depth."""
    piles, stretches, of_piles, sheet = site.piles, stretches_of(site), site.sheet(), site.sheet()
    pile = stretches.pile
    drag, neutral = downdrag(of_piles, piles)[pile], piles.given["neutral_depth_m"][pile]
    dragged = (neutral > 0) & (stretches.bottom > piles.free[pile])
    sheet.where(dragged).include(of_piles, pile)
    place = np.clip(piles.free[pile] + neutral, stretches.top, stretches.bottom)
    return sheet, np.where(dragged, drag, 0.0), np.where(dragged, place, np.nan)


def _centric(loaded: LoadedSections) -> Check:
    sections, railway, (of_drag, drag, _) = loaded.sections, loaded.site.railway, _drag(loaded.site)
    n = loaded.at.n + drag[loaded.at.stretch]
    sheet = sections.sheet(loaded.sheet, ring=False).rule("rail_centric" if railway else "road_centric")
    slenderness, pressed = sections.lc / sections.d, np.maximum(n, 0.0)
    if (beyond := slenderness > sheet.values["buckling_factor"].at[-1] + 1e-9).any():
        sheet.lack("rule_for_slenderness", beyond & (n > 0))
    phi = sheet.table("buckling_factor", slenderness)
    sheet.include(of_drag, loaded.at.stretch)
    sheet.note(n=loaded.at.n, phi=phi)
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
    load = "N_i" + print_downdrag(page)
    if page.check["rule"] == "rail_centric":
        page.take(f_y="fy_mpa", f_c="fc_mpa", gamma_R="factor")
        page.demand(f"sigma_c = max({load}, 0) / (1000 * phi_c * (A + A_s * (f_y / f_c)))")
        page.allowed(f"sigma_c_allowed = gamma_R * (f_c / {page.terms['concrete_safety']})")
    else:
        page.take(gamma_0="gamma0", f_cd="fcd_mpa", f_sd="fsd_mpa")
        page.demand(f"N_d = gamma_0 * max({load}, 0)")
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
