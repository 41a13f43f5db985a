"""The pressure that the soil beside a shaft may take, in kPa."""

from typing import NamedTuple

import numpy as np

from pileline.rules.sheet import Sheet
from pileline.solvers.ragged import Floats


class SoilAbove(NamedTuple):
    """The means from the top down to the depth `y`."""

    y: Floats
    gamma: Floats
    phi: Floats  # in degrees
    cohesion: Floats


def reduction(sheet: Sheet, given_eta1: Floats, alpha_h: Floats, dead_share: Floats) -> Floats:
    """η1 η2, with η2 = 1 − s · the dead share of the moment."""
    eta1 = sheet.given_or(given_eta1, lambda blank: blank["side_factor"])
    s = sheet.where(dead_share > 0).table("side_dead_factor", alpha_h)
    eta2 = 1 - s * dead_share
    sheet.note(eta1=eta1, eta2=eta2, s=s, dead_share=dead_share, alpha_h=alpha_h)
    return eta1 * eta2


def railway_resistance(sheet: Sheet, soil: SoilAbove, k_min: Floats, b0: Floats, d: Floats) -> Floats:
    """kmin [γ y (w Kp − Ka) + 2 c (w √Kp + √Ka)], with w = b0 / d."""
    root = np.tan(np.pi / 4 + np.pi / 360 * soil.phi)
    w, kp = b0 / d, root * root
    ka = 1 / kp
    sheet.rule("rail_side").note(k_min=k_min, b0=b0, d=d, w=w, kp=kp, ka=ka, **soil._asdict())
    return k_min * (soil.gamma * soil.y * (w * kp - ka) + 2 * soil.cohesion * (w * root + 1 / root))


def highway_resistance(sheet: Sheet, soil: SoilAbove) -> Floats:
    """4 (γ y tan φ + c) / cos φ."""
    factor, phi = sheet["side_resistance_factor"], np.radians(soil.phi)
    sheet.rule("road_side").note(resistance_factor=factor, **soil._asdict())
    return factor * (soil.gamma * soil.y * np.tan(phi) + soil.cohesion) / np.cos(phi)
