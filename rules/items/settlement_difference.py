"""The difference in settlement between piers that follow each other on a bridge, by `chainage`.

A pier takes the largest of its differences, and a pier on rock settles 0. Beside a pier that was rejected or has no
settlement, the difference is not checked; nor across a gap of over 1.5 spans, where a pier of the bridge has no
chainage. The railway's limit goes by the [track](#spans); the highway's is 0.2 % of L.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import SETTLING
from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import FROM_TABLE, Printer
from pileline.rules.shared.spans import track_class
from pileline.rules.site.site import Code, Columns
from pileline.rules.worksheet import Check, Places, Worksheet, column
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "difference_limit_mm",
        "the limit on the difference in settlement",
        "相邻墩台沉降差限值",
        railway={"ballastless": DIGEST(5)} | MEMORY.by_word(fast=15, medium=20, slow=40),
    ),
    Number(
        "difference_span_share",
        "that limit as a share of the span",
        "相邻墩台沉降差与跨径之比的限值",
        highway=MEMORY(0.002),
    ),
)


def difference_limit(sheet: Worksheet, code: Code, span: Floats) -> Floats:
    """In mm, for piers with these spans; NaN where the highway code lacks one."""
    if code.name == "railway":
        return np.full(span.shape, sheet.rule("rail_difference").by("difference_limit_mm", track_class(code)))
    share = sheet["difference_span_share"]
    sheet.rule("road_difference").note(span=span, span_share=share)
    return 1000 * share * sheet.need("span_m", span)


def difference(code: Code, pairs: Columns, places: Places) -> Check:
    """It looks beyond a chunk, so the step that gives the verdicts calls it, with each pier beside each neighbour."""
    sheet, own, beside = code.sheet(), column(pairs["settlement_mm"]), column(pairs["neighbour_mm"])
    sheet.where(~column(pairs["on_rock"])).cite("settlement_sum")
    sheet.note(settlement_mm=own, neighbour_mm=beside, neighbour_chainage=column(pairs["neighbour_chainage"]))
    sheet.lack("neighbour_settlement", column(pairs["lacks_neighbour"]))
    sheet.lack("chainage", column(pairs["lacks_chainage"]))
    return Check(sheet, np.abs(own - beside), difference_limit(sheet, code, column(pairs["span_m"])), places)


def working(page: Printer) -> None:
    page.take(S="settlement_mm")
    at = page.terms.get("neighbour_chainage")
    page.given(
        "S_n", page.terms["neighbour_mm"], "" if at is None else Text(f"at chainage {at:.1f} m", f"里程 {at:.1f} m")
    )
    page.demand("DeltaS = abs(S - S_n)")
    if "span_share" in page.terms:
        page.take(xi_L="span_share", L="span")
        page.allowed("DeltaS_allowed = 1000 * xi_L * L")
    else:
        page.allowed("DeltaS_allowed", FROM_TABLE)


ITEM = Item(
    name="settlement_difference",
    title=Text("settlement difference", "相邻墩台沉降差"),
    unit="mm",
    kinds=SETTLING,
    follows="settlement",
    working=working,
)
