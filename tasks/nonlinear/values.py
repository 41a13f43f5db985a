"""What the nonlinear step hands on to the checks."""

from pileline.rules.site.forces import NonlinearForces
from pileline.tasks.chunk.chunks import Chunk


def shaft_forces_of(chunk: Chunk) -> NonlinearForces | None:
    """None where no pier of the chunk is marked."""
    return chunk.load(NonlinearForces) if chunk.read("piers")["nonlinear"].any() else None
