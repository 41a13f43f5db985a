"""One pier of a stored run, read from the views."""

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pileline.catalogue import listed, say
from pileline.solvers.ragged import Floats
from pileline.warehouse.engine import Connection, records
from pileline.warehouse.errors import Problem, UsageError, describe, near_names
from pileline.warehouse.schema.settings import stored_settings
from pileline.warehouse.store.runs import Warehouse
from pileline.warehouse.store.views import open_run

Row = dict[str, Any]
# What `solved_pier` reads.
PIER_VIEWS = ("piers", "problems", "method_audit")


def column(rows: list[Row], name: str) -> Floats:
    return np.array([row[name] for row in rows], dtype=float)


def solved_pier(database: Connection, pier_id: str, bridge: str | None) -> str:
    """The bridge of the one pier that is meant, which must have results."""
    names = database.execute(
        "select bridge, pier_id from piers where pier_id is not null "
        "union select bridge, pier_id from problems where pier_id is not null order by all"
    ).fetchall()
    bridges = [b for b, p in names if p == pier_id and bridge in (None, b)]
    if len(bridges) != 1:
        holders = listed(repr(b) for b, p in names if p == pier_id)
        hint = say("books.give_bridge", bridges=holders) if holders else near_names(pier_id, {p for _, p in names})
        raise UsageError(say("books.several_piers" if bridges else "books.no_such_pier", pier=pier_id, hint=hint))
    where = "where bridge = ? and pier_id = ?"
    if not records(database, f"from method_audit {where}", bridges[0], pier_id):
        problems = [Problem(**row) for row in records(database, f"from problems {where}", bridges[0], pier_id)]
        rejected = say("books.pier_rejected", pier=f"{bridges[0]} {pier_id}".strip())
        raise UsageError(listed([rejected, *describe(problems)], "\n", "\n"))
    return bridges[0]


class Pier:
    def __init__(self, database: Connection, pier_id: str, bridge: str | None) -> None:
        self.database, self.pier_id = database, pier_id
        self.bridge = solved_pier(database, pier_id, bridge)
        self.run = records(database, "from runs")[0]
        self.settings = stored_settings(self.run["settings"])
        self.record = self.rows("piers")[0]

    @property
    def name(self) -> str:
        return f"{self.bridge} {self.pier_id}".strip()

    def rows(self, view: str, **equal: str) -> list[Row]:
        where = " and ".join(f"{name} = ?" for name in ["bridge", "pier_id", *equal])
        return records(self.database, f"from {view} where {where}", self.bridge, self.pier_id, *equal.values())

    def shared(self, view: str, key: str, values: set[str]) -> list[Row]:
        return records(self.database, f"from {view} where list_contains(?, {key})", sorted(values))

    @property
    def problems(self) -> list[Problem]:
        return [Problem(**row) for row in self.rows("problems")]

    @cached_property
    def piles(self) -> dict[str, Row]:
        """By id: each pile's input and stiffness, with its `segments` and its `soil`.

        As in the solved beam, `length_m` holds a bent's column, of height `column_m`.
        """
        piles: dict[str, Row] = {row["pile_id"]: row | {"segments": [], "soil": []} for row in self.rows("piles")}
        for pile in piles.values():
            pile["column_m"] = pile["column_height_m"] or 0.0
            pile["length_m"] = round(pile["length_m"] + pile["column_m"], 9) if pile["column_m"] else pile["length_m"]
        for row in self.rows("pile_stiffness"):
            pile = piles[row["pile_id"]]
            pile |= row | {"borehole_id": pile["borehole_id"] or self.record["borehole_id"]}
        for name, view in (("segments", "pile_segments"), ("soil", "soil_m")):
            for row in self.rows(view):
                piles[row["pile_id"]][name].append(row)
        return piles

    @property
    def buried(self) -> float:
        return max(self.record["ground_elev_m"] - self.record["cap_bottom_elev_m"], 0.0)


def open_pier(warehouse: Path, pier_id: str, bridge: str | None, run: str | None) -> Pier:
    return Pier(open_run(Warehouse.open(warehouse).run(run)), pier_id, bridge)
