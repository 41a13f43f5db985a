"""What the text of a header means: the column that it names, with a symbol and a unit beside the name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import permutations, product
from typing import NamedTuple

from pileline.warehouse.intake.reading.other_names import column_called
from pileline.warehouse.intake.reading.text import plain, squashed
from pileline.warehouse.schema.columns import Column, Table
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.units import NO_UNIT, Factor, factor_of, is_meant_as_unit, is_unit

RATIO = "1:n"
BRACKETED = re.compile(r"(.*?)\s*[(\[【]\s*(.*?)\s*[)\]】]", re.DOTALL)
PIECE = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]|([^\n()\[\]【】]+)")
SYMBOL = r"[σ∑]?[a-zα-ω?][a-z0-9'′’_]{0,4}"
# With no unit beside it, a longer symbol could itself be a unit.
SHORT_SYMBOL = re.compile(r"[α-ω?].*|.[xyz\d'′]?|k2['′’]")
LONGEST_HEADER, MOST_PIECES = 100, 5
# Applied in turn, to headers and to the declared names alike.
SYNONYMS = {
    r"[顺纵]桥向?|顺向|顺线路(方向)?": "纵向",
    r"横桥向?|横线路(方向)?": "横向",
    r"^(承台底[面部]?(中心)?|基底)(?=.*[力矩])": "",
    r"水平剪力|剪力|水平反力|水平荷载|(?<=[纵横]向)力$": "水平力",
    r"扭转力矩|扭转弯矩|转矩": "扭矩",
    r"力矩": "弯矩",
    r"^(轴力|轴向力|垂直力|竖直力|(竖向|垂直)(荷载|反力))": "竖向力",
    r"^(.+)([纵横]向)$": r"\2\1",
    r"^([纵横]向)[hq]$": r"\1水平力",
    r"^([纵横]向)m$": r"\1弯矩",
    r"高程": "标高",
    r"^是否[为是]?|是/否$": "",
    r"埋深": "深度",
    r"^(层深|换层深度|分层深度|终止深度|止深|至|(depth)?to(depth)?)$": "层底深度",
    r"^(起始深度|起深|自|从|(depth)?from(depth)?)$": "层顶深度",
    r"^(岩性(名称)?|土名|岩土层名称|岩土类别)$": "土层名称",
    r"^(土层|地层)厚度$": "层厚",
    r"^(荷载)?工况(名称?)?$|^loadcase$": "工况",
    r"^(桥墩编号|桥墩号|墩编号)$": "墩号",
    r"^(钻孔号|勘探点编号)$": "钻孔编号",
    r"^承台底面": "承台底",
    r"longitudinal": "long",
    r"transverse": "trans",
    r"^(shear(force)?|horizontalforce)(long|trans)$": r"h\3",
    r"^(long|trans)(shear(force)?|force)$": r"h\1",
    r"^moment(long|trans)$|^(long|trans)moment$": r"m\1\2",
    r"^(vertical|axial)(force|load)$|^vertical$": "v",
}


@dataclass(frozen=True)
class Heading:
    text: str
    column: Column
    unit: str = ""  # as stated, beyond the one in the column's standard name
    index: int = -1
    sign: int = 1
    ratio_only: bool = False
    exact: bool = True  # by a declared name or a mapping; it wins over a synonym or a name with a symbol
    symbol: str = ""
    unit_mapped: bool = False
    borrowed: bool = False  # by a code's or a report's name; it gives way to any other

    @property
    def rank(self) -> int:
        """Of two headings for one column, the lower is read."""
        return (not self.exact) + self.borrowed

    @property
    def is_ratio(self) -> bool:
        return bool(self.column.ratio_alias) and self.unit.replace(" ", "") == RATIO

    @property
    def factor(self) -> Factor | None:
        if self.unit in NO_UNIT or self.is_ratio or self.column.kind != "number":
            return 1
        return factor_of(self.unit, self.column.suffix)

    @property
    def has_standard_name(self) -> bool:
        return bool(self.column.suffix) and squashed(re.split(r"[(\[]", self.text)[0]) == squashed(self.column.name)


class Reading(NamedTuple):
    """One way to take a piece of a header apart."""

    name: str
    symbol: str = ""
    unit: str = ""
    bracketed: bool = False


def table_named(name: str) -> str | None:
    """The input table that a file or sheet of this name holds."""
    for table in INPUTS.values():
        if squashed(name).removesuffix("表") in map(squashed, [table.name, *table.aliases.split()]):
            return table.name
    return None


def splits(text: str) -> list[tuple[str, str]]:
    """The ways to read a plain header as a name and a unit, the surest first."""
    found = [(text, "")]
    if bracketed := BRACKETED.fullmatch(text):
        found.append((bracketed[1], bracketed[2].removeprefix("单位:").strip()))
    if "/" in text:
        name, unit = text.split("/", 1)
        found.append((name, unit.strip("() ")))
    cuts = re.finditer(r"[\s_,]+|(?<=[\u4e00-\u9fff])(?=[a-z°])", text)
    return found + [(text[: cut.start()], text[cut.end() :]) for cut in cuts if is_unit(text[cut.end() :])]


def unit_in(cell: str) -> str:
    """The unit, where a cell holds nothing else."""
    unit = plain(cell).removeprefix("/").strip("()[]【】 ").removeprefix("单位:").strip()
    return unit if unit.replace(" ", "") == RATIO or is_meant_as_unit(unit) else ""


@lru_cache(maxsize=8192)
def usual_form(name: str) -> str:
    name = squashed(name)
    for pattern, usual in SYNONYMS.items():
        name = re.sub(pattern, usual, name)
    return name


def _readings(piece: str, bracketed: bool) -> Iterator[Reading]:
    if unit := unit_in(piece):
        yield Reading("", unit=unit, bracketed=bracketed)
    for name, unit in splits(piece):
        if unit and not unit_in(unit):
            continue
        yield Reading(name, unit=unit, bracketed="/" in piece)
        if after := re.fullmatch(rf"(|.*[\s,]|.*[一-鿿])({SYMBOL})", name.strip(), re.DOTALL):
            yield Reading(after[1].strip(" ,"), after[2], unit, "/" in piece)
        if before := re.fullmatch(rf"({SYMBOL})[\s:]*([一-鿿].*)", name):
            yield Reading(before[2], before[1], unit, "/" in piece)


@lru_cache(maxsize=8192)
def _loose_readings(text: str) -> list[tuple[str, tuple[Reading, ...]]]:
    """Each name that the pieces between brackets and line ends can make, in any order."""
    pieces = [((inner or outer).strip(), bool(inner)) for inner, outer in PIECE.findall(text)]
    pieces = [piece for piece in pieces if piece[0] not in NO_UNIT]
    return [
        (usual_form("".join(names)), readings)
        for readings in (product(*(_readings(*piece) for piece in pieces)) if len(pieces) <= MOST_PIECES else ())
        for names in permutations(reading.name for reading in readings if reading.name)
    ]


class Names:
    """The names of one table's columns."""

    def __init__(self, table: Table) -> None:
        self._spelt = [
            (name, column)
            for column in table.columns
            for name in [column.name, column.stem, *column.aliases.split(), *column.ratio_alias.split()]
        ]

    @cached_property
    def exact(self) -> dict[str, Column]:
        return {squashed(name): column for name, column in self._spelt}

    @cached_property
    def loose(self) -> dict[str, Column]:
        return {usual_form(name): column for name, column in self._spelt}

    def recognise(self, text: str) -> Heading | None:
        if len(text) >= LONGEST_HEADER:
            return None
        exact = self._exactly(text)
        if exact and exact.factor is not None:
            # Beside the name of a vertical force, N is its symbol. In brackets it is the newton.
            is_symbol = exact.unit == "n" and exact.column.stem in ("v", "axial") and re.search(r"[^_/]n$", plain(text))
            return Heading(text, exact.column, exact=False, symbol="n") if is_symbol else exact
        loose = (self._loosely(text, *reading) for reading in _loose_readings(plain(text)))
        return next(filter(None, loose), exact)

    def _exactly(self, text: str) -> Heading | None:
        for name, unit in splits(plain(text)):
            if column := self.exact.get(squashed(name)):
                return Heading(text, column, unit, ratio_only=squashed(name) == column.ratio_alias)
        return None

    def _loosely(self, text: str, name: str, readings: tuple[Reading, ...]) -> Heading | None:
        if not (column := self.loose.get(name) or self.exact.get(squashed(column_called(name) or ""))):
            return None
        symbols = [reading.symbol for reading in readings if reading.symbol]
        units = [reading for reading in readings if reading.unit]
        # N, m and T are symbols too.
        for letter in [reading for reading in units if reading.unit in ("n", "m", "t")]:
            is_newton = letter.unit == "n" and column.stem in ("v", "axial")
            fits = factor_of(letter.unit, column.suffix) and not is_newton
            if len(units) > 1 or letter.unit == column.stem or not (fits or letter.bracketed):
                symbols.append(letter.unit)
                units.remove(letter)
        symbol = symbols[0] if symbols else ""
        if len(symbols) > 1 or (symbol and column.kind != "number") or (len(symbol) > 1 and is_meant_as_unit(symbol)):
            return None
        if symbol and not (units or SHORT_SYMBOL.fullmatch(symbol) or symbol in column.name.split("_")):
            return None
        # m0 is not m, and φcu is not φ.
        other = self.exact.get(squashed(symbol.replace("φ", "phi")))
        column = other if other and other.stem.startswith(column.stem) else column
        stated = {factor_of(reading.unit, column.suffix): reading.unit for reading in units}
        ratio_only = name == column.ratio_alias
        unit, borrowed = " / ".join(stated.values()), name not in self.loose
        return Heading(text, column, unit, ratio_only=ratio_only, exact=False, symbol=symbol, borrowed=borrowed)
