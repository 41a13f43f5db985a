"""The piers whose books a change outdates."""

import warnings
from pathlib import Path

from pileline.catalogue import Text, listed, say
from pileline.reports.book.reading import PierName
from pileline.reports.line.diff import compared, runs_named
from pileline.warehouse.engine import records


def changed_piers(warehouse: Path, since: str, run: str) -> tuple[set[PierName], Text]:
    """Those that `diff` lists, and the index's words for them. A pier that is gone gets a warning instead."""
    before, after = runs_named(warehouse, since, run)
    rows = records(compared(before, after), "select bridge, pier_id, change from changes")
    if gone := [f"{row['bridge']} {row['pier_id']}".strip() for row in rows if row["change"] == "removed"]:
        warnings.warn(str(say("changes.books_void", piers=listed(gone))), stacklevel=1)
    return {(row["bridge"], row["pier_id"]) for row in rows}, say("changes.books_scope", run=before.run_id)
