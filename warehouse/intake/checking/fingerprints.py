"""A number for each pier that changes whenever any input that it uses does.

Keys and row numbers count from the pier's own first, so that an edit elsewhere in the input changes nothing.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from pileline.warehouse.schema.inputs import INPUTS

# A pier's name is matched beside its fingerprint, and its place on the line enters none of its own results.
LEFT_OUT = ("bridge", "pier_id", "chainage", "chainage_m")
TEXT_KINDS = ("text", "id", "choice")


@dataclass(frozen=True)
class Use:
    """The rows of an input table that each pier uses."""

    rows: str  # a relation with `_pier`
    number: str = "0"  # the column that orders the rows, and by which results or findings name them
    first: str = ""  # the column that gives each pier's least number


# The other tables only fill in these, or serve a design.
USES = {
    "loads": Use("loads", "_load", "_load"),
    "layers": Use("borehole_users join layers using (borehole_id)", "_row", "_layer"),
    "piles": Use("piles", "_pile", "_pile"),
    "piers": Use("one_pier", "_row", "piers._row"),
    "pile_types": Use("type_users join pile_types using (pile_type)"),
    "pile_sections": Use("type_users join pile_sections using (pile_type)"),
    "boreholes": Use("borehole_users join boreholes using (borehole_id)"),
    "caps": Use("(select _pier, cap_id from one_pier) join caps using (cap_id)"),
    **{name: Use(name, "_row", f"{name}._row") for name in ("cap_springs", "slopes", "slices")},
}
FIRST_NUMBERS = ("_pier", *(use.first for use in USES.values() if use.first))


def fingerprints(fetch: Callable[[Iterable[str]], list[pa.Table]], filled: set[str]) -> pa.Table:
    """By `_pier`: its name, `fingerprint` and first numbers. `filled` names the tables that have rows.

    `fetch` answers queries on the model.
    """
    names = [name for name in USES if name in filled]
    piers, *by_table = fetch(["select _pier, bridge, pier_id from one_pier order by 1", *map(_query, names)])
    keys = piers["_pier"].to_numpy()
    prints = np.zeros(len(piers), np.uint64)
    firsts = {name: np.zeros(len(piers), np.int64) for name in FIRST_NUMBERS[1:]}
    for name, found in zip(names, by_table, strict=True):
        pier = np.searchsorted(keys, found["_pier"].to_numpy())
        prints[pier] += found["print"].to_numpy()  # sums of unsigned numbers wrap around
        if first := USES[name].first:
            firsts[first][pier] = found["first"].to_numpy()
    return pa.table(dict(zip(piers.column_names, piers.columns, strict=True)) | {"fingerprint": prints} | firsts)


def _query(name: str) -> str:
    use = USES[name]
    # DuckDB's own hash tells any two numbers or short words apart, but often not long words that differ in two letters.
    cells = ", ".join(
        f"if(strlen({c.name}) > 7, hash(md5_number({c.name})), hash({c.name}))" if c.kind in TEXT_KINDS else c.name
        for c in INPUTS[name].shown
        if c.name not in LEFT_OUT
    )
    return f"""
    with rows as not materialized (select _pier, {use.number} as number, hash({cells}) as cells from {use.rows})
    select _pier, first, hash('{name}', sum(hash(hash(cells, number - first)))) as print
    from rows join (select _pier, min(number) as first from rows group by 1) using (_pier)
    group by all
    """
