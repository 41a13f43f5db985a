"""What a command does before it writes from a stored run."""

import sys
from pathlib import Path

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError


def prepare(warehouse: Path, run: str | None, output: Path | None) -> None:
    """Refuses an output that is input, and says if the run's input has changed since."""
    from pileline.tasks.prepare.origin import input_change
    from pileline.warehouse.store.runs import Warehouse

    protect_input(warehouse, output)
    if change := input_change(Warehouse.open(warehouse).run(run)):
        print(change, file=sys.stderr)


def protect_input(warehouse: Path, output: Path | None) -> None:
    if output is None:
        return
    from pileline.tasks.prepare.origin import is_input

    if is_input(output, warehouse):
        raise UsageError(say("commands.output_is_input", path=output))
