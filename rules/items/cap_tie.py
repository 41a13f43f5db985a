"""The bottom bars of a [cap](#caps) as the tie of a strut-and-tie model (JTG 3362-2018, 8.5.4).

    θ = atan(h0 / (0.15 h0 + x)),  T = Σ N / tan θ
    Highway    γ0 T ≤ fsd As, on each side whose outer row has x ≤ the thickness
    Railway    T ≤ [σs] As, on every side

The code has one row to a side; the sum over several is Pileline's own.
"""

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.items.steel import BAR_KINDS
from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import MECHANICS, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.caps import NEEDS, SIDES, clause, has_cap, print_steel
from pileline.rules.shared.loaded_caps import LoadedCaps, loaded_caps
from pileline.rules.site.forces import Forces
from pileline.rules.worksheet import Check, Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "cap_node_share",
        "how far inside the shaft's face a strut starts, over h0",
        "压杆顶点至墩台边缘的距离与 h0 之比",
        railway=MEMORY(0.15),
        highway=clause("8.5.4")(0.15),
    ),
    Number("cap_tie_rows", "one tie for several rows of piles", "多排桩的拉杆内力叠加", MECHANICS()),
)


def tie_force(sheet: Worksheet, caps: LoadedCaps) -> tuple[Floats, Floats]:
    """T by side, and cot θ by row."""
    share = sheet["cap_node_share"]
    sheet.note(node_share=share)
    cot = share + caps.rows.x / caps.depth(sheet)[..., None]
    return (caps.row_forces * cot).sum(axis=2), cot


def cap_tie(forces: Forces) -> Check | None:
    if not (caps := loaded_caps(forces)) or caps.is_beam.all():
        return None
    sheet = caps.sheet("cap_tie", SIDES)
    sheet.where((caps.rows.piles_in > 0).sum(axis=2) > 1).cite("cap_tie_rows")
    caps.note_rows(sheet)
    demand, area = caps.gamma0 * tie_force(sheet, caps)[0], caps.steel(sheet, SIDES, caps.width).area
    if forces.site.railway:
        stress = caps.of_bars(sheet, "bar_allowed_mpa", caps.kind.renamed(BAR_KINDS, "special"))
    else:
        stress = caps.of_bars(sheet, "fsd_mpa")
    sheet.note(least_steel_mm2_m=lambda pick: 1000 * pick(demand) / (pick(stress) * pick(caps.width)))
    return Check(sheet, demand, 1000 * stress * area, caps.places, ~caps.is_beam)


def working(page: Printer) -> None:
    print_steel(page)
    highway = "fsd_mpa" in page.terms
    page.take(gamma_0="gamma0", **{"f_sd": "fsd_mpa"} if highway else {"sigma_s_allowed": "bar_allowed_mpa"})
    if "row_n" in page.terms:
        page.tabulate(n_r="row_piles", x_r="row_x", N_r="row_n")
        page.demand(f"T_d = {'gamma_0 * ' * highway}total(N_r * ({page.terms['node_share']} * h_0 + x_r) / h_0)")
    else:
        page.demand("T_d", Text("no pile stands beyond this face", "该侧墩身边缘以外无桩"))
    if highway:
        page.allowed("T_u = 1000 * f_sd * A_s", clause("8.5.4").text)
    else:
        page.allowed("T_u = 1000 * sigma_s_allowed * A_s")


ITEM = Item(
    name="cap_tie",
    title=Text("cap's tie", "承台拉杆"),
    unit="kN",
    kinds=STRENGTH,
    needs=NEEDS,
    needed_where=has_cap,
    on_forces=cap_tie,
    working=working,
)
