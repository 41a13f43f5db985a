"""Each soil below the [block](#blocks) whose σ0 is lower than that of the tips' layer, at its top.

    γ H + I p ≤ the block's factor × [σ0 + k2 γ (H − 3)], and at least σ0 + γ H

H is the depth of that soil's top, and γ the mean down to it. σ0 and k2 are that soil's, and both sides take its
buoyancy. I is Boussinesq's factor under the centre. It holds at any spacing, and rock is stronger than any soil. It is
`not_checked` where a soil below the tips has no `bearing_kpa`. A soil that is no weaker than the tips' layer gives a
row only if it fails, so that weakening the tips' layer cannot hide a failure.

The floor is Pileline's own: the code's formula can allow a deep soil less than the weight that it already bears. It
takes no factor, and where only the floor passes, the book says so. Over deep mud both sides are mostly γ H, so the
ratio stays near 1 under any load; mind that with a `target_ratio` below 1.

Step: a soil counts as soon as its top lies at or below the tips. Once they are in it, it is the tips' layer.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.numbers import DIGEST, MECHANICS, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.blocks import Blocks, blocks_of, in_each_case, print_pressure
from pileline.rules.shared.factors import case_factor
from pileline.rules.site.site import Site
from pileline.rules.worksheet import LIMIT, NONE, Check, Places
from pileline.solvers.half_space import stress_factor
from pileline.solvers.ragged import Floats, Ints, sum_before

NUMBERS = (
    Number("weak_layer_stress", "the formula for a weak layer", "软弱下卧层检算公式", DIGEST()),
    Number(
        "weak_layer_floor", "a weak layer may bear at least σ0 + γH", "软弱下卧层容许应力不小于 σ0 + γH", MECHANICS()
    ),
)
STRESS_FACTOR = (
    "2 / pi * (arctan(B_x * B_z / (2 * z_w * D_w))"
    " + 2 * B_x * B_z * z_w / D_w * (1 / (B_x**2 + 4 * z_w**2) + 1 / (B_z**2 + 4 * z_w**2)))"
)
ONLY_THE_FLOOR = Text(
    "the code's formula fails here, and only Pileline's own least value passes",
    "按规范公式不满足，仅按本程序所取的下限值满足",
)


def weak_layer(site: Site) -> Check | None:
    blocks, piles, soil = blocks_of(site), site.piles, site.logs.soil
    block, layer, below, weight_between = _soils_below(blocks)
    which, case = in_each_case(site, blocks.pier[block], BEARING[site.code.name])
    if not len(case):
        return None
    of_blocks, of_soils, sheet = blocks.sheet.continued(), site.sheet(), site.sheet()
    of_blocks.where(~site.logs.rock[blocks.layer]).need("bearing_kpa", soil["bearing_kpa"][blocks.layer])
    depth, pile = blocks.h[block] + below, blocks.pile[block]
    overburden = (blocks.mean(of_blocks, "unit_weight_kn_m3") * blocks.h)[block] + weight_between
    gamma = of_soils.need("unit_weight_kn_m3", overburden) / np.maximum(depth, 1e-9)
    gamma = np.maximum(
        gamma - piles.buoyancy(of_soils, pile, depth / piles.down[pile], soil["pervious"][layer] != 0), 0
    )
    sigma0, k2 = (of_soils.need(name, soil[name][layer]) for name in ("bearing_kpa", "k2"))
    spread = stress_factor(blocks.size[0, block], blocks.size[1, block], below)
    of_soils.include(of_blocks, block)
    of_soils.note(below=below, depth=depth, gamma=gamma, sigma0=sigma0, k2=k2, stress_factor=spread)

    sheet.include(of_soils, which)
    sheet.rule("weak_layer").cite("weak_layer_stress")
    v, kind = site.loads["v_kn"][case], site.kind[case]
    p = np.maximum(blocks.pressure(block[which], v), 0.0)
    factor = case_factor(sheet, "block_factor", kind, site.loads["allowed_factor"][case])
    by_code = factor * (sigma0 + k2 * gamma * np.maximum(depth - 3, 0.0))[which]
    floor = (sigma0 + gamma * depth)[which]
    sheet.where(floor > by_code).cite("weak_layer_floor")
    sheet.note(v=v, p=p, by_code=by_code, floor=floor)
    places = Places(site.pier_of_case[case], NONE, case, kind.codes, layer=layer[which])
    check = Check(sheet, (gamma * depth)[which] + spread[which] * p, np.maximum(by_code, floor), places)
    weaker = site.logs.rock[blocks.layer[block]] | ~(sigma0 >= soil["bearing_kpa"][blocks.layer[block]])
    return check._replace(applies=weaker[which] | (check.ratio > LIMIT))


def _soils_below(blocks: Blocks) -> tuple[Ints, Ints, Floats, Floats]:
    """Each with its block and layer, its top's distance below the tips, and the weight of what lies between."""
    logs, groups = blocks.site.logs, np.flatnonzero(~blocks.alone)
    owner, layer = logs.down_from(blocks.layer[groups])
    block = groups[owner]
    level = blocks.site.piles.tip_elevation[blocks.pile[block]]
    top, is_soil = np.minimum(logs.top[layer], level), ~logs.rock[layer] & ~logs.cavity[layer]
    between = sum_before(owner, logs.soil["unit_weight_kn_m3"][layer] * (top - logs.bottom[layer]))
    # A soil that is logged as two layers has one top.
    values = np.stack(
        [is_soil, logs.soil["bearing_kpa"][layer], logs.soil["k2"][layer], logs.soil["pervious"][layer] != 0]
    )
    kept = is_soil & (layer != blocks.layer[block]) & (values != np.roll(values, 1, axis=1)).any(axis=0)
    return block[kept], layer[kept], (level - top)[kept], between[kept]


def working(page: Printer) -> None:
    print_pressure(page)
    page.show(z_w="below", gamma="gamma", sigma_0="sigma0")
    page.work("H_w = h + z_w", "depth")
    if page.terms["below"] > 1e-6:
        page.step("D_w = sqrt(B_x**2 + B_z**2 + 4 * z_w**2)")
        page.work(f"I_w = {STRESS_FACTOR}", "stress_factor")
    else:
        page.show(I_w="stress_factor")
    page.demand("sigma_w = gamma * H_w + I_w * p")
    page.take(gamma_R="factor", k_2="k2")
    deep = " + k_2 * gamma * (H_w - 3)" * (page.terms["depth"] > 3)
    page.work(f"sigma_w_c = gamma_R * (sigma_0{deep})", "by_code")
    only_the_floor = page.check["status"] == "pass" and page.check["demand"] > page.terms["by_code"]
    page.allowed("sigma_w_allowed = max(sigma_w_c, sigma_0 + gamma * H_w)", ONLY_THE_FLOOR if only_the_floor else "")


ITEM = Item(
    name="weak_layer",
    title=Text("weak layer below", "软弱下卧层"),
    unit="kPa",
    kinds=BEARING,
    early=True,
    on_site=weak_layer,
    working=working,
)
