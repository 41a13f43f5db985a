"""A warm `solve` of one checked pier, against a run of the checked standard line."""

import statistics
import time
from functools import partial

import lines
from measure import run, show

import pileline

ROUNDS, SOLVES = 3, 7
TARGET = 15


def seconds_to_solve(project):
    start = time.perf_counter()
    pileline.solve(project, code="railway")
    return time.perf_counter() - start


def measure(folder):
    """In turns, so that a machine whose speed drifts slows both alike."""
    line = lines.written(folder / "checked", lines.checked)
    pier = lines.written(folder / "one checked pier", partial(lines.checked, piers=1))
    seconds_to_solve(pier)  # the first pays for the imports
    of_line, of_pier = [], []
    for _ in range(ROUNDS):
        of_line.append(run(line, "--direct", "--set", "code=railway").seconds)
        of_pier += [seconds_to_solve(pier) for _ in range(SOLVES)]
    whole, one = statistics.median(of_line), statistics.median(of_pier)
    share = f"1/{whole / one:.1f} of the checked line's {whole:.2f} s; the target is 1/{TARGET}"
    show("A warm `solve` of one pier × 10 piles × 100 cases, with all checks", f"{one:.2f} s: {share}")
