"""A borehole workbook's lists: a row per layer, per hole or per stratum, with a code in one column or in several."""

from pileline.catalogue import say
from pileline.warehouse.intake.importers.additions import Additions
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.boreholes import SOIL_VALUES
from pileline.warehouse.intake.importers.foreign_sheet import ForeignSheet
from pileline.warehouse.intake.importers.hole import Hole
from pileline.warehouse.intake.importers.log_headers import BARE_DEPTH, BOTTOMS, CODES, HOLE_DEPTH, OF_HOLE
from pileline.warehouse.intake.importers.strata import graded, stratum_code
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.names import usual_form
from pileline.warehouse.intake.writing.layout import Row
from pileline.warehouse.schema.inputs.ground import LAYERS

OF_LAYER = ["_row", *(name for name in LAYERS.names if name not in {*OF_HOLE, "borehole_id", "layer_no"})]


def codes_of(rows: list[Row]) -> list[str]:
    """A main code may be written once for its sub codes."""
    codes, main = [], ""
    for row in rows:
        parts = [row.get(column.name) or "" for column in CODES]
        main = parts[0] or row.get("stratum") or (main if any(parts) else "")
        codes.append(stratum_code(main, *parts[1:]))
    return codes


def read_list(sheet: ForeignSheet, reader: HeaderReader, additions: Additions) -> list[Row]:
    rows, warnings = sheet.read(reader)
    for problem in warnings:
        if problem.code == "unknown_column":
            additions.note("import.other_columns", problem.header or "")
        else:
            additions.problems.append(problem)
    return [row | {"name": graded(row["name"], row["grade"])} if row.get("grade") else row for row in rows]


def read_logs(sheet: ForeignSheet, reader: HeaderReader, holes: dict[str, Hole], additions: Additions) -> None:
    """A list of layers, of holes or of water levels. `holes` gathers the workbook's."""
    rows, has_layers = read_list(sheet, reader, additions), bool(BOTTOMS & sheet.names(reader))
    if BOTTOMS & sheet.names(reader) == {"bottom_depth_m"} and set(map(usual_form, reader.mapping)) & set(BARE_DEPTH):
        additions.note("import.depths_as_bottoms", sheet.label, warning=True)
    logged = {name for name, hole in holes.items() if hole.layers}
    for row, code in sorted(zip(rows, codes_of(rows), strict=True), key=lambda pair: pair[0]["layer_no"] or 0):
        hole = holes.setdefault(row["borehole_id"], Hole(row["borehole_id"], sheet.label, row["_row"]))
        for name in (*OF_HOLE, HOLE_DEPTH.name):
            set_hole_value(hole, name, row[name], row["_row"])
        if not has_layers:
            continue
        if hole.name in logged:
            raise BadLineError(row["_row"], say("import.hole_twice", hole=hole.name, file=hole.file))
        # Only the last layer may be left open.
        if hole.layers and not BOTTOMS & hole.layers[-1].keys():
            raise BadLineError(hole.layers[-1]["_row"], say("import.no_depth"))
        if row["bottom_depth_m"] == 0 and not hole.layers and row["thickness_m"] is None:
            raise BadLineError(row["_row"], say("import.ends_at_collar", hole=hole.name))
        hole.file = sheet.label
        hole.layers.append({name: row[name] for name in OF_LAYER if row.get(name) is not None} | {"stratum": code})


def read_strata(sheet: ForeignSheet, reader: HeaderReader, additions: Additions) -> dict[str, Row]:
    rows = read_list(sheet, reader, additions)
    strata: dict[str, Row] = {}
    for row, code in zip(rows, codes_of(rows), strict=True):
        add_values(strata, code, {name: row[name] for name in ("name", *SOIL_VALUES) if row[name] is not None})
    return strata


def add_values(strata: dict[str, Row], code: str, values: Row) -> None:
    """Also under the id that the stratum gets if its code has several names."""
    name = values.get("name") or ""
    strata[code or name] = strata[f"{code} {name}".strip()] = values


def set_hole_value(hole: Hole, name: str, value: float | None, line: int) -> None:
    """Of several water levels the highest counts."""
    if value is None:
        return
    if name == "water_m":
        hole.bare_waters.append(value)
        return
    known = hole.values.setdefault(name, value)
    if name == "collar_elev_m" and known != value:
        raise BadLineError(line, say("import.two_collars", hole=hole.name, line=hole.line))
    hole.values[name] = (min if name == "water_depth_m" else max)(known, value)
