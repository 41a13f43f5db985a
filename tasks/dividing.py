"""Divides a line's piers into chunks."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from pileline.solvers.ragged import Bools, Ints
from pileline.tasks.chunks import SCRATCH, Chunk
from pileline.tasks.frames import Frame
from pileline.warehouse.engine import literal, sql_file
from pileline.warehouse.intake.checking.model import SAME_M, Model

# Each `sql/solver_<name>.sql` selects a table that the steps read as `chunk.read(name)`.
SOLVER_TABLES = sorted(path.stem.removeprefix("solver_") for path in Path(__file__).parent.glob("sql/solver_*.sql"))
# A chunk's work, counted in pile load cases. It bounds a task's memory; a smaller one spends more time in Python.
CHUNK_WORK = 500_000
WORK_PER_PILE = 30
WORK_PER_PIECE = 3
WORK_PER_SLOPE_PILE = 1_500
WORK_PER_NONLINEAR_CASE = 10
# The solver tables are selected for a part of the line at a time, of about this many rows.
ROWS_AT_A_TIME = 500_000
ROWS_PER_PILE = 10

SolverTables = Mapping[str, Frame]


def write_chunks(model: Model, run_folder: Path, choose: Callable[[SolverTables], Bools] | None = None) -> list[Chunk]:
    """Divides the sound piers, or those chosen, into chunks of about equal work, and writes what each needs."""
    (run_folder / SCRATCH).mkdir(exist_ok=True)
    chunks: list[Chunk] = []
    for tables in _solver_tables(model):
        if choose and not (chosen := choose(tables)).all():
            if not chosen.any():
                continue
            piers = tables["piers"]
            tables = {
                name: Frame(rows.table.filter(chosen[piers.rows_of("_pier", rows)])) for name, rows in tables.items()
            }
        keys, starts = tables["piers"]["_pier"], _chunk_starts(pier_work(tables))
        sizes = enumerate(np.diff(starts, append=len(keys)).tolist(), len(chunks))
        added = [Chunk(str(run_folder), index, size, model.settings) for index, size in sizes]
        for chunk in added:
            chunk.scratch_folder.mkdir()
        for name, rows in tables.items():
            edges = [*np.searchsorted(rows["_pier"], keys[starts]).tolist(), len(rows)]
            for chunk, (first, after) in zip(added, pairwise(edges), strict=True):
                chunk.write(name, rows.table[first:after].combine_chunks())
        chunks += added
    return chunks


def pier_work(tables: SolverTables) -> Ints:
    piers = tables["piers"]

    def count(name: str) -> Ints:
        return np.bincount(piers.rows_of("_pier", tables[name]), minlength=len(piers))

    return (
        piers["piles"] * (piers["cases"] + WORK_PER_PILE + piers["piles"] // 2)
        + WORK_PER_NONLINEAR_CASE * piers["nonlinear"] * piers["piles"] * (piers["cases"] + 4)
        + WORK_PER_PIECE * count("pieces")
        + WORK_PER_SLOPE_PILE * count("slopes")
    )


def _chunk_starts(work: Ints) -> Ints:
    done = np.cumsum(work)
    # An even number of chunks keeps two cores busy to the end.
    wanted = 2 * np.ceil(done[-1] / (2 * CHUNK_WORK)) if done[-1] > CHUNK_WORK / 10 else 1
    return np.unique(np.ceil(done / done[-1] * wanted), return_index=True)[1]


def _solver_tables(model: Model) -> Iterator[SolverTables]:
    settings = {name: literal(value) for name, value in model.settings.model_dump().items()}
    queries = {name: sql_file(__file__, f"solver_{name}", same=SAME_M, **settings) for name in SOLVER_TABLES}
    ranges = sql_file(__file__, "pier_ranges", rows_per_pile=ROWS_PER_PILE, rows_at_a_time=ROWS_AT_A_TIME)
    for first, last in model.database.execute(ranges).fetchall():
        model.database.execute(
            f"create or replace table solving as from sound_piers where _pier between {first} and {last}"
        )
        yield {name: Frame(model.table(query)) for name, query in queries.items()}
