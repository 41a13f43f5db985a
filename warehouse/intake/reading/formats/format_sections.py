"""One section of a number format, such as `[Red]-0.0"t"`, and the text that it makes of a number."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from pileline.warehouse.intake.reading.grid import number_as_text

TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<gap>_.|\*\s)|\[\$(?P<symbol>[^\]-]*)[^\]]*\]'
    r"|\[(?P<colour>black|blue|cyan|green|magenta|red|white|yellow|.{1,2}色|洋红|(color|颜色) ?\d+)\]"
    r"|\[(?P<condition>(<>|[<>]=?|=) *[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)\]"
    r"|(?P<general>general|g/通用格式)|(?P<exponent>(?<=[0#?.])e[-+]?[0#]+)"
    r"|(?P<fraction>([0#?,]+( |\\ |\" \"))?[0#?]+/([0#?]+|[1-9]\d*))"
    r"|(?P<date>\[[hms]+\]|[ymdhsegb]|aaa|am/pm|(?<=s)\.0+|(?<=s\])\.0+)"
    r'|(?P<sign>[0#?.,%@;])|(?P<unknown>\[[^\]]*\]?|[*"\\])|(?P<letter>.)',
    re.IGNORECASE | re.DOTALL,
)
# They say nothing of a load or a length, and come with Excel's buttons for number styles.
CURRENCY = re.compile(r"[¥￥$€£]")
# An improper fraction shows 1.5 as 3/2. Words have no digits of the number; text is the section for typed text.
Form = Literal["number", "fraction", "improper", "words", "text", "date", "unknown"]


@dataclass(frozen=True)
class Section:
    form: Form
    # `0`, `#` and `.` as in a format, with the literal text before, between and after them.
    places: str = ""
    literals: tuple[str, ...] = ("",)
    power: int = 0  # of ten: 2 for a percentage, -3 for thousands
    condition: str = ""
    coloured: bool = False

    @property
    def before(self) -> str:
        return self.literals[0].strip()

    @property
    def after(self) -> str:
        return self.literals[-1].strip()

    @property
    def only_rounds(self) -> bool:
        """Whether it shows the number's own digits, with a sign at most."""
        pads = self.places.partition(".")[0].count("0") > 1
        adds = self.before not in ("", "+", "-") or any(self.literals[1:-1]) or self.after
        return bool(self.places) and not (pads or adds or self.power)

    def text_of(self, size: float) -> str:
        """As it is shown, but with the digits that rounding would hide, and without thousands separators."""
        whole, _, decimals = f"{Decimal(number_as_text(size)).scaleb(self.power).normalize():f}".partition(".")
        left, point, right = self.places.partition(".")
        whole = whole.lstrip("0").zfill(len(left.lstrip("#")) or (not decimals and not any(self.literals[1:-1])))
        decimals = decimals.ljust(len(right.rstrip("#")), "0")
        digits = [part[::-1] for part in reversed(_dealt(whole[::-1], len(left)))]
        digits += ["." * bool(decimals), *_dealt(decimals, len(right))] if point else []
        text = "".join(literal + part for literal, part in zip(self.literals[:-1], digits, strict=True))
        if decimals and not right:
            # After the literal point of `0\.0`, the hidden digits go on without a second one.
            text += decimals if re.search(r"(\d|^)\.\d*$", text) else f".{decimals}"
        # Where commas are the decimal mark, 9.125 would pass for 9125.
        text += "0" * bool(re.search(r"(?<![\d+])[1-9]\d{0,2}\.\d{3}$", text))
        return (text + self.literals[-1]).strip()


def _dealt(digits: str, places: int) -> list[str]:
    """One digit to each place, and the rest to the last."""
    return [digits[place : place + 1 if place < places - 1 else None] for place in range(places)]


def sections_of(code: str) -> list[Section]:
    groups: list[list[tuple[str, str]]] = [[]]
    for token in TOKEN.finditer(code):
        kind = str(token.lastgroup)
        if token[0] == ";":
            groups.append([])
        else:
            groups[-1].append((token[0] if kind == "sign" else kind, token[kind]))
    return [_section(tokens) for tokens in groups]


def _section(tokens: list[tuple[str, str]]) -> Section:
    found = dict(tokens)
    places, literals, power, last = "", [""], 0, ""
    understood = "unknown" not in found
    for index, (kind, text) in enumerate(tokens):
        if kind in ("0", "#", "?", "general", "fraction", "@") or (kind == "." and "." not in places):
            own = {"#": "#", "?": "#", ".": "." if places else "#."}.get(kind, "0")
            places, literals = places + own, literals + [""] * len(own)
        elif kind == "," and places:
            understood &= last in ("0", "#", "?", ",", ".")
            following = next((other for other, _ in tokens[index:] if other != ","), "")
            power -= 3 * (following not in ("0", "#", "?"))
        elif kind not in ("colour", "condition", "exponent"):
            literals[-1] += " " if kind == "gap" else CURRENCY.sub("", text)
            power += 2 * (kind == "%")
        last = kind
    form = _form(found, places, literals, power) if understood else "unknown"
    return Section(form, places, tuple(literals), power, found.get("condition", ""), "colour" in found)


def _form(found: dict[str, str], places: str, literals: list[str], power: int) -> Form:
    if "date" in found:
        return "unknown" if found.keys() & {"0", "#", "?", "general", "fraction"} else "date"
    if "@" in found:
        return "text" if places == "0" else "unknown"
    if not places:
        return "words"
    is_mixed = (found.keys() & {"general", "fraction"} and places != "0") or (
        "exponent" in found and (power or any(literals[1:-1]))
    )
    # Digits that follow the number would stand in the place of those that rounding hides. Thousands need their unit.
    if is_mixed or re.match(r"[\s.,]*\d", literals[-1]) or (power < 0 and not literals[-1].strip()):
        return "unknown"
    if "fraction" in found:
        return "fraction" if " " in found["fraction"] else "improper"
    return "number"
