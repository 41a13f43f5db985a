"""The stiffness of single piles."""

from collections.abc import Callable, Iterator

from pileline.catalogue import listed, say
from pileline.reports.book.chapters.interaction import interaction_section
from pileline.reports.book.chapters.pile_axial import axial_steps
from pileline.reports.book.chapters.pile_lateral import lateral_steps
from pileline.reports.book.chapters.pile_section import is_stepped, section_steps, segment_table
from pileline.reports.book.chapters.pile_soil import soil_blocks
from pileline.reports.book.document.model import Block, Content, Heading, Number, Paragraph, Prose, Table
from pileline.reports.book.document.numbers import significant
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import headed
from pileline.reports.book.working import Working
from pileline.reports.pier import Row
from pileline.reports.structure import torsion_of

# Beyond these and the governing piles, a table gives the results of the same steps.
KINDS_WORKED = 3
STIFFNESS = {"l_0": "free_length_m", "h": "embedded_length_m", "rho_1": "rho1"} | {
    f"rho_{n}_{suffix}": f"rho{n}_{plane}" for plane, suffix in (("long", "x"), ("trans", "z")) for n in (2, 3, 4)
}


def pile_chapter(foundation: Foundation) -> Iterator[Block]:
    yield Heading(1, say("book.single_piles"))
    yield from interaction_section(foundation)
    yield from _all_kinds(foundation, _worked_pile)
    if foundation.liquefied:
        yield Heading(1, say("book.liquefied_piles"))
        yield Paragraph(Prose(say("book.about_liquefied")))
        yield from _all_kinds(foundation.liquefied, _liquefied_pile)


def _all_kinds(foundation: Foundation, work: Callable[[Foundation, Row], Iterator[Block]]) -> Iterator[Block]:
    kinds = _kinds(foundation)
    governing = {pile_id for case in foundation.cases for pile_id in case.piles}
    needed = [index for index, kind in enumerate(kinds) if governing & {pile["pile_id"] for pile in kind}]
    worked = sorted(needed + [n for n in range(len(kinds)) if n not in needed][: max(KINDS_WORKED - len(needed), 0)])
    for index in worked:
        pile, ids = kinds[index][0], _ids(kinds[index])
        yield Heading(2, say("book.pile_kind", piles=ids, type=pile["pile_type"], borehole=pile["borehole_id"]))
        yield from work(foundation, pile)
    if len(kinds) > 1:
        yield Heading(2, say("book.stiffness_summary"))
        if len(worked) < len(kinds):
            yield Paragraph(say("book.others_alike"), "lead")
        body = [[_ids(kind), *(Number(significant(kind[0][name])) for name in STIFFNESS.values())] for kind in kinds]
        yield Table([[say("book.pile"), *map(headed, STIFFNESS)]], body, "dense")


def _kinds(foundation: Foundation) -> list[list[Row]]:
    """Piles that share every number are worked once."""
    kinds: dict[tuple[object, ...], list[Row]] = {}
    for pile in foundation.piles.values():
        numbers = (significant(pile[name], 8) for name in (*STIFFNESS.values(), "tip_size_m"))
        kinds.setdefault(
            (pile["pile_type"], pile["borehole_id"], pile["rho1_kn_m"], pile["column_m"], *numbers), []
        ).append(pile)
    return list(kinds.values())


def _ids(kind: list[Row]) -> Content:
    return listed(pile["pile_id"] for pile in kind)


def _worked_pile(foundation: Foundation, pile: Row) -> Iterator[Block]:
    working = Working()
    _length_steps(working, foundation, pile)
    if is_stepped(pile):
        yield working.block()
        yield Paragraph(say("book.stepped"), "lead")
        yield segment_table(pile)
    section_steps(working, foundation, pile)
    yield working.block()
    if pile["embedded_length_m"]:
        yield from soil_blocks(working, foundation, pile)
    yield Heading(3, say("book.axial_stiffness"))
    axial_steps(working, foundation, pile)
    yield working.block()
    yield from lateral_steps(working, foundation, pile)
    if foundation.pier.settings["two_way_form"] == "spatial":
        working.let(rho_4_x=pile["rho4_long"], rho_4_z=pile["rho4_trans"])
        working.step("rho_t = 0.1 * (rho_4_x + rho_4_z)", torsion_of(pile), say("book.torsion_convention"))
        yield working.block()


def _liquefied_pile(foundation: Foundation, pile: Row) -> Iterator[Block]:
    working = Working(l_0=pile["free_length_m"], h=pile["embedded_length_m"])
    section_steps(working, foundation, pile)
    working.block()  # printed for the static soil already
    if pile["embedded_length_m"]:
        yield from soil_blocks(working, foundation, pile)
    yield from lateral_steps(working, foundation, pile)


def _length_steps(working: Working, foundation: Foundation, pile: Row) -> None:
    working.let(Z_c=foundation.pier.record["cap_bottom_elev_m"], Z_g=pile["ground_elev_m"])
    if not pile["free_length_m"]:
        working.given("l_0", 0.0, say("book.no_free_length"))
    elif pile["axis"][2] == 1:
        working.step("l_0 = Z_c - Z_g", pile["free_length_m"])
    else:
        working.let(theta_x=pile["batter_long_deg"], theta_z=pile["batter_trans_deg"])
        working.step("l_0 = (Z_c - Z_g) * sqrt(1 + tan(theta_x)**2 + tan(theta_z)**2)", pile["free_length_m"])
    working.let(l=pile["length_m"] - pile["column_m"], l_col=pile["column_m"])
    working.step(f"h = {'l_col + ' * bool(pile['column_m'])}l - l_0", pile["embedded_length_m"])
