"""What the design checks add to a run."""

import sys

import lines
from measure import median, run, show

import pileline

ROUNDS = 3


def measure(folder):
    """The same input with and without a code, in turns, so that a machine whose speed drifts slows both alike."""
    line, capped = lines.written(folder / "checked", lines.checked), lines.written(folder / "capped", lines.capped)
    options = ("--direct", "--set", "code=railway")
    rounds = [(run(line, "--direct"), run(line, *options), run(capped, *options)) for _ in range(ROUNDS)]
    for project in (line, capped):
        with pileline.connect(project) as database:
            ((piers, unchecked),) = database.execute("select count(*), count(unchecked) from pier_checks").fetchall()
        if not piers or unchecked:
            sys.exit("Not every check was made, so the times mean nothing.")
    plain, *costs = map(median, zip(*rounds, strict=True))
    show(f"{piers:,} piers × 10 piles × 100 cases without checks", plain)
    for what, cost in zip(
        ("The same with all checks", "The same with a checked cap on every pier"), costs, strict=True
    ):
        ratios = f"{cost.seconds / plain.seconds:.2f} × the time, {cost.megabytes / plain.megabytes:.2f} × the memory"
        show(what, f"{cost}: {ratios}")
