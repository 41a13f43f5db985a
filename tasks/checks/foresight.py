"""For `pileline check`: which items a run will leave unchecked, and for want of what.

The rules themselves are asked, so that no second list of their needs can fall behind.
"""

from collections import defaultdict

import pyarrow as pa
import pyarrow.compute as pc

from pileline.catalogue import listed, say
from pileline.rules.items import ITEMS
from pileline.tasks.checks.neighbours import settlement_differences
from pileline.tasks.checks.rows import check_rows
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.piles.derive_m import derive_m
from pileline.tasks.piles.single_piles import solve_single_piles
from pileline.warehouse.errors import Problem
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.schema.check_names import CHINESE_COLUMNS, items_text, missing_text
from pileline.warehouse.schema.results.checks import REACH

FORESEEN = "foreseen"
MOST_PIERS_NAMED = 5


def foresee_checks(chunk: Chunk) -> Chunk:
    """Step: keeps the rows that lack something, and the settlements, which the neighbours need."""
    rows = check_rows(solve_single_piles(derive_m(chunk)), on_springs=False)
    chunk.write(FORESEEN, rows.filter(pc.field("missing").is_valid() | (pc.field("item") == "settlement")))
    return chunk


def unchecked_warnings(model: Model, chunks: list[Chunk]) -> list[Problem]:
    """One for each thing that is lacking."""
    rows = pa.concat_tables([chunk.read(FORESEEN).table for chunk in chunks])
    model.database.register(FORESEEN, rows)
    lacking = [
        row
        for table in (rows, settlement_differences(model, FORESEEN).checks())
        for row in table.filter(pc.field("missing").is_valid())
        .select(["bridge", "pier_id", "item", "missing"])
        .to_pylist()
    ]
    piers: dict[str, dict[str, None]] = defaultdict(dict)  # by what they lack, in the line's order
    items: dict[str, set[str]] = defaultdict(set)
    for row in lacking:
        for name in row["missing"].split(", "):
            if not name.startswith(REACH):
                piers[name][f"{row['bridge']} {row['pier_id']}".strip()] = None
                items[name].add(row["item"])
    warnings = []
    for name, named in sorted(piers.items()):
        text = say(
            "checks.will_go_unchecked",
            missing=missing_text(name),
            items=items_text(", ".join(item for item in ITEMS if item in items[name])),
            count=len(named),
            piers=listed([*list(named)[:MOST_PIERS_NAMED], *"…" * (len(named) > MOST_PIERS_NAMED)]),
        )
        warnings.append(Problem.of("warning", "unchecked", text, field=name if name in CHINESE_COLUMNS else None))
    return warnings
