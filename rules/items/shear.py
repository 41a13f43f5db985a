"""The largest shear along each stretch of the [round section](#round_section), with its type's stirrups.

    Highway, in MN (JTG 3362-2018, 5.2.9, 5.2.11 and 5.2.12), with b = 0.88 d and h0 = 0.8 d
        γ0 Q ≤ max(0.5 ftd b h0, 0.45 b h0 √[(2 + 0.6 P) √fcu ρsv fsv]) − 0.2 γ0 × the pull
        γ0 Q ≤ 0.51 √fcu b h0
    Railway, with τ = 4 Q / 3 A
        τ ≤ fct / 3, or else Q ≤ Asv [σs] 0.7 d / s
        τ ≤ 0.9 fct

A hoop or a turn of a spiral is two legs, Asv, at the spacing s all along the pile. ρsv = Asv / b s, and P ≤ 2.5 counts
half the main bars. What concrete carries alone needs only nominal stirrups, and none need be given. More is
`not_checked` without them, unless it is above the upper limit, which no stirrups help.
"""

from typing import NamedTuple

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.items.steel import BAR_KINDS
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import NEEDS, clause, cube_strength
from pileline.rules.shared.round_section import RoundSections, sections_of
from pileline.rules.site.forces import Forces
from pileline.rules.site.shears import Shears, largest_shears
from pileline.rules.site.stretches import stretches_of
from pileline.rules.worksheet import LIMIT, Check, Worksheet
from pileline.solvers.ragged import Bools, Floats

NUMBERS = (
    Number(
        "shear_section_share",
        "the rectangle that a round section counts as in shear, in diameters",
        "圆形截面抗剪的等效宽度和有效高度（桩径倍数）",
        highway=DIGEST.by_word(width=0.88, depth=0.8),
    ),
    Number(
        "shear_factor",
        "the factors on shear strength",
        "抗剪承载力系数",
        highway={
            "concrete": clause("5.2.12")(0.5e-3),
            "stirrups": clause("5.2.9")(0.45e-3),
            "limit": clause("5.2.11")(0.51e-3),
        },
    ),
    Number(
        "shear_pull_share",
        "the share of a pull that shear strength loses",
        "轴向拉力对抗剪承载力的折减系数",
        highway=DIGEST(0.2),
        may_be_zero=True,
    ),
    Number(
        "fct_mpa",
        "concrete's strength in tension fct",
        "混凝土轴心抗拉极限强度 fct",
        railway=DIGEST.by_word(C25=2.0, C30=2.2, C35=2.5, C40=2.7, C45=2.9, C50=3.1),
    ),
    Number(
        "shear_stress_share",
        "the allowed τ over fct, without stirrups and with any",
        "容许主拉应力与 fct 之比（无箍筋、有箍筋）",
        railway={"concrete": MEMORY(1 / 3), "limit": DIGEST(0.9)},
    ),
    Number(
        "shear_lever_share", "the stirrups' lever, in diameters", "箍筋抗剪的内力臂（桩径倍数）", railway=MEMORY(0.7)
    ),
)


class Resistance(NamedTuple):
    """In kN, before a pull takes its share."""

    concrete: Floats
    limit: Floats


def shear(forces: Forces) -> Check:
    site, at = forces.site, largest_shears(forces)
    sections, sheet = sections_of(site)[0][at.stretch], site.sheet()
    sheet.lack("rule_for_shape", ~sections.has_rule)
    sheet.lack("rule_for_slope", site.piers["in_slope"][forces.pier])
    if forces.nonlinear:
        sheet.lack("nonlinear_forces", at.places.nonlinear & np.isnan(at.q))
    sheet = sheet.rule("rail_shear" if site.railway else "road_shear", sections.has_rule)
    sheet.note(q=at.q, d=sections.d)
    if site.railway:
        demand, lost, (concrete, limit) = at.q, np.zeros(1), _railway(sheet, sections)
    else:
        gamma0, pulled = site.code.importance_factor, sheet.where(at.pull > 0)
        share = pulled["shear_pull_share"]
        pulled.note(pull=at.pull, pull_share=share)
        sheet.note(gamma0=gamma0)
        demand, lost, (concrete, limit) = gamma0 * at.q, gamma0 * share * at.pull, _highway(sheet, sections)
    sheet.note(concrete_kn=concrete, limit_kn=limit)
    plain, own = np.maximum(concrete - lost, 0.0), stretches_of(site).type[at.stretch]
    needed, crushed = demand > LIMIT * plain, demand > LIMIT * limit
    allowed = plain
    if needed.any() or not np.isnan(site.types["stirrup_spacing_mm"][own]).all():
        hooped = _with_stirrups(sheet, forces, at, sections, demand + lost, needed, crushed)
        allowed = np.where(np.isnan(hooped) & needed, limit, np.fmax(plain, hooped - lost))
    allowed = np.where(sections.has_rule, np.minimum(allowed, limit), np.nan)
    return Check(sheet, demand, allowed, at.places, at.applies)


