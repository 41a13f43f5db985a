"""The settlement of the [block](#blocks) of friction piles, at any spacing.

    post_track_share × ψ p Σ ∫ I dz / Es

I is Boussinesq's factor under the centre. The sum runs down from the tips in steps, until a step adds at most 2.5 % of
it and no softer layer follows. It is not checked where the borehole ends first, or a deeper soil has no `es_kpa`. ψ is
linear between its two tables, which go by the mean Es in MPa; an exam answer confirms only its 0.7.

The railway's limit goes by the [track](#spans). The highway's is 20 √L mm, as in the older JTJ 024: at least 100 mm,
and an addition to the rule on differences.

Steps: a pile that stands 6 d from all others also settles as a block of its own, under its N, and the row then names
it. The depth of the sum moves by whole steps.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import SETTLING
from pileline.rules.numbers import DIGEST, EXAM, MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.blocks import Blocks, blocks_of, print_pressure
from pileline.rules.shared.spans import track_class
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import NONE, Check, Places, Worksheet
from pileline.solvers.half_space import LayersBelow, compressed_depth, stress_integral
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, total

MEAN_ES_MPA = (2.5, 4, 7, 15, 20)
NUMBERS = (
    Number("settlement_sum", "the settlement formula", "沉降计算公式", EXAM()),
    Number(
        "settlement_step_m",
        "the step in depth, for blocks up to each width",
        "沉降计算深度的分层厚度",
        MEMORY((0.3, 0.6, 0.8, 1), at=(2, 4, 8, 1000)),
    ),
    Number("settlement_last_share", "the last step's share of the settlement", "最后一层沉降所占比例", MEMORY(0.025)),
    Number("psi_loaded", "ψ at p ≥ σ0", "沉降经验系数 ψ（p ≥ σ0）", MEMORY((1.4, 1.3, 1, 0.4, 0.2), at=MEAN_ES_MPA)),
    Number(
        "psi_light",
        "ψ at p ≤ 0.75 σ0",
        "沉降经验系数 ψ（p ≤ 0.75 σ0）",
        MEMORY((1.1, 1, 0.7, 0.4, 0.2), at=MEAN_ES_MPA),
    ),
    Number("psi_light_share", "p/σ0 up to which ψ is the lower", "沉降经验系数取低值的 p/σ0 界限", MEMORY(0.75)),
    Number(
        "settlement_limit_mm",
        "the limit on settlement",
        "工后沉降限值",
        railway={"ballastless": DIGEST(20)} | MEMORY.by_word(fast=30, medium=50, slow=80),
    ),
    Number(
        "settlement_limit_factor",
        "the limit on settlement, per √span",
        "沉降限值系数（乘以跨径的平方根）",
        highway=MEMORY(20),
    ),
)
STRESS_INTEGRAL = (
    "2 * z_n / pi * arctan(B_x * B_z / (2 * z_n * D_n))"
    " + 2 * B_x / pi * (artanh(B_z / D_0) - artanh(B_z / D_n))"
    " + 2 * B_z / pi * (artanh(B_x / D_0) - artanh(B_x / D_n))"
)
ABOUT_INTEGRAL = Text(
    "Boussinesq's stress under the block's centre; the table gives each layer's part",
    "按布辛奈斯克解取底面中心下的应力，各层的值见下表",
)


def _has_friction_piles(site: Site) -> Bools:
    """[pier]"""
    return site.any_pile(~site.piles.on_rock)


def settlement(forces: Forces) -> Check | None:
    """The second axis holds a pier's blocks. One with fewer than its batch's most repeats its last."""
    site, pier, sheet = forces.site, forces.pier, forces.site.sheet()
    applies = _has_friction_piles(site)[pier]
    if not (applies & forces.kind.among(*SETTLING[site.code.name])).any():
        return None
    blocks, (of_blocks, compliance, mean_es, sigma0) = blocks_of(site), _ground_below(site)
    first, after = (np.searchsorted(blocks.pier, pier, side) for side in ("left", "right"))
    block = np.minimum(first + np.arange((after - first).max())[:, None], after - 1)
    sheet.include(of_blocks, block)
    v, alone = forces.batch.loads[:, :1], blocks.alone[block]
    if alone.any():
        v = np.where(alone, np.take_along_axis(forces.axial, blocks.pile[block] - site.first_piles[pier], axis=1), v)
    p = np.maximum(blocks.pressure(block, v), 0.0)
    psi = _experience_factor(sheet, mean_es[block], p, sigma0[block])
    share = np.nan_to_num(site.piers["post_track_share"][pier], nan=1.0)
    sheet.note(v=v, p=p, psi=psi, post_track_share=share)
    allowed = _limit(sheet, site, site.piers["span_m"][pier])
    places = Places(pier, np.where(alone, blocks.pile[block], NONE), forces.case, forces.kind.codes)
    return Check(sheet, 1000 * share * psi * p * compliance[block], allowed, places, applies)


@worked_once
def _ground_below(site: Site) -> tuple[Worksheet, Floats, Floats, Floats]:
    """[block]: the compliance, the mean Es and σ0."""
    blocks = blocks_of(site)
    sheet = blocks.sheet.continued()
    unmixed = blocks.if_unmixed(sheet)
    compliance, mean_es = _compliance(sheet.where(unmixed == 1), blocks, np.flatnonzero(unmixed == 1))
    sigma0 = blocks.at_tip(sheet.where(unmixed == 1), "bearing_kpa")
    sheet.note(sigma0=sigma0)
    return sheet, compliance, mean_es, sigma0


def _limit(sheet: Worksheet, site: Site, span: Floats) -> Floats:
    if site.railway:
        return sheet.rule("rail_settlement").by("settlement_limit_mm", track_class(site.code))
    span, factor = np.maximum(sheet.need("span_m", span), sheet["least_span_m"]), sheet["settlement_limit_factor"]
    sheet.rule("road_settlement").note(span=span, limit_factor=factor)
    return factor * np.sqrt(span)


def _compliance(sheet: Worksheet, blocks: Blocks, chosen: Ints) -> tuple[Floats, Floats]:
    """[block]: Σ ∫ I dz / Es in m/kPa, and the mean Es in kPa."""
    (long, trans), layers = blocks.size, _layers_below(blocks, chosen)
    sheet.cite("settlement_sum")
    sheet.cite("settlement_step_m")
    steps = sheet.values["settlement_step_m"]
    widest = np.minimum(np.searchsorted(steps.at, np.minimum(long, trans)), len(steps.at) - 1)
    step = np.asarray(steps.number, dtype=float)[widest]
    depth = compressed_depth(long, trans, layers, step, sheet["settlement_last_share"])
    blank = total(layers.owner, np.isnan(layers.es), len(long)) > 0
    sheet.lack("es_kpa", np.isnan(depth) & blank)
    sheet.lack("deeper_borehole", np.isnan(depth) & ~blank & np.isfinite(long + trans))

    bottom, size = np.minimum(layers.bottom, depth[layers.owner]), blocks.size[:, layers.owner]
    parts = sheet.over(layers.owner, len(long)).where(bottom > layers.top + SAME_DEPTH_M)
    integral = stress_integral(size[0], size[1], bottom) - stress_integral(size[0], size[1], layers.top)
    parts.note(top=layers.top, bottom=bottom, integral=integral, es=layers.es)
    summed = np.where(np.isnan(depth), np.nan, parts.total(integral / layers.es))
    mean_es = parts.total(integral) / summed
    sheet.note(depth=depth, step=step, mean_es=mean_es)
    return summed, mean_es


def _layers_below(blocks: Blocks, chosen: Ints) -> LayersBelow:
    logs, own = blocks.site.logs, blocks.layer[chosen]
    owner, layer = logs.down_from(own)
    level = blocks.site.piles.tip_elevation[blocks.pile[chosen]][owner]
    top, bottom = level - logs.top[layer], level - logs.bottom[layer]
    kept = (bottom > SAME_DEPTH_M) & (layer <= logs.last_known[own[owner]])
    es, rock = logs.soil["es_kpa"][layer[kept]], logs.rock[layer[kept]]
    return LayersBelow(chosen[owner[kept]], np.maximum(top[kept], 0.0), bottom[kept], es, rock)


def _experience_factor(sheet: Worksheet, mean_es: Floats, pressure: Floats, sigma0: Floats) -> Floats:
    light, loaded = sheet.table("psi_light", mean_es / 1000), sheet.table("psi_loaded", mean_es / 1000)
    start = sheet["psi_light_share"]
    share = np.clip((pressure / np.maximum(sigma0, 1e-12) - start) / max(1 - start, 1e-12), 0.0, 1.0)
    return light + share * (loaded - light)


def working(page: Printer) -> None:
    print_pressure(page)
    page.take(xi_p="post_track_share")
    page.show(z_n="depth")
    page.step("D_0 = sqrt(B_x**2 + B_z**2)")
    page.step("D_n = sqrt(D_0**2 + 4 * z_n**2)")
    page.step(f"SigmaJ = {STRESS_INTEGRAL}", sum(page.terms["integral"]), ABOUT_INTEGRAL)
    page.tabulate(z_a="top", z_b="bottom", J_i="integral", E_s_i="es")
    page.step("f_S = total(J_i / E_s_i)")
    page.work("E_s_bar = SigmaJ / f_S", "mean_es")
    page.given("psi_s", page.terms["psi"], FROM_TABLE)
    page.demand("S = 1000 * xi_p * psi_s * p * f_S")
    if "limit_factor" in page.terms:
        page.take(xi_L="limit_factor", L="span")
        page.allowed("S_allowed = xi_L * sqrt(L)")
    else:
        page.allowed("S_allowed", FROM_TABLE)


ITEM = Item(
    name="settlement",
    title=Text("settlement", "基础沉降"),
    unit="mm",
    kinds=SETTLING,
    needs=SETTLING,
    needed_where=_has_friction_piles,
    early=True,
    on_forces=settlement,
    working=working,
)
