"""The number formats and fonts of an xlsx workbook."""

from xml.etree.ElementTree import Element

from pileline.warehouse.intake.reading.formats.number_formats import BUILT_IN
from pileline.warehouse.intake.reading.formats.rich_text import Font, Run
from pileline.warehouse.intake.reading.formats.sheet_cells import Style

TRUE = ("1", "true")
LEVELS = {"superscript": 1, "subscript": -1}


def cell_styles(styles: Element) -> list[Style]:
    own = {int(code.attrib["numFmtId"]): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    codes, fonts = BUILT_IN | own, dict(enumerate(map(_font, styles.iterfind("{*}fonts/*"))))
    return [
        Style(codes.get(int(style.get("numFmtId", 0)), ""), fonts.get(int(style.get("fontId", 0)), Font()))
        for style in styles.iterfind("{*}cellXfs/*")
    ]


def conditional_codes(styles: Element) -> dict[str, str]:
    """The number formats that conditional formatting may apply, by the `dxfId` of its rules."""
    return {
        str(number): code.get("formatCode", "")
        for number, style in enumerate(styles.iterfind("{*}dxfs/*"))
        for code in style.iterfind("{*}numFmt")
    }


def runs_of(string: Element) -> list[Run]:
    """Without the phonetic guide."""
    return [
        Run(part.findtext("{*}t", ""), next(map(_font, part.iterfind("{*}rPr")), None))
        if len(part)
        else Run(part.text or "")
        for part in string
        if "Ph" not in part.tag
    ]


def text_of(string: Element) -> str:
    return "".join(
        part.findtext("{*}t", "") if len(part) else part.text or "" for part in string if "Ph" not in part.tag
    )


def is_rich(string: Element) -> bool:
    return any(map(len, string))


def _font(font: Element) -> Font:
    return Font(
        any(strike.get("val", "1") in TRUE for strike in font.iterfind(".//{*}strike")),
        sum(LEVELS.get(place.get("val", ""), 0) for place in font.iterfind(".//{*}vertAlign")),
    )