def _highway(sheet: Worksheet, sections: RoundSections) -> Resistance:
    b, h0 = (share * sections.d for share in sheet.by_words("shear_section_share", "width", "depth"))
    plain, limit = (1e6 * factor for factor in sheet.by_words("shear_factor", "concrete", "limit"))
    ftd, fcu = sections.of_concrete(sheet, "ftd_mpa"), cube_strength(sections.material)
    sheet.note(width=b, h0=h0, ftd_mpa=ftd, fcu_mpa=fcu, concrete_factor=plain, limit_factor=limit)
    return Resistance(plain * ftd * b * h0, limit * np.sqrt(fcu) * b * h0)


def _railway(sheet: Worksheet, sections: RoundSections) -> Resistance:
    fct, (plain, limit) = (
        sections.of_concrete(sheet, "fct_mpa"),
        sheet.by_words("shear_stress_share", "concrete", "limit"),
    )
    sheet.note(fct_mpa=fct, concrete_factor=plain, limit_factor=limit)
    return Resistance(750 * sections.area * fct * plain, 750 * sections.area * fct * limit)


def _with_stirrups(
    sheet: Worksheet, forces: Forces, at: Shears, sections: RoundSections, load: Floats, needed: Bools, crushed: Bools
) -> Floats:
    """What the section carries with the given stirrups; NaN without. It notes what would carry the `load`."""
    site, own = forces.site, stretches_of(forces.site).type[at.stretch]
    bar, spacing = (site.types[f"stirrup_{name}_mm"][own] for name in ("diameter", "spacing"))
    grade, legs, wanted = site.stirrup_grade[own], np.pi / 2e6 * bar**2, sheet.where(needed & ~crushed)
    wanted.need("stirrup_diameter_mm", bar)
    wanted.need("stirrup_spacing_mm", spacing)
    wanted.lack("stirrup_grade", grade.among(""))
    given = sheet.where(~np.isnan(bar * spacing) & ~grade.among(""))
    if site.railway:
        stress = given.by("bar_allowed_mpa", grade.paired(forces.kind.renamed(BAR_KINDS, "special")))
        lever = given["shear_lever_share"]
        per_mm = 1e6 * legs * stress * lever * sections.d
        given.note(lever_share=lever)
        carried, widest = per_mm / spacing, per_mm / load
    else:
        stress, most = given.by("fsd_mpa", grade), given["shear_most_steel_pct"]
        b, h0 = (share * sections.d for share in sheet.by_words("shear_section_share", "width", "depth"))
        count, main = wanted.need("bar_count", sections.bar_count), wanted.need("bar_diameter_mm", sections.bar_mm)
        per_bar, factor = 50 * np.pi / 4e6 * main**2 / (b * h0), 1e6 * given.by_words("shear_factor", "stirrups")[0]
        # The square of what is carried, times the spacing, over 2 + 0.6 P.
        unit = (factor * b * h0) ** 2 * np.sqrt(cube_strength(sections.material)) * stress * 1000 * legs / b
        steel = np.minimum(per_bar * count, most)
        carried, widest = np.sqrt(unit * (2 + 0.6 * steel) / spacing), unit * (2 + 0.6 * steel) / load**2
        least = (load**2 * spacing / unit - 2) / 0.6
        given.note(bar_count=count, bar_mm=main, steel_pct=steel, most_steel_pct=most, stirrup_factor=factor)
        wanted.where((least > 0) & (least <= most)).note(least_bar_count=least / per_bar)
    wanted.lack("rule_for_bar_grade", np.isnan(stress) & ~grade.among(""))
    given.note(stirrup_mm=bar, stirrup_spacing_mm=spacing, stirrup_mpa=stress, stirrups_kn=carried)
    sheet.where(needed).note(widest_spacing_mm=np.where(crushed, 0.0, widest))
    return carried


