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


class Stock:
    """The runs as they stood before the warehouse was locked. Without a warehouse, there are none.

    Not a dataclass: Prefect would hand a task a copy.
    """

    def __init__(self, warehouse: Path | None, is_designed: bool) -> None:
        self._warehouse, self._is_designed = warehouse, is_designed
        self._runs = self._look()
        self._chosen: dict[str, EarlierRun | None] = {}

    def earlier_run(self, settings: Settings) -> EarlierRun | None:
        if (wanted := basis(settings)) not in self._chosen:
            self._chosen[wanted] = None
            # A warehouse that cannot be written to is refused, with the reason, when it is locked.
            with suppress(DamagedError, UsageError, OSError):
                if run := _most_alike(self._runs, wanted, self._is_designed):
                    self._chosen[wanted] = EarlierRun(run)
        return self._chosen[wanted]

    def renew(self) -> bool:
        """Looks again, and says whether runs have come or gone since."""
        before, self._runs = self._runs, self._look()
        if before != self._runs:
            self._chosen.clear()
        return before != self._runs

    def _look(self) -> list[Run]:
        with suppress(OSError):
            return Warehouse(self._warehouse).runs() if self._warehouse else []
        return []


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
