"""A figure as an enhanced metafile (EMF), which a word processor takes as one picture. Its text stays text."""

import math
from struct import pack

from pileline.reports.book.document.model import TEXT_WIDTH_MM, UNPRINTABLE, Circle, Figure, Label, Line

# The format's numbers for its records.
HEADER, END, BACKGROUND, TEXT_ALIGN, TEXT_COLOUR, SELECT, BRUSH = 1, 14, 18, 22, 24, 37, 39
FONT, TEXT, POLYGON, POLYLINE, PEN = 82, 84, 86, 87, 95
NO_BRUSH, NO_PEN, TRANSPARENT, GEOMETRIC, ON_BASELINE, CHINESE_LETTERS = 0x80000005, 0x80000008, 1, 0x10000, 24, 134
ALIGNMENTS = {"start": 0, "middle": 6, "end": 2}
HEADER_BYTES, BEFORE_TEXT_BYTES, FONT_BYTES = 88, 76, 320
DOTS_PER_MM, A4_MM = 100, (210, 297)
CIRCLE_POINTS = 32


def metafile(figure: Figure, language: str) -> bytes:
    picture = _Picture(pack("<4i", 0, 0, _dots(TEXT_WIDTH_MM), _dots(figure.height)))
    for shape in figure.shapes:
        match shape:
            case Line():
                picture.line(shape)
            case Circle((x, y), radius, fill, colour):
                angles = [2 * math.pi * step / CIRCLE_POINTS for step in range(CIRCLE_POINTS)]
                picture.line(
                    Line([(x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles], colour, fill=fill)
                )
            case Label():
                picture.label(shape, language)
    return picture.finished()


def _dots(millimetres: float) -> int:
    return max(-32767, min(round(millimetres * DOTS_PER_MM), 32767))


def _colour(colour: str) -> bytes:
    return bytes.fromhex(colour) + b"\0"


class _Picture:
    def __init__(self, frame: bytes) -> None:
        self._frame = frame
        self._records: list[bytes] = []
        self._handles: dict[tuple[int, bytes], int] = {}
        self._add(BACKGROUND, pack("<I", TRANSPARENT))

    def line(self, line: Line) -> None:
        pen = line.colour and pack("<16x3I4s8x", GEOMETRIC | line.dashed, _dots(line.width), 0, _colour(line.colour))
        self._select(self._made(PEN, pen) if pen else NO_PEN)
        self._select(self._made(BRUSH, pack("<4x4s4x", _colour(line.fill))) if line.fill else NO_BRUSH)
        points = b"".join(pack("<2h", _dots(x), _dots(y)) for x, y in line.points)
        self._add(POLYGON if line.fill else POLYLINE, self._frame + pack("<I", len(line.points)) + points)

    def label(self, label: Label, language: str) -> None:
        text = label.text if isinstance(label.text, str) else label.text.to(language)
        letters, size = UNPRINTABLE.sub(" ", text).encode("utf-16-le"), _dots(label.size)
        font = pack("<5i3xB4x", -size, 0, 0, 0, 400, CHINESE_LETTERS) + "SimSun".encode("utf-16-le")
        self._select(self._made(FONT, font.ljust(FONT_BYTES, b"\0")))
        self._add(TEXT_ALIGN, pack("<I", ON_BASELINE | ALIGNMENTS[label.anchor]))
        self._add(TEXT_COLOUR, _colour(label.colour))
        # A Chinese letter is as wide as it is high. The others have room for a wider font than the one asked for.
        widths = [size if high >= 0x2E else round(0.58 * size) for high in letters[1::2]]
        letters += b"\0" * (len(letters) % 4)
        x, y = _dots(label.at[0]), _dots(label.at[1] + 0.35 * label.size)
        places = pack(
            "<I2f2i3I16xI", 1, 1, 1, x, y, len(widths), BEFORE_TEXT_BYTES, 0, BEFORE_TEXT_BYTES + len(letters)
        )
        self._add(TEXT, self._frame + places + letters + pack(f"<{len(widths)}I", *widths))

    def finished(self) -> bytes:
        self._add(END, pack("<3I", 0, 16, 20))
        body = b"".join(self._records)
        counts = pack(
            "<4s3IH14x", b" EMF", 0x10000, HEADER_BYTES + len(body), len(self._records) + 1, len(self._handles) + 1
        )
        device = pack("<4i", *(DOTS_PER_MM * side for side in A4_MM), *A4_MM)
        return pack("<2I", HEADER, HEADER_BYTES) + 2 * self._frame + counts + device + body

    def _made(self, kind: int, description: bytes) -> int:
        """The handle of a pen, brush or font."""
        if (kind, description) not in self._handles:
            self._handles[kind, description] = len(self._handles) + 1
            self._add(kind, pack("<I", len(self._handles)) + description)
        return self._handles[kind, description]

    def _select(self, handle: int) -> None:
        self._add(SELECT, pack("<I", handle))

    def _add(self, kind: int, content: bytes) -> None:
        self._records.append(pack("<2I", kind, 8 + len(content)) + content)
