"""A sheet with strata down and holes across. A cell holds the stratum's bottom depth, thickness or elevation there."""

import re
from dataclasses import dataclass
from itertools import pairwise

from pileline.catalogue import Text, say
from pileline.warehouse.intake.importers.additions import Additions, tidy
from pileline.warehouse.intake.importers.bad_line import BadLineError, number_in
from pileline.warehouse.intake.importers.borehole_lists import add_values, codes_of, set_hole_value
from pileline.warehouse.intake.importers.boreholes import SOIL_VALUES
from pileline.warehouse.intake.importers.foreign_sheet import ForeignSheet
from pileline.warehouse.intake.importers.hole import Hole
from pileline.warehouse.intake.importers.log_headers import BOTTOMS, KEYS, OF_HOLE
from pileline.warehouse.intake.importers.strata import graded
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.names import Heading
from pileline.warehouse.intake.reading.text import as_id, plain
from pileline.warehouse.intake.writing.layout import Row
from pileline.warehouse.schema.units import LENGTHS, Factor

MEASURES = {"depth": "bottom_depth_m", "thickness": "thickness_m", "elevation": "bottom_elev_m"}
MEASURE_WORDS = {
    "bottom_depth_m": r"层底深|底深|层底埋深|分层深度|换层深度|层深|(?<!hole )(?<!water )depth",
    "thickness_m": "层厚|厚度|thickness",
    "bottom_elev_m": "层底标高|层底高程|bottom.?elev",
}
HOLE_ID = re.compile(r"(?=.*\d)[\w#./-]{1,30}")
ABSENT = {"", "-", "--", "—", "——", "/", "\\", "缺失", "缺", "无", "未揭露", "未见"}
NO_STRATUM = re.compile(
    r"孔深|孔号|钻孔|终孔|孔口|里程|桩号|坐标|偏移|水位|日期|合计|总计|平均|最大|最小|备注|^注|^[xy]$|total|chainage|hole|water|note"
)
# With fewer steps than this, all growing, a column of thicknesses could be taken for depths.
LEAST_STEPS = 4


@dataclass(frozen=True)
class Matrix:
    header_row: int
    labels: dict[str, Heading]  # the columns that describe a stratum
    label_columns: dict[str, int]
    hole_row: int
    holes: dict[int, str]  # by column


def find_matrix(sheet: ForeignSheet, reader: HeaderReader) -> Matrix | None:
    for header_row, row in enumerate(sheet.top):
        known = {index: heading for index, text in enumerate(row) if text and (heading := reader.heading(text))}
        keys = [index for index, heading in known.items() if heading.column.name in KEYS]
        if not keys:
            continue
        near = range(max(header_row - 3, 0), min(header_row + 3, len(sheet.top)))
        found = {number: _hole_ids(sheet.top[number], max(keys), reader, number == header_row) for number in near}
        # Under the header, a row with a code is a stratum, whatever its other cells look like.
        found = {n: ids for n, ids in found.items() if n <= header_row or sheet.top[n][keys[0]] in ("", row[keys[0]])}
        hole_row = max(found, key=lambda number: (len(found[number]), number == header_row))
        if not found[hole_row]:
            return None
        labels = {index: heading for index, heading in known.items() if index < min(found[hole_row])}
        labels |= {i: h for i, h in known.items() if i not in found[hole_row] and h.column.name not in BOTTOMS}
        by_name = {heading.column.name: heading for heading in labels.values()}
        columns = {heading.column.name: index for index, heading in labels.items()}
        return Matrix(header_row, by_name, columns, hole_row, found[hole_row])
    return None


def _hole_ids(row: list[str], after: int, reader: HeaderReader, is_header: bool) -> dict[int, str]:
    """A bare number is a hole's id only in the header, or in a row that says so."""
    says_so = any((h := reader.heading(text)) and h.column.name == "borehole_id" for text in row[: after + 1] if text)
    cells = {index: as_id(text).replace(" ", "") for index, text in enumerate(row) if index > after}
    ids = {index: text for index, text in cells.items() if HOLE_ID.fullmatch(text)}
    ids = {index: text for index, text in ids.items() if is_header or says_so or re.search(r"[^\d.-]", text)}
    # k1 and k2 are soil values, but not beside a hole K3.
    families = {text.rstrip("0123456789") for text in ids.values() if not reader.heading(text)}
    return {index: as_id(row[index]) for index, text in ids.items() if text.rstrip("0123456789") in families}


