"""The results on p-y springs, beside the two-way ones."""

from collections.abc import Iterator

from pileline.catalogue import say
from pileline.reports.book.chapters.cases import closure_rows, movement_of
from pileline.reports.book.chapters.front import marked_verdict
from pileline.reports.book.document.model import (
    TEXT_WIDTH_MM,
    Block,
    Cells,
    Content,
    Figure,
    Heading,
    Label,
    Marked,
    Number,
    Paragraph,
    Prose,
    Table,
    Wide,
)
from pileline.reports.book.document.numbers import NO_VALUE, fixed, significant
from pileline.reports.book.figures.charts import along_shaft, around_zero, curve, legend, ruled
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import FREEDOMS, LOADS, headed
from pileline.reports.pier import Row, column
from pileline.reports.profiles import own_head_forces
from pileline.warehouse.schema.results.shared import COMPONENTS

METHODS = (say("terms.nonlinear"), say("terms.two_way"))
FORCES = {"N_i": "n_kn", "Q_i": "q_kn", "M_i": "m_knm", "M_max": "m_max_knm"}
PANELS = {"move_m": 1e3, "m_knm": 1.0, "q_kn": 1.0, "reaction_kn_m": 1.0}
SOIL = {
    "s_a": "top_m",
    "s_b": "bottom_m",
    "sigma_v_prime": "overburden_kpa",
    "c_u": "cu_kpa",
    "c_g": "cu_gradient_kpa_m",
    "epsilon_50": "eps50",
    "J_M": "matlock_j",
    "phi": "phi_deg",
    "k_s": "py_modulus_kn_m3",
    "m_i": "m_kn_m4",
    "C_h": "lateral_modulus_kn_m3",
    "xi_l": "liquefaction_factor",
}


def nonlinear_chapter(foundation: Foundation) -> Iterator[Block]:
    pier = foundation.pier
    for summary in pier.rows("nonlinear_summary"):
        yield Heading(1, say("book.nonlinear"))
        yield Paragraph(
            say("book.about_nonlinear", p_delta=say("book.included" if pier.record["p_delta"] else "book.left_out"))
        )
        if freed := _freed_tips(foundation):
            yield Paragraph(say("nonlinear.freed_tips", piles=", ".join(freed)))
        counts = say("book.nonlinear_cases", solved=summary["cases_solved"], failed=summary["cases_failed"])
        yield Paragraph((counts, marked_verdict("nonlinear", summary["verdict"]), *_closure(summary)))
        for problem in pier.problems:
            if problem.code == "no_equilibrium":
                yield Paragraph(Marked(problem.text, "bad"))
        if compared := pier.rows("nonlinear_comparison"):
            yield Heading(2, say("book.nonlinear_comparison"))
            yield _comparison(compared)
            yield Paragraph(say("book.about_comparison"), "note")
        profile = pier.rows("nonlinear_profile")
        yield from _curves(foundation, profile[0]["pile_id"] if profile else next(iter(foundation.piles)))
        if profile:
            yield from _worst_case(foundation, profile)


def _freed_tips(foundation: Foundation) -> list[str]:
    """The piles whose tip is free on p-y springs alone."""
    free = {row["pile_id"] for row in foundation.pier.rows("nonlinear_piles") if row["tip_rotation_stiffness"] == 0}
    return [pile_id for pile_id, pile in foundation.piles.items() if pile_id in free and pile["tip"] != "free"]


def _closure(summary: Row) -> tuple[Content, ...]:
    if summary["closed"] is None:
        return ()
    closes = say("book.closes" if summary["closed"] else "book.does_not_close", method=METHODS[0])
    return say("book.semicolon"), closes if summary["closed"] else Marked(closes, "bad"), say("book.full_stop")


def _comparison(rows: list[Row]) -> Table:
    names = ("case", "pile", "difference", "cases_understated", "status")
    body: list[Cells] = []
    for row in rows:
        factor, unit = (1e3, "mm") if row["unit"] == "m" else (1, row["unit"])
        body.append(
            [
                (say(f"nonlinear.{row['quantity']}"), f" ({unit})"),
                *(fixed(factor * row[method], 1 + (unit == "mm")) for method in ("nonlinear", "two_way")),
                row["case_id"],
                row["pile_id"] or NO_VALUE,
                fixed(row["diff_pct"]),
                str(row["cases_understated"]),
                Marked(say("book.understated"), "bad") if row["understated"] else say("book.covered"),
            ]
        )
    return Table([["", *METHODS, *(say(f"book.{name}") for name in names)]], body)


