"""Helpers for tests that start real processes."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import threading
import time

import httpx
import psutil
import pytest
from projects import COMMAND

from pileline.generated.line import Line
from pileline.generated.tables import csv_files, write_project

PASSWORD = "engineer:test"
posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no such signal or limit for one process")


def wait_until(condition, seconds=120, pause=0.02):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def stop(process, how):
    if how == "SIGKILL":
        process.kill()
    elif os.name == "nt":
        pytest.skip("Ctrl-C would reach every process of this console")
    else:
        process.send_signal(getattr(signal, how))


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
    return post(url, f"{what}/filter", **filters)


def post(url, path, **content):
    def answered():
        answer = httpx.post(f"{url}/{path}", json=content, auth=tuple(PASSWORD.split(":")), trust_env=False, timeout=60)
        # The server asks for another try while its database is locked, and Prefect's own client makes one too.
        return answer.status_code != 503 and answer

    return wait_until(answered, 60, 0.2).raise_for_status().json()


@contextlib.contextmanager
def relay(url):
    """Another address for a server on loopback, and a function that cuts it off as if the server had stopped."""
    listener, port = socket.create_server(("127.0.0.1", 0)), httpx.URL(url).port
    sockets = [listener]

    def pass_on(source, target):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)

    def accept():
        with contextlib.suppress(OSError):
            while True:
                ends = listener.accept()[0], socket.create_connection(("127.0.0.1", port))
                sockets.extend(ends)
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=pass_on, args=pair, daemon=True).start()

    def cut():
        for end in sockets:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    threading.Thread(target=accept, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/api", cut
    finally:
        cut()


def with_server(url):
    return os.environ | {"PREFECT_API_URL": url, "PREFECT_API_AUTH_STRING": PASSWORD}


def write_line(folder, piers=400, cases=100):
    """Large enough for a run to be caught in the middle."""
    line = Line(seed=5)
    for number in range(piers):
        line.add_pier("A", str(number), cases, counts=(10,))
    write_project(folder, csv_files(line.tables))
    return folder
