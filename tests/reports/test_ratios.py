"""A ratio reads the same in the report, in a book and in the workbench."""

import duckdb
import pytest

from pileline.reports import pages
from pileline.reports.book.chapters.check_tables import ratio_text
from pileline.reports.line import sections
from pileline.rules.worksheet import LIMIT
from pileline.warehouse.engine import sql_file


@pytest.mark.parametrize(
    ("ratio", "in_report", "in_book"),
    [
        (0.8221, "0.822", "0.822"),
        (0.8226, "0.823", "0.823"),
        (1.0, "1.000", "1.000"),
        (1.0002, "1.001", "1.000200"),
        (2.42604, "2.426", "2.426"),
    ],
)
def test_it_is_rounded_to_the_nearest_but_never_down_to_the_limit(ratio, in_report, in_book):
    with duckdb.connect() as database:
        database.execute(sql_file(sections.__file__, "thousandths", limit=LIMIT))
        ((thousandths,),) = database.execute("select thousandths(?)", [ratio]).fetchall()
    assert pages.ratio(ratio) == f"{thousandths / 1000:.3f}" == in_report and ratio_text(ratio) == in_book
