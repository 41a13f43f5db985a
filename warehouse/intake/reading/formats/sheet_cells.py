"""A sheet's cells, as xlsx, xls and ods all list them, laid out as the grid that its user sees."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.warehouse.intake.reading.formats.rich_text import Font, Run
from pileline.warehouse.intake.reading.grid import Cells, Grid, Look, Merge, check_size

UNCALCULATED = "#UNCALCULATED"


class Style(NamedTuple):
    code: str = ""  # the number format
    font: Font = Font()
    conditional_codes: tuple[str, ...] = ()  # that may take its place, on conditions that are not worked out


class Cell(NamedTuple):
    row: int
    column: int
    value: float | str
    style: int = 0
    doubtful: bool = False
    runs: Sequence[Run] = ()


@dataclass
class SheetCells:
    """The arrays have one entry for each cell."""

    rows: NDArray[np.int32]
    columns: NDArray[np.int32]
    numbers: NDArray[np.float64]  # NaN unless it is a number
    word_codes: NDArray[np.int32]  # its place in `words`, whose first is empty
    words: pa.Array
    style_codes: NDArray[np.int32]  # its place in `styles`
    styles: Sequence[Style]
    doubtful: NDArray[np.bool_]  # a formula in a file that no spreadsheet program has calculated
    runs: dict[int, Sequence[Run]] = field(default_factory=dict)  # of the cells with rich text
    from_1904: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    whole: bool = True
    looks: dict[Look, NDArray[np.bool_]] = field(default_factory=dict)  # the cells that have each

    @classmethod
    def of(cls, cells: Sequence[Cell], styles: Sequence[Style]) -> "SheetCells":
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
            styles,
            np.array([cell.doubtful for cell in cells], bool),
            {index: cell.runs for index, cell in enumerate(cells) if cell.runs},
        )

    def write(self, cells: NDArray[np.intp], texts: pa.Array) -> None:
        self.word_codes[cells] = len(self.words) + np.arange(len(cells))
        self.numbers[cells] = np.nan
        self.words = pa.concat_arrays([self.words, texts])

    def add_conditional_codes(self, ranges: Sequence[Merge], codes: tuple[str, ...]) -> None:
        within = np.zeros(len(self.rows), bool)
        for top, bottom, left, right in ranges:
            within |= (self.rows >= top) & (self.rows <= bottom) & (self.columns >= left) & (self.columns <= right)
        used, places = np.unique(self.style_codes[within].clip(max=len(self.styles) - 1), return_inverse=True)
        self.style_codes[within] = len(self.styles) + places
        own = [self.styles[index] for index in used]
        self.styles = [*self.styles, *(s._replace(conditional_codes=s.conditional_codes + codes) for s in own)]

    def grid(self, source: str) -> Grid:
        filled = (self.word_codes > 0) | ~np.isnan(self.numbers)
        if self.merges:
            filled[filled] = ~self._under_merges(source, self.rows[filled], self.columns[filled])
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
        for look, cells in self.looks.items():
            for column, has in enumerate(laid_out(cells, False)):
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

    def _under_merges(self, source: str, rows: NDArray[np.int32], columns: NDArray[np.int32]) -> NDArray[np.bool_]:
        """A merge shows its first cell, though the others may have kept their values."""
        height, width = int(rows.max(initial=-1)) + 1, int(columns.max(initial=-1)) + 1
        check_size(source, height, width)
        covered = np.zeros((width, height), bool)
        for top, bottom, left, right in self.merges:
            covered[left : left + 1, top + 1 : bottom + 1] = covered[left + 1 : right + 1, top : bottom + 1] = True
        return covered[columns, rows]
