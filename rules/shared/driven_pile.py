"""The allowed load of a driven friction pile.

    ½ (U Σ a f l + a A qtip)

An open tip's plug factor goes into `tip_resistance_kpa`.
"""

from pileline.rules.numbers import DIGEST, MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.friction import driving_factor, print_skin_friction, skin_friction
from pileline.rules.site.piles import PilesInSoil, Tips
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats

NUMBERS = (
    Number(
        "driven_safety",
        "the safety factor of a driven pile",
        "沉桩承载力安全系数",
        railway=DIGEST(2),
        highway=MEMORY(2),
    ),
)


def driven(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    factor, area = driving_factor(sheet, tips["driving_factor"], piles.given["vibrated"]), piles.gross_area[piles.tip]
    resistance, safety = tips.need(sheet, "tip_resistance_kpa"), sheet["driven_safety"]
    sheet.note(a_tip=factor, area=area, q_tip=resistance, safety=safety)
    return (skin_friction(sheet, piles) + factor * area * resistance) / safety


def print_driven(page: Printer) -> str:
    print_skin_friction(page)
    page.show(q_r="q_tip", A="area")
    page.take(a_r="a_tip")
    return f"(R_s + a_r * A * q_r) / {page.terms['safety']}"
