"""The input's hash follows from its values alone."""

import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from pileline.warehouse.intake.checking.digest import Digest, values_hash

ROWS = st.lists(st.tuples(st.none() | st.text("墩1", max_size=2), st.none() | st.integers(0, 2)), max_size=6)


def hash_of(rows, batch_rows):
    table = pa.table(
        [pa.array([row[0] for row in rows], pa.string()), pa.array([row[1] for row in rows], pa.float64())], ["id", "v"]
    )
    digest = Digest(table.column_names)
    for batch in table.to_batches(batch_rows):
        digest.add(batch)
    return values_hash({"loads": digest})


@given(ROWS, ROWS, st.integers(1, 3))
def test_a_hash_tells_tables_apart_however_they_are_cut(one, other, batch_rows):
    one, other = ([*rows, ("last", 1)] for rows in (one, other))
    assert hash_of(one, batch_rows) == hash_of(one, 100)
    assert (hash_of(one, batch_rows) == hash_of(other, batch_rows)) == (one == other)
