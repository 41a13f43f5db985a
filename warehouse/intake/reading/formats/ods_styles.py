"""The styles of an OpenDocument spreadsheet. Its number styles are put as Excel's format codes."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from pileline.warehouse.intake.reading.formats.rich_text import Font
from pileline.warehouse.intake.reading.formats.sheet_cells import Style

OFFICE, TABLE, STYLE, TEXT, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "style", "text", "datastyle")
)
THOUSANDS = {1000.0**count: "," * count for count in range(5)}
WHOLE_STYLES = {f"{NUMBER}date-style": "yyyy-mm-dd", f"{NUMBER}time-style": "h:mm", f"{NUMBER}boolean-style": '"True"'}


class OdsStyles:
    def __init__(self, styles: Iterable[Element]) -> None:
        self._named = {style.get(f"{STYLE}name", ""): style for style in styles}

    def inherited(self, name: str | None, attribute: str) -> str | None:
        seen = set()
        while name and name not in seen and (style := self._named.get(name)) is not None:
            seen.add(name)
            if found := next((part.get(attribute) for part in (style, *style) if attribute in part.attrib), None):
                return found
            name = style.get(f"{STYLE}parent-style-name")
        return None

    def font(self, name: str | None, around: Font) -> Font:
        """What the style leaves open is as in the text around it."""
        lines = [line for way in ("style", "type") if (line := self.inherited(name, f"{STYLE}text-line-through-{way}"))]
        level = around.level
        if position := self.inherited(name, f"{STYLE}text-position"):
            height = float(position.split()[0].replace("super", "1").replace("sub", "-1").rstrip("%"))
            level = (height > 0) - (height < 0)
        return Font("none" not in lines if lines else around.struck, level)

    def cell_style(self, name: str, is_percentage: bool) -> Style:
        rules = self._named.get(name, Element("none")).iterfind(f"{STYLE}map")
        conditional = (self._code(rule.get(f"{STYLE}apply-style-name")) for rule in rules)
        return Style(
            self._code(name) or "0%" * is_percentage, self.font(name, Font()), tuple(filter(None, conditional))
        )

    def _code(self, cell_style: str | None) -> str:
        style = self._named.get(self.inherited(cell_style, f"{STYLE}data-style-name") or "?")
        if style is None:
            return ""
        sections = [
            f"[{rule.attrib[f'{STYLE}condition'].replace('value()', '').replace('!=', '<>').strip()}]"
            + _section(self._named[rule.attrib[f"{STYLE}apply-style-name"]])
            for rule in style.iterfind(f"{STYLE}map")
        ]
        if style.tag == f"{NUMBER}text-style" and style.find(f"{NUMBER}text-content") is None:
            # Without an @, only its place tells the section for text.
            sections += ["General"] * (3 - len(sections))
        return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    return WHOLE_STYLES.get(style.tag) or "".join(_pieces(style)) or '""'


def _pieces(style: Element) -> Iterator[str]:
    if style.get(f"{NUMBER}transliteration-format", "1") != "1":
        yield "[DBNum1]"
    for part in style:
        kind = part.tag.rpartition("}")[2]
        if kind in ("text", "currency-symbol"):
            is_percentage = style.tag == f"{NUMBER}percentage-style"
            yield "%".join(map(_quoted, (part.text or "").split("%", int(is_percentage))))
        elif kind == "number":
            yield _digits(part)
        elif kind == "fraction":
            yield "# ?/?" if f"{NUMBER}min-integer-digits" in part.attrib else "?/?"
        elif kind == "text-properties":
            yield "[Red]" * any(name.endswith("}color") for name in part.attrib)
        elif kind == "fill-character":
            yield f"*{part.text or ' '}"
        else:
            yield {"scientific-number": "0E+0", "text-content": "@", "map": ""}.get(kind, f"[{kind}]")


def _digits(number: Element) -> str:
    found = {name.rpartition("}")[2]: value for name, value in number.attrib.items()}
    # A text's position counts the digits between it and the point; among the decimals it is negative.
    texts = {int(text.attrib[f"{NUMBER}position"]): _quoted(text.text or "") for text in number}
    zeros, decimals = int(found.get("min-integer-digits", 1)), int(found.get("decimal-places", 0))
    fixed = int(found.get("min-decimal-places", decimals))
    whole = range(min(max(zeros, max(texts, default=0) + 1, 1), 30))
    code = "".join(("0" if place < zeros else "#") + texts.get(place, "") for place in reversed(whole))
    code += "." * bool(decimals)
    code += "".join(texts.get(-place - 1, "") + ("0" if place < fixed else "#") for place in range(min(decimals, 30)))
    return code + THOUSANDS.get(float(found.get("display-factor", 1)), "[display-factor]")


def _quoted(text: str) -> str:
    return '"\\""'.join(text.split('"')).join('""') if text else ""
