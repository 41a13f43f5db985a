"""Borehole logs, from whichever file, as rows of `layers`, `strata` and `boreholes`."""

import math

from pileline.catalogue import say
from pileline.warehouse.intake.importers.additions import Additions, pier_name, tidy
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.hole import SAME_DEPTH_M, Hole
from pileline.warehouse.intake.importers.log_headers import BOTTOMS
from pileline.warehouse.intake.importers.strata import add_strata, is_cavity
from pileline.warehouse.intake.reading.text import loose_id, squashed
from pileline.warehouse.intake.writing.existing import Existing
from pileline.warehouse.intake.writing.layout import Row
from pileline.warehouse.schema.inputs.ground import BOREHOLES, SOIL

SOIL_VALUES = [column.name for column in SOIL if column.name != "name"]
WATERS = ("water_elev_m", "water_depth_m")
OF_BOREHOLE = [name for name in BOREHOLES.names if name != "borehole_id"]


def add_holes(additions: Additions, holes: list[Hole], strata: dict[str, Row]) -> None:
    """`strata` holds soil values that the files give by code."""
    new: list[tuple[Hole, Hole]] = []
    seen: dict[str, Hole] = {}
    for hole in _with_their_lists(holes, additions):
        kept = _in_project(additions.existing, hole.name)
        _close_last_layer(hole, additions)
        _settle_water(hole, kept, additions)
        if not hole.layers:
            additions.note("import.holes_without_layers", hole.name)
            continue
        try:
            hole.require_consistent()
        except BadLineError as error:
            additions.refuse(error.cause, hole.file, error.line)
        if (first := seen.setdefault(loose_id(hole.name), hole)) is not hole:
            if not (_says_the_same(hole, first) and _says_the_same(first, hole)):
                additions.refuse(say("import.hole_twice", hole=hole.name, file=first.file), hole.file, hole.line)
        elif kept.layers and _says_the_same(hole, kept):
            additions.note("import.holes_kept", hole.name)
        elif kept.layers and not additions.replace:
            additions.note("import.holes_differ", hole.name, warning=True)
        else:
            new.append((hole, kept))
    for code in strata if not seen else ():
        additions.note("import.strata_alone", code.partition(" ")[0], warning=True)
    additions.origin = (new[0][0].file if new else ""), None
    add_strata(additions, [layer for hole, _ in new for layer in hole.layers], strata)
    for hole, kept in new:
        _add_hole(additions, hole, kept)


def _with_their_lists(holes: list[Hole], additions: Additions) -> list[Hole]:
    """A list of collars or water levels may come in another file than the layers."""
    logged = {hole.name: hole for hole in holes if hole.layers}
    for listed in (hole for hole in holes if not hole.layers and hole.name in logged):
        own = logged[listed.name]
        if any(own.values.get(name, value) != value for name, value in listed.values.items()):
            additions.refuse(say("import.hole_twice", hole=own.name, file=own.file), listed.file, listed.line)
        own.values, own.bare_waters = listed.values | own.values, listed.bare_waters + own.bare_waters
    return [hole for hole in holes if hole.layers or hole.name not in logged]


def _in_project(existing: Existing, name: str) -> Hole:
    """Under the project's spelling of its id. It has no layers or values where the project lacks them."""
    layers = sorted(existing.matching("layers", borehole_id=name), key=lambda layer: layer["layer_no"] or 0)
    rows = [*existing.matching("boreholes", borehole_id=name), *layers]
    values = {column: row[column] for row in rows for column in OF_BOREHOLE if row.get(column) is not None}
    strata = [existing.holds("strata", stratum=layer["stratum"] or "") or {} for layer in layers]
    named = [layer | {"name": layer["name"] or own.get("name")} for layer, own in zip(layers, strata, strict=True)]
    return Hole(rows[-1]["borehole_id"] if rows else name, "", 0, values, named)


def _close_last_layer(hole: Hole, additions: Additions) -> None:
    """A layer that was not drilled through has no bottom, and ends with the hole."""
    depth = hole.values.pop("hole_depth_m", None)
    if hole.layers and not BOTTOMS & hole.layers[-1].keys():
        *upper, last = hole.layers
        reached = Hole("", "", 0, hole.values, upper).spans()[-1][1][0] if upper else 0
        if depth and depth > reached:
            last["bottom_depth_m"] = depth
        else:
            hole.layers = upper
            additions.note(
                "import.last_layer_open", f"{hole.name} ({last['stratum'] or last.get('name')})", warning=True
            )


