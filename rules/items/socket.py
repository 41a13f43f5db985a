"""The depth of a socket in rock.

    Railway    at least 0.5 m and √(M / 0.0655 β R d)
    Highway    at least 0.5 m and [1.27 H + √(3.81 β R d M + 4.84 H²)] / (0.5 β R d)

It counts the rock that runs on unbroken to the tip, with M and the shear H at its top, and its least R. The highway's
3.81 is 0.25 / `socket_constant`.

Any pile on rock whose tip lies in a layer that is plainly soil fails at 999, and the row names the stratum. Such a
layer has an m or a `soil_class`, and no rock strength.

Step: that failure ends as soon as the tip enters the rock.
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
    Number(
        "socket_constant",
        "the constant in the socket's depth",
        "嵌岩深度公式中的常数",
        railway=MEMORY(0.0655),
        highway=MEMORY(0.25 / 3.81),
    ),
    Number("socket_shear", "the socket's depth with its shear", "计入水平力的嵌岩深度公式", highway=MEMORY()),
    Number("socket_beta", "β in the socket's depth", "嵌岩深度公式中的系数 β", MEMORY(0.5)),
)


def socket(forces: Forces) -> Check | None:
    site, piles, pile = forces.site, forces.site.piles, column(forces.bent_piles)
    in_soil = (piles.on_rock & site.logs.plain_soil[piles.tips.layer])[pile]
    if not (applies := piles.bearing.among("socketed")[pile] | in_soil).any():
        return None
    top, length, strength = (values[pile] for values in sockets(site))
    unit = site.beams.states.at(site.beams.of_pile[pile], top)
    at_head = forces.bending[0::2, :, None], forces.bending[1::2, :, None]  # Q and M, by plane
    moment, shear = (np.hypot(*(unit[..., at, 0] * at_head[0] + unit[..., at, 1] * at_head[1])) for at in (2, 3))
    whole, d = site.sheet().rule("socket_in_soil"), piles.size[piles.tip][pile]
    least, sheet = whole["least_socket_m"], whole.rule("socket", ~in_soil)
    sheet.lack("rule_for_column", piles.embedded[pile] == 0)
    sheet.need("rock_strength_kpa", strength)
    constant, beta = sheet["socket_constant"], sheet["socket_beta"]
    sheet.note(m=moment, least_socket=least, socket_constant=constant, beta=beta, rock_strength=strength, d=d)
    hold = beta * strength * d
    if site.railway:
        depth = np.sqrt(moment / (constant * hold))
    else:
        sheet.cite("socket_shear")
        sheet.note(shear=shear)
        depth = (1.27 * shear + np.sqrt(0.25 / constant * hold * moment + 4.84 * shear**2)) / (0.5 * hold)
    demand = np.maximum(least, np.where(np.isnan(strength), 0.0, depth))
    case, kind = forces.case[forces.bent_in_pier], forces.kind.codes[forces.bent_in_pier]
    places = Places(piles.pier[pile], pile, case, kind, top, layer=piles.tips.layer[pile])
    return Check(whole, demand, np.where(in_soil, 0.0, length), places, applies)


@worked_once
def sockets(site: Site) -> tuple[Floats, Floats, Floats]:
    """[pile]: the distance from the head to the rock's top, the length below it, and the least strength there."""
    piles = site.piles
    starts, in_rock = first_rows(piles.pile), piles.rock[piles.tip]
    top = np.maximum.reduceat(np.where(piles.rock & ~piles.in_column, 0.0, piles.bottom), starts)
    in_socket = piles.rock & (piles.top >= top[piles.pile] - SAME_DEPTH_M)
    strength = np.minimum.reduceat(np.where(in_socket, piles.soil["rock_strength_kpa"], np.inf), starts)
    length = np.where(in_rock & (piles.embedded > 0), piles.pile_length - top, np.nan)
    return top, length, np.where(in_rock, strength, np.nan)


def working(page: Printer) -> None:
    if page.check["rule"] == "socket_in_soil":
        page.demand("h_r_allowed")
        page.allowed("h_r", Text("the tip lies in soil", "桩底位于土层中，未入岩"))
        return
    page.show(M_r="m")
    least, constant = page.terms["least_socket"], page.terms["socket_constant"]
    if "rock_strength" in page.terms:
        page.take(beta_r="beta", R="rock_strength", d="d")
        depth = f"sqrt(M_r / ({constant} * beta_r * R * d))"
        if "shear" in page.terms:
            page.show(H_r="shear")
            root = f"sqrt({0.25 / constant:.5g} * beta_r * R * d * M_r + 4.84 * H_r**2)"
            depth = f"(1.27 * H_r + {root}) / (0.5 * beta_r * R * d)"
        page.demand(f"h_r_allowed = max({least}, {depth})")
    else:
        page.demand("h_r_allowed")
    page.allowed("h_r")


ITEM = Item(
    name="socket",
    title=Text("socket depth", "嵌岩深度"),
    unit="m",
    kinds=EVERY,
    least=True,
    on_forces=socket,
    working=working,
)
