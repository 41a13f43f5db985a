"""The given project with the piles that were chosen."""

from dataclasses import replace

import numpy as np

from pileline.solvers.ragged import Floats, Ints
from pileline.tasks.chunk.frames import as_table
from pileline.tasks.design.search import NONE, Search
from pileline.tasks.design.variants import with_rows
from pileline.warehouse.engine import memory_database, sql_file
from pileline.warehouse.intake.checking.model import Model


def designed_model(model: Model, keys: Ints, search: Search, final: Ints, bars: Floats) -> Model:
    """`keys` holds each sound pier's `_pier`. All else stays as it was read, its findings too."""
    trials = search.trials
    is_as_given = (trials.choice[final] == 0) & np.isclose(trials.length[final], trials.length[search.given], 0, 1e-9)
    chosen = trials[final[(final != NONE) & ~is_as_given]]
    model.database.register("chosen_bars", as_table({"_pier": keys, "new_bars": bars}))
    rows = {"_pier": keys[chosen.pier], "choice": chosen.choice, "length_m": chosen.length}
    model.database.register("chosen", as_table(rows))
    model.database.execute(sql_file(__file__, "designed_piles"))
    tables = dict(model.project.tables)
    for name in ("piers", "piles"):
        tables[name] = with_rows(tables[name], model.table(f"from designed_{name}"))
    return Model(replace(model.project, tables=tables), model.settings, memory_database())
