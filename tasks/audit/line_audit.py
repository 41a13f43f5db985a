"""Step: the comparison of the two methods along the line, and what the loads were made of."""

from pileline.tasks.audit.comparison import COMPARISON
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.schema.results.audit import LOAD_PARTS, METHOD_AUDIT


def audit_methods(line: SolvedLine) -> None:
    compared = line.relation(COMPARISON.name)
    audit = Frame(
        line.model.table(f"from {compared} join (select _pier, chainage_m from one_pier) using (_pier) order by _pier")
    )
    line.store(METHOD_AUDIT, audit.table)
    if LOAD_PARTS.name in line.model.filled:
        line.store(LOAD_PARTS, line.model.table("from load_parts"))
    counted = {
        "piers_differing": ~audit.equals("verdict", "same"),
        "piers_unsafe": audit.equals("verdict", "one_way_unsafe"),
        "one_way_open": ~audit["one_way_closed"],
        "two_way_open": ~audit["two_way_closed"],
    }
    line.record |= {name: int(piers.sum()) for name, piers in counted.items()}
