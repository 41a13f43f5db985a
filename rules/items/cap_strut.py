"""The strut from the shaft to each row of piles, on those sides of a [cap](#caps) that have a [tie](#cap_tie)
(JTG 3362-2018, 8.5.4 and B.3.3).

    γ0 N / sin θ ≤ t bs fce,  t = 0.8 D sin θ + (s + 6 × the bar's diameter) cos θ
    fce = βc fcd / (0.8 + 170 ε1) ≤ 0.85 βc fcd
    ε1  = εs + (εs + 0.002) cot²θ,  εs = T / As Es

As in the clause, the T of εs has no γ0. Piles less than 0.4 D out of line load one strut.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.items.cap_tie import tie_force
from pileline.rules.numbers import Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import HIGHWAY, SIDES, clause, print_steel
from pileline.rules.shared.loaded_caps import loaded_caps
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check, Pick
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number("cap_strut_factor", "βc on a strut's strength", "压杆强度系数 βc", highway=clause("B.3.3")(1.3)),
    Number(
        "cap_strut_most_share",
        "a strut's greatest strength over βc fcd",
        "压杆等效抗压强度上限与 βc fcd 之比",
        highway=clause("8.5.4")(0.85),
    ),
)


def cap_strut(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)):
        return None
    rows, by_row = caps.rows, caps.by_row
    if not (applies := by_row(rows.piles_in > 0) & by_row(~caps.is_beam)).any():
        return None
    side, width = by_row(SIDES), by_row(caps.width)
    sheet = caps.sheet("cap_strut", side)
    tie, cot = map(by_row, tie_force(sheet, caps))
    n, square = by_row((rows.band == rows.band.swapaxes(2, 3)) @ caps.row_forces), by_row(rows.square)
    steel, modulus = caps.steel(sheet, side, width), 1000 * caps.of_bars(sheet, "bar_modulus_mpa")
    factor, most = sheet["cap_strut_factor"], sheet["cap_strut_most_share"]
    full = factor * caps.of_concrete(sheet, "fcd_mpa")
    sin, strain = 1 / np.hypot(1, cot), tie / (steel.area * modulus)
    height = sin * (square + (caps["bar_height_mm"] + 6 * steel.bar_mm) / 1000 * cot)
    strength = full * np.minimum(1 / (0.8 + 170 * (strain + (strain + 0.002) * cot**2)), most)
    demand, per_mpa = caps.gamma0 * n / sin, 1000 * height * width

    def least_steel(pick: Pick) -> Floats:
        share = pick(demand) / (pick(per_mpa) * pick(full))
        allowed_strain = ((1 / share - 0.8) / 170 - 0.002 * pick(cot) ** 2) / (1 + pick(cot) ** 2)
        needed = 1e6 * pick(tie) / (pick(modulus) * allowed_strain * pick(width))
        return np.where((share > most) | (allowed_strain <= 0), np.inf, needed)

    sheet.note(row_n=n, row_x=by_row(rows.x), square=square, tie=tie, strut_height=height, strut_mpa=strength)
    sheet.note(strut_factor=factor, most_share=most, least_steel_mm2_m=least_steel)
    return Check(sheet, demand, per_mpa * strength, caps.places, applies)


def working(page: Printer) -> None:
    print_steel(page)
    page.show(N_r="row_n", x_r="row_x", b_p="square", T_r="tie")
    page.take(gamma_0="gamma0", f_cd="fcd_mpa", E_g="bar_modulus_mpa", beta_c="strut_factor")
    page.step(f"theta_r = arctan(h_0 / ({page.terms['node_share']} * h_0 + x_r))")
    page.work("t_s = b_p * sin(theta_r) + ((s_c + 6 * d_s) / 1000) * cos(theta_r)", "strut_height")
    page.step("epsilon_s = T_r / (1000 * A_s * E_g)")
    page.step("epsilon_1 = epsilon_s + (epsilon_s + 0.002) / tan(theta_r)**2")
    page.work(f"f_ce = beta_c * f_cd * min(1 / (0.8 + 170 * epsilon_1), {page.terms['most_share']})", "strut_mpa")
    page.demand("C_d = gamma_0 * N_r / sin(theta_r)")
    page.allowed("C_u = 1000 * t_s * b_s * f_ce", clause("8.5.4").text)


ITEM = Item(
    name="cap_strut",
    title=Text("cap's strut", "承台压杆"),
    unit="kN",
    kinds=HIGHWAY,
    follows="cap_tie",
    on_forces=cap_strut,
    working=working,
)
