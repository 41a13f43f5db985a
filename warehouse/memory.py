"""Keeps a long line's memory down."""

import pyarrow as pa

# Below this peak there is little to give back, and taking it again would cost time.
LEAST_BYTES_TO_RELEASE = 100_000_000


def release_memory() -> None:
    """Arrow keeps what it has freed, where neither DuckDB nor numpy can use it."""
    pool = pa.default_memory_pool()
    if pool.max_memory() > LEAST_BYTES_TO_RELEASE:
        pool.release_unused()
