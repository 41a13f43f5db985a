"""The cells of one table as its source holds them, before any has been given a meaning."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.warehouse.errors import Problem, refusal
from pileline.warehouse.intake.reading.text import SPACES
from pileline.warehouse.schema import limits

# So many rows tell what a file or database table holds, without reading all of it.
FIRST_ROWS = 2000
STARTS_AS_NUMBER = r"^[-+−–－']?[.,]?[0-9０-９]"


@dataclass(frozen=True)
class Look:
    """What a spreadsheet shows of a cell beyond its text or its number."""

    fraction: bool = False  # below 1, and shown as 1/8
    unread_format: str = ""  # a number format that hides the value, or is not understood
    struck: bool = False
    zero: str = ""  # how a zero is shown. As a number it is zero all the same, but as a name it may be 0#台


class Merge(NamedTuple):
    first_row: int
    last_row: int
    first_column: int
    last_column: int


@dataclass(frozen=True)
class Cells:
    """One column. A cell that its source types as a number is in `numbers`, and empty in `text`."""

    text: pa.Array
    numbers: NDArray[np.float64]  # NaN elsewhere
    looks: dict[Look, NDArray[np.bool_]] = field(default_factory=dict)  # the rows that have each, but the plain one

    @classmethod
    def of_text(cls, text: pa.Array) -> "Cells":
        content = np.frombuffer(text.buffers()[2] or b"", np.int8)
        # Spaces are small bytes, and those of other scripts negative ones; a column of numbers has neither.
        trimmed = pc.utf8_trim(text, SPACES) if content.min(initial=127) <= ord(" ") else text
        return cls(trimmed, np.broadcast_to(np.nan, len(text)))

    @classmethod
    def of_values(cls, values: Sequence[Any]) -> "Cells":
        if set(map(type, values)) in ({float}, {str}):
            return cls.of_arrow(pa.array(values))
        numbers = np.array([value if type(value) in (float, int) else np.nan for value in values], dtype=float)
        # A whole number too long for a float is an id.
        numbers[~(np.abs(numbers) < 1e15)] = np.nan
        text = [""] * len(values)
        for row in np.flatnonzero(np.isnan(numbers)).tolist():
            text[row] = "" if values[row] is None else str(values[row])
        return cls(cls.of_text(pa.array(text, pa.string())).text, numbers)

    @classmethod
    def of_arrow(cls, values: pa.Array) -> "Cells":
        if pa.types.is_dictionary(values.type):
            values = values.dictionary_decode()
        if pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
            # Through text, a 32-bit 1.2 stays 1.2.
            exact = values if values.type == pa.float64() else values.cast(pa.string()).cast(pa.float64())
            numbers = exact.to_numpy(zero_copy_only=False)
            text = pc.if_else(pc.is_finite(exact), None, exact).cast(pa.string())
            return cls(text.fill_null(""), np.where(np.isfinite(numbers), numbers, np.nan))
        try:
            return cls.of_text(values.cast(pa.string()).fill_null(""))
        except pa.ArrowException:
            return cls.of_values(values.to_pylist())

    def __len__(self) -> int:
        return len(self.text)

    def take(self, rows: NDArray[np.intp]) -> "Cells":
        """`rows` are in rising order. Without a gap among them, nothing is copied."""
        if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
            run = slice(rows[0], rows[-1] + 1)
            return Cells(self.text[run], self.numbers[run], {look: has[run] for look, has in self.looks.items()})
        return Cells(self.text.take(rows), self.numbers[rows], {look: has[rows] for look, has in self.looks.items()})

    def looking(self, wanted: Callable[[Look], bool]) -> NDArray[np.bool_]:
        found = np.zeros(len(self), dtype=bool)
        for look in filter(wanted, self.looks):
            found |= self.looks[look]
        return found

    @property
    def has_text(self) -> NDArray[np.bool_]:
        return pc.binary_length(self.text).to_numpy() > 0

    @property
    def filled(self) -> NDArray[np.bool_]:
        return self.has_text | ~np.isnan(self.numbers)

    @property
    def like_numbers(self) -> NDArray[np.bool_]:
        """The cells that are numbers, or text that starts as one."""
        found = ~np.isnan(self.numbers)
        # Most start with a digit, which is much quicker to see than the whole pattern.
        found |= pc.and_(pc.greater_equal(self.text, "0"), pc.less(self.text, ":")).to_numpy(zero_copy_only=False)
        rows = np.flatnonzero(self.has_text & ~found)
        found[rows] = pc.match_substring_regex(self.text.take(rows), STARTS_AS_NUMBER).to_numpy(zero_copy_only=False)
        return found

    def shown(self, row: int) -> str:
        return self.text[row].as_py() if np.isnan(self.numbers[row]) else number_as_text(self.numbers[row])

    def distinct_text(self) -> tuple[list[str], NDArray[np.intp]]:
        """The column's different values as text, and each row's place among them."""
        encoded = self.text.dictionary_encode()
        words, codes = encoded.dictionary.to_pylist(), encoded.indices.to_numpy().astype(np.intp)
        typed = ~np.isnan(self.numbers)
        if typed.any():
            numbers, places = np.unique(self.numbers[typed], return_inverse=True)
            codes[typed] = len(words) + places
            words += [number_as_text(number) for number in numbers]
        for look, has in self.looks.items():
            if look.zero:
                codes[has] = len(words)
                words.append(look.zero)
        return words, codes


@dataclass(frozen=True)
class Grid:
    source: str
    columns: list[Cells]
    # Parquet, databases and DataFrames name their columns; elsewhere the header is one of the rows.
    header: list[str] | None = None
    notes: list[Problem] = field(default_factory=list)
    delimiter: str | None = None
    merges: Sequence[Merge] = ()
    hidden_rows: Sequence[int] = ()
    hidden_columns: Sequence[int] = ()
    comments: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    whole: bool = True  # false where only the first rows were read
    ordered_by: str | None = None  # a PostgreSQL query's ORDER BY, empty without one; other rows have their own order

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [cells.shown(index) for cells in self.columns]


def number_as_text(number: float) -> str:
    return f"{number:.15g}"


def check_size(source: str, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, limits.ROWS, "rows"),
        (columns, limits.COLUMNS, "columns"),
        (rows * columns, limits.CELLS, "cells"),
    ):
        if count > limit:
            raise refusal("limit", say("files.too_large", limit=limit, what=say(f"files.{what}")), source)


def arrow_grid(source: str, table: pa.Table) -> Grid:
    check_size(source, table.num_rows, table.num_columns)
    return Grid(source, [Cells.of_arrow(column.combine_chunks()) for column in table.columns], table.column_names)


def frame_grid(source: str, frame: Any) -> Grid:
    """From an Arrow table, or a pandas DataFrame, in which NaN marks a blank."""
    if isinstance(frame, pa.Table):
        return arrow_grid(source, frame)
    if not hasattr(frame, "iloc") or not hasattr(frame, "columns"):
        raise refusal("unreadable", say("files.no_frame", kind=type(frame).__name__), source)
    if any(frame.index.names) and not set(frame.index.names) & set(frame.columns):
        frame = frame.reset_index()
    check_size(source, *frame.shape)
    columns = []
    for _, series in frame.items():
        try:
            values = pa.chunked_array([pa.array(series, from_pandas=True)]).combine_chunks()
            columns.append(Cells.of_arrow(values))
        except (pa.ArrowException, TypeError):
            columns.append(Cells.of_values(series.astype(object).where(series.notna(), None).tolist()))
    return Grid(source, columns, [str(name) for name in frame.columns])
