"""The sheets that hold a run's views as they are. Programs read them, so names, headers and values stay."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pileline.catalogue import entries, say
from pileline.warehouse.engine import Connection, records
from pileline.warehouse.schema.columns import Column
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.schema.settings import shown_settings
from pileline.warehouse.sheets import A4, HEADING_COLOUR, write_cell

ROWS_PER_SHEET = 1_048_575
# Beyond this the closure sheet keeps each pier's worst case and every open one.
FULL_CLOSURE_ROWS = 60_000
# Whoever prints the workbook wants the filed tables, so these long sheets print one page each.
PRINTED_IN_PART, PRINTED_ROWS = ("method_audit", "pile_envelope", "closure"), 25
TAB_COLOUR = "#A6A6A6"
SHOWN_VIEWS = ("method_audit", "pile_envelope", "closure", "problems")
COUNTS = ("piers_solved", "piers_rejected", "piers_differing", "piers_unsafe", "one_way_open", "two_way_open")
TELLING_CASES = """
    closure semi join (
        select method, bridge, pier_id, worst_case as case_id from closure_summary
        union select method, bridge, pier_id, case_id from closure where not closed
    ) using (method, bridge, pier_id, case_id)
"""


def write_view_sheets(
    book: Any, database: Connection, run: Mapping[str, Any], settings: Mapping[str, Any], language: str
) -> None:
    def words(key: str) -> str:
        return say(f"export.{key}").to(language)

    (counted,) = records(
        database, "select 12 * count(*) as closure from loads semi join chosen using (bridge, pier_id)"
    )
    whole = counted["closure"] <= FULL_CLOSURE_ROWS
    facts = {
        **run,
        "finished_at": f"{run['finished_at']:%Y-%m-%d %H:%M:%S}",
        "closure_holds": words("every_case" if whole else "telling_cases"),
    }
    names = ("run_id", "label", "finished_at", *COUNTS, "closure_holds", "version", "input_hash")
    summary = [(words(name), facts[name]) for name in names]
    summary += [
        (name, str(value) if isinstance(value, dict) else value) for name, value in shown_settings(settings).items()
    ]
    _write_sheets(book, words("summary"), [words("item"), words("value")], summary, width=34)
    for view in SHOWN_VIEWS:
        source = TELLING_CASES if view == "closure" and not whole else view
        order = "bridge, length(pier_id), pier_id, length(case_id), case_id, method" if view == "closure" else ""
        result = database.execute(
            f"select * from {source} where (bridge, pier_id) in (select (bridge, pier_id) from chosen) "
            f"or pier_id is null {order and f'order by {order}'}"
        )
        headers = [_header(column, language) for column in VIEWS[view].shown]
        for sheet in _write_sheets(book, words(view), headers, iter(result.fetchone, None), width=15):
            if view in PRINTED_IN_PART and sheet.dim_rowmax > PRINTED_ROWS:
                sheet.print_area(0, 0, PRINTED_ROWS, len(headers) - 1)
                sheet.set_header(f"&L&A&R{say('schedule.first_rows', rows=PRINTED_ROWS).to(language)}")


def _header(column: Column, language: str) -> str:
    unit = "kN, kN·m" if column.name in ("applied", "recovered", "residual") else column.unit
    name = column.name + (f" ({unit})" if unit else "")
    return f"{column.chinese if column.aliases else _chinese_name(column.stem)}\n{name}" if language == "zh" else name


def _chinese_name(stem: str) -> str:
    """`one_way_n_max` becomes 单向m法最大轴力."""
    parts = [key.removeprefix("part_") for key in entries("export") if key.startswith("part_")]
    for part in sorted(parts, key=len, reverse=True):
        if f"{stem}_".startswith(f"{part}_"):
            return say(f"export.part_{part}").zh + _chinese_name(stem[len(part) + 1 :])
    return stem


def _write_sheets(book: Any, name: str, headers: list[str], rows: Iterable[Sequence[Any]], width: int) -> list[Any]:
    """Goes on in `name 2`, `name 3` … when a sheet is full."""
    heading = book.add_format(
        {"bold": True, "bg_color": HEADING_COLOUR, "bottom": 1, "text_wrap": True, "valign": "top"}
    )
    number = book.add_format({"num_format": "0.00##"})

    def new_sheet(title: str) -> Any:
        sheet = book.add_worksheet(title)
        sheet.set_column(0, len(headers) - 1, width)
        sheet.set_row(0, 48 if len(headers) > 2 else None)
        sheet.write_row(0, 0, headers, heading)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, 0, len(headers) - 1)
        sheet.set_tab_color(TAB_COLOUR)
        sheet.set_paper(A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_header("&L&A")
        return sheet

    sheets = [new_sheet(name)]
    for count, row in enumerate(rows):
        page, line = divmod(count, ROWS_PER_SHEET)
        if page and not line:
            sheets.append(new_sheet(f"{name} {page + 1}"))
        for index, value in enumerate(row):
            if value is not None:
                write_cell(sheets[-1], line + 1, index, value, number if isinstance(value, float) else None)
    return sheets
