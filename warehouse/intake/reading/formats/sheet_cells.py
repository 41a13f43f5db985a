"""A sheet's cells, as xlsx, xls and ods all list them, laid out as the grid that its user sees."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.number_formats import date_text
from pileline.warehouse.intake.reading.grid import Cells, Grid, Look, Merge, check_size

UNCALCULATED = "#UNCALCULATED"


class Cell(NamedTuple):
    row: int
    column: int
    value: float | str
    style: int = 0
    doubtful: bool = False


@dataclass
class SheetCells:
    """The arrays have one entry for each cell."""

    rows: NDArray[np.int32]
    columns: NDArray[np.int32]
    numbers: NDArray[np.float64]  # NaN unless it is a number
    word_codes: NDArray[np.int32]  # its place in `words`, whose first is empty
    words: pa.Array
    styles: NDArray[np.int32]  # its place in `looks`
    looks: Sequence[Look]
    doubtful: NDArray[np.bool_]  # a formula in a file that no spreadsheet program has calculated
    from_1904: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    whole: bool = True

    @classmethod
    def of(cls, cells: Sequence[Cell], looks: Sequence[Look]) -> "SheetCells":
        codes = {"": 0}
        return cls(
            np.array([cell.row for cell in cells], np.int32),
            np.array([cell.column for cell in cells], np.int32),
            np.array([np.nan if isinstance(cell.value, str) else cell.value for cell in cells], float),
            np.array(
                [codes.setdefault(c.value, len(codes)) if isinstance(c.value, str) else 0 for c in cells], np.int32
            ),
            pa.array(list(codes), pa.string()),
            np.array([cell.style for cell in cells], np.int32),
            looks,
            np.array([cell.doubtful for cell in cells], bool),
        )

    def write(self, cells: NDArray[np.intp], texts: pa.Array) -> None:
        self.word_codes[cells] = len(self.words) + np.arange(len(cells))
        self.numbers[cells] = np.nan
        self.words = pa.concat_arrays([self.words, texts])

    def grid(self, source: str) -> Grid:
        self._show_uncalculated()
        self._show_dates()
        filled = (self.word_codes > 0) | ~np.isnan(self.numbers)
        kept = slice(None) if filled.all() else filled
        rows, columns = self.rows[kept], self.columns[kept]
        height, width = int(rows.max(initial=-1)) + 1, int(columns.max(initial=-1)) + 1
        check_size(source, height, width)
        places = columns.astype(np.intp) * height + rows

        def laid_out(values: NDArray, blank: float) -> NDArray:
            table = np.full((width, height), blank, values.dtype)
            table.ravel()[places] = values[kept]
            for first, last, column, _ in self.merges:
                if column < width and first < height:
                    table[column, first + 1 : last + 1] = table[column, first]
            return table

        words = Cells.of_text(self.words).text
        numbers, codes = laid_out(self.numbers, np.nan), laid_out(self.word_codes, 0)
        looks: list[dict[Look, NDArray[np.bool_]]] = [{} for _ in range(width)]
        for look in set(self.looks) - {Look()}:
            for column, has in enumerate(laid_out(self._has(look), False)):
                if has.any():
                    looks[column][look] = has
        return Grid(
            source,
            [Cells(words.take(codes[column]), numbers[column], looks[column]) for column in range(width)],
            merges=self.merges,
            hidden_rows=self.hidden_rows,
            hidden_columns=self.hidden_columns,
            comments=self.comments,
            whole=self.whole,
        )

    def _has(self, *looks: Look) -> NDArray[np.bool_]:
        return np.array([look in looks for look in self.looks] + [False]).take(self.styles, mode="clip")

    def _show_uncalculated(self) -> None:
        """A script stores 0 or nothing for each formula. If one in the column has a result, it stored real ones."""
        formulas = np.flatnonzero(self.doubtful)
        has_result = (self.word_codes[formulas] > 0) | (np.abs(self.numbers[formulas]) > 0)
        formulas = formulas[~np.isin(self.columns[formulas], self.columns[formulas[has_result]])]
        self.write(formulas, pa.repeat(UNCALCULATED, len(formulas)))

    def _show_dates(self) -> None:
        if looks := [look for look in self.looks if look.form == "date"]:
            dates = np.flatnonzero(self._has(*looks) & np.isfinite(self.numbers))
            days, places = np.unique(self.numbers[dates], return_inverse=True)
            self.write(dates, pa.array([date_text(day, self.from_1904) for day in days], pa.string()).take(places))
