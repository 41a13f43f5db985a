"""AASHTO's p-multipliers for vertical piles, second-hand from FHWA GEC 9, table 7-1.

That they rise to 1 at 8 d is Pileline's own rule; that of a pile alone in its line is from memory.
"""

import numpy as np

from pileline.rules.m_method.width import TOUCHING_M, clear_gaps
from pileline.solvers.ragged import Floats

SPACINGS = (3.0, 5.0, 8.0)  # between centres, in d
# Row 1, row 2, and the later rows.
MULTIPLIERS = ((0.8, 1.0, 1.0), (0.4, 0.85, 1.0), (0.3, 0.7, 1.0))


def p_multipliers(along: Floats, across: Floats, face: Floats) -> tuple[Floats, Floats]:
    """P and the spacing in d, from [pier, pile] positions at ground level, for a load toward +`along`."""
    others = ~np.eye(along.shape[1], dtype=bool)
    line = (clear_gaps(across, face) < -TOUCHING_M) & others
    lead = along[:, None, :] - along[:, :, None]
    ahead = line & (lead > TOUCHING_M)
    apart = np.hypot(lead, across[:, None, :] - across[:, :, None])
    spacing = np.select(
        [ahead.any(axis=2), line.any(axis=2)],
        [lead.min(axis=2, where=ahead, initial=np.inf), np.abs(lead).min(axis=2, where=line, initial=np.inf)],
        apart.min(axis=2, where=others, initial=np.inf),
    )
    spacing /= face
    row = np.minimum(ahead.sum(axis=2), len(MULTIPLIERS) - 1)
    return np.choose(row, [np.interp(spacing, SPACINGS, values) for values in MULTIPLIERS]), spacing
