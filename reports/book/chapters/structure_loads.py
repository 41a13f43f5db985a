"""The parts of the loads, from the sizes of the cap and the shaft down to the cap's underside."""

from collections.abc import Iterator
from itertools import groupby

from pileline.catalogue import Text, entries, say
from pileline.reports.book.chapters.shaft_outline import Outline
from pileline.reports.book.document.model import Block, Cells, Heading, Paragraph, Prose, Steps, Table
from pileline.reports.book.document.numbers import fixed
from pileline.reports.book.foundation import Foundation
from pileline.reports.book.symbols import LOADS, headed
from pileline.reports.book.working import Working
from pileline.reports.pier import Row
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES

PLANES = {"x": "long", "z": "trans"}
DERIVED = ("self_weight", "cover", "buoyancy", "buoyancy_high", "wind_long", "wind_trans")


def structure_chapter(foundation: Foundation) -> Iterator[Block]:
    pier, record = foundation.pier, foundation.pier.record
    pieces = pier.rows("part_pieces") if any(record[name] for name in ("cap_id", "deck_id", "column_type")) else []
    if not pieces and record["shaft_foot_long_m"] is None:
        return
    (cap, *_), (shaft, *_) = (
        pier.shared(f"{name}s", f"{name}_id", {record[f"{name}_id"]} - {None}) or [{}] for name in ("cap", "shaft")
    )
    outline = Outline(shaft, record["pier_height_m"]) if shaft else None
    yield Heading(1, say("structure_book.title"))
    if outline and cap:
        yield Heading(2, say("structure_book.shaft"))
        yield from outline.cantilever(record, cap["thickness_m"])
    worked = [piece for piece in pieces if piece["piece"] != "deck"]
    for part, own in groupby(worked, lambda piece: piece["part_id"]):
        key = next(name for name in DERIVED if part in (name, entries("starting_sets")[name]["zh"]))
        yield Heading(2, say(f"structure_book.{key}"))
        yield Paragraph(Prose(say(f"structure_book.about_{key.partition('_')[0]}")), "lead")
        for piece in own:
            yield Heading(3, _piece_name(piece, record))
            yield _worked(piece, cap, outline, record)
    if pieces:
        yield Heading(2, say("structure_book.at_cap"))
        yield Paragraph(Prose(say("structure_book.about_at_cap")), "lead")
        yield _at_cap(pieces)


def _piece(piece: Row) -> Text:
    return say(f"structure_book.piece_{piece['piece']}", pile=piece["pile_id"])


def _piece_name(piece: Row, record: Row) -> Text:
    name = _piece(piece)
    if piece["top_m"] is None:
        return name
    low, high = (record["cap_bottom_elev_m"] + piece[end] for end in ("bottom_m", "top_m"))
    return say("structure_book.between", piece=name, low=low, high=high)


def _worked(piece: Row, cap: Row, outline: Outline | None, record: Row) -> Steps:
    working = Working(B_k_x=cap.get("size_long_m"), B_k_z=cap.get("size_trans_m"), gamma_k=piece["unit_weight_kn_m3"])
    if piece["piece"] == "head":
        working.given("V_f", piece["v_kn"])
        return working.block()
    working.given("h_k", piece["top_m"] - piece["bottom_m"])
    if piece["area_m2"] is not None:
        _wind(working, piece, outline, record["wind_kpa"])
        return working.block()
    volume = "B_k_x * B_k_z * h_k"
    if piece["piece"] == "column":
        working.given("A_m", piece["volume_m3"] / working.values["h_k"])
        volume = "h_k * A_m"
    elif outline and piece["piece"] == "shaft":
        volume = outline.volume(working, piece["bottom_m"], piece["top_m"], net=True)
    elif outline and piece["piece"] == "soil":
        volume += " - " + outline.volume(working, piece["bottom_m"], piece["top_m"], net=False)
    elif piece["piece"] == "soil" and cap["shaft_long_m"] and cap["shaft_trans_m"]:
        working.let(B_d_x=cap["shaft_long_m"], B_d_z=cap["shaft_trans_m"])
        volume += " - B_d_x * B_d_z * h_k"
    working.step(f"V_k = {volume}", piece["volume_m3"])
    working.step("V_f = gamma_k * V_k", piece["v_kn"])
    return working.block()


def _wind(working: Working, piece: Row, outline: Outline | None, pressure: float) -> None:
    axis, across = ("x", "z") if piece["h_long_kn"] else ("z", "x")
    working.let(w_k=pressure, H_k=piece["top_m"])
    if outline and piece["piece"] == "shaft":
        working.given("B_u", outline.sizes(piece["top_m"])[f"B_d_{across}"])
        working.given("B_l", outline.sizes(piece["bottom_m"])[f"B_d_{across}"])
        working.step("A_w = h_k * (B_u + B_l) / 2", piece["area_m2"])
        working.step("H_a = H_k - h_k * (B_u + 2 * B_l) / (3 * (B_u + B_l))", piece["height_m"])
    else:
        working.given("B_u", piece["area_m2"] / working.values["h_k"])
        working.step("A_w = h_k * B_u", piece["area_m2"])
        working.step("H_a = H_k - h_k / 2", piece["height_m"])
    working.step(f"H_f_{axis} = w_k * A_w", piece[f"h_{PLANES[axis]}_kn"])


def _at_cap(pieces: list[Row]) -> Table:
    bends = any(piece["shaft_bend_long_mm"] is not None for piece in pieces)
    symbols = ("H_a", *LOADS, *(f"Delta_d_{axis}" for axis in PLANES if bends))
    body: list[Cells] = []
    for piece in pieces:
        height = piece["height_m"]
        lowered = piece | {f"m_{p}_knm": piece[f"m_{p}_knm"] + piece[f"h_{p}_kn"] * height for p in PLANES.values()}
        body.append(
            [
                piece["part_id"],
                _piece(piece),
                fixed(height, 3),
                *(fixed(lowered[name]) for name in LOAD_NAMES),
                *(fixed(piece[f"shaft_bend_{plane}_mm"], 3) for plane in PLANES.values() if bends),
            ]
        )
    return Table([[say("book.part"), say("structure_book.piece"), *map(headed, symbols)]], body, "dense")
