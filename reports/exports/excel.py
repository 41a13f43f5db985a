"""A run as a workbook: the tables that engineers file, and after them its views for programs."""

import json
from functools import partial
from pathlib import Path

import xlsxwriter

from pileline.catalogue import say
from pileline.reports.exports import filed_checks, filed_forces, filed_quantities, filed_schedule
from pileline.reports.exports.filed_sheet import FiledWriter
from pileline.reports.exports.origin import origin_text
from pileline.reports.exports.view_sheets import write_view_sheets
from pileline.reports.tabular import output_file
from pileline.warehouse.engine import Connection, records, sql_file
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.settings import stored_settings


def write_workbook(database: Connection, output: Path, language: str | None) -> Path:
    (run,) = records(database, "from runs")
    settings = stored_settings(run["settings"])
    language = language or settings["language"]
    path = output / "pileline.xlsx" if output.is_dir() or not output.suffix else output
    if path.suffix.lower() != ".xlsx":
        raise UsageError(say("export.not_xlsx", path=path))
    for shared in ("filed_piers", "filed_stretches"):
        database.execute(sql_file(__file__, shared))
    with (
        output_file(path) as draft,
        draft.open("wb") as file,
        xlsxwriter.Workbook(file, {"constant_memory": True}) as book,
    ):
        # By this a run knows that the workbook is not input.
        book.set_custom_property("pileline", "results")
        writer = FiledWriter(book, language, settings["project_name"], origin_text(run, settings))
        for table in (
            partial(filed_checks.summary, code=settings["code"]),
            filed_schedule.schedule,
            filed_quantities.quantities,
            filed_schedule.drilling,
            filed_schedule.caps,
            filed_checks.reinforcement,
            filed_checks.designs,
            partial(filed_checks.details, code=settings["code"]),
            filed_forces.pile_forces,
            filed_forces.nonlinear_comparison,
            filed_forces.nonlinear_forces,
        ):
            writer.write(table(database))
        write_view_sheets(book, database, run, json.loads(run["settings"]), language)
    return path
