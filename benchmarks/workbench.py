"""The workbench's answers on a checked line, against a run of it. A browser's own drawing is not timed."""

import os
import re
import shutil
import statistics
import subprocess
import time
from functools import partial

import httpx
import lines
from measure import COMMAND, median, run, show

PIERS = ("7", "120", "233", "346", "459")
BRIDGE = "桥1"


def with_a_layout(piers, cases):
    tables = lines.checked(piers, cases)
    places = [{"x_m": 4.0 * x, "z_m": 4.0 * z - 6} for x in (-1, 0, 1) for z in range(4)]
    tables["layouts"] = [{"layout_id": "3×4", "pile_id": number} | place for number, place in enumerate(places, 1)]
    return tables


def seconds(ask, *arguments, **options):
    start = time.perf_counter()
    ask(*arguments, **options).raise_for_status()
    return time.perf_counter() - start


def measure(folder):
    measure_line(folder, piers=2000, cases=100, runs=3)
    measure_line(folder, piers=20_000, cases=30, runs=1)


def measure_line(folder, piers, cases, runs):
    project = lines.written(folder / f"workbench {piers}", partial(with_a_layout, piers, cases))
    (project / "pileline.toml").write_text('code = "railway"\n')
    whole = median(run(project, "--direct") for _ in range(runs))
    show(f"Workbench: a run of {piers:,} piers × {cases} cases", whole)
    home = os.environ | dict.fromkeys(("HOME", "USERPROFILE"), str(folder))
    command = [*COMMAND, "app", project, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=home) as server:
        try:
            address = server.stdout.readline().strip().removesuffix("project")
            with httpx.Client(base_url=address, trust_env=False, timeout=600) as client:
                for what, times, target in answers(client):
                    taken = statistics.median(times)
                    aim = f"; the target is 1/{target}" if target else ""
                    show(f"Workbench: {what}", f"{taken:.2f} s: 1/{whole.seconds / taken:.1f} of a run{aim}")
        finally:
            server.terminate()
    shutil.rmtree(project / "results")


def answers(client):
    client.get("project")
    yield "checking the input, after each save", [seconds(client.get, "findings")], None
    yield "the line, before the project's page has made it ready", [seconds(client.get, "line")], 10
    yield "the line", [seconds(client.get, "line") for _ in PIERS], 10
    named = [{"bridge": BRIDGE, "pier": pier} for pier in PIERS]
    yield "a pier", [seconds(client.get, "pier", params=name) for name in named], 10
    forms = []
    for name in named:
        page = client.get("trial", params=name).text
        state, case = re.search(r'"input_state" value="(\w+)"', page)[1], re.search(r'"(loads \d+)"', page)[1]
        forms.append(name | {"input_state": state, "load_row": case})
    for what, change, target in (
        ("length", {"length_m": 41}, 20),
        ("bars", {"bar_count": 30}, 20),
        ("load", {"v_kn": 21000}, 20),
        ("pile type", {"pile_type": "钻孔桩150"}, 5),
        ("layout", {"layout_id": "3×4"}, 5),
    ):
        yield f"a trial of {what}", [seconds(client.post, "try", json=form | change) for form in forms], target
    yield "the ratios against length", [seconds(client.post, "curves", json=form) for form in forms], None
