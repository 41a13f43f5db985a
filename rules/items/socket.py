"""The depth of a socket in rock.

    at least 0.5 m and √(M / 0.0655 β R d)

It counts the rock that runs on unbroken to the tip, with M at its top and its least R.
"""

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import EVERY
from pileline.rules.numbers import MEMORY, Number
from pileline.rules.printer import Printer
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Check, Places, column
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Floats, first_rows

NUMBERS = (
    Number("least_socket_m", "the least socket", "最小嵌岩深度", MEMORY(0.5)),
    Number("socket_constant", "the constant in the socket's depth", "嵌岩深度公式中的常数", MEMORY(0.0655)),
    Number("socket_beta", "β in the socket's depth", "嵌岩深度公式中的系数 β", MEMORY(0.5)),
)


def socket(forces: Forces) -> Check | None:
    site, piles, pile = forces.site, forces.site.piles, column(forces.bent_piles)
    socketed = piles.bearing.among("socketed")[pile]
    if not socketed.any():
        return None
    top, length, strength = (values[pile] for values in _sockets(site))
    unit = site.beams.states.at(site.beams.of_pile[pile], top)[..., 2, :]
    shear, bending = forces.bending[0::2, :, None], forces.bending[1::2, :, None]  # by plane
    moment = np.hypot(*(unit[..., 0] * shear + unit[..., 1] * bending))
    sheet, d = site.sheet().rule("socket"), piles.size[piles.tip][pile]
    sheet.lack("rule_for_column", piles.embedded[pile] == 0)
    sheet.need("rock_strength_kpa", strength)
    least, constant, beta = sheet["least_socket_m"], sheet["socket_constant"], sheet["socket_beta"]
    sheet.note(m=moment, least_socket=least, socket_constant=constant, beta=beta, rock_strength=strength, d=d)
    demand = np.maximum(least, np.sqrt(moment / (constant * beta * np.nan_to_num(strength, nan=np.inf) * d)))
    case, kind = forces.case[forces.bent_in_pier], forces.kind.codes[forces.bent_in_pier]
    return Check(sheet, demand, length, Places(piles.pier[pile], pile, case, kind, top), socketed)


@worked_once
def _sockets(site: Site) -> tuple[Floats, Floats, Floats]:
    """[pile]: the distance from the head to the rock's top, the length below it, and the least strength there."""
    piles = site.piles
    starts, in_rock = first_rows(piles.pile), piles.rock[piles.tip]
    top = np.maximum.reduceat(np.where(piles.rock, 0.0, piles.bottom), starts)
    in_socket = piles.rock & (piles.top >= top[piles.pile] - SAME_DEPTH_M)
    strength = np.minimum.reduceat(np.where(in_socket, piles.soil["rock_strength_kpa"], np.inf), starts)
    length = np.where(in_rock & (piles.embedded > 0), piles.pile_length - top, np.nan)
    return top, length, np.where(in_rock, strength, np.nan)


def working(page: Printer) -> None:
    page.show(M_r="m")
    least, constant = page.terms["least_socket"], page.terms["socket_constant"]
    if "rock_strength" in page.terms:
        page.take(beta_r="beta", R="rock_strength", d="d")
        page.demand(f"h_r_allowed = max({least}, sqrt(M_r / ({constant} * beta_r * R * d)))")
    else:
        page.demand("h_r_allowed")
    page.allowed("h_r")


ITEM = Item(
    name="socket", title=Text("socket depth", "嵌岩深度"), unit="m", kinds=EVERY, on_forces=socket, working=working
)