def working(page: Printer) -> None:
    terms, railway = page.terms, page.check["rule"] == "rail_shear"
    page.show(Q_s="q")
    page.take(d="d")
    (_print_railway if railway else _print_highway)(page)
    carried = "max(Q_c, Q_v)" if "stirrups_kn" in terms else "Q_c"
    if "pull" in terms:
        page.show(P_t="pull")
        carried = f"max({carried} - {terms['pull_share']} * gamma_0 * P_t, 0)"
    page.demand("Q_d = Q_s" if railway else "Q_d = gamma_0 * Q_s")
    if "stirrups_kn" not in terms and page.check["status"] == "fail":
        page.allowed("Q_u = Q_lim", Text("no stirrups help; the section is too small", "截面尺寸不足，配箍无效"))
    elif "stirrups_kn" in terms:
        page.allowed(f"Q_u = min({carried}, Q_lim)")
    else:
        page.allowed(f"Q_u = min({carried}, Q_lim)", Text("nominal stirrups suffice", "按构造配置箍筋即可"))


def _print_railway(page: Printer) -> None:
    terms = page.terms
    page.take(f_ct="fct_mpa")
    page.step("A = pi * d**2 / 4")
    page.work(f"Q_c = 750 * A * (f_ct / {1 / terms['concrete_factor']:g})", "concrete_kn")
    page.work(f"Q_lim = 750 * A * ({terms['limit_factor']} * f_ct)", "limit_kn")
    if "stirrups_kn" in terms:
        page.take(d_v="stirrup_mm", s_v="stirrup_spacing_mm", sigma_s_allowed="stirrup_mpa")
        page.work(f"Q_v = 2 * (pi * d_v**2 / 4) * sigma_s_allowed * ({terms['lever_share']} * d / s_v)", "stirrups_kn")


def _print_highway(page: Printer) -> None:
    terms = page.terms
    page.take(gamma_0="gamma0", f_td="ftd_mpa", f_cu="fcu_mpa")
    page.work(f"b_v = {terms['width'] / terms['d']:g} * d", "width")
    page.work(f"h_0 = {terms['h0'] / terms['d']:g} * d", "h0")
    page.work(f"Q_c = {terms['concrete_factor']:g} * f_td * b_v * h_0", "concrete_kn", clause("5.2.12").text)
    page.work(f"Q_lim = {terms['limit_factor']:g} * sqrt(f_cu) * b_v * h_0", "limit_kn", clause("5.2.11").text)
    if "stirrups_kn" in terms:
        page.take(n_s="bar_count", d_s="bar_mm", d_v="stirrup_mm", s_v="stirrup_spacing_mm", f_sv="stirrup_mpa")
        half = "50 * n_s * (pi * (d_s / 1000)**2 / 4) / (b_v * h_0)"
        page.work(f"P_s = min({half}, {terms['most_steel_pct']})", "steel_pct")
        page.step("rho_v = 2 * (pi * d_v**2 / 4) / (1000 * b_v * s_v)")
        carried = f"{terms['stirrup_factor']:g} * b_v * h_0 * sqrt((2 + 0.6 * P_s) * sqrt(f_cu) * rho_v * f_sv)"
        page.work(f"Q_v = {carried}", "stirrups_kn", clause("5.2.9").text)


ITEM = Item(
    name="shear",
    title=Text("pile's shear", "桩身抗剪"),
    unit="kN",
    kinds=STRENGTH,
    needs=NEEDS,
    on_forces=shear,
    working=working,
)
