"""What the cones through a [cap](#caps) share (JTG 3362-2018, 8.5.5).

    a  from the shaft's face to the pile's near edge, held within 0.2 h0 and h0
    α  = 1.2 / (a / h0 + 0.2) under the shaft, and 0.8 / (a / h0 + 0.2) over a pile

A pile whose centre lies under the shaft is inside every cone, and punches nothing.

Step: piles in a single row have no cones.
"""

import numpy as np

from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import clause, print_depth
from pileline.rules.shared.loaded_caps import LoadedCaps
from pileline.rules.site.layout import single_row
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("punching_factor", "the factor on ftd in punching", "冲切承载力系数", highway=clause("8.5.5")(0.6)),
    Number("punching_least_span", "the least a over h0", "冲跨比下限", highway=clause("8.5.5")(0.2)),
    Number(
        "punching_span_factor",
        "the numerator of α",
        "冲切承载力系数 α 的分子",
        highway=clause("8.5.5").by_word(shaft=1.2, pile=0.8),
    ),
)
CITED = clause("8.5.5").text


class Punching:
    def __init__(self, caps: LoadedCaps, sheet: Worksheet, by: str) -> None:
        """`by` is `shaft` or `pile`."""
        self.applies = ~single_row(caps.site)[caps.pier]
        self.h0, factor = caps.depth(sheet), sheet["punching_factor"]
        self.per_metre = 1000 * factor * caps.of_concrete(sheet, "ftd_mpa") * self.h0
        self._least, (self._numerator,) = sheet["punching_least_span"], sheet.by_words("punching_span_factor", by)
        sheet.note(punching_factor=factor, span_factor=self._numerator)

    def span(self, near: Floats) -> tuple[Floats, Floats]:
        """a and α"""
        a = np.clip(near, self._least * self.h0, self.h0)
        return a, self._numerator / (a / self.h0 + 0.2)


def print_punching(page: Printer, **spans: str) -> str:
    """Each of these terms as an a, with its α; they are named by their symbols' endings. Gives the formula's start."""
    print_depth(page)
    page.take(gamma_0="gamma0", f_td="ftd_mpa")
    page.show(**{f"a_{ending}": term for ending, term in spans.items()})
    for ending in spans:
        page.step(f"alpha_{ending} = {page.terms['span_factor']} / (a_{ending} / h_0 + 0.2)")
    return f"F_u = {1000 * page.terms['punching_factor']:g} * f_td * h_0"
