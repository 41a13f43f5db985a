"""An empty Word file: A4, the styles, the running header and the page numbers."""

import re
from datetime import UTC, datetime

import docx
from docx.document import Document as WordFile
from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from pileline.catalogue import say
from pileline.reports.book.document.model import TEXT_WIDTH_MM, UNPRINTABLE, Document, escaped

NAMESPACES = nsdecls("w", "m")
CENTRED = '<w:jc w:val="center"/>'
RIGHT_TAB = f'<w:tabs><w:tab w:val="right" w:pos="{round(TEXT_WIDTH_MM / 25.4 * 1440)}"/></w:tabs>'
UNDERLINED = '<w:pBdr><w:bottom w:val="single" w:sz="4" w:space="2" w:color="000000"/></w:pBdr>'
LONGEST_PROPERTY = 255


def empty_file(document: Document, language: str) -> WordFile:
    file = docx.Document()
    file.styles.element[:] = parse_xml(f"<w:styles {NAMESPACES}>{_styles(language)}</w:styles>")
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(20), Mm(210 - 20 - TEXT_WIDTH_MM)
    page.top_margin, page.bottom_margin, page.header_distance, page.footer_distance = Mm(21), Mm(19), Mm(12), Mm(10)
    left, right, footer = (_text(escaped(text, language)) for text in (*document.header, document.footer))
    # The latest chapter is the pier. LibreOffice before 7.6 leaves it blank.
    right += (_text("  ") + field("STYLEREF 1", "")) * document.is_volume
    numbers = re.split("(NUMPAGES|PAGE)", say("book.page", page="PAGE", pages="NUMPAGES").to(language))
    counted = "".join(field(part, "1") if index % 2 else _text(part) for index, part in enumerate(numbers))
    for margin, style, start, end in ((page.header, "Header", left, right), (page.footer, "Footer", footer, counted)):
        line = f'<w:p {NAMESPACES}><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{start}<w:r><w:tab/></w:r>{end}</w:p>'
        margin.paragraphs[0]._p.getparent()[:] = [parse_xml(line)]
    # Word opens a file of an older mode with its drawings and equations locked.
    for setting in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(f"{{{setting.nsmap['w']}}}val", "15")
    facts = file.core_properties
    facts.title = UNPRINTABLE.sub(" ", document.title.to(language))[:LONGEST_PROPERTY]
    facts.author, facts.comments = "Pileline", ""
    facts.created = facts.modified = datetime.now(UTC)
    return file


def _text(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def field(instruction: str, until_updated: str) -> str:
    return f'<w:fldSimple w:instr="{instruction}">{_text(until_updated)}</w:fldSimple>'


def settings_of(file: WordFile, updates_fields: bool) -> bytes:
    """Word fills in the contents' page numbers on opening only if it is asked to."""
    if updates_fields:
        (follower,) = file.settings.element.xpath("w:compat")
        follower.addprevious(parse_xml(f'<w:updateFields {NAMESPACES} w:val="true"/>'))
    return bytes(serialize_part_xml(file.settings.element))


def _styles(language: str) -> str:
    fonts = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:eastAsia="宋体" w:cs="Times New Roman"/>'
    tongue = f'<w:lang w:val="{"en-GB" if language == "en" else "en-US"}" w:eastAsia="zh-CN"/>'
    return "".join(
        [
            f'<w:docDefaults><w:rPrDefault><w:rPr>{fonts}<w:sz w:val="20"/>{tongue}</w:rPr></w:rPrDefault>',
            "</w:docDefaults>",
            '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>',
            "<w:pPr><w:widowControl/></w:pPr></w:style>",
            _paragraph_style("Title", 19, 0, 10, after=CENTRED, heading=True),
            *(
                _paragraph_style(
                    f"heading {n}", size, above, 4, "<w:keepNext/>", f'<w:outlineLvl w:val="{n - 1}"/>', True
                )
                for n, size, above in ((1, 13, 12), (2, 11, 9), (3, 10, 6), (4, 9, 4))
            ),
            _paragraph_style("Body", 10, 3, 3),
            _paragraph_style("Lead", 10, 3, 3, "<w:keepNext/>"),
            _paragraph_style("Note", 8.5, 2, 2),
            _paragraph_style("Verdict", 11.5, 5, 7),
            _paragraph_style("Legend", 8.5, 2, 3, after=CENTRED),
            _paragraph_style("Numbers", 8.5, 0.5, 0.5, after=CENTRED),
            _paragraph_style("Dense", 7, 0.5, 0.5, after=CENTRED),
            _paragraph_style("Words", 8.5, 0.5, 0.5),
            _paragraph_style("Form", 10, 0, 0, after=CENTRED),
            _paragraph_style("Step", 10, 2, 2),
            _paragraph_style("Item", 8.5, 4, 1, "<w:keepNext/>"),
            _paragraph_style("Worked", 8.5, 0.5, 0.5, after='<w:ind w:left="454" w:hanging="227"/>'),
            _paragraph_style("Cover", 17, 40, 40, after=CENTRED),
            _paragraph_style("Contents", 8.5, 0.5, 0.5),
            _paragraph_style("Gap", 4, 0, 0),
            _paragraph_style("header", 8, 0, 0, UNDERLINED + RIGHT_TAB),
            _paragraph_style("footer", 8, 0, 0, RIGHT_TAB),
            _table_style("Ruled", "777777", ("top", "left", "bottom", "right", "insideH", "insideV")),
            _table_style("Steps", "CCCCCC", ("bottom", "insideH")),
        ]
    )


def _paragraph_style(
    name: str, size: float, above: float, below: float, before: str = "", after: str = "", heading: bool = False
) -> str:
    """Sizes are in points. The format fixes which properties come `before` the spacing, and which `after` it."""
    spacing = f'<w:spacing w:before="{20 * above:.0f}" w:after="{20 * below:.0f}"/>'
    font = '<w:rFonts w:eastAsia="黑体"/><w:b/>' * heading + f'<w:sz w:val="{2 * size:.0f}"/>'
    return (
        f'<w:style w:type="paragraph" w:styleId="{name.title().replace(" ", "")}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{before}{spacing}{after}</w:pPr><w:rPr>{font}</w:rPr></w:style>'
    )


def _table_style(name: str, colour: str, sides: tuple[str, ...]) -> str:
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="{colour}"/>' for side in sides)
    margins = '<w:left w:w="40" w:type="dxa"/><w:right w:w="40" w:type="dxa"/>'
    return (
        f'<w:style w:type="table" w:styleId="{name}"><w:name w:val="{name}"/>'
        f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr></w:style>"
    )
