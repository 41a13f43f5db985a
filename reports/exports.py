"""`pileline export`: chooses the run and the pier, and hands over to a format."""

from pathlib import Path

from ..warehouse.errors import UsageError
from ..warehouse.runs import Warehouse
from ..warehouse.views import open_run
from .excel import write_workbook
from .opensees import write_script
from .pier import Pier
from .springs import write_springs


def export_run(
    warehouse: Path,
    kind: str,
    output: Path,
    *,
    pier_id: str | None,
    bridge: str | None,
    spacing: float,
    run: str | None,
    language: str | None,
) -> list[Path]:
    database = open_run(Warehouse.open(warehouse).run(run))
    if pier_id is not None:
        bridge = Pier(database, pier_id, bridge).bridge
    database.execute(
        "create table chosen as select distinct bridge, pier_id from (from piers union all by name from problems) "
        "where coalesce(bridge = $1, $1 is null) and coalesce(pier_id = $2, $2 is null)",
        [bridge, pier_id],
    )
    solved = database.execute(
        "select bridge, pier_id from method_audit semi join chosen using (bridge, pier_id)"
    ).fetchall()
    if not solved:
        raise UsageError(f"The run has no solved pier on a bridge '{bridge}'.")
    if kind == "xlsx":
        return [write_workbook(database, output, language)]
    if kind == "springs":
        return write_springs(database, output, spacing)
    if len(solved) > 1:
        raise UsageError("An OpenSees model is of one pier. Name it with --pier.")
    return [write_script(Pier(database, solved[0][1], solved[0][0]), output)]
