"""Times Pileline and two peers in one run: python benchmarks/run.py [FOLDER [PART…]]. Needs about 8 GB of disk."""

import os
import platform
import shutil
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

import books
import checks
import design
import drawings
import lines
import nightly
import nonlinear
import one_pier
import reading
import structure
import workbench
from measure import command, median, run, show
from peers import time_opensees, time_pypile

import pileline
from pileline.reports.pier import Pier

PIERS, ROUNDS = 2000, 5
# pypile keeps each layer's m, so everything is solved that way.
LAYERED = ("--set", "m_rule=layered")


def piers_of(project, numbers):
    database = pileline.connect(project)
    return [Pier(database, str(number), "桥1") for number in numbers]


def check_agreement(folder, standard):
    aligned = lines.written(folder / "pypile_widths", lines.pypile_widths)
    for project in (aligned, standard):
        run(project, "--direct", *LAYERED)
    checks = {
        "pypile, cap movement, with its width": (time_pypile(piers_of(aligned, range(1, 11)), folder), 1e-3),
        "pypile, cap movement, each with its own width": (time_pypile(piers_of(standard, range(1, 11)), folder), 0.1),
        "OpenSees at 0.5 m, head forces": (time_opensees(piers_of(standard, range(1, 6))), 5e-3),
    }
    for what, ((_, difference), limit) in checks.items():
        show(f"Largest difference from {what}", f"{100 * difference:.2g} %")
        if not difference < limit:
            sys.exit("The answers differ, so the times mean nothing.")


def against_peers(folder, standard):
    """In turns, so that a machine whose speed drifts slows all alike."""
    unequal = lines.written(folder / "unequal", lines.unequal)
    run(standard, *LAYERED)  # the first start makes Prefect's database
    rounds = []
    for turn in range(ROUNDS):
        ours = run(standard, "--direct", *LAYERED)
        sample = piers_of(standard, range(20 * turn + 1, 20 * turn + 21))
        peers = PIERS * time_pypile(sample, folder)[0], PIERS * time_opensees(sample[:3])[0]
        rounds.append((*peers, ours, run(standard, *LAYERED), run(unequal, "--direct", *LAYERED)))
    pypile, opensees, *ours = zip(*rounds, strict=True)
    pypile, opensees = statistics.median(pypile), statistics.median(opensees)
    show(f"pypile, scaled from {20 * ROUNDS} piers", f"{pypile:.0f} s")
    show(f"OpenSees, scaled from {3 * ROUNDS} piers", f"{opensees:.0f} s")
    for what, costs in zip(
        ("`run --direct`", "`run` with its own server", "`run --direct`, no two piles alike"), ours, strict=True
    ):
        cost = median(costs)
        show(what, f"{cost}: {pypile / cost.seconds:.0f} × pypile, {opensees / cost.seconds:.0f} × OpenSees")


def scaling(folder, standard):
    project = lines.written(folder / "many_cases", partial(lines.standard, cases=1000))
    before, cost, after = (run(line, "--direct", *LAYERED) for line in (standard, project, standard))
    show("Ten times the cases", f"{cost}: {2 * cost.seconds / (before.seconds + after.seconds):.1f} × the time")
    shutil.rmtree(project / "results")
    for what, tables in {
        "One pier of 500 piles": lines.large_group,
        "2,000 piles with m from `cu_py`": lines.soft_clay,
        "200 slope piers": lines.slopes,
    }.items():
        show(what, median(run(lines.written(folder / tables.__name__, tables), "--direct") for _ in range(3)))
    show("`run --dask local`", run(standard, "--dask", "local", *LAYERED))
    shutil.rmtree(folder / "demo", ignore_errors=True)
    show("`demo`", command("demo", folder / "demo"))


def queries(folder, standard):
    run(standard, "--direct")
    for _ in range(29):
        command("run", standard, "--direct", "--force")
    asked = {
        "the audit": "from method_audit",
        "the envelopes": "from pile_envelope where method = 'two_way'",
        "the audit's history": "select run_id, max(two_way_n_max_kn) from history.method_audit group by 1",
    }
    for what, sql in asked.items():
        show(
            f"`sql` on {what}, 30 runs stored",
            f"{median(command('sql', standard, sql) for _ in range(ROUNDS)).seconds:.2f} s",
        )
    show("`--help`", f"{median(command('--help') for _ in range(ROUNDS)).seconds:.2f} s")
    shutil.rmtree(standard / "results")


def peers(folder, standard):
    check_agreement(folder, standard)
    against_peers(folder, standard)


def main(folder, chosen):
    os.environ["PREFECT_HOME"] = str(folder / "prefect")
    for name in ("PREFECT_API_URL", "PYTHONDONTWRITEBYTECODE"):
        os.environ.pop(name, None)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print("\n| Measure | Result |\n|---|---|")
    standard = lines.written(folder / "standard", lines.standard)
    parts = {part.__name__: partial(part, folder, standard) for part in (peers, scaling, queries)}
    for part in (reading, structure, nightly, checks, one_pier, design, nonlinear, books, drawings, workbench):
        parts[part.__name__] = partial(part.measure, folder)
    for name in chosen or parts:
        parts[name]()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve(), sys.argv[2:])
