"""Helpers for tests that start real processes."""

import contextlib
import os
import socket
import subprocess
import sys
import time

import httpx
import psutil
from projects import COMMAND

from pileline.generated.line import Line
from pileline.generated.tables import csv_files, write_project


def wait_until(condition, seconds=120, pause=0.02):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextlib.contextmanager
def started(*arguments, command=COMMAND, **options):
    """A process that is ended, with whatever it started, when the block is left."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with psutil.Popen([*command, *map(str, arguments)], **pipes | options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                for member in [*process.children(recursive=True), process]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        member.kill()


def module(name):
    return [sys.executable, "-m", name]


def ask(url, what, **filters):
    return httpx.post(f"{url}/{what}/filter", json=filters, trust_env=False).raise_for_status().json()


def with_server(url):
    return os.environ | {"PREFECT_API_URL": url}


def write_line(folder, piers=400, cases=100):
    """Large enough for a run to be caught in the middle."""
    line = Line(seed=5)
    for number in range(piers):
        line.add_pier("A", str(number), cases, counts=(10,))
    write_project(folder, csv_files(line.tables))
    return folder
