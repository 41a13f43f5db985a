"""What each bridge's long section shows. `dxf.py` and the report's `long_section.js` only put it on paper.

A bridge is `bridge`, `scale` (the n of 1:n), `to_scale` (its piers stand at their chainages) and `piers`. A pier is:

    pier, chainage, status   its name and place as given, and its verdict or null
    station                  where it stands on the drawing; every other x counts from there. Numbers are in metres
    edges                    the foundation's least and greatest x
    ground, base             the levels of the ground and of the cap's underside
    cap                      [left, right, thickness]; without a row of `caps` it spans the heads, and has no thickness
    heads, tips              the lowest level, and the highest if it differs
    members                  each stretch of a pile or column: x and depth below `base` of its top, the same of its
                             bottom, its size, and 1 for a column
    piles, length, bearing   texts for the table under the section
    hole, collar, holes      the borehole that most of its piles stand in, its top, and how many they stand in
    depths, strata, rock     each layer's bottom below the collar, its name, and 1 for rock, to a little below the tips
    log_ends                 the last of those bottoms is the layer's own, and not where the drawing stops
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from pileline.catalogue import Text, entries, say
from pileline.warehouse.engine import Connection, literal, sql_file
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.schedules import built_piles_sql
from pileline.warehouse.store.views import stored

Bridge = dict[str, Any]
SOURCES = ("piles", "piers", "pile_types", "pile_sections", "layers", "caps", "method_audit", "pier_checks")
OF_BRIDGE = ("bridge", "scale", "to_scale")
ROWS = ("pier", "chainage", "ground", "heads", "tips", "piles", "length", "bearing")
LOG_BELOW_TIPS_M = 10
# The paper that a borehole and its names take between two foundations.
LOG_ROOM_MM = 34
# Whole bridges of about this many piers, so that a long line takes no more memory than a short one.
PIERS_AT_A_TIME = 4000


def long_sections(database: Connection, run: Run, chosen: str = "true") -> Iterator[Bridge]:
    """In the order of the line, each with its piers by column. `chosen` is a condition on `bridge` and `pier_id`."""
    tables = {name: stored(name, [run]) for name in SOURCES}
    piers = f"from {tables['piers']} where ({chosen})"
    batches = database.execute(
        f"select bridge, (sum(count(*)) over (order by min(chainage_m), min(_pier), bridge) - 1) // {PIERS_AT_A_TIME} "
        f"as batch {piers} group by bridge order by batch"
    )
    for _, bridges in groupby(batches.fetchall(), lambda row: row[1]):
        names = ", ".join(literal(name) for name, _ in bridges if name is not None)
        yield from _described(database, tables | {"piers": f"({piers} and list_contains([{names}], bridge))"})


def _described(database: Connection, tables: dict[str, str]) -> Iterator[Bridge]:
    in_view = f"({sql_file(__file__, 'piles_in_view', **tables)})"
    built = built_piles_sql((tables | {"piles": in_view}).__getitem__)
    sizes = {"below_tips": LOG_BELOW_TIPS_M, "log_room": LOG_ROOM_MM}
    result = database.execute(sql_file(__file__, "long_section", **tables, **sizes, built=built, in_view=in_view))
    names, first = [column[0] for column in result.description], len(OF_BRIDGE)
    for bridge, rows in groupby(result.fetchall(), lambda row: row[:first]):
        columns = zip(names[first:], zip(*(row[first:] for row in rows), strict=True), strict=True)
        yield dict(zip(OF_BRIDGE, bridge, strict=True)) | {"piers": dict(columns)}


def packed(bridges: Iterable[Bridge]) -> str:
    """For `LongSection.unpack` in a page. As plain JSON, a line's sections would be larger than all else in it."""
    texts = (json.dumps(bridge, ensure_ascii=False, separators=(",", ":"), allow_nan=False) for bridge in bridges)
    # Small blocks give each column a code of its own, which saves a tenth.
    packer = zlib.compressobj(memLevel=4)
    return b64encode(packer.compress(f"[{','.join(texts)}]".encode()) + packer.flush()).decode()


def section_words() -> dict[str, Any]:
    """The words of a section, with their fields still open."""
    words: dict[str, Any] = {name: Text(**entry) for name, entry in entries("section").items()}
    words |= {status: say(f"terms.{status}") for status in ("pass", "fail", "incomplete")}
    return words | {"rows": [words[f"row_{row}"] for row in ROWS]}
