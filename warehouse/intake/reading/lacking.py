"""What a second sheet holds that the table lacks."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.numbers import decimal_style, parse_numbers
from pileline.warehouse.intake.reading.rows import record_rows
from pileline.warehouse.intake.reading.stacks import is_number
from pileline.warehouse.intake.reading.text import loose_id
from pileline.warehouse.intake.reading.totals import skip_totals
from pileline.warehouse.intake.reading.values import words_of
from pileline.warehouse.schema.columns import NUMERIC

PIER = ("bridge", "pier_id")
# What tells the rows apart, in each table where a missing row would go unnoticed. Elsewhere it shows as an unknown id.
IDENTITY = {
    "piers": PIER,
    "loads": (*PIER, "case_id"),
    "combinations": (*PIER, "case_id", "part_id"),
    "decks": ("deck_id", "part_id"),
    "piles": (*PIER, "pile_id"),
    "layouts": ("layout_id", "pile_id"),
    "layers": ("borehole_id", "layer_no"),
    "pile_sections": ("pile_type", "below_head_m", "above_tip_m"),
    "cap_springs": (*PIER, "spring_id"),
    "slopes": PIER,
    "slices": (*PIER, "slice"),
}
Columns = dict[str, pa.Array]


def columns_of(grid: Grid, reader: HeaderReader, decimal: str | None) -> Columns:
    """As much as can be read of a sheet that is not used, without a word on its faults."""
    header = reader.read(grid)
    records = record_rows(grid, header, reader)
    numeric = [heading for heading in header.headings.values() if heading.column.kind in NUMERIC]
    style = decimal_style([grid.columns[heading.index] for heading in numeric], decimal)
    skip_totals(grid, header, records, style)
    if numeric:
        records.kept &= np.any([grid.columns[heading.index].filled for heading in numeric], axis=0)
    scratch = Given(reader.table, grid.source, {"_row": pa.array(records.rows + 1)})
    for name, heading in header.headings.items():
        cells = grid.columns[heading.index].take(records.rows)
        if heading in numeric:
            scratch.columns[name] = pa.array(parse_numbers(cells, heading, style)[0], from_pandas=True)
        elif heading.column.kind == "id":
            scratch.columns[name] = words_of(scratch, cells, heading.column, fill_down=True)[0]
    return scratch.columns


def lacking_rows(other: Columns, given: Given) -> tuple[NDArray[np.intp], list[str]]:
    """The other's rows that are not in the table, and the columns that say which they are."""
    names = _shared(IDENTITY.get(given.table.name, ()), other, given)
    required = [name for name in IDENTITY.get(given.table.name, ()) if given.table[name].required]
    if not names or not set(required) <= set(names):
        return np.array([], np.intp), names
    lacking = _not_in(other, given, names)
    if given.table.name == "layers" and len(given):
        lacking |= _further_layers(other, given)
    for name in required:
        lacking &= other[name].is_valid().to_numpy(zero_copy_only=False)
    return np.flatnonzero(lacking), names


def lacking_loads(other: Columns, given: Given) -> list[str]:
    """The load columns that only the other has."""
    absent = [column.name for column in given.table.columns if column.is_load and column.name not in given.headers]
    return [name for name in absent if name in other and pc.any(pc.not_equal(other[name], 0)).as_py()]


def continues(grid: Grid, given: Given) -> bool:
    """Whether it starts, without a header, with a row that has its numbers where the table has."""
    first = _first_row(grid)
    numeric = [h.index for h in given.parts[0].headings.values() if h.column.kind == "number" and h.column.required]
    width = max(heading.index for heading in given.parts[0].headings.values()) + 1
    return bool(numeric) and len(first) >= width and all(is_number(first[index]) for index in numeric)


def continues_loads(grid: Grid, loads: Given, piers: Given) -> bool:
    """Whatever its name: it starts with a pier, a case, and a number under each load."""
    headings = loads.parts[0].headings if loads.parts else {}
    if grid.header is not None or not {"pier_id", "case_id"} <= headings.keys() or not continues(grid, loads):
        return False
    first = _first_row(grid)
    has_loads = all(is_number(first[heading.index]) for heading in headings.values() if heading.column.is_load)
    is_known = first[headings["pier_id"].index] in piers.columns["pier_id"].unique().to_pylist()
    return has_loads and is_known and bool(first[headings["case_id"].index])


def _first_row(grid: Grid) -> list[str]:
    return next(cells for row in range(len(grid)) if any(cells := grid.row(row)))


def _shared(names: tuple[str, ...], other: Columns, given: Given) -> list[str]:
    return [name for name in names if name in other and (name in given.headers or not len(given))]


def _keys(columns: Columns, names: list[str]) -> pa.Array:
    parts = []
    for name in names:
        encoded = columns[name].cast(pa.string()).fill_null("").dictionary_encode()
        parts.append(pa.array(map(loose_id, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices))
    return pc.binary_join_element_wise(*parts, "\n")


def _not_in(other: Columns, given: Given, names: list[str]) -> NDArray[np.bool_]:
    return ~pc.is_in(_keys(other, names), _keys(given.columns, names)).to_numpy(zero_copy_only=False)


def _further_layers(other: Columns, given: Given) -> NDArray[np.bool_]:
    """A log of the same borehole with more layers, or one that goes on below it. Other depths are another version."""
    encoded = pa.concat_arrays([_keys(table, ["borehole_id"]) for table in (other, given.columns)]).dictionary_encode()
    count = len(encoded.dictionary)
    holes, own_holes = np.split(encoded.indices.to_numpy(), [len(other["_row"])])
    sizes, own_sizes = np.bincount(holes, minlength=count), np.bincount(own_holes, minlength=count)
    further = (sizes > own_sizes)[holes]
    for name in _shared(("bottom_depth_m", "bottom_elev_m"), other, given):
        downward = 1 if name == "bottom_depth_m" else -1
        depths, own_depths = (downward * table[name].to_numpy(zero_copy_only=False) for table in (other, given.columns))
        highest, lowest = np.full(count, np.inf), np.full(count, -np.inf)
        np.fmin.at(highest, holes, depths)
        np.fmax.at(lowest, own_holes, own_depths)
        further |= ((highest > lowest) & np.isfinite(highest - lowest.clip(-1e9)) & (own_sizes > 1))[holes]
    for name in _shared(("stratum",), other, given):
        further |= _not_in(other, given, ["borehole_id", name]) & (sizes != own_sizes)[holes]
    return further
