"""The ground under the [block](#blocks) of friction piles that stand closer than 6 d.

    (V + Σ W) / ab + γ h + M / the section modulus, of both planes
        ≤ the case's factor × [σ0 + k1 γtip (b − 2) + k2 γ (h − 3)]

b is the shorter side. M is that at the cap, about the block's centre. The setting `block_moment_at = "tips"` adds
H (l0 + h), which was 18 % more in one printed case.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.blocks import PLANES, Blocks, blocks_of, print_block
from pileline.rules.shared.factors import case_factor
from pileline.rules.site.site import Site
from pileline.rules.worksheet import NONE, Check, Places, Worksheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("block_stress", "the highway's block formula", "公路实体基础检算公式", highway=MEMORY()),
    Number("block_moment_at_tips", "the block's moment taken at the tips", "实体基础弯矩取至桩底", DIGEST()),
    Number("block_least_width_m", "the least width b", "基础宽度 b 的下限", MEMORY(2)),
    Number("block_most_width_m", "the largest width b", "基础宽度 b 的上限", MEMORY(10)),
    Number("block_most_depth_ratio", "the largest h/b", "埋深与宽度之比 h/b 的上限", highway=MEMORY(4)),
)


def block(site: Site) -> Check | None:
    blocks, of_piers = blocks_of(site), site.sheet()
    case, pier, sheet = blocks.cases(BEARING[site.code.name], of_piers)
    if not len(case):
        return None
    gamma, v = blocks.mean(of_piers, "unit_weight_kn_m3"), site.loads["v_kn"][case]
    area = blocks.size.prod(axis=0)
    stress = (v + blocks.weight[pier]) / area[pier] + (gamma * blocks.h)[pier]
    for plane, name in enumerate(PLANES):
        moment = site.loads[f"m_{name}_knm"][case] - v * blocks.centre[plane, pier]
        if site.code.block_moment_at == "tips":
            sheet.cite("block_moment_at_tips")
            moment = moment + site.loads[f"h_{name}_kn"][case] * blocks.depth[pier]
        modulus = (area * blocks.size[plane] / 6)[pier]
        stress = stress + np.abs(moment) / modulus
        sheet.note(**{f"m_{name}": moment, f"modulus_{name}": modulus})
    of_piers.note(gamma=gamma)
    sheet.rule("block").note(v=v)
    factor = case_factor(sheet, "block_factor", site.kind[case], site.loads["allowed_factor"][case])
    allowed = factor * _allowed(of_piers, blocks, gamma)[pier]
    return Check(sheet, np.maximum(stress, 0.0), allowed, Places(pier, NONE, case, site.kind.codes[case]))


def _allowed(sheet: Worksheet, blocks: Blocks, gamma: Floats) -> Floats:
    piles, pile = blocks.site.piles, blocks.pile
    sigma0, k1, k2 = (blocks.at_tip(sheet, name) for name in ("bearing_kpa", "k1", "k2"))
    pervious, embedded = piles.tips.pervious[pile], piles.embedded[pile]
    buoyancy = piles.buoyancy(sheet, pile, embedded, pervious)
    submerged = pervious & (piles.water_depth[pile] <= embedded + SAME_DEPTH_M)
    gamma_tip = blocks.at_tip(sheet, "unit_weight_kn_m3") - submerged * sheet.where(submerged)["water_weight_kn_m3"]
    gamma, gamma_tip = np.maximum(gamma - buoyancy, 0.0), np.maximum(gamma_tip, 0.0)
    b, h = sheet.at_most("block_most_width_m", sheet.at_least("block_least_width_m", blocks.size.min(axis=0))), blocks.h
    if sheet.code == "highway":
        sheet.cite("block_stress")
        h = np.minimum(h, sheet["block_most_depth_ratio"] * b)
    sheet.note(sigma0=sigma0, k1=k1, k2=k2, gamma_tip=gamma_tip, gamma_allowed=gamma, b=b, h_allowed=h)
    return sigma0 + k1 * gamma_tip * (b - 2) + k2 * gamma * np.maximum(h - 3, 0.0)


def working(page: Printer) -> None:
    print_block(page)
    page.work("W_B_x = B_z * B_x**2 / 6", "modulus_long")
    page.work("W_B_z = B_x * B_z**2 / 6", "modulus_trans")
    page.show(gamma="gamma", V="v", M_B_x="m_long", M_B_z="m_trans")
    stress = "(V + SigmaW) / (B_x * B_z) + gamma * h + abs(M_B_x) / W_B_x + abs(M_B_z) / W_B_z"
    page.demand(f"sigma_max = {stress}" if page.check["demand"] else f"sigma_max = max({stress}, 0)")
    page.take(gamma_R="factor", sigma_0="sigma0", k_1="k1", gamma_1="gamma_tip", B_min="b", k_2="k2")
    page.take(gamma_2="gamma_allowed", h_B="h_allowed")
    deep = " + k_2 * gamma_2 * (h_B - 3)" * (page.terms["h_allowed"] > 3)
    page.step(f"sigma_a = sigma_0 + k_1 * gamma_1 * (B_min - 2){deep}")
    page.allowed("sigma_allowed = gamma_R * sigma_a")


ITEM = Item(
    name="block",
    title=Text("group as a block", "群桩实体基础"),
    unit="kPa",
    kinds=BEARING,
    needs={"highway": ("frequent",)},
    needed_where=lambda site: blocks_of(site).applies,
    early=True,
    on_site=block,
    working=working,
)
