"""Step: the comparison of the two methods along the line, and what the loads were made of."""

import numpy as np

from pileline.tasks.audit.comparison import COMPARISON
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.schema.results.audit import LOAD_PARTS, METHOD_AUDIT

# A case has about ten parts, so these are stored some piers at a time.
CASES_AT_A_TIME = 25_000


def audit_methods(line: SolvedLine) -> None:
    compared = line.relation(COMPARISON.name)
    audit = Frame(
        line.model.table(f"from {compared} join (select _pier, chainage_m from one_pier) using (_pier) order by _pier")
    )
    line.store(METHOD_AUDIT, audit.table)
    if LOAD_PARTS.name in line.model.filled:
        _store_load_parts(line)
    counted = {
        "piers_differing": ~audit.equals("verdict", "same"),
        "piers_unsafe": audit.equals("verdict", "one_way_unsafe"),
        "one_way_open": ~audit["one_way_closed"],
        "two_way_open": ~audit["two_way_closed"],
    }
    line.record |= {name: int(piers.sum()) for name, piers in counted.items()}


def _store_load_parts(line: SolvedLine) -> None:
    ranges = line.model.table(
        "select min(_pier) as first, max(_pier) as last "
        "from (select _pier, min(_load) as first_load from loads where _pier is not null group by 1) "
        f"group by first_load // {CASES_AT_A_TIME} order by 1"
    )
    for piers in [*map("between {first} and {last}".format_map, ranges.to_pylist()), "is null"]:
        rows = line.model.table(f"from load_parts where _pier {piers}")
        if len(rows):
            # DuckDB takes several times as long to sort such wide rows.
            line.store(LOAD_PARTS, rows.take(np.lexsort((rows["place"].to_numpy(), rows["_load"].to_numpy()))))
