"""Step: how each pier's loads follow from its structure."""

from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.schema.results.pieces import PART_PIECES


def store_part_pieces(line: SolvedLine) -> None:
    if len(pieces := line.model.table("from part_pieces")):
        line.store(PART_PIECES, pieces)
