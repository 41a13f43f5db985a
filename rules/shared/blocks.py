"""Close friction piles and the soil between them, as one block.

    a × b = the piles' outer faces + 2 h tan(φ / 4)

Battered or unequal piles give it at the highest tip. A pier that mixes friction piles with piles on rock is
`not_checked`.
"""

import numpy as np

from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.weights import net_weight
from pileline.rules.site.layout import distances
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Worksheet, column
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, total

NUMBERS = (
    Number("block_spacing", "the spacing below which piles act as a block", "按实体基础检算的桩距界限", DIGEST(6)),
    Number("uneven_block", "the block of battered or unequal piles", "斜桩或不等长桩的实体基础", MEMORY()),
)
PLANES = ("long", "trans")


class Blocks:
    def __init__(self, site: Site) -> None:
        self.site, piles, first = site, site.piles, site.first_piles
        self.sheet = sheet = site.sheet()
        friction = ~piles.on_rock
        spacing = sheet.peek("block_spacing") * piles.sizes.max(axis=0)[piles.tip]
        self.applies: Bools = site.any_pile(friction & (distances(site).closest < spacing - SAME_DEPTH_M))
        mixed = site.any_pile(~friction)
        sheet.lack("rule_for_mixed_bearing", mixed)
        tip_depth = piles.pile_length * piles.down
        self.pile = np.lexsort((tip_depth.round(6), piles.pier))[first]
        self.tip, self.depth = piles.tip[self.pile], tip_depth[self.pile]
        self.h = (piles.embedded * piles.down)[self.pile]
        centres, half = piles.head + piles.slope * self.depth[piles.pier], piles.sizes[:, piles.tip] / 2
        low, high = (
            np.minimum.reduceat(centres - half, first, axis=1),
            np.maximum.reduceat(centres + half, first, axis=1),
        )
        phi = self.mean(sheet, "phi_deg")
        self.centre = (low + high) / 2
        self.size = np.where(mixed, np.nan, high - low + 2 * self.h * np.tan(np.radians(phi) / 4))
        uneven = (tip_depth > self.depth[piles.pier] + SAME_DEPTH_M) | piles.slope.any(axis=0)
        sheet.where(site.any_pile(uneven)).cite("uneven_block")
        self.weight = total(piles.pier, net_weight(site.sheet(), piles))
        sheet.need("unit_weight_kn_m3", self.weight)
        sheet.note(h=self.h, phi=phi, weight=self.weight)
        for plane, name in enumerate(PLANES):
            sheet.note(**{f"outer_{name}": (high - low)[plane], f"size_{name}": self.size[plane]})

    def cases(self, kinds: tuple[str, ...], of_piers: Worksheet) -> tuple[Ints, Ints, Worksheet]:
        case = column(np.flatnonzero(self.site.kind.among(*kinds) & self.applies[self.site.pier_of_case]))
        pier, sheet = self.site.pier_of_case[case], self.site.sheet()
        sheet.include(self.sheet, pier)
        sheet.include(of_piers, pier)
        return case, pier, sheet

    def mean(self, sheet: Worksheet, name: str) -> Floats:
        return self.site.piles.mean(sheet, name, self.tip, self.site.piles.embedded[self.pile])

    def at_tip(self, sheet: Worksheet, name: str) -> Floats:
        return sheet.need(name, self.site.piles.soil[name][self.tip])


@worked_once
def blocks_of(site: Site) -> Blocks:
    return Blocks(site)


def print_block(page: Printer) -> None:
    page.take(B_0_x="outer_long", B_0_z="outer_trans", h="h", phi_bar="phi")
    page.work("B_x = B_0_x + 2 * h * tan(phi_bar / 4)", "size_long")
    page.work("B_z = B_0_z + 2 * h * tan(phi_bar / 4)", "size_trans")
    page.show(SigmaW="weight")