def _curves(foundation: Foundation, pile_id: str) -> Iterator[Block]:
    segments = [row for row in foundation.pier.rows("nonlinear_segments", pile_id=pile_id) if row["py_curve"]]
    if not segments:
        return
    yield Heading(2, say("book.py_curves"))
    used = {row["py_curve"].removesuffix("_cyclic") for row in segments}
    if "matlock" in used:
        yield Paragraph((Prose(say("book.about_matlock")), " ", Prose(say("book.about_clay_limit"))))
    if "api_sand" in used:
        yield Paragraph(Prose(say("book.about_api_sand")))
    if cover := max(row["cover_m"] or 0 for row in segments):
        yield Paragraph(say("nonlinear.from_ground", cover=cover))
    yield Paragraph(say("book.segments_of_pile", pile=pile_id), "lead")
    shown = {symbol: name for symbol, name in SOIL.items() if any(row[name] is not None for row in segments)}
    if all(row["liquefaction_factor"] == 1 for row in segments):
        del shown["xi_l"]
    body: list[Cells] = [
        [say(f"nonlinear.{row['py_curve']}"), *(Number(significant(row[name])) for name in shown.values())]
        for row in segments
    ]
    yield Table([[say("book.py_curve"), *map(headed, shown)]], body)


def _worst_case(foundation: Foundation, profile: list[Row]) -> Iterator[Block]:
    pier, case_id, pile_id = foundation.pier, profile[0]["case_id"], profile[0]["pile_id"]
    yield Heading(2, say("book.nonlinear_case", case=case_id))
    moved = [
        *pier.rows("nonlinear_movement", case_id=case_id),
        *pier.rows("cap_movement", case_id=case_id, method="two_way"),
    ]
    body: list[Cells] = [
        [method, *(Number(significant(value)) for value in movement_of(row).values())]
        for method, row in zip(METHODS, moved, strict=True)
    ]
    yield Table([[say("book.cap_movement"), *map(headed, FREEDOMS)]], body)
    linear = foundation.forces("two_way", case_id)
    head: list[Cells] = [
        ["", *(Wide(headed(symbol), 2) for symbol in FORCES), headed("y_0", "mm"), headed("P_m")],
        [say("book.pile"), *("p-y", say("book.two_way")) * len(FORCES), "p-y", ""],
    ]
    body = [
        [
            row["pile_id"],
            *(fixed(each[name]) for name in FORCES.values() for each in (row, linear[row["pile_id"]])),
            fixed(1e3 * row["ground_move_m"], 2),
            fixed(row["p_multiplier"], 3),
        ]
        for row in pier.rows("nonlinear_forces", case_id=case_id)
    ]
    yield Table(head, body)
    yield Paragraph(Prose(say("book.about_p_multiplier")), "note")
    sums = {row["component"]: row for row in pier.rows("nonlinear_closure", case_id=case_id)}
    yield Table(
        [[say("book.nonlinear_closure"), *map(headed, LOADS)]], closure_rows([sums[name] for name in COMPONENTS])
    )
    yield _load_and_movement(pier.rows("nonlinear_curve"), case_id)
    in_soil = foundation.in_case(case_id)
    pile = in_soil.piles[pile_id]
    on_springs = {name: column(profile, name) for name in ("depth_m", *PANELS)}
    curves = dict(
        zip(METHODS, (on_springs, in_soil.profile(pile, own_head_forces(pier, linear[pile_id]))), strict=True)
    )
    panels = {name: (say(f"book.panel_{name}"), factor) for name, factor in PANELS.items()}
    yield along_shaft(curves, panels, say("book.along_pile", pile=pile_id, case=case_id), pile["free_length_m"])


def _load_and_movement(rows: list[Row], case_id: str) -> Figure:
    height, pushed = 62, any(row["h_kn"] for row in rows)
    load = column(rows, "h_kn" if pushed else "load_factor")
    moves = [1e3 * column(rows, name) for name in ("move_m", "two_way_move_m")]
    across, up = around_zero(moves, 40, TEXT_WIDTH_MM - 30), around_zero([load], height - 8, 5)
    shapes = [
        *ruled(across, up, say("book.panel_move_m"), ticks=8),
        Label((28, 2), say("book.horizontal_load" if pushed else "book.load_factor"), "start"),
        *legend(METHODS),
        *(curve(across, up, move, load, index) for index, move in enumerate(moves)),
    ]
    return Figure(height, shapes, say("book.load_and_movement", case=case_id))
