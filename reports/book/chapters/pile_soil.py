"""The soil along a pile, and the one m that stands for it."""

from collections.abc import Iterator

import numpy as np

from pileline.catalogue import say
from pileline.reports.book.document.model import Block, Content, Heading, Math, Number, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import fixed, significant
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import headed
from pileline.reports.book.working import Working
from pileline.reports.pier import Row, column
from pileline.rules.m_method.equivalent_m import weight_above


def soil_blocks(working: Working, foundation: Foundation, pile: Row) -> Iterator[Block]:
    soil, weights = pile["soil"], _weights(pile)
    hole = foundation.borehole_of(pile)
    yield Heading(3, say("book.soil_m"))
    head = [say("book.layer"), *map(headed, ("h_a", "h_b", "l_i", "phi_i")), say("book.source_of_m")]
    body = [
        _soil_row(hole.index(foundation.layer_of(pile, layer)) + 1, layer, weight)
        for layer, weight in zip(soil, weights, strict=True)
    ]
    head += [headed("m_i"), headed("w_i")]
    if any(layer["liquefaction_factor"] not in (None, 1) for layer in soil):
        head.append(headed("xi_l"))
        body = [[*cells, significant(layer["liquefaction_factor"])] for cells, layer in zip(body, soil, strict=True)]
    yield Table([head], body)
    settings = foundation.pier.settings
    bound = say(f"book.soil_class_bound_{settings['soil_class_bound']}")
    for source in sorted({layer["m_source"] for layer in soil} - {"given"}):
        yield Paragraph(Prose(say(f"book.about_{source}", mm=settings["clay_movement_mm"], bound=bound)), "note")
    counted = [(layer["m_plain_kn_m4"], weight) for layer, weight in zip(soil, weights, strict=True) if weight]
    if not counted:
        working.let(m=pile["m_kn_m4"])
        return
    yield Paragraph(Prose(say(f"book.about_{pile['m_rule']}")), "lead")
    size = pile["rule_diameter_m"] or pile["diameter_m"]
    working.let(d_k=size)
    if pile["hm_m"] > 2 * (size + 1) + 1e-9:
        working.step("h_m = h", pile["hm_m"], Prose(say("book.rigid_pile")))
    else:
        working.step(f"h_m = min(2 * ({'d' if size == pile['diameter_m'] else 'd_k'} + 1), h)", pile["hm_m"])
    working.let(m_i=[m for m, _ in counted], w_i=[weight for _, weight in counted])
    working.step("m = total(m_i * w_i)", pile["m_kn_m4"])
    yield working.block()


def _weights(pile: Row) -> list[float]:
    if pile["soil"][0]["weight"] is not None:
        return [layer["weight"] for layer in pile["soil"]]
    # Format 1 does not store them.
    gamma = np.array(pile["m_rule"] == "gamma")
    top, bottom = (
        weight_above(column(pile["soil"], f"{end}_depth_m") / pile["hm_m"], gamma) for end in ("top", "bottom")
    )
    weights = np.where([layer["m_plain_kn_m4"] is None for layer in pile["soil"]], 0.0, bottom - top)
    return (weights / (weights.sum() or 1)).tolist()


def _soil_row(number: int, layer: Row, weight: float) -> list[Content]:
    top, bottom, m, own = (layer[name] for name in ("top_depth_m", "bottom_depth_m", "m_plain_kn_m4", "m_kn_m4"))
    modulus: Content = Number(significant(m))
    if own and m != own:
        modulus = (Number(significant(own)), f" × {significant(m / own)} = ", modulus)
    if layer["lateral_modulus_kn_m3"] is not None:
        constant = (Math("C_h"), " = ", Number(significant(layer["lateral_modulus_kn_m3"])), " kN/m³")
        modulus = constant if m is None else (modulus, ", ", constant)
    return [
        f"{number} {layer['name'] or ''}",
        *(fixed(depth, 3) for depth in (top, bottom, bottom - top)),
        significant(layer["phi_deg"]),
        say(f"book.source_{layer['m_source']}"),
        modulus,
        fixed(weight, 5),
    ]
