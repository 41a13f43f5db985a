"""The ground under the [block](#blocks) of friction piles that stand closer than 6 d.

    p + γ h + M / the section modulus, of both planes
        ≤ the case's factor × [σ0 + k1 γtip (b − 2) + k2 γ (h − 3)]

b is the shorter side. M is that at the cap, about the block's centre. The setting `block_moment_at = "tips"` adds
H (l0 + h), which was 18 % more in one printed case. Where the allowed value takes the buoyant γ, the demand does too.
The limits on b and h were seen for spread footings only.

Step: from 6 d apart the piles bear singly, and there is no row.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import DIGEST, MEMORY, Number, Value
from pileline.rules.printer import Printer
from pileline.rules.shared.blocks import PLANES, Blocks, blocks_of, in_each_case, print_block, stands_close
from pileline.rules.shared.factors import case_factor
from pileline.rules.site.site import Site
from pileline.rules.worksheet import NONE, Check, Places, Worksheet
from pileline.solvers.group.footprint import turned
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats

NUMBERS = (
    Number("block_stress", "the highway's block formula", "公路实体基础检算公式", highway=MEMORY()),
    Number("block_moment_at_tips", "the block's moment taken at the tips", "实体基础弯矩取至桩底", DIGEST()),
    Number("block_least_width_m", "the least width b", "基础宽度 b 的下限", MEMORY(2)),
    Number("block_most_width_m", "the largest width b", "基础宽度 b 的上限", MEMORY(10)),
    Number(
        "block_most_depth_ratio",
        "the largest h/b",
        "埋深与宽度之比 h/b 的上限",
        highway=MEMORY(4),
        railway=Value(MEMORY, 4, off=True),
        disputed=Text(
            "The railway code may cap h at 4 b too, as the highway's does; that was seen for a spread footing only.",
            "铁路规范可能与公路一样规定 h 不大于 4b，但仅在扩大基础中见到。",
        ),
    ),
)


def _acts_as_block(site: Site) -> Bools:
    """[pier]"""
    return site.any_pile(stands_close(site) & ~site.piles.on_rock)


def block(site: Site) -> Check | None:
    blocks, sheet = blocks_of(site), site.sheet().rule("block")
    chosen = np.flatnonzero(_acts_as_block(site)[blocks.pier] & ~blocks.alone)
    which, case = in_each_case(site, blocks.pier[chosen], BEARING[site.code.name])
    if not len(case):
        return None
    block, of_blocks, v = chosen[which], blocks.sheet.continued(), site.loads["v_kn"][case]
    sheet.include(of_blocks, block)
    piles, pervious = site.piles, site.piles.tips.pervious[blocks.pile]
    buoyancy = piles.buoyancy(of_blocks, blocks.pile, piles.embedded[blocks.pile], pervious)
    gamma = np.maximum(blocks.mean(of_blocks, "unit_weight_kn_m3") - buoyancy, 0.0)
    moment = np.stack([site.loads[f"m_{name}_knm"][case] for name in PLANES])
    if site.code.block_moment_at == "tips":
        sheet.cite("block_moment_at_tips")
        arm = (piles.pile_length * piles.down)[blocks.pile[block]]
        moment = moment + np.stack([site.loads[f"h_{name}_kn"][case] for name in PLANES]) * arm
    moment = turned(moment, blocks.angle[block]) - v * blocks.centre[:, block]
    modulus = (blocks.size.prod(axis=0) * blocks.size / 6)[:, block]
    stress = blocks.pressure(block, v) + (gamma * blocks.h)[block] + (np.abs(moment) / modulus).sum(axis=0)
    for plane, name in enumerate(PLANES):
        sheet.note(**{f"m_{name}": moment[plane], f"modulus_{name}": modulus[plane]})
    of_blocks.note(gamma=gamma)
    sheet.note(v=v)
    factor = case_factor(sheet, "block_factor", site.kind[case], site.loads["allowed_factor"][case])
    allowed = factor * (_allowed(of_blocks, blocks, gamma, pervious) * blocks.if_unmixed(of_blocks))[block]
    places = Places(site.pier_of_case[case], NONE, case, site.kind.codes[case])
    return Check(sheet, np.maximum(stress, 0.0), allowed, places)


def _allowed(sheet: Worksheet, blocks: Blocks, gamma: Floats, pervious: Bools) -> Floats:
    piles, pile, h = blocks.site.piles, blocks.pile, blocks.h
    sigma0, k1, k2 = (blocks.at_tip(sheet, name) for name in ("bearing_kpa", "k1", "k2"))
    submerged = pervious & (piles.water_depth[pile] <= piles.embedded[pile] + SAME_DEPTH_M)
    gamma_tip = blocks.at_tip(sheet, "unit_weight_kn_m3") - submerged * sheet.where(submerged)["water_weight_kn_m3"]
    gamma_tip = np.maximum(gamma_tip, 0.0)
    b = sheet.at_most("block_most_width_m", sheet.at_least("block_least_width_m", blocks.size.min(axis=0)))
    if sheet.code == "highway":
        sheet.cite("block_stress")
    if not sheet.values["block_most_depth_ratio"].off:
        h = np.minimum(h, sheet["block_most_depth_ratio"] * b)
    sheet.note(sigma0=sigma0, k1=k1, k2=k2, gamma_tip=gamma_tip, gamma_allowed=gamma, b=b, h_allowed=h)
    return sigma0 + k1 * gamma_tip * (b - 2) + k2 * gamma * np.maximum(h - 3, 0.0)


def working(page: Printer) -> None:
    load = print_block(page)
    page.work("W_B_x = B_z * B_x**2 / 6", "modulus_long")
    page.work("W_B_z = B_x * B_z**2 / 6", "modulus_trans")
    page.show(gamma="gamma", V="v", M_B_x="m_long", M_B_z="m_trans")
    stress = f"({load}) / (B_x * B_z) + gamma * h + abs(M_B_x) / W_B_x + abs(M_B_z) / W_B_z"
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
    needed_where=_acts_as_block,
    early=True,
    on_site=block,
    working=working,
)
