"""Reuse and scale, without checks."""

import shutil
import statistics

import duckdb
import lines
from measure import command, median, run, show

OPTIONS = ("--direct", "--set", "m_rule=layered")
ROUNDS = 3
# The share of a small edit is a ratio of two short times, and needs more rounds to settle.
EDIT_ROUNDS = 15
TABLES = ("piers", "piles", "layers", "loads", "pile_types")


def rewritten(source, target, select):
    """A line made from another in SQL. `select(table)` gives the query over `t`, whose cells are text."""
    target.mkdir(exist_ok=True)
    with duckdb.connect() as database:
        for table in TABLES:
            database.execute(
                "create or replace table t as from read_csv(?, all_varchar = true)", [str(source / f"{table}.csv")]
            )
            database.sql(select(table)).write_csv(str(target / f"{table}.csv"))
    return target


def with_a_changed_load(table):
    changed = "if(rowid = 70000, (1.01 * v_kn::double)::varchar, v_kn)"
    return f"select * replace ({changed} as v_kn) from t" if table == "loads" else "from t"


def without_a_pier(table):
    kept = "(bridge, pier_id) <> ('桥1', '7')" if table in ("piers", "piles", "loads") else "true"
    return f"from t where {kept}"


def repeated(times, cases):
    """The line over again on further bridges, each pier still on its own borehole."""

    def select(table):
        if table == "pile_types":
            return "from t"
        renamed = {"piers": ("bridge", "borehole_id"), "layers": ("borehole_id",)}.get(table, ("bridge",))
        names = ", ".join(f"{name} || '-' || copy as {name}" for name in renamed)
        kept = f"case_id::integer <= {cases}" if table == "loads" else "true"
        return f"select t.* replace ({names}) from t, range({times}) r(copy) where {kept} order by copy, t.rowid"

    return select


def bytes_on_disk(warehouse):
    """A file that has several names counts once."""
    files = (path.stat() for path in warehouse.rglob("*") if path.is_file())
    return sum({file.st_ino: file.st_size for file in files}.values())


def reuse(what, before, after, *options, rounds=ROUNDS):
    warehouse, times = after.parent / "reuse", []
    arguments = "--out", warehouse, *OPTIONS, *options
    for _ in range(rounds):
        shutil.rmtree(warehouse, ignore_errors=True)
        full, size = command("run", before, *arguments), bytes_on_disk(warehouse)
        times.append((command("run", after, *arguments).seconds, full.seconds))
    seconds, full_seconds = map(statistics.median, zip(*times, strict=True))
    added = bytes_on_disk(warehouse) - size
    share = f"{seconds / full_seconds:.0%} of a full run's time and {added / size:.0%} of its disk"
    show(what, f"{seconds:.2f} s, {added / 1e6:.1f} MB of disk: {share}")
    shutil.rmtree(warehouse)


def edits(folder, standard):
    def changed(line):
        return rewritten(line, folder / "changed", with_a_changed_load)

    reuse("One changed load", standard, changed(standard), rounds=EDIT_ROUNDS)
    reuse("One new pier", rewritten(standard, folder / "shorter", without_a_pier), standard, rounds=EDIT_ROUNDS)
    checked = lines.written(folder / "checked", lines.checked)
    reuse("One changed load, with all checks", checked, changed(checked), "--set", "code=railway")
    long = rewritten(standard, folder / "long", repeated(10, 100))
    reuse("One changed load among 20,000 piers", long, changed(long), rounds=1)
    # No reuse can beat this: it is what starting, checking and publishing cost whatever the line.
    lone = lines.written(folder / "lone", lambda: lines.standard(piers=1))
    alone, full = zip(*((run(lone, *OPTIONS), run(standard, *OPTIONS)) for _ in range(ROUNDS)), strict=True)
    share = median(alone).seconds / median(full).seconds
    show("A project of one pier", f"{median(alone)}: {share:.0%} of a full run's time")
    show("The same with its own server", median(run(lone) for _ in range(ROUNDS)))


def scale(folder, standard):
    usual = median(run(standard, *OPTIONS) for _ in range(ROUNDS))
    for what, select in {
        "20,000 piers × 100 cases": repeated(10, 100),
        "100,000 piers × 30 cases": repeated(50, 30),
    }.items():
        project = rewritten(standard, folder / "long", select)
        cost = run(project, *OPTIONS)
        show(what, f"{cost}: {cost.megabytes / usual.megabytes:.2f} × the standard line's {usual.megabytes:.0f} MB")
        shutil.rmtree(project)


def measure(folder):
    standard = lines.written(folder / "standard", lines.standard)
    edits(folder, standard)
    scale(folder, standard)