def _settle_water(hole: Hole, kept: Hole, additions: Additions) -> None:
    """Turns a depth into a level, once every sheet has had its say on the collar. Without one it stays a depth."""
    depth, collar = hole.values.pop("water_depth_m", None), kept.collar if hole.collar is None else hole.collar
    if "water_elev_m" in hole.values or (depth is None and not hole.bare_waters):
        return
    if collar is None:
        if depth is None:
            depth = min(hole.bare_waters)
            additions.note("import.water_without_collar", f"{hole.name} ({depth:g} m)", warning=True)
        hole.values["water_depth_m"] = depth
    elif depth is not None:
        hole.values["water_elev_m"] = tidy(collar - depth)
    else:
        # The higher water is the safe one for bearing.
        levels = [level for value in hole.bare_waters for level in (value, collar - value)]
        level = hole.values["water_elev_m"] = tidy(max([lv for lv in levels if lv <= collar] or levels))
        additions.note("import.bare_water", f"{hole.name} ({level:g} m)", warning=True)


def _says_the_same(hole: Hole, kept: Hole) -> bool:
    """Whether `kept` has all that the file says, whichever measures the two use."""
    spans, own = hole.spans(kept.collar), kept.spans(hole.collar)
    levels = [(hole.collar, kept.collar), (_water(hole, kept.collar), _water(kept, hole.collar))]
    return (
        len(spans) == len(own)
        and all(level is None or _near(level, other) for level, other in levels)
        and all(
            bottoms and others and _near(bottoms[0], others[0]) and _same_soil(layer, other)
            for (_, bottoms, layer), (_, others, other) in zip(spans, own, strict=True)
        )
    )


def _water(hole: Hole, other_collar: float | None) -> float | None:
    """Its level. Where neither hole has a collar, depths count from 0, as in `Hole.spans`."""
    level, depth = map(hole.values.get, WATERS)
    if level is not None or depth is None:
        return level
    return float(next(collar for collar in (hole.collar, other_collar, 0.0) if collar is not None) - depth)


def _near(one: float, other: float | None) -> bool:
    return other is not None and math.isclose(one, other, abs_tol=SAME_DEPTH_M / 2)


def _same_soil(layer: Row, kept: Row) -> bool:
    """A stratum's id may have gained the name, and a cavity's may be nothing else."""
    code, own = (loose_id(row.get("stratum") or "") for row in (layer, kept))
    names = {squashed(row["name"]) for row in (layer, kept) if row.get("name")}
    return (
        len(names) < 2
        and (not code or not own or is_cavity(layer) or f"{own} ".startswith(f"{code} "))
        and all(layer[name] == kept.get(name) for name in SOIL_VALUES if layer.get(name) is not None)
    )


def _add_hole(additions: Additions, hole: Hole, kept: Hole) -> None:
    layers = [layer for _, _, layer in hole.spans()]
    if layers != hole.layers:
        additions.note("import.reordered", hole.name, warning=True)
    for number, layer in enumerate(layers, 1):
        additions.origin = hole.file, layer["_row"]
        additions.add("layers", {"borehole_id": kept.name, "layer_no": number} | layer)
    additions.origin = hole.file, hole.line
    if any(map(is_cavity, hole.layers)):
        additions.note("import.cavities", hole.name)
    water = _water(hole, kept.collar)
    differs = any(
        value != kept.values.get(name) for name, value in hole.values.items() if name not in ("remark", *WATERS)
    )
    differs |= water is not None and not _near(water, _water(kept, hole.collar))
    collar = next((level for level in (hole.collar, kept.collar) if level is not None), None)
    staying = {name: value for name, value in kept.values.items() if water is None or name not in WATERS}
    values = staying | hole.values | {"collar_elev_m": None if collar is None else tidy(collar)}
    is_listed = bool(additions.existing.holds("boreholes", borehole_id=hole.name))
    if is_listed and not (additions.replace and (differs or kept.layers)):
        if differs:
            additions.note("import.collars_kept", hole.name, warning=True)
    elif is_listed or hole.values or "top_elev_m" not in hole.layers[0]:
        additions.add("boreholes", {"borehole_id": kept.name} | values)
        additions.show("boreholes", "collar_elev_m")
        additions.has_replaced |= is_listed
    if kept.layers:
        _note_replaced(additions, hole, kept)


def _note_replaced(additions: Additions, hole: Hole, kept: Hole) -> None:
    additions.has_replaced = True
    additions.note("import.holes_replaced", kept.name)
    for table in ("piers", "piles"):
        for row in additions.existing.matching(table, borehole_id=kept.name):
            pier = additions.rows_of("piers", row | {"pier_id": row["pier_id"] or ""})
            additions.note("import.piers_on_replaced", f"{pier_name(pier[0] if pier else row)} ({kept.name})")
    earlier, given = (
        {name for layer in log.layers if not is_cavity(layer) for name in SOIL_VALUES if layer.get(name) is not None}
        for log in (kept, hole)
    )
    if earlier - given:
        additions.show("layers", *earlier)
        additions.note("import.own_values_lost", kept.name, warning=True)