class MatrixReader:
    def __init__(self, sheet: ForeignSheet, matrix: Matrix, reader: HeaderReader, additions: Additions) -> None:
        self.sheet, self.matrix, self.additions = sheet, matrix, additions
        self.reader = reader
        self.first = min(matrix.holes)
        self.strata: dict[int, Row] = {}  # by row
        self.of_holes: dict[int, Heading] = {}  # rows such as the collars'
        self.measures: dict[int, Heading] = {}  # by column, where each has its own header
        self._sort_rows()

    def read(self, holes: dict[str, Hole], asked: str | None) -> dict[str, Row]:
        """Adds to `holes`, and returns the strata's soil values."""
        columns = self._columns()
        plain_columns = [index for own in columns.values() for index in own if index not in self.measures]
        measure, factor = self._measure(plain_columns, asked) if plain_columns else ("", 1.0)
        for name, own in columns.items():
            hole = holes.setdefault(name, Hole(name, self.sheet.label, self.matrix.hole_row + 1))
            stated = {index: (h.column.name, h.factor) for index, h in self.measures.items()}
            meanings = [stated.get(index, (measure, factor)) for index in own]
            if hole.layers or len({meaning for meaning, _ in meanings}) < len(own):
                raise BadLineError(hole.line, say("import.hole_twice", hole=name, file=hole.file))
            for row, heading in self.of_holes.items():
                for index in own:
                    set_hole_value(hole, heading.column.name, self._number(row, index, heading.factor), row + 1)
            hole.layers = self._layers(hole, dict(zip(own, meanings, strict=True)))
        strata: dict[str, Row] = {}
        for number, soil in self.strata.items():
            add_values(strata, soil["stratum"], {"name": soil["name"]} | self._soil_values(number))
        return strata

    def _sort_rows(self) -> None:
        described: dict[int, Row] = {}
        for number, row in enumerate(self.sheet.rows):
            left = [text for text in row[: self.first] if text]
            headings = [heading for text in left if (heading := self.reader.heading(text))]
            across = {
                i: h for i, text in enumerate(row) if i >= self.first and text and (h := self.reader.heading(text))
            }
            across = {index: heading for index, heading in across.items() if heading.column.name in BOTTOMS}
            labels = {name: row[index] for name, index in self.matrix.label_columns.items()}
            if across and number > self.matrix.hole_row:
                self.measures |= across
            elif number in (self.matrix.hole_row, self.matrix.header_row) or not any(row[self.first :]):
                continue
            elif row[self.first :] == self.sheet.rows[self.matrix.hole_row][self.first :]:
                continue  # a header merged over two rows
            elif of_hole := [heading for heading in headings if heading.column.name in OF_HOLE]:
                self.of_holes[number] = of_hole[0]
            elif number < max(self.matrix.header_row, self.matrix.hole_row) and not left:
                continue
            elif number < self.matrix.header_row or NO_STRATUM.search(plain(left[0] if left else "")):
                self.additions.note("import.other_rows", left[0][:30])
            elif not any(labels.get(name) for name in (*KEYS, "sub_code")):
                raise BadLineError(number + 1, say("import.no_stratum"))
            else:
                described[number] = labels
        for (number, labels), code in zip(described.items(), codes_of(list(described.values())), strict=True):
            self.strata[number] = {"stratum": code, "name": graded(labels.get("name"), labels.get("grade"))}

    def _columns(self) -> dict[str, list[int]]:
        """A hole's name may stand over several columns, each with its own header."""
        columns: dict[str, list[int]] = {}
        name = None
        for index, text in enumerate(self.sheet.rows[self.matrix.hole_row]):
            name = self.matrix.holes.get(index, None if text or index not in self.measures else name)
            if name and (index in self.measures or not self.measures):
                columns.setdefault(name, []).append(index)
            elif index not in self.matrix.label_columns.values() and any(
                self.sheet.rows[r][index] for r in self.strata
            ):
                if not (label := text or self.sheet.rows[self.matrix.header_row][index]) and index > self.first:
                    raise BadLineError(self.matrix.hole_row + 1, say("import.unnamed_hole", column=index + 1))
                self.additions.note("import.other_columns", label or str(index + 1))
        return columns

    def _measure(self, columns: list[int], asked: str | None) -> tuple[str, float]:
        """What the cells hold, and the size of their unit."""
        words = [self.sheet.name]
        for number, row in enumerate(self.sheet.rows):
            is_record = number in self.strata or number in self.of_holes
            words += [] if is_record else [text for text in row if not re.match("孔口|水位|hole|water", plain(text))]
        text = plain(" ".join(words))
        unit = re.search(r"(?:单位\s*:?|units?\s*:?|\()\s*(cm|mm|厘米|毫米)", text)
        factor = float(LENGTHS[unit[1]]) if unit else 1.0
        stated = [name for name, pattern in MEASURE_WORDS.items() if re.search(pattern, text)]
        if asked or len(stated) == 1:
            return MEASURES[asked] if asked else stated[0], factor
        logs = [[value for row in self.strata if (value := self._number(row, index, 1))] for index in columns]
        steps = [0 < upper < lower for log in logs for upper, lower in pairwise(log)]
        if len(steps) < LEAST_STEPS or not all(steps):
            raise BadLineError(self.matrix.header_row + 1, say("import.which_measure"))
        self.additions.note("import.taken_as_depths", self.sheet.label)
        return "bottom_depth_m", factor

    def _layers(self, hole: Hole, meanings: dict[int, tuple[str, Factor | None]]) -> list[Row]:
        layers = {}
        for row, stratum in self.strata.items():
            values = {name: self._number(row, index, factor) for index, (name, factor) in meanings.items()}
            # A depth or thickness of 0 marks a stratum that the hole lacks.
            if any(value or (value == 0 and name == "bottom_elev_m") for name, value in values.items()):
                layers[row] = (
                    {name: value for name, value in values.items() if value is not None} | stratum | {"_row": row + 1}
                )
        for name, downward in (("bottom_depth_m", 1), ("bottom_elev_m", -1)):
            if layers and all(name in layer for layer in layers.values()):
                # Some sheets repeat the bottom above for a stratum that the hole lacks.
                ends = [
                    hole.values.get("collar_elev_m") if downward < 0 else 0,
                    *(own[name] for own in layers.values()),
                ]
                for row in [row for row, (top, bottom) in zip(layers, pairwise(ends), strict=True) if top == bottom]:
                    lacked = layers.pop(row)
                    self.additions.note("import.pinched_out", f"{hole.name} ({lacked['stratum'] or lacked['name']})")
                order = sorted(layers, key=lambda row: downward * layers[row][name])
                for upper, lower in pairwise(order):
                    if layers[upper][name] == layers[lower][name]:
                        raise BadLineError(lower + 1, say("import.same_bottom", hole=hole.name, line=upper + 1))
                if order != list(layers):
                    self.additions.note("import.reordered", hole.name, warning=True)
                return [layers[row] for row in order]
        return list(layers.values())

    def _number(self, row: int, column: int, factor: Factor | None) -> float | None:
        if plain(text := self.sheet.rows[row][column]) in ABSENT:
            return None
        if factor is None:
            raise BadLineError(row + 1, say("import.unknown_length", column=column + 1))
        what = Text.verbatim(
            self.sheet.rows[self.matrix.hole_row][column] or self.sheet.rows[self.matrix.header_row][column]
        )
        return tidy(float(factor) * number_in(text, what, row + 1))

    def _soil_values(self, row: int) -> Row:
        numeric = {
            name: h for name, h in self.matrix.labels.items() if name in SOIL_VALUES and h.column.kind == "number"
        }
        values = {name: self._number(row, self.matrix.label_columns[name], h.factor) for name, h in numeric.items()}
        for name in sorted((self.matrix.labels.keys() & SOIL_VALUES) - numeric.keys()):
            self.additions.note("import.other_columns", self.matrix.labels[name].text)
        return {name: value for name, value in values.items() if value is not None}
