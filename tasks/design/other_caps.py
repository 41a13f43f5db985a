"""The piers and loads as they would be under the caps that the candidates bring.

A cap's weight, its buoyancy and the shaft's length enter the cases, so the ordinary model works them out anew.
"""

from dataclasses import replace

import pyarrow as pa

from pileline.warehouse.engine import memory_database, quoted
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.intake.reading.given import Given

RELATIONS = ("one_pier", "loads")


def with_rows(given: Given, rows: pa.Table) -> Given:
    """An input table with other rows, which must have its columns."""
    columns = {name: rows[name].combine_chunks().cast(values.type) for name, values in given.columns.items()}
    return replace(given, columns=columns)


def add_choice_views(model: Model) -> None:
    """`choice_one_pier` and `choice_loads`: their rows for each of the table `choices`."""
    parts = {
        name: [f"select t.*, choice from choices c join {name} t using (_pier) where c.cap_id is null"]
        for name in RELATIONS
    }
    caps = model.table("select distinct cap_id from choices where cap_id is not null order by 1")["cap_id"]
    for number, cap in enumerate(map(quoted, caps.to_pylist())):
        changed = f"if(_pier in (select _pier from choices where cap_id = {cap}), {cap}, cap_id)"
        piers = model.table(f"select * replace ({changed} as cap_id) from given_piers order by _row")
        tables = dict(model.project.tables) | {"piers": with_rows(model.project.tables["piers"], piers)}
        other = Model(replace(model.project, tables=tables), model.settings, memory_database())
        for name in RELATIONS:
            model.database.register(f"{name}_{number}", other.table(f"from {name}"))
            parts[name].append(
                f"select t.*, choice from choices c join {name}_{number} t using (_pier) where c.cap_id = {cap}"
            )
    for name, queries in parts.items():
        model.database.execute(f"create or replace view choice_{name} as {' union all by name '.join(queries)}")
