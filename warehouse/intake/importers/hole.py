"""A borehole as a file gives it, and where its layers lie by all the measures that it has."""

from dataclasses import dataclass, field

from pileline.catalogue import say
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.writing.layout import Row

SAME_DEPTH_M = 0.011  # logs are rounded to the centimetre


@dataclass
class Hole:
    name: str
    file: str
    line: int
    values: Row = field(default_factory=dict)  # of `boreholes`
    layers: list[Row] = field(default_factory=list)  # of `layers`, each with the `_row` that it came from
    bare_waters: list[float] = field(default_factory=list)  # under a header that says neither depth nor level

    @property
    def collar(self) -> float | None:
        """As given, or as a layer implies it."""
        if self.values.get("collar_elev_m") is not None:
            return self.values["collar_elev_m"]
        for layer in self.layers:
            for end in ("top", "bottom"):
                level, depth = layer.get(f"{end}_elev_m"), layer.get(f"{end}_depth_m")
                if level is not None and depth is not None:
                    return level + depth
        tops = [top for layer in self.layers if (top := _top_level(layer)) is not None]
        return max(tops) if tops and _top_level(self.layers[0]) is not None else None

    def spans(self, collar: float | None = None) -> list[tuple[list[float], list[float], Row]]:
        """Each layer from the top, after the depths that its measures give for its top and for its bottom.

        `collar` serves a hole that has none.
        """
        zero = next((level for level in (self.collar, collar) if level is not None), 0.0)

        def stated(layer: Row, end: str) -> list[float]:
            level = layer.get(f"{end}_elev_m")
            return [d for d in (layer.get(f"{end}_depth_m"), None if level is None else zero - level) if d is not None]

        spans = [(stated(layer, "top"), stated(layer, "bottom"), layer) for layer in self.layers]
        if all(bottoms for _, bottoms, _ in spans):
            spans.sort(key=lambda span: span[1][0])
        above: list[float] = []
        for tops, bottoms, layer in spans:
            tops += above
            if (thickness := layer.get("thickness_m")) is not None:
                tops += [] if tops else [bottoms[0] - thickness if bottoms else 0.0]
                bottoms.append(tops[0] + thickness)
            above = bottoms[:1]
        return spans

    def require_consistent(self) -> None:
        """A header such as 深度 may have been misunderstood, and this is where that shows."""
        for tops, bottoms, layer in self.spans():
            gap = max(max(ends) - min(ends) for ends in (tops, bottoms) if ends)
            if "thickness_m" in layer and "top_elev_m" not in layer:
                gap = max(gap, -tops[0])  # it reaches above the collar
            if gap > SAME_DEPTH_M:
                raise BadLineError(layer["_row"], say("import.measures_differ", hole=self.name, gap=gap))
            if tops and bottoms[0] < tops[0] - SAME_DEPTH_M:
                raise BadLineError(
                    layer["_row"], say("import.not_deeper", hole=self.name, bottom=bottoms[0], top=tops[0])
                )


def _top_level(layer: Row) -> float | None:
    if layer.get("top_elev_m") is None and None not in (layer.get("bottom_elev_m"), layer.get("thickness_m")):
        return layer["bottom_elev_m"] + layer["thickness_m"]
    return layer.get("top_elev_m")
