"""Divides a line's piers into chunks."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Ints, last_rows, total
from pileline.tasks.chunk.chunks import SCRATCH, Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.engine import literal, sql_file
from pileline.warehouse.intake.checking.model import SAME_M, Model
from pileline.warehouse.parquet import empty_table
from pileline.warehouse.schema.inputs import INPUTS

# Each `sql/solver_<name>.sql` selects a table that the steps read as `chunk.read(name)`.
# Those named `check_…` are selected only under a code. One named after an input table that the project lacks
# is not selected at all: it has no rows, and only the declared columns and the keys.
SOLVER_TABLES = sorted(path.stem.removeprefix("solver_") for path in Path(__file__).parent.glob("sql/solver_*.sql"))
# A chunk's work, counted in pile load cases. It bounds a task's memory; a smaller one spends more time in Python.
CHUNK_WORK = 500_000
WORK_PER_PILE = 30
WORK_PER_PIECE = 6
WORK_PER_CHECKED_SECTION = 100
WORK_PER_SLOPE_PILE = 1_500
WORK_PER_NONLINEAR_CASE = 10
# The solver tables are selected for a part of the line at a time, of about this many rows.
ROWS_AT_A_TIME = 500_000
ROWS_PER_PILE = 10
# Beside the solver tables, a chunk holds its piers' work under this name.
WORK = "work"

SolverTables = dict[str, Frame]


def write_chunks(model: Model, run_folder: Path, kind: type[Chunk], piers: Ints | None = None) -> list[Chunk]:
    """Divides these piers, or else all sound ones, into chunks of about equal work, and gives each its tables."""
    (run_folder / SCRATCH).mkdir(exist_ok=True)
    ranges = _pier_ranges(model, piers)
    if len(ranges) > 1:
        kind = Chunk  # a long line's chunks wait in files, so that memory holds only those that are being solved
    chunks: list[Chunk] = []
    for tables in _solver_tables(model, ranges):
        keys, work = tables["piers"]["_pier"], _pier_work(tables)
        tables[WORK] = Frame(pa.table({"_pier": keys, WORK: work}))
        starts = _chunk_starts(work)
        sizes = enumerate(np.diff(starts, append=len(keys)).tolist(), len(chunks))
        added = [kind(str(run_folder), index, size, model.settings) for index, size in sizes]
        for chunk in added:
            chunk.scratch_folder.mkdir()
        for name, rows in tables.items():
            edges = [*np.searchsorted(rows["_pier"], keys[starts]).tolist(), len(rows)]
            for chunk, (first, after) in zip(added, pairwise(edges), strict=True):
                chunk.write(name, rows.table[first:after].combine_chunks())
        chunks += added
    return chunks


def _pier_work(tables: SolverTables) -> Ints:
    piers = tables["piers"]

    def count(name: str) -> Ints:
        return np.bincount(piers.rows_of("_pier", tables[name]), minlength=len(piers))

    return (
        piers["piles"] * (piers["cases"] + WORK_PER_PILE + piers["piles"] // 2)
        + WORK_PER_NONLINEAR_CASE * piers["nonlinear"] * piers["piles"] * (piers["cases"] + 4)
        + WORK_PER_PIECE * count("pieces")
        + WORK_PER_SLOPE_PILE * count("slopes")
        + (_work_of_sections(tables) if "check_piers" in tables else 0)
    )


def _work_of_sections(tables: SolverTables) -> Ints:
    """By pier: each further section is checked in every case, and followed along each pile that is solved."""
    piers, piles, pieces = tables["piers"], tables["piles"], tables["pieces"]
    pier, changes = piers.rows_of("_pier", piles), pieces["stretch"][last_rows(piles.rows_of("_pile", pieces))]
    each = piers["cases"][pier] + WORK_PER_CHECKED_SECTION * (piles["bends_like"] == piles["_pile"])
    return total(pier, changes * each, len(piers)).astype(np.intp)


def _chunk_starts(work: Ints) -> Ints:
    done = np.cumsum(work)
    # An even number of chunks keeps two cores busy to the end.
    wanted = 2 * np.ceil(done[-1] / (2 * CHUNK_WORK)) if done[-1] > CHUNK_WORK / 10 else 1
    return np.unique(np.ceil(done / done[-1] * wanted), return_index=True)[1]


def _pier_ranges(model: Model, piers: Ints | None) -> list[tuple[int, int]]:
    """Lists the piers in the table `wanted`, and gives the first and last of each part of the line."""
    wanted = model.table("select _pier from sound_piers") if piers is None else pa.table({"_pier": piers})
    model.database.from_arrow(wanted).create("wanted")
    query = sql_file(__file__, "pier_ranges", rows_per_pile=ROWS_PER_PILE, rows_at_a_time=ROWS_AT_A_TIME)
    return model.database.execute(query).fetchall()


def _solver_tables(model: Model, ranges: list[tuple[int, int]]) -> Iterator[SolverTables]:
    settings = {name: literal(value) for name, value in model.settings.model_dump().items()}
    names = [name for name in SOLVER_TABLES if model.settings.code != "none" or not name.startswith("check_")]
    lacking = {name: empty_table(INPUTS[name]) for name in names if name in INPUTS and name not in model.filled}
    queries = {
        name: sql_file(__file__, f"solver_{name}", same=SAME_M, **settings) for name in names if name not in lacking
    }
    for first, last in ranges:
        model.database.execute(
            "create or replace table solving as "
            f"from one_pier semi join wanted using (_pier) where _pier between {first} and {last}"
        )
        selected = dict(zip(queries, model.tables(queries.values()), strict=True))
        yield {name: Frame(rows) for name, rows in (selected | lacking).items()}
