"""The pressure on the soil beside a shaft: m k y times the sway, both planes added as a vector.

    Railway    ≤ η1 η2 kmin [γ y (w Kp − Ka) + 2 c (w √Kp + √Ka)],  w = b0 / d, with Rankine's Kp and Ka
    Highway    ≤ η1 η2 · 4 (γ y tan φ + c) / cos φ,  only for a rigid pile
               η2 = 1 − s · dead_share

It is checked at its peak, or at h/3 if that is higher up; a rigid pile is checked at h/3 and at h. α is the lesser of
the two planes', and γ, φ and c are means down to y. η1 is the pier's `side_factor`, which is 0.7 under arches.

Rock is checked only where it is given an m. Soil of constant modulus has no α: the railway then checks the peak and
the tip, and the highway's row is `not_checked`.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.factors import dead_share
from pileline.rules.site.forces import Forces
from pileline.rules.site.side import Side
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import NONE, Check, Places, Worksheet, column
from pileline.solvers.ragged import Floats, Ints

NUMBERS = (
    Number("side_place", "where the soil beside the shaft is checked", "桩侧土压应力的检算位置", MEMORY()),
    Number("side_depth_share", "the depth h/3 of that check", "桩侧土压应力的检算深度 h/3", MEMORY(1 / 3)),
    Number("rigid_alpha_h", "αh up to which a pile is rigid", "刚性桩的 αh 界限", MEMORY(2.5)),
    Number("side_factor", "η1", "结构形式系数 η1", MEMORY(1)),
    Number(
        "side_dead_factor", "s in η2, by αh", "η2 中的恒载影响系数", MEMORY((0.8, 0.5), at=(2.5, 4)), may_be_zero=True
    ),
    Number(
        "side_resistance_factor", "the highway's resistance beside the shaft", "公路桩侧土抗力公式", highway=MEMORY(4)
    ),
)


@worked_once
def _side(site: Site) -> tuple[Side, Worksheet]:
    sheet = site.sheet()
    sheet.cite("side_place")
    rigid = site.beams.alpha * site.piles.embedded <= sheet["rigid_alpha_h"]
    return Side(site, rigid, rigid | site.railway, sheet["side_depth_share"]), sheet


def side_pressure(forces: Forces) -> Check | None:
    site, pile = forces.site, column(forces.bent_piles)
    side, of_places = _side(site)
    if not side.has_check[pile].any():
        return None
    sheet, alpha = site.sheet(), site.beams.alpha[pile]
    sheet.include(of_places)
    demand, depth, reach = side.peaks(sheet, forces)
    pier, case, kind = site.piles.pier[pile], forces.case[forces.bent_in_pier], forces.kind[forces.bent_in_pier]
    dead, alpha_h = dead_share(sheet, site.loads["dead_share"][case], kind), alpha * site.piles.embedded[pile]
    eta1 = sheet.given_or(site.piers["side_factor"][pier], lambda blank: blank["side_factor"])
    s = sheet.where(dead > 0).table("side_dead_factor", alpha_h)
    eta2 = 1 - s * dead
    sheet.note(eta1=eta1, eta2=eta2, s=s, dead_share=dead, alpha_h=alpha_h)
    allowed = eta1 * eta2 * _resistance(sheet, site, pile, depth - site.piles.free[pile])
    if not site.railway:
        sheet.lack("rule_for_constant_modulus", ~(alpha > 0))
        allowed = np.where(alpha > 0, allowed, np.nan)
    return Check(sheet, demand, allowed, Places(pier, pile, case, kind.codes, depth), reach != NONE)


def _resistance(sheet: Worksheet, site: Site, pile: Ints, y: Floats) -> Floats:
    piles = site.piles
    piece = piles.piece_at(pile, np.maximum(np.nan_to_num(y), 0.0))
    gamma, phi, c = (piles.mean(sheet, name, piece, y) for name in ("unit_weight_kn_m3", "phi_deg", "cohesion_kpa"))
    gamma = np.maximum(gamma - piles.buoyancy(sheet, pile, y, piles.tips.pervious[pile]), 0.0)
    sheet.note(y=y, gamma=gamma, phi=phi, cohesion=c)
    if not site.railway:
        factor = sheet["side_resistance_factor"]
        sheet.rule("road_side").note(resistance_factor=factor)
        return factor * (gamma * y * np.tan(np.radians(phi)) + c) / np.cos(np.radians(phi))
    # A rectangle's wider face has the lesser b0 / d.
    across = piles.sizes[::-1]
    plane, every = across.argmax(axis=0), np.arange(across.shape[1])
    b0, d, k_min = piles.widths[plane, every][piece], across[plane, every][piece], site.beams.k.min(axis=0)[pile]
    root = np.tan(np.pi / 4 + np.pi / 360 * phi)
    w, kp = b0 / d, root * root
    ka = 1 / kp
    sheet.rule("rail_side").note(k_min=k_min, b0=b0, d=d, w=w, kp=kp, ka=ka)
    return k_min * (gamma * y * (w * kp - ka) + 2 * c * (w * root + 1 / root))


def working(page: Printer) -> None:
    page.show(z_s="y", y_h_x="sway_long_mm", y_h_z="sway_trans_mm", gamma="gamma", phi="phi", c="cohesion")
    page.take(m="m", k_x="k_long", k_z="k_trans")
    page.let(C_h=page.terms.get("lateral_modulus"))
    modulus = "(m * z_s + C_h)" if "lateral_modulus" in page.terms else "m * z_s"
    page.demand(f"sigma_h = {modulus} * (sqrt((k_x * y_h_x)**2 + (k_z * y_h_z)**2) / 1000)")
    page.take(eta_1="eta1", xi_g="s", mu_g="dead_share")
    page.work("eta_2 = 1 - xi_g * mu_g", "eta2")
    if page.check["rule"] == "road_side":
        factor = page.terms["resistance_factor"]
        page.allowed(f"sigma_h_allowed = eta_1 * eta_2 * ({factor} / cos(phi)) * (gamma * z_s * tan(phi) + c)")
        return
    page.work("K_p = tan(deg(45) + phi / 2)**2", "kp")
    page.work("K_a = tan(deg(45) - phi / 2)**2", "ka")
    page.take(b_0="b0", d="d")
    page.work("eta_b = b_0 / d", "w")
    page.work("k_min = min(k_x, k_z)", "k_min")
    page.step("p_u = gamma * z_s * (eta_b * K_p - K_a) + 2 * c * (eta_b * sqrt(K_p) + sqrt(K_a))")
    page.allowed("sigma_h_allowed = eta_1 * eta_2 * k_min * p_u")


ITEM = Item(
    name="side_pressure",
    title=Text("soil pressure beside the shaft", "桩侧土横向压应力"),
    unit="kPa",
    kinds=BEARING,
    on_forces=side_pressure,
    working=working,
)
