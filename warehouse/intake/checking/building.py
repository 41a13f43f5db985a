"""Runs the SQL files that turn the given tables into the model, and check it."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

from pileline.warehouse.engine import Connection, sql_file
from pileline.warehouse.intake.checking.scripts import scripts, waves
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.settings import Settings

LAYS_THE_PILES = "model/placed_piles"


def build(
    database: Connection,
    project: ReadProject,
    settings: Settings,
    values: Mapping[str, object],
    before_laying: Callable[[], None],
) -> None:
    """`values` fill in the files. `before_laying` may list in `spared` the piers whose piles need not be laid."""

    def is_there(need: str) -> bool:
        table, _, name = need.partition(".")
        if table == "settings":
            return bool(getattr(settings, name) != Settings.model_fields[name].default)
        given = project.tables[table]
        return bool(given.columns[name or "_row"].null_count < len(given))

    def run(name: str) -> None:
        with database.cursor() as cursor:
            cursor.execute(sql_file(__file__, name, **values))

    built = {"piers", *(name for script in scripts().values() for name in script.creates)}
    database.execute("".join(f"create view {name} as from given_{name};" for name in set(INPUTS) - built))
    run("prelude")
    run("piers")
    errors = 0
    # DuckDB gives tables of this size one core, so two files run at a time.
    with ThreadPoolExecutor(2) as pool:
        for wave in waves(is_there):
            before, errors = errors, _count_errors(database)
            if errors != before:
                run("faulty")
            # An error elsewhere can change what the checks see of an unchanged pier, so then none is spared.
            if LAYS_THE_PILES in wave and not errors:
                before_laying()
            list(pool.map(run, wave))


def _count_errors(database: Connection) -> int:
    return int(database.execute("select count(*) from findings where severity = 'error'").fetchall()[0][0])
