"""The cap from above, with the sections and the cones that govern its checks."""

from collections.abc import Iterator, Mapping

from pileline.catalogue import say
from pileline.reports.book.document.model import Circle, Figure, Label, Line, Point, Shape
from pileline.reports.book.figures.charts import RED, SMALL
from pileline.reports.book.figures.foundation import CAP, PILE, SHAFT
from pileline.reports.book.foundation import Foundation
from pileline.reports.pier import Row
from pileline.rules.site.cap_plan import AXIS, SIGN

# By item: its worst row of `checks`, and that row's terms.
Governing = Mapping[str, tuple[Row, Mapping[str, float]]]
CENTRE_MM, MOST_MM, MARGIN_MM, LEGEND_MM = 62, (104.0, 70.0), 9, 122
COLOURS = {
    "sections": "000000",
    "cap_shear": "96620a",
    "cap_punching": RED,
    "cap_corner": "1f5fa8",
    "cap_edge": "1b6b3a",
}
DASHED = ("sections", "cap_shear")
SECTION_NAMES = ("I", "II", "III", "IV")


class _Drawing:
    """Places are (x, z) in m. As in the other plans, x runs up the page and z to the right."""

    def __init__(self, sizes: Mapping[str, float]) -> None:
        self.cap = sizes["size_long"] / 2, sizes["size_trans"] / 2
        self.shaft = sizes.get("shaft_long", 0) / 2, sizes.get("shaft_trans", 0) / 2
        self.scale = min(MOST_MM[0] / self.cap[1], MOST_MM[1] / self.cap[0]) / 2
        self.middle = MARGIN_MM + max(self.scale * self.cap[0], 12)

    def at(self, x: float, z: float) -> Point:
        return CENTRE_MM + self.scale * z, self.middle - self.scale * x

    def on_side(self, side: int, out: float, beside: float) -> Point:
        return self.at(*(SIGN[side] * out, beside)[:: 1 - 2 * AXIS[side]])

    def box(self, reach: list[float]) -> list[Point]:
        """From how far each side lies from the origin."""
        front, back, right, left = (min(out, self.cap[axis]) for out, axis in zip(reach, AXIS, strict=True))
        return [self.at(x, z) for x, z in ((front, -left), (front, right), (-back, right), (-back, -left))]

    def across(self, side: int, out: float, colour: str) -> Line:
        half = self.cap[1 - AXIS[side]] + 2 / self.scale
        return Line([self.on_side(side, out, -half), self.on_side(side, out, half)], colour, 0.25, dashed=True)


def cap_figure(foundation: Foundation, governing: Governing) -> Figure:
    plan = _Drawing(governing["cap_size"][1])
    shapes: list[Shape] = [Line(plan.box([plan.cap[axis] for axis in AXIS]), CAP, 0.35, "ffffff")]
    shown = list(_cones(plan, foundation, governing))
    if all(plan.shaft):
        shapes.append(Line(plan.box([plan.shaft[axis] for axis in AXIS]), CAP, 0.2, SHAFT))
        shown = [("sections", shape) for shape in _sections(plan)] + shown
    for pile in foundation.piles.values():
        (x, y), (tall, wide) = plan.at(pile["x_m"], pile["z_m"]), (plan.scale * side / 2 for side in pile["sides"])
        corners = [(x - wide, y - tall), (x + wide, y - tall), (x + wide, y + tall), (x - wide, y + tall)]
        shapes.append(Circle((x, y), wide, PILE) if pile["round"] else Line(corners, fill=PILE))
        shapes += [Label((x, y), pile["pile_id"], size=min(2.5, 1.4 * wide))] * (wide > 0.9)
    shapes += [shape for _, shape in shown]
    for number, name in enumerate(dict(shown)):
        y = MARGIN_MM + 5 * number
        shapes.append(Line([(LEGEND_MM, y), (LEGEND_MM + 7, y)], COLOURS[name], 0.35, dashed=name in DASHED))
        shapes.append(Label((LEGEND_MM + 9, y), say(f"caps.drawn_{name}"), "start", SMALL))
    return Figure(2 * plan.middle, shapes, say("caps.figure", long=2 * plan.cap[0], trans=2 * plan.cap[1]))


def _sections(plan: _Drawing) -> Iterator[Shape]:
    for side, name in enumerate(SECTION_NAMES):
        face = plan.shaft[AXIS[side]]
        yield plan.across(side, face, COLOURS["sections"])
        yield Label(plan.on_side(side, face, -plan.cap[1 - AXIS[side]] - 4.5 / plan.scale), name)


def _cones(plan: _Drawing, foundation: Foundation, governing: Governing) -> Iterator[tuple[str, Shape]]:
    def outline(item: str, points: list[Point]) -> tuple[str, Shape]:
        return item, Line(points, COLOURS[item], 0.35)

    if "cap_shear" in governing:
        side, near = int(governing["cap_shear"][1]["side"]), governing["cap_shear"][1]["near"]
        yield "cap_shear", plan.across(side, plan.shaft[AXIS[side]] + max(near, 0), COLOURS["cap_shear"])
    if "cap_punching" in governing:
        terms, top = governing["cap_punching"][1], plan.box([plan.shaft[axis] for axis in AXIS])
        base = plan.box([plan.shaft[axis] + terms[f"span_{side}"] for side, axis in enumerate(AXIS)])
        yield from (outline("cap_punching", list(edge)) for edge in ([*base, base[0]], *zip(top, base, strict=True)))
    if "cap_corner" in governing:
        terms = governing["cap_corner"][1]
        sx, sz = (SIGN[int(terms[f"side_{plane}"])] for plane in ("long", "trans"))
        for share in (0, 1):  # at the pile's head, and at the cap's top
            x, z = (
                half - terms[f"inner_{plane}"] - share * terms[f"span_{plane}"]
                for half, plane in zip(plan.cap, ("long", "trans"), strict=True)
            )
            corner = ((plan.cap[0], z), (x, z), (x, plan.cap[1]))
            yield outline("cap_corner", [plan.at(sx * along, sz * across) for along, across in corner])
    if "cap_edge" in governing:
        row, terms = governing["cap_edge"]
        side, pile = int(terms["side"]), foundation.piles[row["pile_id"]]
        edge, beside = plan.cap[AXIS[side]], pile[("z_m", "x_m")[AXIS[side]]]
        for share in (0, 1):
            out, half = edge - terms["inner"] - share * terms["span"], terms["square"] / 2 + share * terms["h0"]
            points = ((edge, -half), (out, -half), (out, half), (edge, half))
            yield outline("cap_edge", [plan.on_side(side, far, beside + offset) for far, offset in points])
