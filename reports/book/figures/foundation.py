"""A pier's plan, and its elevations along and across the bridge."""

import math
from itertools import cycle

from pileline.catalogue import say
from pileline.reports.book.document.model import Circle, Figure, Label, Line, Point, Shape
from pileline.reports.book.figures.charts import GREY, GROUND, RED, SMALL, Scale
from pileline.reports.book.foundation import Foundation
from pileline.reports.pier import Row

HEIGHT, TOP, BOTTOM = 92, 7, 86
PLAN_CENTRE, PLAN_SIZE = (33.0, 46.0), (54.0, 68.0)
LARGEST_MM_PER_M = 9
PILE, SHAFT, COLUMN, CAP = "dfe8f2", "8fa3b6", "e4e4e4", "4b5d6e"
SOIL_COLOURS = ("f3ead6", "e2d3b0")
CAP_THICKNESS_M = 1.5  # only for the drawing
LONGEST_NAME = 18  # in narrow letters


def foundation_figure(foundation: Foundation) -> Figure:
    record, piles = foundation.pier.record, foundation.piles.values()
    cap = record["cap_bottom_elev_m"]
    lowest = min(cap - pile["axis"][2] * pile["length_m"] for pile in piles)
    highest = max(cap + CAP_THICKNESS_M, record["ground_elev_m"], *(pile["ground_elev_m"] for pile in piles))
    levels = Scale(highest + 0.02 * (highest - lowest), lowest - 0.05 * (highest - lowest), TOP, BOTTOM)
    layers = foundation.borehole_of(next(iter(piles)))
    shapes = [
        *_plan(foundation),
        *_elevation(foundation, layers, levels, 0),
        *_elevation(foundation, layers, levels, 1),
    ]
    shapes += [Label((76, levels(mark)), f"{mark:g}", "end", SMALL) for mark in levels.ticks(9)]
    for layer, top, bottom in _bands(foundation, layers, levels):
        if bottom - top > SMALL:
            name = f"{layers.index(layer) + 1} {_shortened(layer['name'] or '')}"
            shapes.append(Label((150, (top + bottom) / 2), name, "start", SMALL))
    titles = ((33, "plan"), (72, "levels"), (94, "elevation_long"), (131, "elevation_trans"))
    shapes += [Label((x, 3), say(f"book.{name}")) for x, name in titles]
    return Figure(HEIGHT, shapes, say("book.foundation_figure", borehole=layers[0]["borehole_id"]))


def _shortened(name: str) -> str:
    room = LONGEST_NAME if name.isascii() else LONGEST_NAME // 2
    return name if len(name) <= room else name[:room] + "…"


def _box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _plan(foundation: Foundation) -> list[Shape]:
    """Seen from above, as in the line report: x runs up the page and z to the right."""
    piles = foundation.piles.values()
    (left, right), (back, front) = (
        (
            min(0, *(pile[axis] - max(pile["sides"]) for pile in piles)),
            max(0, *(pile[axis] + max(pile["sides"]) for pile in piles)),
        )
        for axis in ("z_m", "x_m")
    )
    scale = min(PLAN_SIZE[0] / (right - left), PLAN_SIZE[1] / (front - back), LARGEST_MM_PER_M)

    def at(x: float, z: float) -> Point:
        return PLAN_CENTRE[0] + scale * (z - (left + right) / 2), PLAN_CENTRE[1] - scale * (x - (back + front) / 2)

    (east, level), (middle, north) = at(0, right), at(front, 0)
    shapes: list[Shape] = [
        *_arrow(at(0, left), (east + 2, level), GREY),
        *_arrow(at(back, 0), (middle, north - 2), GREY),
        Label((east + 3, level), "z", "start"),
        Label((middle, north - 4), "x"),
    ]
    for pile in piles:
        x, y = at(pile["x_m"], pile["z_m"])
        tall, wide = (scale * side / 2 for side in pile["sides"])
        if lean := math.hypot(*pile["axis"][:2]):
            reach = 2.2 * max(tall, wide) / lean
            shapes += _arrow((x, y), (x + reach * pile["axis"][1], y - reach * pile["axis"][0]), RED)
        square = Line(_box(x - wide, y - tall, x + wide, y + tall), fill=PILE)
        shapes.append(Circle((x, y), wide, PILE) if pile["round"] else square)
        if wide > 0.9:
            shapes.append(Label((x, y), pile["pile_id"], size=min(2.5, 1.4 * wide)))
    return shapes


