"""A pier's piles and the soil between them, as one block.

    a × b = the rectangle of least area around the piles + 2 h tan(φ / 4)
    p     = (V + Σ W + Σ downdrag) / ab

Moments are turned to the rectangle's axes. Where a pile stands on rock, the block is the piles' outer faces. Each
borehole of the pier gives a block of its own, which ends at the highest tip in that borehole, and the worst counts.
`block` and `settlement` have no rule for friction piles and piles on rock under one cap.
"""

from dataclasses import dataclass

import numpy as np

from pileline.catalogue import Text
from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.friction import downdrag
from pileline.rules.shared.weights import net_weight
from pileline.rules.site.layout import distances
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Worksheet, column
from pileline.solvers.group.footprint import Rectangles, least_rectangles
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, equal_sized, first_rows, spread, total

NUMBERS = (
    Number("block_spacing", "the spacing below which piles act as a block", "按实体基础检算的桩距界限", DIGEST(6)),
    Number("uneven_block", "the block of battered or unequal piles", "斜桩或不等长桩的实体基础", MEMORY()),
)
PLANES = ("long", "trans")


@dataclass(frozen=True)
class Blocks:
    """Sorted by pier. Beside its group's, a pier has a block for each friction pile that stands 6 d from all others."""

    site: Site
    sheet: Worksheet
    pile: Ints  # the one whose tip and soil it takes
    alone: Bools  # it is that pile's own
    angle: Floats
    centre: Floats  # [plane, block], in its own axes
    size: Floats
    h: Floats  # from the ground or a buried cap
    carried: Floats  # beside V: its piles' weight and downdrag

    @property
    def pier(self) -> Ints:
        return self.site.piles.pier[self.pile]

    @property
    def layer(self) -> Ints:
        return self.site.piles.tips.layer[self.pile]

    def pressure(self, block: Ints, v: Floats) -> Floats:
        return (v + self.carried[block]) / self.size.prod(axis=0)[block]

    def mean(self, sheet: Worksheet, name: str) -> Floats:
        piles = self.site.piles
        return piles.mean(sheet, name, piles.tip[self.pile], piles.embedded[self.pile])

    def at_tip(self, sheet: Worksheet, name: str) -> Floats:
        return sheet.need(name, self.site.logs.soil[name][self.layer])

    def if_unmixed(self, sheet: Worksheet) -> Floats:
        """1, or NaN under a cap that also has piles on rock."""
        mixed = self.site.any_pile(self.site.piles.on_rock)[self.pier]
        sheet.lack("rule_for_mixed_bearing", mixed)
        return np.where(mixed, np.nan, 1.0)


@worked_once
def stands_close(site: Site) -> Bools:
    """[pile]"""
    spacing = site.sheet().peek("block_spacing") * site.piles.sizes.max(axis=0)[site.piles.tip]
    return distances(site).closest < spacing - SAME_DEPTH_M


