"""The stiffness of the group, by both methods."""

from collections.abc import Iterator, Sequence

import numpy as np

from pileline.catalogue import say
from pileline.reports.book.document.model import Block, Cells, Heading, Math, Number, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import significant
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import FREEDOMS, LOADS, PLANE_SUFFIXES, headed
from pileline.reports.book.working import Working, evaluate
from pileline.solvers.group.cap import head_stiffness, without_rounding
from pileline.solvers.group.one_way import PLANE_FREEDOMS, plane_stiffness, stiffness_centre
from pileline.solvers.ragged import Floats
from pileline.solvers.ties import first_largest

# Each term's place in a plane's matrix, and what a pile adds to it: a vertical one, and a battered one.
DOWNWARD = "(rho_1 * cos(theta)**2 + rho_2 * sin(theta)**2)"
COUPLED = "(rho_1 - rho_2) * sin(theta) * cos(theta)"
TERMS = {
    "b_b": ((0, 0), "rho_1", DOWNWARD),
    "a_a": ((1, 1), "rho_2", "rho_1 * sin(theta)**2 + rho_2 * cos(theta)**2"),
    "a_b": ((0, 1), "", COUPLED),
    "a_beta": ((1, 2), "-rho_3", f"{COUPLED} * ARM - rho_3 * cos(theta)"),
    "b_beta": ((0, 2), "rho_1 * ARM", f"{DOWNWARD} * ARM + rho_3 * sin(theta)"),
    "beta_beta": ((2, 2), "rho_1 * ARM**2 + rho_4", f"{DOWNWARD} * ARM**2 + 2 * rho_3 * ARM * sin(theta) + rho_4"),
}


def cap_chapter(foundation: Foundation) -> Iterator[Block]:
    pier, groups = foundation.pier, foundation.groups
    yield Heading(1, say("book.cap_stiffness"))
    yield Paragraph(Prose(say("book.cap_freedoms")))
    if pier.record["cap_m_kn_m4"] and pier.buried:
        yield from _cap_soil(foundation)
    if groups.cap_soil.any():
        yield Paragraph(Prose(say("book.cap_restraint")), "lead")
        yield matrix_table(groups.cap_soil[0], LOADS, FREEDOMS)
    yield Heading(2, say("book.two_way_method"))
    yield Paragraph(Prose(say(f"book.two_way_{pier.settings['two_way_form']}")), "lead")
    yield matrix_table(foundation.cap_stiffness, LOADS, FREEDOMS)
    yield Heading(2, say("book.one_way_method"))
    yield Paragraph(Prose(say("book.one_way_rule")), "lead")
    for plane, name in enumerate(PLANE_SUFFIXES):
        yield Heading(3, say("book.plane_frame", plane=say(f"terms.{name}")))
        yield from _plane_frame(foundation, plane)
    if liquefied := foundation.liquefied:
        yield Heading(2, say("book.liquefied_cap"))
        yield Heading(3, say("book.two_way_method"))
        yield matrix_table(liquefied.cap_stiffness, LOADS, FREEDOMS)
        for plane, name in enumerate(PLANE_SUFFIXES):
            yield Heading(3, say("book.plane_frame", plane=say(f"terms.{name}")))
            yield from _plane_frame(liquefied, plane)


def matrix_table(matrix: Floats, loads: Sequence[str], freedoms: Sequence[str]) -> Table:
    rows = zip(loads, matrix.tolist(), strict=False)
    body: list[Cells] = [[Math(load), *(Number(significant(value)) for value in row)] for load, row in rows]
    return Table([["", *map(Math, freedoms[: len(matrix)])]], body, widths=[1, *[3] * len(matrix)])


def _cap_soil(foundation: Foundation) -> Iterator[Block]:
    record = foundation.pier.record
    working = Working(Z_c=record["cap_bottom_elev_m"], Z_g=record["ground_elev_m"], m_n=record["cap_m_kn_m4"])
    yield Paragraph(say("book.cap_soil"), "lead")
    working.step("h_n = Z_g - Z_c", foundation.pier.buried)
    for plane, s in PLANE_SUFFIXES.items():
        if width := record[f"cap_width_{plane}_m"]:
            working.let(**{f"b_n_{s}": width})
            for term, source in (("a_a", "h_n**2 / 2"), ("a_beta", "h_n**3 / 6"), ("beta_beta", "h_n**4 / 12")):
                working.step(f"kappa_{term}_{s} = b_n_{s} * m_n * {source}")
    yield working.block()


def _plane_frame(foundation: Foundation, plane: int) -> Iterator[Block]:
    groups, freedoms, arm = foundation.groups, PLANE_FREEDOMS[plane], "xz"[plane]
    battered = bool(groups.batter[plane].any())
    own = head_stiffness(groups)[0][:, freedoms[:, None], freedoms]
    rho = {"rho_1": own[:, 0, 0], "rho_2": own[:, 1, 1], "rho_3": -own[:, 1, 2], "rho_4": own[:, 2, 2]}
    places = {"theta": np.degrees(groups.batter[plane, 0]), f"{arm}_i": (groups.x, groups.z)[plane][0]}
    working = Working(**{name: values.tolist() for name, values in (rho | places).items()})
    matrix, restraint = without_rounding(plane_stiffness(groups, plane)[0]), groups.cap_soil[0]
    added = {
        term: (leaning if battered else upright).replace("ARM", f"{arm}_i")
        for term, (_, upright, leaning) in TERMS.items()
    }
    if battered:
        yield from _terms_of_piles(foundation, working, added)
        added = {term: f"gamma_{term}_i" for term in added}
    for term, ((row, column), _, _) in TERMS.items():
        parts = [f"total({added[term]})"] * bool(added[term])
        if held := restraint[freedoms[row], freedoms[column]]:
            working.let(**{f"kappa_{term}": held})
            parts.append(f"kappa_{term}")
        if parts:
            working.step(f"gamma_{term} = {' + '.join(parts)}", matrix[row, column])
    if plane == 1 and foundation.pier.settings["one_way_moment_about"] == "centroid":
        centre = round(float(stiffness_centre(groups)[0]), 12)
        if centre:
            working.let(kappa_b_beta=restraint[4, 0], kappa_b_b=restraint[0, 0])
            working.step("K_V = total(rho_1)" + " + kappa_b_b" * bool(restraint[0, 0]))
            working.step("K_M = total(rho_1 * z_i)" + " + kappa_b_beta" * bool(restraint[4, 0]))
            working.step("z_bar = K_M / K_V", centre, Prose(say("book.moment_about_centre")))
    yield working.block()


def _terms_of_piles(foundation: Foundation, working: Working, added: dict[str, str]) -> Iterator[Block]:
    """Battered piles' terms are too long to write out for each: one pile's are worked, and a table has them all."""
    ids, columns = list(foundation.piles), dict(working.values)
    piles = [Working(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]
    shown = int(first_largest(np.abs([pile.values["theta"] for pile in piles])))
    for term, source in added.items():
        piles[shown].step(f"gamma_{term}_i = {source}")
        working.let(**{f"gamma_{term}_i": [evaluate(f"gamma_{term}", source, pile.values) for pile in piles]})
    yield Paragraph(say("book.terms_of_pile", pile=ids[shown]), "lead")
    yield piles[shown].block()
    names = ["theta", *(f"gamma_{term}_i" for term in added)]
    rows = zip(ids, *(working.values[name] for name in names), strict=True)
    body = [[pile_id, *(Number(significant(round(value, 6))) for value in values)] for pile_id, *values in rows]
    yield Table([[say("book.pile"), *map(headed, names)]], body)
