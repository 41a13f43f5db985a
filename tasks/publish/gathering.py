"""Step: gather the chunks' parts and findings into one line."""

from pathlib import Path
from typing import Any

from pileline.tasks.chunk.chunks import SCRATCH, Chunk
from pileline.tasks.prepare.intake import require_piers
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.tasks.reuse.ledger import Ledger
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.parquet import parquet_shape
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.spans import Layout, Span, key_of


def gather_chunks(
    model: Model, folder: Path, record: dict[str, Any], ledger: Ledger | None, chunks: list[Chunk]
) -> SolvedLine:
    if ledger:
        layout = ledger.close(folder, chunks)
        findings, reused, checksums = ledger.findings, ledger.piers_reused, ledger.checksums
    else:
        layout = _as_written(folder, len(chunks))
        findings, reused, checksums = [finding for chunk in chunks for finding in chunk.findings()], 0, {}
    if findings:
        model.add_findings(findings)
        require_piers(model)
    return SolvedLine(model, folder, record | {"piers_reused": reused}, layout, checksums)


def _as_written(folder: Path, chunks: int) -> Layout:
    """Each chunk's part stays, unless it is empty and its table has another: an empty part may lack some keys."""
    key_columns = {}
    for table in (path for path in folder.iterdir() if path.name not in (*INPUTS, SCRATCH)):
        shapes = {part: parquet_shape(part) for part in table.glob("part-*.parquet")}
        fullest = max(shapes, key=lambda part: shapes[part][0])
        key_columns[table.name] = list(filter(key_of, shapes[fullest][1].names))
        for part, (rows, _) in shapes.items():
            if not rows and part != fullest:
                part.unlink()
    return Layout(key_columns, [Span(part) for part in range(chunks)])
