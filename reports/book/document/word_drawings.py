"""A figure as a group of Word's own shapes, or as a picture. Its text stays text, so writing it needs no font."""

from pileline.reports.book.document.model import TEXT_WIDTH_MM, Circle, Figure, Label, Line, Shape, escaped

GROUP = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"
PICTURE = "http://schemas.openxmlformats.org/drawingml/2006/picture"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
DRAWING_NAMESPACES = (
    f'xmlns:pic="{PICTURE}" xmlns:r="{RELATIONS}" '
    'xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
    f'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape" xmlns:wpg="{GROUP}"'
)
EMU_PER_MM = 36_000
HALF_POINTS_PER_MM = 2 * 72 / 25.4
# Every shape of a file has its own id.
IDS_PER_FIGURE = 10_000
ALIGNMENTS = {"start": ("left", 0.0), "middle": ("center", 0.5), "end": ("right", 1.0)}


def drawing(figure: Figure, number: int, language: str) -> str:
    size = f'cx="{_emu(TEXT_WIDTH_MM)}" cy="{_emu(figure.height)}"'
    # LibreOffice sizes a group by what it holds, so an unseen diagonal marks its corners.
    shapes = [Line([(0, 0), (TEXT_WIDTH_MM, figure.height)], None), *figure.shapes]
    members = "".join(
        f'<wps:wsp><wps:cNvPr id="{number * IDS_PER_FIGURE + index}" name=""/>{_shape(shape, language)}</wps:wsp>'
        for index, shape in enumerate(shapes, 1)
    )
    frame = f'<a:xfrm><a:off x="0" y="0"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm>'
    group = f"<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr>{frame}</wpg:grpSpPr>{members}</wpg:wgp>"
    return _inline(figure, number, GROUP, group)


def picture(figure: Figure, number: int) -> str:
    """In place of the shapes, which take LibreOffice a second for each figure."""
    return _inline(
        figure,
        number,
        PICTURE,
        f'<pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="{number}"/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="figure{number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr>{_box(0, 0, TEXT_WIDTH_MM, figure.height)}<a:prstGeom prst="rect"/></pic:spPr></pic:pic>',
    )


def picture_relation(number: int) -> str:
    return f'<Relationship Id="figure{number}" Type="{RELATIONS}/image" Target="media/figure{number}.emf"/>'


def _inline(figure: Figure, number: int, kind: str, content: str) -> str:
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent cx="{_emu(TEXT_WIDTH_MM)}" cy="{_emu(figure.height)}"/><wp:docPr id="{number}" name="{number}"/>'
        f'<a:graphic><a:graphicData uri="{kind}">{content}</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>'
    )


def _emu(millimetres: float) -> int:
    return round(millimetres * EMU_PER_MM)


def _box(left: float, top: float, width: float, height: float) -> str:
    return f'<a:xfrm><a:off x="{_emu(left)}" y="{_emu(top)}"/><a:ext cx="{_emu(width)}" cy="{_emu(height)}"/></a:xfrm>'


def _paint(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour.upper()}"/></a:solidFill>' if colour else "<a:noFill/>"


def _drawn(geometry: str, fill: str | None, colour: str | None, width: float = 0.2, dashed: bool = False) -> str:
    dashes = '<a:prstDash val="dash"/>' * dashed
    outline = f'<a:ln w="{_emu(width)}">{_paint(colour)}{dashes}</a:ln>'
    return f"<wps:spPr>{geometry}{_paint(fill)}{outline}</wps:spPr>"


def _shape(shape: Shape, language: str) -> str:
    match shape:
        case Line(_, colour, width, fill, dashed):
            return f"<wps:cNvSpPr/>{_drawn(_path(shape), fill, colour, width, dashed)}<wps:bodyPr/>"
        case Circle((x, y), radius, fill, colour):
            ellipse = _box(x - radius, y - radius, 2 * radius, 2 * radius) + '<a:prstGeom prst="ellipse"/>'
            return f"<wps:cNvSpPr/>{_drawn(ellipse, fill, colour)}<wps:bodyPr/>"
        case Label():
            return _label(shape, language)


def _path(line: Line) -> str:
    xs, ys = zip(*line.points, strict=True)
    left, top = min(xs), min(ys)
    width, height = max(max(xs) - left, 0.01), max(max(ys) - top, 0.01)
    first, *rest = (f'<a:pt x="{_emu(x - left)}" y="{_emu(y - top)}"/>' for x, y in line.points)
    moves = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
    path = f'<a:path w="{_emu(width)}" h="{_emu(height)}">{moves}{"<a:close/>" * bool(line.fill)}</a:path>'
    return f"{_box(left, top, width, height)}<a:custGeom><a:pathLst>{path}</a:pathLst></a:custGeom>"


def _label(label: Label, language: str) -> str:
    (x, y), text = label.at, escaped(label.text, language)
    alignment, share = ALIGNMENTS[label.anchor]
    width = label.size * (1 + sum(0.65 if letter.isascii() else 1.05 for letter in text))
    # The box is wider than its text, and must not widen the figure.
    width = min(width, x / share if share else width, (TEXT_WIDTH_MM - x) / (1 - share) if share < 1 else width)
    box = _box(x - share * width, y - 0.8 * label.size, width, 1.6 * label.size) + '<a:prstGeom prst="rect"/>'
    font = f'<w:color w:val="{label.colour}"/><w:sz w:val="{round(label.size * HALF_POINTS_PER_MM)}"/>'
    run = f'<w:r><w:rPr>{font}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'
    return (
        f'<wps:cNvSpPr txBox="1"/>{_drawn(box, None, None)}<wps:txbx><w:txbxContent>'
        f'<w:p><w:pPr><w:jc w:val="{alignment}"/></w:pPr>{run}</w:p></w:txbxContent></wps:txbx>'
        '<wps:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"><a:noAutofit/></wps:bodyPr>'
    )
