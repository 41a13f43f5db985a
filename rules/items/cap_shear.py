"""The inclined section from the shaft's face to each row, where a [cap](#caps) is a [beam](#cap_bending)
(JTG 3362-2018, 8.5.3).

    γ0 Σ N ≤ 0.09 (2 + 0.6 P) √fcu bs h0 / m,  in MN
    P = 100 As / bs h0 ≤ 2.5,  m = (from the face to the piles' near edge) / h0 ≥ 0.5

The sum takes the row and those beyond it.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import HIGHWAY, SIDES, clause, cube_strength, print_steel
from pileline.rules.shared.loaded_caps import loaded_caps
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check, Pick
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("cap_shear_factor", "the factor on a cap's shear strength", "承台抗剪系数", highway=clause("8.5.3")(0.9e-4)),
    Number("cap_least_shear_span", "the least m", "承台剪跨比下限", highway=clause("8.5.3")(0.5)),
    Number(
        "shear_most_steel_pct", "the most P that counts in shear", "抗剪计算的配筋率上限", highway=clause("8.5.3")(2.5)
    ),
)


def cap_shear(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)) or not caps.is_beam.any():
        return None
    rows, by_row = caps.rows, caps.by_row
    side, width, near, n = map(by_row, (SIDES, caps.width, rows.near, caps.row_forces.cumsum(axis=2)))
    sheet = caps.sheet("cap_shear", side)
    h0, area = caps.depth(sheet), caps.steel(sheet, side, width).area
    fcu = sheet.need("caps.material", cube_strength(caps.material))
    factor, least, most = 1e6 * sheet["cap_shear_factor"], sheet["cap_least_shear_span"], sheet["shear_most_steel_pct"]
    span, steel = np.maximum(near / h0, least), np.minimum(100 * area / (width * h0), most)
    demand, unit = caps.gamma0 * n, factor * np.sqrt(fcu) * width * h0 / span

    def least_steel(pick: Pick) -> Floats:
        needed = np.maximum(pick(demand) / pick(unit) - 2, 0.0) / 0.6
        return np.where(needed > most, np.inf, 1e4 * needed * pick(h0))

    sheet.note(rows_n=n, near=near, fcu_mpa=fcu, shear_span=span, steel_pct=steel, least_steel_mm2_m=least_steel)
    sheet.note(shear_factor=factor, least_span=least, most_steel_pct=most)
    return Check(sheet, demand, unit * (2 + 0.6 * steel), caps.places, by_row(rows.piles_in > 0) & by_row(caps.is_beam))


def working(page: Printer) -> None:
    terms = page.terms
    print_steel(page)
    page.show(SigmaN_r="rows_n", a_v="near")
    page.take(gamma_0="gamma0", f_cu="fcu_mpa")
    page.work(f"m_v = max(a_v / h_0, {terms['least_span']})", "shear_span")
    page.work(f"P_s = min(100 * A_s / (b_s * h_0), {terms['most_steel_pct']})", "steel_pct")
    page.demand("Q_d = gamma_0 * SigmaN_r")
    resisted = f"{terms['shear_factor']:g} * ((2 + 0.6 * P_s) / m_v) * sqrt(f_cu) * b_s * h_0"
    page.allowed(f"Q_u = {resisted}", clause("8.5.3").text)


ITEM = Item(
    name="cap_shear",
    title=Text("cap's shear", "承台抗剪"),
    unit="kN",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_shear,
    working=working,
)
