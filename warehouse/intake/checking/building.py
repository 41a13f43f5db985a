"""Runs the SQL files that turn the given tables into the model, and check it."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

from pileline.warehouse.engine import Connection, sql_file
from pileline.warehouse.intake.checking.scripts import is_awaited, scripts, waves
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.settings import Settings

LAYS_THE_PILES = "model/placed_piles"


def build(
    database: Connection,
    project: ReadProject,
    settings: Settings,
    values: Mapping[str, object],
    spare_piers: Callable[[], None],
) -> None:
    """`values` fill in the files. `spare_piers` may fill the table `spared`, just before the piles are laid."""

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
    with ThreadPoolExecutor(2) as pool, ThreadPoolExecutor(1) as aside:
        unawaited = []
        for wave in waves(is_there):
            before, errors = errors, _count_errors(database)
            if errors != before:
                run("faulty")
            # An error elsewhere can change what the checks see of an unchanged pier, so then none is spared.
            if LAYS_THE_PILES in wave and not errors:
                spare_piers()
            unawaited += [aside.submit(run, name) for name in wave if not is_awaited(name)]
            list(pool.map(run, filter(is_awaited, wave)))
        for script in unawaited:
            script.result()


def _count_errors(database: Connection) -> int:
    return int(database.execute("select count(*) from findings where severity = 'error'").fetchall()[0][0])
