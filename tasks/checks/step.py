"""Step: the design checks of a chunk."""

from pileline.rules.items import ITEMS
from pileline.tasks.checks.rows import ChunkChecks
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import as_table
from pileline.tasks.chunk.results import store_result
from pileline.warehouse.parquet import empty_table
from pileline.warehouse.schema.results.checks import CHECK_WORKINGS, CHECKS, REINFORCEMENT
from pileline.warehouse.schema.results.shared import METHODS


def check_piers(chunk: Chunk) -> Chunk:
    found = ChunkChecks(chunk, METHODS, ITEMS, full=True)
    store_result(chunk, CHECKS, [found.tables.checks()])
    store_result(chunk, CHECK_WORKINGS, [found.tables.workings()])
    assert found.reinforcement
    bars = as_table(found.reinforcement.columns(chunk.read("piers")))
    store_result(chunk, REINFORCEMENT, [bars.cast(empty_table(REINFORCEMENT).select(bars.column_names).schema)])
    return chunk
