"""Steps: the report, and publishing."""

from pileline.reports.line.report import write_line_report
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.publishing import flush_all, publish, refresh
from pileline.warehouse.store.runs import REPORT_FILE, Run, Warehouse


def prepare_release(line: SolvedLine) -> None:
    """Does ahead of time what publishing would wait for."""
    # A part that is shared with an earlier run has been flushed already.
    tables = (*INPUTS, *line.layout.key_columns)
    written = [part for table in tables for part in line.parts(table) if part not in line.checksums]
    flush_all(written)


def write_report(staged: Run) -> None:
    write_line_report(staged, staged.folder / REPORT_FILE)


def publish_run(warehouse: Warehouse, staged: Run) -> tuple[Run, list[str]]:
    """The published run, and notes on what could not be brought up to date."""
    return publish(warehouse, staged), refresh(warehouse)
