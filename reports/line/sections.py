"""What each section of the line report shows, from a stored run.

A long line has many rows, so DuckDB writes them as JSON, and the page's scripts lay them out a page at a time.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from pileline.reports.drawings.long_section import long_sections, packed, section_words
from pileline.reports.pages import script_json
from pileline.rules.items import ITEMS
from pileline.rules.not_covered import NOT_COVERED
from pileline.rules.numbers import BASES
from pileline.rules.worksheet import LIMIT
from pileline.warehouse.engine import Connection, quoted, quoted_name, records, sql_file
from pileline.warehouse.errors import Problem
from pileline.warehouse.schema.check_names import missing_text, unconfirmed_text
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.runs import Run
from pileline.warehouse.store.views import STORED, closure_sql, create_views, stored

Section = dict[str, Any]
# The page holds figures for the worst piers only; the books have those of all.
MOST_PLANS = 1000
MOST_CURVES = 8
PROFILE_STEP_M = 0.5
MOST_STRATA_NAMED = 14
# The checks have some fifty rows a pier, so they are gathered for a part of the line at a time.
PIERS_AT_A_TIME = 5000


class Sections:
    def __init__(self, database: Connection, run: Run) -> None:
        self.database, self.run = database, run
        self.tables = {name: stored(name, [run]) for name in STORED}
        database.execute(self._sql("thousandths", limit=LIMIT))

    def problems(self) -> list[Problem]:
        query = f"select * exclude (_pier) from {self.tables['problems']}"
        return [Problem(**row) for row in records(self.database, query)]

    def unread(self) -> list[dict[str, Any]] | None:
        """None for a run that kept no account of its sources."""
        rows = records(self.database, f"from {self.tables['sources']}")
        return [row for row in rows if row["use"] != "read"] if rows else None

    def audit(self) -> Section:
        section = {"piers": self._rows("line_piers"), "plans": None, "most_plans": MOST_PLANS}
        if any(self.run.record[count] for count in ("piers_differing", "one_way_open", "two_way_open")):
            self.database.execute(self._sql("flagged_cases", most=MOST_PLANS))
            tolerances = f"(select closure_tolerance, format_version from {self.tables['runs']})"
            closure = closure_sql((self.tables | {"pile_forces": "flagged_forces"}).__getitem__, tolerances)
            section["plans"] = self._rows("flagged_details", closure=closure)
        return section

    def checks(self) -> Section:
        (last_pier,) = self.database.sql(f"select max(_pier) from {self.tables['pier_checks']}").fetchall()[0]
        ranges = [
            {"first": first, "after": first + PIERS_AT_A_TIME} for first in range(0, last_pier + 1, PIERS_AT_A_TIME)
        ]
        for piers in ranges:
            store = "insert into pier_items" if piers["first"] else "create table pier_items as"
            self.database.execute(self._sql("checked_items", store=store, bases=_sql_list(BASES), **piers))
        items = sorted(self._records("item_summary"), key=lambda row: list(ITEMS).index(row["item"]))
        for row in items:
            row["title"] = ITEMS[row["item"]].title
            row |= {"missing": missing_text(row["missing"]), "unconfirmed": unconfirmed_text(row["unconfirmed"])}
        names = [row["item"] for row in items]
        lacks = self.database.sql("select distinct missing from pier_items where missing is not null").fetchall()
        by_basis = f"select basis, count(*) from {self.tables['pier_checks']} group by 1"
        ways = f"select unnest(string_split(not_covered, ', ')) as way from {self.tables['pier_checks']}"
        left_out = dict(self.database.sql(f"select way, count(*) from ({ways}) group by 1").fetchall())
        return {
            "by_item": items,
            "names": names,
            "titles": {f"item_{name}": item.title for name, item in ITEMS.items()},
            "piers": self._rows("checked_piers", ranges, items=_sql_list(names), bases=_sql_list(BASES)),
            "missing": {missing: missing_text(missing) for (missing,) in lacks},
            "not_covered": [(way.title, left_out[name]) for name, way in NOT_COVERED.items() if name in left_out],
            "verdicts_by_basis": dict(self.database.sql(by_basis).fetchall()),
        }

    def long_section(self) -> Section:
        """It has a cursor of its own, so that it can be made beside the other sections."""
        with self.database.cursor() as cursor:
            return {"bridges": packed(long_sections(cursor, self.run)), "words": section_words()}

    def design(self) -> Section | None:
        if not self._has_rows("designs"):
            return None
        self.database.execute(self._sql("design_strata", most=MOST_STRATA_NAMED))
        lacks = self.database.sql(f"select distinct missing from {self.tables['designs']} where missing is not null")
        *bridges, total = self._records("design_totals")
        return {
            "bridges": bridges,
            "total": total,
            "missing": {missing: missing_text(missing) for (missing,) in lacks.fetchall()},
            "strata": [name for (name,) in self.database.sql("select name from named_strata order by tone").fetchall()],
            "piers": self._rows("designed_piers"),
        }

    def nonlinear(self) -> Section | None:
        if not self._has_rows("nonlinear_summary"):
            return None
        # These bring the p-y solver with them, which most lines never need.
        from pileline.reports.pier import Pier
        from pileline.reports.profiles import shaft_profile

        by_verdict = f"select verdict, count(*) from {self.tables['nonlinear_summary']} group by 1"
        curves = self._records("nonlinear_curves", most=MOST_CURVES)
        create_views(self.database, self.run, [self.run], VIEWS, with_history=False)
        for curve in curves:
            pier = Pier(self.database, curve["pier_id"], curve["bridge"])
            linear = shaft_profile(pier, curve["pile_id"], curve["case_id"], "two_way", PROFILE_STEP_M)
            points = np.column_stack([linear["depth_m"], 1000 * linear["move_m"], linear["m_knm"]])
            curve["two_way_profile"] = points.round(3).tolist()
        return {
            "verdicts": dict(self.database.sql(by_verdict).fetchall()),
            "piers": self._rows("nonlinear_piers"),
            "curves": curves,
        }

    def _sql(self, name: str, **values: object) -> str:
        return sql_file(__file__, name, **self.tables, **values)

    def _records(self, name: str, **values: object) -> list[dict[str, Any]]:
        return records(self.database, self._sql(name, **values))

    def _rows(self, name: str, ranges: Sequence[Mapping[str, int]] = ({},), **values: object) -> Markup:
        """A query's column names and then its rows, for each range of piers in turn, as one JSON list of lists."""
        lists = []
        for piers in ranges:
            rows = self.database.sql(self._sql(name, **piers, **values))
            as_json = rows.select(f"json_array({', '.join(map(quoted_name, rows.columns))})")
            lists += [row for (row,) in as_json.fetchall()]
        return script_json(f"[{','.join([json.dumps(rows.columns), *lists])}]")

    def _has_rows(self, table: str) -> bool:
        return bool(self.database.sql(f"select 1 from {self.tables[table]} limit 1").fetchall())


def _sql_list(words: Sequence[str]) -> str:
    return f"[{', '.join(map(quoted, words))}]::varchar[]"
