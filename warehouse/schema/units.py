"""The standard units, by the ending of a column's name, and the others that a header may state."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

Factor = Fraction | int | float
MILLI = Fraction(1, 1000)
TONNE_FORCE = 9.80665


@dataclass(frozen=True)
class Unit:
    label: str
    factors: dict[str, Factor]  # the size of each spelling, in this unit


TONNES: dict[str, Factor] = dict.fromkeys(["tf", "tonf", "t"], TONNE_FORCE)
FORCES: dict[str, Factor] = {"kN": 1, "MN": 1000, "N": MILLI, **TONNES, "kgf": TONNE_FORCE / 1000}
CHINESE_FORCES: dict[str, Factor] = {"千牛": 1, "兆牛": 1000, "牛": MILLI, "吨": TONNE_FORCE}


def _per(power: str) -> dict[str, Factor]:
    return {f"{force}/m{power}": size for force, size in FORCES.items()}


LENGTHS: dict[str, Factor] = {"m": 1, "米": 1, "cm": 10 * MILLI, "厘米": 10 * MILLI, "mm": MILLI, "毫米": MILLI}
ANGLES: dict[str, Factor] = {"deg": 1, "°": 1, "度": 1, "degree": 1, "degrees": 1, "rad": 180 / math.pi}
STRESSES: dict[str, Factor] = {"kPa": 1, "MPa": 1000, "GPa": 10**6, "Pa": MILLI, "N/mm2": 1000, "千帕": 1}
MOMENTS: dict[str, Factor] = {
    f"{force}·{length}": size * LENGTHS[length] for length in ("m", "cm", "mm") for force, size in FORCES.items()
}
MOMENTS.update({f"{force}米": size for force, size in CHINESE_FORCES.items()})
UNITS = {
    "kn_m4": Unit("kN/m⁴", _per("4") | {"kPa/m2": 1, "MPa/m2": 1000}),
    "kn_m3": Unit("kN/m³", _per("3") | {"kPa/m": 1, "MPa/m": 1000, "g/cm3": TONNE_FORCE}),
    "kn_m2": Unit("kN/m²", _per("2")),
    "kn_m": Unit("kN/m", _per("") | {"kN/cm": 100, "kN/mm": 1000}),
    "kpa_m": Unit("kPa/m", {"kPa/m": 1, "MPa/m": 1000} | _per("3")),
    "knm2": Unit("kN·m²", {}),
    "knm": Unit("kN·m", MOMENTS),
    "kn": Unit("kN", FORCES | CHINESE_FORCES | dict.fromkeys(["tonne", "tonnes"], TONNE_FORCE)),
    "kpa": Unit("kPa", STRESSES | _per("2") | {"兆帕": 1000}),
    "mm": Unit("mm", {name: factor * 1000 for name, factor in LENGTHS.items()}),
    "m3": Unit("m³", {"m3": 1}),
    "m2": Unit("m²", {"m2": 1}),
    "m": Unit("m", LENGTHS),
    "deg": Unit("°", ANGLES | {"弧度": ANGLES["rad"]}),
    "knm_rad": Unit("kN·m/rad", {f"{force}·m/rad": size for force, size in FORCES.items()}),
    "rad": Unit("rad", {}),
    "pct": Unit("%", {"%": 1}),
}
NO_UNIT = {"", "-", "/", "—", "无"}
# Spellings that are plainly meant as units, and that Pileline does not convert.
FOREIGN = re.compile(
    r"(k?g|k?lbf?|kips?|tons?|ft|in|[pkt]s[if]|[kd]m|公斤力?|千克力?|公里|千米|英[尺寸])([/·.*\- ]?(c?m|mm|ft|in)\d?)?"
    r"|([x×]?\s*10\S{0,3}|[万千百十])\s*([km]?n|tf?|[km]?pa|吨|千?牛)([/·.*]?[m米]\d?)?"
)


def unit_of(name: str) -> str:
    return next((suffix for suffix in UNITS if name.endswith(f"_{suffix}")), "")


def factor_of(spelling: str, suffix: str) -> Factor | None:
    """What one `spelling` is in the standard unit, or None if it is no such unit."""
    if not suffix:
        return MILLI * 10 if spelling == "%" else None
    if suffix == "knm" and "/" in spelling:
        return None
    if "?" in spelling:
        # GBK has no ², ³ or ⁴ and few dots, so Excel saves them in a CSV file as question marks.
        sizes = {_factors(suffix).get(_squashed(spelling.replace("?", lost))) for lost in ("", "2", "3", "4")} - {None}
        return sizes.pop() if len(sizes) == 1 else None
    return _factors(suffix).get(_squashed(spelling))


def spelling_of(spelling: str, suffix: str) -> str:
    """A unit as it is properly written, for showing it."""
    if not suffix or not (size := factor_of(spelling, suffix)):
        return spelling
    if size == 1:
        return UNITS[suffix].label
    return next(name for name, other in UNITS[suffix].factors.items() if other == size)


@lru_cache(maxsize=4096)
def is_unit(spelling: str) -> bool:
    return any(factor_of(spelling, suffix) for suffix in UNITS)


def is_meant_as_unit(spelling: str) -> bool:
    return is_unit(spelling) or bool(FOREIGN.fullmatch(spelling.casefold()))


@cache
def _factors(suffix: str) -> dict[str, Factor]:
    return {_squashed(name): size for name, size in UNITS[suffix].factors.items()}


@lru_cache(maxsize=4096)
def _squashed(spelling: str) -> str:
    return re.sub(r"[\s·•⋅∙・.*×_^/\-−]", "", unicodedata.normalize("NFKC", spelling).casefold())
