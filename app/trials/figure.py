"""The items' ratios against the piles' length, over the strata."""

from itertools import cycle, groupby

import numpy as np

from pileline.app.trials.lengths import Curves
from pileline.catalogue import say
from pileline.reports.book.document.model import Circle, Figure, Label, Line, Shape
from pileline.reports.book.figures.charts import GREY, RED, Scale
from pileline.reports.book.figures.foundation import SOIL_COLOURS
from pileline.rules.items import ITEMS
from pileline.rules.worksheet import LIMIT

LEFT, RIGHT, TOP, BOTTOM, SIZE = 11, 138, 11, 112, 3.3
LARGEST_DRAWN = 2.0
COLOURS = ("1f5fa8", "1b7a5a", "8a3ffc", "b35c00", "0e7490", "a21caf", "4d5b00", "1d2833")


def ratio_figure(curves: Curves) -> Figure:
    across, down = Scale(0, LARGEST_DRAWN, LEFT, RIGHT), Scale(0, float(curves.lengths[-1]), TOP, BOTTOM)
    shapes = _strata(curves, down)
    for mark in down.ticks(10):
        shapes.append(Label((LEFT - 1.5, down(mark)), f"{mark:g}", "end", SIZE))
    for mark in across.ticks(8):
        shapes.append(Line([(across(mark), TOP), (across(mark), BOTTOM)], "ffffff", 0.2))
        shapes.append(Label((across(mark), TOP - 2.5), f"{mark:g}", size=SIZE))
    shapes += [
        Label((0, 2), say("workbench.length_m"), "start", SIZE),
        Label((across(1), 2), say("report.ratio"), size=SIZE),
    ]
    items = sorted(curves.ratios, key=lambda item: _bearing_on_length(curves, item), reverse=True)
    for place, item in reversed(list(enumerate(items))):
        is_named = place < len(COLOURS)
        colour = COLOURS[place] if is_named else "b5bcc4"
        points = list(
            zip(across.all(np.clip(curves.ratios[item], 0, LARGEST_DRAWN)), down.all(curves.lengths), strict=True)
        )
        runs = [list(run) for known, run in groupby(points, lambda point: bool(np.isfinite(point[0]))) if known]
        for run in runs:
            shapes.append(Line(run, colour, 0.55 if is_named else 0.25) if run[1:] else Circle(run[0], 0.5, colour))
        if is_named:
            inside = [point for run in runs for point in run if point[0] < RIGHT] or runs[0]
            key = 4 + 87 * (place % 2), BOTTOM + 6 + 5.2 * (place // 2)
            shapes += _badge(inside[len(inside) * (2 * place + 1) // (2 * len(COLOURS))], place, colour)
            shapes += [*_badge(key, place, colour), Label((key[0] + 3.5, key[1]), ITEMS[item].title, "start", SIZE)]
    tried = down(curves.tried)
    shapes.append(Line([(across(1), TOP), (across(1), BOTTOM)], RED, 0.45, dashed=True))
    shapes.append(Line([(LEFT, tried), (RIGHT, tried)], "1d2833", 0.35, dashed=True))
    shapes.append(Label((RIGHT - 1, tried - 2.4), f"{curves.tried:g} m", "end", SIZE))
    return Figure(BOTTOM + 26, shapes, say("workbench.about_curves"))


def _bearing_on_length(curves: Curves, item: str) -> tuple[float, float]:
    """The greatest length at which it fails, and else how much the length moves it."""
    ratios = curves.ratios[item]
    return curves.lengths[ratios > LIMIT].max(initial=0), float(np.nanmax(ratios) - np.nanmin(ratios))


def _strata(curves: Curves, down: Scale) -> list[Shape]:
    shapes: list[Shape] = []
    for layer, colour in zip(curves.strata, cycle(SOIL_COLOURS)):
        top, bottom = max(down(layer["top"]), TOP), min(down(layer["bottom"]), BOTTOM)
        if bottom > top:
            shapes.append(Line([(LEFT, top), (175, top), (175, bottom), (LEFT, bottom)], None, fill=colour))
        if bottom - top > SIZE:
            name = layer["name"][: 20 if layer["name"].isascii() else 10]
            shapes.append(Label((RIGHT + 2, (top + bottom) / 2), name, "start", SIZE))
    return [*shapes, Line([(LEFT, BOTTOM), (LEFT, TOP), (RIGHT, TOP), (RIGHT, BOTTOM)], GREY, 0.2)]


def _badge(point: tuple[float, float], place: int, colour: str) -> list[Shape]:
    """A number, so that colour is not the only way to tell the curves apart."""
    return [Circle(point, 2.1, colour, "ffffff"), Label(point, str(place + 1), size=3.0, colour="ffffff")]
