"""Which of a warehouse's runs a new one takes results from."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pileline.tasks.reuse.basis import basis
from pileline.tasks.reuse.earlier import EarlierRun
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.results.designs import DESIGNS
from pileline.warehouse.schema.settings import Settings
from pileline.warehouse.store.runs import DamagedError, Run, Warehouse


def runs_in(warehouse: Path) -> list[Run]:
    """A warehouse that cannot be read has none. It is refused, with the reason, when it is locked."""
    with suppress(OSError):
        return Warehouse(warehouse).runs()
    return []


def run_to_reuse(runs: Sequence[Run], settings: Settings, is_designed: bool = False) -> EarlierRun | None:
    with suppress(DamagedError, UsageError, OSError):
        if run := _most_alike(runs, basis(settings), is_designed):
            return EarlierRun(run)
    return None


def _most_alike(runs: Sequence[Run], wanted: str, is_designed: bool) -> Run | None:
    """The latest run on this basis. A design changes most piles, so one of the same kind comes first."""
    other_kind = None
    for run in reversed(runs):
        with suppress(DamagedError):
            if run.record.get("basis") == wanted:
                if bool(run.parts(DESIGNS.name)) == is_designed:
                    return run
                other_kind = other_kind or run
    return other_kind
