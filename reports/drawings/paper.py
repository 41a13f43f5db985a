"""A DXF drawing in metres, with named layers, and text that is sized for a scale."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from ezdxf import units
from ezdxf.filemanagement import new
from ezdxf.math import BoundingBox2d

Point = tuple[float, float]
STYLE = "FANGSONG"
# Dashes in millimetres of paper, after the length of the whole pattern.
LINE_TYPES = {"DASHED": [3.0, 2.0, -1.0], "CENTER": [9.0, 6.0, -1.0, 1.0, -1.0]}
ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}
HATCH_SPACING_MM = 1.0


class Layer(NamedTuple):
    name: str
    colour: int  # AutoCAD's index
    weight: int  # in hundredths of a millimetre
    line_type: str = "Continuous"


class Paper:
    def __init__(self, scale: int, layers: Mapping[str, Layer]) -> None:
        """`mm` is a millimetre of paper, in the drawing's metres."""
        self.mm = scale / 1000
        self.document = new("R2010", units=units.M)
        self.document.header["$LTSCALE"] = self.mm
        # Every Chinese Windows has this font. CAD's default has no Chinese, and would show question marks.
        self.document.styles.add(STYLE, font="simfang.ttf").set_extended_font_data("FangSong")
        self.document.header["$TEXTSTYLE"] = STYLE
        for name, pattern in LINE_TYPES.items():
            self.document.linetypes.add(name, pattern)
        for layer in layers.values():
            self.document.layers.add(layer.name, color=layer.colour, lineweight=layer.weight, linetype=layer.line_type)
        self._on = {key: {"layer": layer.name} for key, layer in layers.items()}
        self._space = self.document.modelspace()

    def line(self, layer: str, *points: Point, closed: bool = False) -> None:
        self._space.add_lwpolyline(_rounded(points), format="xy", close=closed, dxfattribs=self._on[layer])

    def hatch(self, layer: str, *points: Point) -> None:
        hatch, step = self._space.add_hatch(dxfattribs=self._on[layer]), HATCH_SPACING_MM * self.mm
        slanted = [[45.0, (0.0, 0.0), (-step / 2**0.5, step / 2**0.5), []]]
        hatch.set_pattern_fill("ANSI31", color=256, definition=slanted)
        hatch.paths.add_polyline_path(_rounded(points))

    def text(
        self, layer: str, text: str, at: Point, align: Literal["left", "centre", "right"] = "left", size_mm: float = 2.0
    ) -> None:
        """`at` is on the baseline."""
        if text := _as_plain_text(text).strip():
            (point,) = _rounded([at])
            place = {"insert": point, "align_point": point, "halign": ALIGNMENTS[align], "style": STYLE}
            self._space.add_text(text, height=size_mm * self.mm, dxfattribs=self._on[layer] | place)

    def frame(self, corner: Point, opposite: Point) -> None:
        """States the drawing's extents, and opens it on their left end."""
        box = BoundingBox2d([corner, opposite])
        self._space.reset_extents(box.extmin.vec3, box.extmax.vec3)
        centre = box.extmin.x + min(box.size.x, 1.6 * box.size.y) / 2, box.center.y
        self.document.set_modelspace_vport(1.1 * box.size.y, centre)


def _rounded(points: Iterable[Point]) -> list[Point]:
    return [(round(x, 4), round(y, 4)) for x, y in points]


def _as_plain_text(text: str) -> str:
    """CAD would read `%%d`, `^J` and `\\U+0041` in a user's name as codes, and a line's end would break the file."""
    text = re.sub(r"%{2,}", lambda signs: "%%%" * len(signs[0]), re.sub(r"[\x00-\x1f]", " ", text))
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text.replace("^", "^ "))
