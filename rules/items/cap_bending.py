"""A [cap](#caps) as a beam, at each face of the shaft whose outer row has x > the thickness (JTG 3362-2018, 8.5.2 and
5.2.2).

    γ0 Σ N x ≤ fcd bs xc (h0 − xc / 2),  xc = fsd As / fcd bs ≤ ξb h0
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import HIGHWAY, SIDES, clause, print_steel
from pileline.rules.shared.loaded_caps import loaded_caps
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check, Pick
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "most_compressed_share",
        "ξb, the deepest compression zone over h0",
        "相对界限受压区高度 ξb",
        highway=clause("5.2.1").by_word(HPB300=0.58, HRB400=0.53),
    ),
)


def cap_bending(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)) or not caps.is_beam.any():
        return None
    sheet, width = caps.sheet("cap_bending", SIDES), caps.width
    caps.note_rows(sheet)
    h0, area = caps.depth(sheet), caps.steel(sheet, SIDES, width).area
    fcd, fsd = caps.of_concrete(sheet, "fcd_mpa"), caps.of_bars(sheet, "fsd_mpa")
    deepest = caps.of_bars(sheet, "most_compressed_share") * h0
    zone = np.minimum(fsd * area / (fcd * width), deepest)
    demand = caps.gamma0 * (caps.row_forces * caps.rows.x).sum(axis=2)

    def least_steel(pick: Pick) -> Floats:
        needed = pick(h0) - np.sqrt(np.maximum(pick(h0) ** 2 - pick(demand) / (500 * pick(fcd) * pick(width)), 0.0))
        return np.where(needed > pick(deepest), np.inf, 1e6 * needed * pick(fcd) / pick(fsd))

    sheet.note(zone=zone, least_steel_mm2_m=least_steel)
    return Check(sheet, demand, 1000 * fcd * width * zone * (h0 - zone / 2), caps.places, caps.is_beam)


def working(page: Printer) -> None:
    print_steel(page)
    page.tabulate(n_r="row_piles", x_r="row_x", N_r="row_n")
    page.take(gamma_0="gamma0", f_cd="fcd_mpa", f_sd="fsd_mpa", xi_b="most_compressed_share")
    page.work("x_c = min(f_sd * A_s / (f_cd * b_s), xi_b * h_0)", "zone")
    page.demand("M_d = gamma_0 * total(N_r * x_r)", clause("8.5.2").text)
    page.allowed("M_u = 1000 * f_cd * b_s * x_c * (h_0 - x_c / 2)", clause("5.2.2").text)


ITEM = Item(
    name="cap_bending",
    title=Text("cap's bending", "承台抗弯"),
    unit="kN·m",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_bending,
    working=working,
)
