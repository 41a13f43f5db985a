"""What the nonlinear step hands on to the section checks."""

from dataclasses import dataclass

from pileline.solvers.ragged import Floats, Ints
from pileline.tasks.chunk.chunks import Chunk


@dataclass(frozen=True)
class NonlinearForces:
    """One entry per pile and case that has an equilibrium, sorted by pile and case. Depths are from the head."""

    pile: Ints  # the row of the chunk's piles
    case: Ints  # the row of the chunk's loads
    axial: Floats
    head_moment: Floats
    shaft_moment: Floats
    shaft_moment_depth: Floats
    stretch_moment: Floats  # [entry, stretch]; NaN where the pile has no such stretch
    stretch_moment_depth: Floats
    failed_cases: Ints  # the rows of the chunk's loads that have no equilibrium


def shaft_forces_of(chunk: Chunk) -> NonlinearForces | None:
    """None where no pier of the chunk is marked."""
    return chunk.load(NonlinearForces) if chunk.read("piers")["nonlinear"].any() else None
