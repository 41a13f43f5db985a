"""Steps: the report, and publishing."""

from pileline.reports.line.report import write_line_report
from pileline.warehouse.store.publishing import publish, refresh
from pileline.warehouse.store.runs import REPORT_FILE, Run, Warehouse


def write_report(staged: Run) -> None:
    write_line_report(staged, staged.folder / REPORT_FILE)


def publish_run(warehouse: Warehouse, staged: Run) -> tuple[Run, list[str]]:
    """The published run, and notes on what could not be brought up to date."""
    return publish(warehouse, staged), refresh(warehouse)
