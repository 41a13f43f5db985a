"""The interface text of 理正勘察: holes, their layers and their water levels. Fields are known by position."""

import re
from collections import Counter
from dataclasses import dataclass, field

from pileline.catalogue import say
from pileline.warehouse.intake.importers.additions import Additions, tidy
from pileline.warehouse.intake.importers.bad_line import BadLineError, number_in
from pileline.warehouse.intake.importers.hole import SAME_DEPTH_M, Hole
from pileline.warehouse.intake.importers.strata import graded, stratum_code
from pileline.warehouse.intake.reading.text import as_id
from pileline.warehouse.intake.writing.layout import Row
from pileline.warehouse.schema.limits import LAYERS_PER_BOREHOLE

TAG = re.compile(r"([#%])([A-Za-z0-9_]{1,12})\1")
SETTLED = 1
A_DEPTH = re.compile(r"(?=.*[1-9])-?\d{1,3}(\.\d*)?")
VERSION = re.compile(r"\s*;\s*#VERSION#\D*(\d+)", re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    line: int
    fields: list[str]

    def text(self, position: int) -> str:
        """Counted from 1, as the interface does."""
        return self.fields[position - 1].strip() if position <= len(self.fields) else ""

    def number(self, position: int, what: str) -> float | None:
        named = say("import.field", what=say(f"import.{what}"), position=position)
        return number_in(self.text(position), named, self.line) if self.text(position) else None


@dataclass
class Log:
    head: Record
    records: dict[str, list[Record]] = field(default_factory=lambda: {"#TC#": [], "#SW#": [], "#FH#": []})


def is_lizheng(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*#(ZK|TC|GC)#", text[:200_000]))


def has_layers(text: str) -> bool:
    """A laboratory hands in its tests in the same format."""
    return bool(re.search(r"(?i)TC#", text))


def read_holes(lines: list[str], file: str, additions: Additions) -> list[Hole]:
    logs: dict[str, Log] = {}
    log = None
    others: Counter[str] = Counter()
    for number, line in enumerate(lines, 1):
        if not (text := line.strip(" \x1a")).strip() or text.startswith(";"):
            continue
        if not (tag := TAG.match(text)):
            raise BadLineError(number, say("import.no_tag", word=text[:30]))
        name, record = tag[0].upper(), Record(number, text[tag.end() :].split("\t"))
        if name == "#ZK#":
            log = _opened(logs, record)
        elif name not in ("#TC#", "#SW#", "#FH#"):
            others[name] += 1
        elif log is None:
            raise BadLineError(number, say("import.before_hole", tag=name))
        else:
            log.records[name].append(record)
    for name, count in others.items():
        additions.note("import.other_records", f"{name} × {count}")
    if not any(log.records["#TC#"] for log in logs.values()):
        raise BadLineError(len(lines), say("import.no_layers"))
    version = max((int(found[1]) for line in lines if (found := VERSION.match(line))), default=0)
    return [_hole(name, log, version, file, additions) for name, log in logs.items()]


def _opened(logs: dict[str, Log], record: Record) -> Log:
    """A hole may be opened again, by its id alone or by the same line."""
    if not (name := as_id(record.text(1))):
        raise BadLineError(record.line, say("import.no_hole_id"))
    log = logs.setdefault(name, Log(record))
    if not "".join(log.head.fields[1:]).strip():
        log.head = record
    elif record.text(6) and record.number(6, "collar") != log.head.number(6, "collar"):
        raise BadLineError(record.line, say("import.two_collars", hole=name, line=log.head.line))
    return log


def _hole(name: str, log: Log, version: int, file: str, additions: Additions) -> Hole:
    hole, layers, zones = Hole(name, file, log.head.line), log.records["#TC#"], _weathering_zones(log)
    if len(layers) > LAYERS_PER_BOREHOLE:
        raise BadLineError(layers[LAYERS_PER_BOREHOLE].line, say("import.many_layers", limit=LAYERS_PER_BOREHOLE))
    top = 0.0
    for record in layers:
        bottom, thickness = record.number(2, "bottom_depth"), record.number(3, "thickness")
        if bottom is None and thickness is None:
            raise BadLineError(record.line, say("import.no_depth"))
        bottom = tidy(top + (thickness or 0)) if bottom is None else bottom
        if bottom <= top:
            raise BadLineError(record.line, say("import.not_deeper", hole=name, bottom=bottom, top=top))
        if thickness and abs(bottom - top - thickness) > SAME_DEPTH_M:
            additions.warn(say("import.thickness_differs", given=thickness, found=bottom - top), file, record.line)
        hole.layers += _by_weathering(record, top, bottom, zones)
        top = bottom
    depth = log.head.number(8, "hole_depth")
    if depth and layers and depth - top > SAME_DEPTH_M:
        additions.warn(say("import.log_ends_early", hole=name, bottom=top, depth=depth), file, log.head.line)
    values = {"collar_elev_m": log.head.number(6, "collar"), "remark": _position(log.head)} | _water(log, version)
    hole.values = {column: value for column, value in values.items() if value is not None}
    return hole


def _weathering_zones(log: Log) -> list[tuple[float, str]]:
    """The bottom and the grade of each, from the top."""
    used = [record for record in log.records["#FH#"] if record.number(4, "in_use") != 0]
    if blank := [record for record in used if not record.text(1)]:
        raise BadLineError(blank[0].line, say("import.no_depth"))
    return sorted((record.number(1, "bottom_depth") or 0, record.text(2)) for record in used)


def _by_weathering(record: Record, top: float, bottom: float, zones: list[tuple[float, str]]) -> list[Row]:
    """A layer, parted where a zone ends in it. The first zone has no top, and leaves the soil above the rock alone."""
    ends = sorted({end for end, _ in zones if top + SAME_DEPTH_M < end < bottom - SAME_DEPTH_M})
    is_rock = "岩" in record.text(1) or any(top + SAME_DEPTH_M < end < bottom + SAME_DEPTH_M for end, _ in zones)
    layer = {"_row": record.line, "stratum": stratum_code(record.text(4), record.text(5), record.text(6))}
    parts = []
    for end in (*ends, bottom):
        grade = next((grade for depth, grade in zones if is_rock and depth > end - SAME_DEPTH_M), "")
        parts.append(layer | {"bottom_depth_m": end, "name": graded(record.text(1), grade or record.text(15))})
    return parts


def _water(log: Log, version: int) -> Row:
    """The highest level in use, which is the safe one for bearing. A settled level wins over one first met."""
    settled, first_met = list[float | None](), list[float | None]()
    for record in log.records["#SW#"]:
        if record.number(8, "in_use") == 0:
            continue
        # From version 9 the depths are fields 4 and 6. Before, field 4 is a date, so a lost first line shows there.
        if version >= 9 or A_DEPTH.fullmatch(record.text(4)):
            settled.append(record.number(4, "water_depth"))
            first_met.append(record.number(6, "water_depth"))
        else:
            (settled if record.number(2, "water_kind") == SETTLED else first_met).append(
                record.number(1, "water_depth")
            )
    depths = [depth for depth in settled if depth is not None] or [depth for depth in first_met if depth is not None]
    collar, open_water = log.head.number(6, "collar"), log.head.number(7, "open_water")
    # Writers put 0 in a field that they leave empty, and open water stands above the collar.
    if open_water and collar is not None and open_water > collar:
        return {"water_elev_m": tidy(max([open_water, *(collar - depth for depth in depths)]))}
    return {"water_depth_m": min(depths, default=None)}


def _position(head: Record) -> str | None:
    """The file has no chainage, so the engineer matches holes to piers by these.

    With spaces in it, the remark of a hole without a collar would read as a footnote.
    """
    return f"X={head.text(3)},Y={head.text(4)}" if head.text(3) and head.text(4) else None
