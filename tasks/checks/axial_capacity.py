"""What each pile may carry, and what it must carry beside its head's force. No solve is needed for it."""

from typing import NamedTuple

import numpy as np

from pileline.rules import shaft_forces
from pileline.rules.highway import capacity as highway
from pileline.rules.railway import capacity as railway
from pileline.rules.sheet import Sheet
from pileline.solvers.ragged import Floats
from pileline.tasks.checks.site import Site
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.soil_states import SoilState


class AxialCapacity(NamedTuple):
    """[pile], in kN; NaN where input is missing."""

    allowed: Floats  # before the case's factor
    weight: Floats
    downdrag: Floats
    sheet: Sheet


def axial_capacity(source: Chunk | SoilState | Site) -> AxialCapacity:
    site = source if isinstance(source, Site) else Site(source)
    sheet, piles = site.sheet(), site.in_soil
    with np.errstate(all="ignore"):
        allowed = (railway if site.railway else highway).capacity(sheet, piles)
        sheet.note(capacity=allowed)
        return AxialCapacity(allowed, shaft_forces.net_weight(sheet, piles), shaft_forces.downdrag(sheet, piles), sheet)
