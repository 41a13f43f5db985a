"""`pileline export`: chooses the run and the pier, and hands over to a format."""

from pathlib import Path

from pileline.catalogue import say
from pileline.reports.exports.excel import write_workbook
from pileline.reports.exports.opensees import write_script
from pileline.reports.exports.springs import write_springs
from pileline.reports.nonlinear.opensees import write_nonlinear_script
from pileline.reports.nonlinear.stored import is_nonlinear
from pileline.reports.pier import Pier
from pileline.warehouse.errors import UsageError
from pileline.warehouse.store.runs import Warehouse
from pileline.warehouse.store.views import open_run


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
    method: str | None = None,
) -> list[Path]:
    if method and kind != "opensees":
        raise UsageError(say("export.method_needs_opensees"))
    stored_run = Warehouse.open(warehouse).run(run)
    database = open_run(stored_run)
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
        raise UsageError(say("export.no_solved_pier", bridge=bridge))
    if kind == "xlsx":
        return [write_workbook(database, output, language)]
    if kind == "dxf":
        # ezdxf is slow to import.
        from pileline.reports.drawings.dxf import write_drawings

        return write_drawings(database, stored_run, output, language)
    if kind == "springs":
        return write_springs(database, output, spacing)
    if len(solved) > 1:
        raise UsageError(say("export.one_pier"))
    pier = Pier(database, solved[0][1], solved[0][0])
    on_py_springs = is_nonlinear(pier) if method is None else method == "nonlinear"
    return [(write_nonlinear_script if on_py_springs else write_script)(pier, output)]
