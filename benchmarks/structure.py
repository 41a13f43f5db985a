"""Deriving 2,000 × 100 cases from the structure, against reading as many from xlsx."""

import statistics
import time

import lines
from measure import command, median, run, show
from reading import as_workbook

from pileline.warehouse.intake.checking.model import load_model

ROUNDS = 5


def measure(folder):
    standard = lines.written(folder / "standard", lines.standard)
    derived = lines.written(folder / "derived", lines.derived)
    projects = {
        "read from xlsx": as_workbook(standard, folder / "workbook" / "line.xlsx"),
        "derived from a workbook's structure": as_workbook(derived, folder / "derived_workbook" / "line.xlsx"),
    }
    costs = {what: [] for what in projects}
    # In turns, so that a machine whose speed drifts slows both alike.
    for _ in range(ROUNDS):
        for what, project in projects.items():
            start = time.perf_counter(), time.process_time()
            assert len(load_model(project, {}).table("select 1 from loads")) == 200_000
            costs[what].append((time.perf_counter() - start[0], time.process_time() - start[1]))
    for what, project in projects.items():
        wall, cpu = map(statistics.median, zip(*costs[what], strict=True))
        show(f"The checked model, its cases {what}", f"{wall:.2f} s, {cpu:.2f} s of CPU")
        show(f"The whole `check`, its cases {what}", median(command("check", project) for _ in range(3)))
        show(f"`run --direct`, its cases {what}", median(run(project.parent, "--direct") for _ in range(3)))