@worked_once
def blocks_of(site: Site) -> Blocks:
    piles, sheet = site.piles, site.sheet()
    tip_depth, h, borehole = (
        piles.pile_length * piles.down,
        piles.embedded * piles.down,
        site.logs.first[piles.tips.layer],
    )
    order = np.lexsort((h.round(6), tip_depth.round(6), borehole))
    parts = _around_groups(site, order[first_rows(borehole[order])], tip_depth)
    apart = np.flatnonzero(~stands_close(site) & ~piles.on_rock & (np.bincount(piles.pier) > 1)[piles.pier])
    parts.append(Rectangles(apart, np.zeros(len(apart)), np.zeros((2, len(apart))), piles.sizes[:, piles.tip[apart]]))
    pile, angle, centre, outer = (np.concatenate(values, axis=-1) for values in zip(*parts, strict=True))
    order = np.argsort(piles.pier[pile], kind="stable")
    alone = order >= len(pile) - len(apart)
    pile, angle, centre, outer = (values[..., order] for values in (pile, angle, centre, outer))
    pier, h = piles.pier[pile], h[pile]

    spreads = ~site.any_pile(piles.on_rock)[pier]
    phi = piles.mean(sheet.where(spreads), "phi_deg", piles.tip[pile], piles.embedded[pile])
    column_h = piles.buried_column[pile]
    sheet.where(spreads & (column_h > SAME_DEPTH_M)).note(buried_column=column_h)
    size = outer + np.where(spreads, 2 * (h - column_h) * np.tan(np.radians(phi) / 4), 0.0)
    shortest = np.minimum.reduceat(tip_depth, site.first_piles)[piles.pier]
    uneven = site.any_pile((tip_depth > shortest + SAME_DEPTH_M) | piles.slope.any(axis=0))
    sheet.where(uneven[pier] & ~alone).cite("uneven_block")
    of_piles = site.sheet()
    weight, drag = (
        np.where(alone, own[pile], total(piles.pier, own)[pier])
        for own in (net_weight(of_piles, piles), downdrag(of_piles, piles))
    )
    for name, lacking in of_piles.lacks():
        sheet.lack(name, site.any_pile(np.broadcast_to(lacking, len(piles)))[pier])
    sheet.where(drag > 0).cite("downdrag_sum")
    sheet.where(drag > 0).note(downdrag=drag)
    sheet.where(spreads).note(phi=phi)
    sheet.where(angle != 0).note(angle=np.degrees(angle))
    sheet.note(h=h, weight=weight)
    for plane, name in enumerate(PLANES):
        sheet.note(**{f"outer_{name}": outer[plane], f"size_{name}": size[plane]})
    return Blocks(site, sheet, pile, alone, angle, centre, size, h, weight + drag)


def _around_groups(site: Site, highest: Ints, tip_depth: Floats) -> list[Rectangles]:
    """The outer faces of each pier's piles, at the level of each of these tips. `group` is the tip's pile."""
    piles, found = site.piles, []
    for piers, rows in equal_sized(piles.pier):
        own = highest[np.isin(piles.pier[highest], piers)]
        group = rows[np.searchsorted(piers, piles.pier[own])]
        centres = piles.head[:, group] + piles.slope[:, group] * np.minimum(tip_depth[own, None], tip_depth[group])
        rectangles = least_rectangles(centres, piles.sizes[:, piles.tip[group]], piles.is_round[piles.tip[group]])
        found.append(rectangles._replace(group=own[rectangles.group]))
    return found


def in_each_case(site: Site, pier: Ints, kinds: tuple[str, ...]) -> tuple[Ints, Ints]:
    """Places for things that are sorted by `pier`: which of them, and which of its pier's cases of these kinds."""
    cases, counts = np.flatnonzero(site.kind.among(*kinds)), np.bincount(pier, minlength=len(site.piers))
    owner, place = spread(counts[site.pier_of_case[cases]])
    return column((np.cumsum(counts) - counts)[site.pier_of_case[cases[owner]]] + place), column(cases[owner])


def print_block(page: Printer) -> str:
    """Gives the load on it, for the symbol V."""
    if "angle" in page.terms:
        page.given(
            "theta_B", page.terms["angle"], Text("x and z are the block's axes here", "此处 x、z 为实体基础的轴")
        )
    page.take(h="h")
    if "phi" in page.terms:
        page.take(B_0_x="outer_long", B_0_z="outer_trans", phi_bar="phi")
        h = "h"
        if "buried_column" in page.terms:
            page.show(h_col="buried_column")
            h = "(h - h_col)"
        page.work(f"B_x = B_0_x + 2 * {h} * tan(phi_bar / 4)", "size_long")
        page.work(f"B_z = B_0_z + 2 * {h} * tan(phi_bar / 4)", "size_trans")
    else:
        page.show(B_x="size_long", B_z="size_trans")
    page.show(SigmaW="weight")
    if "downdrag" not in page.terms:
        return "V + SigmaW"
    page.show(SigmaN_n="downdrag")
    return "V + SigmaW + SigmaN_n"


def print_pressure(page: Printer) -> None:
    load = print_block(page)
    if page.check["pile_id"]:
        page.given("V", page.terms["v"], Text("this pile's N, on a block of its own", "取该桩轴力，按单桩实体基础计算"))
    page.take(V="v")
    page.work(f"p = ({load}) / (B_x * B_z)" if page.terms["p"] else f"p = max({load}, 0) / (B_x * B_z)", "p")
