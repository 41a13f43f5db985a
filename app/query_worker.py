"""Answers one query, in a process that can be ended when its time is up. It reads and writes JSON."""

import json
import math
import sys
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from pileline.warehouse.errors import PilelineError
from pileline.warehouse.store.query import run_query

LONGEST_CELL = 32_767  # Excel's


def answer(results: str, query: str, most: int, workbook: str | None) -> dict[str, Any]:
    names, found = run_query(Path(results), query)
    rows = [list(map(_plain, row)) for row in islice(found, most + 1)]
    is_cut = len(rows) > most
    if workbook and not is_cut:
        _write_workbook(workbook, names, rows)
    return {"names": names, "rows": [] if workbook else rows[:most], "is_cut": is_cut}


def _plain(value: Any) -> Any:
    value = float(value) if isinstance(value, Decimal) else value
    is_number = isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    if value is None or is_number:
        return value
    return text if len(text := str(value)) <= LONGEST_CELL else text[: LONGEST_CELL - 1] + "…"


def _write_workbook(path: str, names: list[str], rows: list[list[Any]]) -> None:
    from xlsxwriter import Workbook

    with Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        # Left to itself it would make formulas and links of text.
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        sheet.set_column(0, len(names) - 1, 16)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, names, book.add_format({"bold": True}))
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)


if __name__ == "__main__":
    try:
        print(json.dumps(answer(**json.load(sys.stdin))))
    except PilelineError as error:
        print(json.dumps({"error": str(error)}))
