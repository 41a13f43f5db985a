"""The settlement of a block of friction piles, summed over the layers below its tips."""

from typing import NamedTuple

import numpy as np

from pileline.rules.sheet import Sheet
from pileline.rules.words import Words
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, locate, padded, places, spread, sum_before, total

FAST_KMH, SLOW_KMH = 200, 160


class LayersBelow(NamedTuple):
    """Sorted by block and depth, which counts from the tips. They follow each other without a gap."""

    block: Ints
    top: Floats
    bottom: Floats
    es: Floats
    rock: Bools


def stress_integral(long: Floats, trans: Floats, depth: Floats) -> Floats:
    """∫ I dz from 0 to `depth`, I being Boussinesq's factor under the centre of a rectangle."""
    a, b = long / 2, trans / 2
    diagonal, ray = np.sqrt(a * a + b * b), np.sqrt(a * a + b * b + depth * depth)
    spreading = a * (np.arctanh(b / diagonal) - np.arctanh(b / ray)) + b * (
        np.arctanh(a / diagonal) - np.arctanh(a / ray)
    )
    return 2 / np.pi * (depth * np.arctan2(a * b, depth * ray) + 2 * spreading)


def compliance(sheet: Sheet, long: Floats, trans: Floats, layers: LayersBelow) -> tuple[Floats, Floats]:
    """Σ ∫ I dz / Es in m/kPa, and the mean Es in kPa."""
    sheet.cite("settlement_sum")
    sheet.cite("settlement_step_m")
    steps = sheet.values["settlement_step_m"]
    widest = np.minimum(np.searchsorted(steps.at, np.minimum(long, trans)), len(steps.at) - 1)
    step = np.asarray(steps.number, dtype=float)[widest]
    depth = _depth(long, trans, layers, step, sheet["settlement_last_share"])
    blank = total(layers.block, np.isnan(layers.es), len(long)) > 0
    sheet.lack("es_kpa", np.isnan(depth) & blank)
    sheet.lack("deeper_borehole", np.isnan(depth) & ~blank & np.isfinite(long + trans))

    block = layers.block
    bottom = np.minimum(layers.bottom, depth[block])
    parts = sheet.over(block, len(long)).where(bottom > layers.top + SAME_DEPTH_M)
    integral = stress_integral(long[block], trans[block], bottom) - stress_integral(
        long[block], trans[block], layers.top
    )
    parts.note(top=layers.top, bottom=bottom, integral=integral, es=layers.es)
    summed = np.where(np.isnan(depth), np.nan, parts.total(integral / layers.es))
    mean_es = parts.total(integral) / summed
    sheet.note(depth=depth, step=step, mean_es=mean_es)
    return summed, mean_es


def experience_factor(sheet: Sheet, mean_es: Floats, pressure: Floats, sigma0: Floats) -> Floats:
    """ψ: linear between its values at p ≤ 0.75 σ0 and p ≥ σ0."""
    light, loaded = sheet.table("psi_light", mean_es / 1000), sheet.table("psi_loaded", mean_es / 1000)
    start = sheet["psi_light_share"]
    share = np.clip((pressure / np.maximum(sigma0, 1e-12) - start) / max(1 - start, 1e-12), 0.0, 1.0)
    return light + share * (loaded - light)


def track_class(track: str, speed_kmh: float | None) -> Words:
    """A speed between two of the code's classes takes the stricter."""
    if track == "ballastless" or speed_kmh is None:
        return Words.one("ballastless")
    return Words.one("fast" if speed_kmh > FAST_KMH else "medium" if speed_kmh > SLOW_KMH else "slow")


def _depth(long: Floats, trans: Floats, layers: LayersBelow, step: Floats, last_share: float) -> Floats:
    """The first step that adds at most `last_share` of the sum and has no softer layer under it; else NaN."""
    depth = np.full(len(long), np.nan)
    if not len(layers.block):
        return depth
    owner = layers.block
    at_top = stress_integral(long[owner], trans[owner], layers.top)
    above = sum_before(owner, (stress_integral(long[owner], trans[owner], layers.bottom) - at_top) / layers.es)
    known = np.zeros(len(long))
    np.maximum.at(known, owner, layers.bottom)
    block, count = spread(((known + SAME_DEPTH_M) / step).astype(np.intp))
    z = (count + 1) * step[block]
    layer = locate(owner, layers.top, block, z - SAME_DEPTH_M)
    summed = above[layer] + (stress_integral(long[block], trans[block], z) - at_top[layer]) / layers.es[layer]
    added = summed - np.where(count > 0, np.roll(summed, 1), 0.0)
    ends = np.flatnonzero((added <= last_share * summed) & (_softest_below(layers) >= layers.es)[layer])
    np.fmin.at(depth, block[ends], z[ends])
    return depth


def _softest_below(layers: LayersBelow) -> Floats:
    """The least Es of the layers under each. Soil without one may be softer; rock without one is not."""
    es = np.where(np.isnan(layers.es), np.where(layers.rock, np.inf, 0.0), layers.es)
    table = np.pad(padded(layers.block, es, np.inf), ((0, 0), (0, 1)), constant_values=np.inf)
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1][layers.block, places(layers.block) + 1]