def _arrow(tail: Point, head: Point, colour: str) -> list[Shape]:
    length = math.dist(tail, head)
    dx, dy = ((end - start) / length for start, end in zip(tail, head, strict=True))
    wings = [(head[0] - 1.4 * dx + side * dy, head[1] - 1.4 * dy - side * dx) for side in (0.45, -0.45)]
    return [Line([tail, head], colour, 0.15), Line([head, *wings], None, fill=colour)]


def _bands(foundation: Foundation, layers: list[Row], levels: Scale) -> list[tuple[Row, float, float]]:
    ground = foundation.pier.record["ground_elev_m"]
    ends = [(min(layer["top_elev_m"], ground), max(layer["bottom_elev_m"], levels.last)) for layer in layers]
    return [(layer, levels(top), levels(end)) for layer, (top, end) in zip(layers, ends, strict=True) if top > end]


def _elevation(foundation: Foundation, layers: list[Row], levels: Scale, plane: int) -> list[Shape]:
    pier, left = foundation.pier, (77, 114)[plane]
    right, cap = left + 35, pier.record["cap_bottom_elev_m"]
    outlines, grounds = {}, set()
    for pile in foundation.piles.values():
        head, lean, down = pile[("x_m", "z_m")[plane]], pile["axis"][plane], pile["axis"][2]
        for top, bottom, sides in pile["stretches"]:
            corners = ((top, -0.5), (top, 0.5), (bottom, 0.5), (bottom, -0.5))
            outline = tuple((head + lean * s + side * sides[plane], cap - down * s) for s, side in corners)
            outlines[outline] = COLUMN if top + bottom < 2 * pile["column_m"] else SHAFT
        if pile["ground_elev_m"] != pier.record["ground_elev_m"]:
            grounds.add((head + lean * pile["free_length_m"], pile["ground_elev_m"]))
    reach = [x for outline in outlines for x, _ in outline]
    heads = [x for outline in outlines for x, level in outline if level == cap]
    margin = 0.15 * (max(reach) - min(reach)) + 1
    across = Scale(min(reach) - margin, max(reach) + margin, left, right)

    def level_line(level: float, colour: str, dashed: bool = False) -> Line:
        return Line([(left, levels(level)), (right, levels(level))], colour, 0.3, dashed=dashed)

    shapes: list[Shape] = [
        Line(_box(left, top, right, bottom), None, fill=colour)
        for (_, top, bottom), colour in zip(_bands(foundation, layers, levels), cycle(SOIL_COLOURS))
    ]
    shapes.append(level_line(pier.record["ground_elev_m"], GROUND))
    shapes += [Line([(across(x), levels(y)) for x, y in each], CAP, 0.1, outlines[each]) for each in sorted(outlines)]
    shapes += [Line([(across(x) - 3, levels(y)), (across(x) + 3, levels(y))], GROUND, 0.5) for x, y in sorted(grounds)]
    slab = _box(across(min(heads) - 0.5), levels(cap + CAP_THICKNESS_M), across(max(heads) + 0.5), levels(cap))
    shapes.append(Line(slab, None, fill=CAP))
    for slope in pier.rows("slopes"):
        shapes.append(level_line(min(cap, pier.record["ground_elev_m"]) - slope["slip_depth_m"], RED, dashed=True))
    return shapes + [Label((across(mark), BOTTOM + 2.2), f"{mark:g}", size=SMALL) for mark in across.ticks(5)]
