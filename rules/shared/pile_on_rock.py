"""The allowed load of a pile on rock.

    Railway, driven onto rock    C R A
    Railway, drilled             C1 R A + U Σ C2 R l over the rock
    Highway                      c1 A R + U Σ c2 R l over the rock + ½ ζ U Σ f l over the soil

Each rock has its own R, and factors that go by its `rock_state`. A type with `hole_diameter_m` is drilled. Without it,
a railway `end_bearing` pile is driven unless `drilled` is true, and any other is drilled unless that is false.

Step: where the pile has 0.5 m of rock or less, C1 is lowered and the rock's side counts nothing.
"""

import numpy as np

from pileline.rules.numbers import CALLA, DIGEST, MEMORY, PRINTED, Number
from pileline.rules.printer import Printer
from pileline.rules.shared.friction import print_skin_friction, skin_friction
from pileline.rules.site.piles import PilesInSoil, Tips
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats

NUMBERS = (
    Number(
        "socket_by_layers",
        "each rock beside a socket takes its own strength",
        "嵌岩段各岩层分别取其强度",
        railway=MEMORY(),
    ),
    Number(
        "rock_tip_factor",
        "C of a pile driven onto rock",
        "支承于岩层的打入桩系数 C",
        railway=DIGEST.by_word(intact=0.45, fractured=0.3, broken=0.3),
    ),
    Number(
        "socket_c1",
        "C1 on a socket's tip",
        "嵌岩桩端阻系数 C1",
        railway={"intact": MEMORY(0.5), "fractured": PRINTED(0.4), "broken": MEMORY(0.3)},
        highway=CALLA.by_word(intact=0.6, fractured=0.5, broken=0.4),
    ),
    Number(
        "socket_c2",
        "C2 on a socket's side",
        "嵌岩桩侧阻系数 C2",
        railway={"intact": MEMORY(0.04), "fractured": PRINTED(0.03), "broken": MEMORY(0.02)},
        highway=CALLA.by_word(intact=0.05, fractured=0.04, broken=0.03),
    ),
    Number(
        "short_socket_factor",
        "the factor on C1 of a socket up to 0.5 m",
        "入岩不大于 0.5 m 时 C1 的折减系数",
        railway=DIGEST(0.7),
        highway=CALLA(0.75),
    ),
    Number(
        "drilled_factor", "the factor on c1 and c2 of a drilled socket", "钻孔桩 c1、c2 的折减系数", highway=CALLA(0.8)
    ),
    Number(
        "weathered_factor",
        "the factor on c1 and c2 in moderately weathered rock",
        "中风化岩 c1、c2 的折减系数",
        highway=CALLA(0.75),
    ),
    Number(
        "cover_friction_factor",
        "ζ on the soil above a socket, by R in MPa",
        "覆盖层侧阻力发挥系数 ζ",
        highway=CALLA((1, 0.8, 0.5, 0.2), at=(2, 15, 30, 60)),
    ),
)
SHORT_SOCKET_M = 0.5


def is_driven_onto_rock(piles: PilesInSoil) -> Bools:
    return piles.bearing.among("end_bearing") & (piles.given["drilled"] != 1)


def railway_driven(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    c = sheet.need("rock_state", sheet.by("rock_tip_factor", tips.rock_state))
    strength, area = tips.need(sheet, "rock_strength_kpa"), piles.gross_area[piles.tip]
    sheet.note(c=c, rock_strength=strength, area=area)
    return c * strength * area


def railway_drilled(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    strength, state = tips["rock_strength_kpa"][piles.pile], tips.rock_state.codes[piles.pile]
    unlike = (piles.soil["rock_strength_kpa"] != strength) | (piles.rock_state.codes != state)
    piles.pieces(sheet).where(unlike & piles.rock & (piles.buried > 0)).cite("socket_by_layers")
    return _socket(sheet, piles, tips)


def highway(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    zeta = sheet.table("cover_friction_factor", tips["rock_strength_kpa"] / 1000)
    sheet.note(zeta=zeta)
    return _socket(sheet, piles, tips) + zeta * skin_friction(sheet, piles, ~piles.rock) / 2


def _socket(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    """c1 A R + U Σ c2 R l"""
    short, drilled = piles.rock_length <= SHORT_SOCKET_M + SAME_DEPTH_M, piles.given["drilled"] != 0
    strength, area = tips.need(sheet, "rock_strength_kpa"), piles.gross_area[piles.tip]
    c1 = _rock_factor(sheet, "socket_c1", tips.rock_state, drilled, tips["weathered"])
    c1 = c1 * np.where(short, sheet.where(short)["short_socket_factor"], 1.0)
    pieces = piles.pieces(sheet.where(~short)).where(piles.rock & (piles.bearing_length > SAME_DEPTH_M))
    c2 = _rock_factor(pieces, "socket_c2", piles.rock_state, drilled[piles.pile], piles.soil["weathered"])
    beside = pieces.need("rock_strength_kpa", piles.soil["rock_strength_kpa"])
    pieces.note(socket_top=piles.depth + piles.buried - piles.bearing_length, socket_l=piles.bearing_length)
    pieces.note(socket_u=piles.perimeter, socket_c2=c2, socket_strength=beside)
    side = pieces.total(piles.perimeter * c2 * beside * piles.bearing_length)
    sheet.note(c1=c1, area=area, rock_strength=strength, socket=side, socket_length=piles.rock_length)
    return c1 * area * strength + side


def _rock_factor(sheet: Worksheet, name: str, state: Words, drilled: Bools, weathered: Floats) -> Floats:
    factor = sheet.need("rock_state", sheet.by(name, state))
    if sheet.code == "railway":
        return factor
    return (
        factor * np.where(drilled, sheet["drilled_factor"], 1) * np.where(weathered == 1, sheet["weathered_factor"], 1)
    )


def print_railway_driven(page: Printer) -> str:
    page.show(R="rock_strength", c_1="c", A="area")
    return "c_1 * R * A"


def print_railway_drilled(page: Printer) -> str:
    if "socket_perimeter" not in page.terms:
        return _print_socket(page)
    # Runs of format 2 gave all the rock the tip's strength.
    page.show(R="rock_strength", h_r="socket_length", c_1="c1", c_2="c2", A="area", U="socket_perimeter")
    return "R * (c_1 * A + c_2 * U * h_r)"


def print_highway(page: Printer) -> str:
    print_skin_friction(page)
    socket = _print_socket(page)
    page.show(zeta="zeta")
    return f"{socket} + zeta * R_s / 2"


def _print_socket(page: Printer) -> str:
    if "socket_l" in page.terms:
        page.tabulate(h_a="socket_top", l_i="socket_l", U_i="socket_u", c_2="socket_c2", R_i="socket_strength")
        page.work("R_r = total(U_i * c_2 * R_i * l_i)", "socket")
    else:
        page.show(R_r="socket")
    page.show(R="rock_strength", c_1="c1", A="area")
    return "c_1 * A * R + R_r"
