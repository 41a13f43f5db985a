"""Each pile's largest N by both methods."""

import numpy as np

from pileline.solvers.ragged import Floats
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import pier_names
from pileline.tasks.chunk.results import store_result
from pileline.warehouse.schema.results.audit import PILE_AUDIT

# An N this small is rounding, and a ratio to it means nothing.
NOISE_KN = 1e-6


def audit_piles(chunk: Chunk, piers: Frame, piles: Frame, one_way: Floats, two_way: Floats) -> Floats:
    """Stores the table, and returns its `n_diff_pct`."""
    with np.errstate(all="ignore"):  # a rejected pier has no forces, and is not stored
        difference = one_way - two_way
        percent = np.where(np.abs(two_way) > NOISE_KN, 100 * difference / np.abs(two_way), np.nan)
    percent[np.abs(difference) <= NOISE_KN] = 0.0
    rows = pier_names(piers, piers.rows_of("_pier", piles)) | {
        "pile_id": piles.table["pile_id"],
        "one_way_n_max_kn": one_way,
        "two_way_n_max_kn": two_way,
        "n_diff_pct": percent,
        "_pile": piles["_pile"],
    }
    store_result(chunk, PILE_AUDIT, [rows])
    return percent
