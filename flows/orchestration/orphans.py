"""A killed run cannot report its end, so others do: a process that outlives it, or else the next run.

As a program, this waits until its standard input closes, and then looks for such runs.
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from uuid import UUID

from pileline.flows.orchestration.home import running_folder

# A run that this server does not know may be another server's, which gets this long to come back.
KEEP_UNKNOWN_S = 30 * 24 * 3600
# A dying process closes its pipes and lets go of its locks in no certain order.
DYING_S = 0.3


@contextmanager
def marked_as_running(flow_run_id: UUID) -> Iterator[Path]:
    """The mark's lock dies with this process. The mark itself stays until the caller removes it."""
    from filelock import FileLock

    mark = running_folder() / f"{flow_run_id}.run"
    mark.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(mark.with_suffix(".lock")):
        mark.touch()
        yield mark
    with suppress(OSError):
        mark.with_suffix(".lock").unlink()


def report_orphans() -> None:
    """Tells the configured server that the runs whose marks are no longer locked have crashed."""
    for mark in running_folder().glob("*.run"):
        from filelock import FileLock

        # Whatever goes wrong, the lock of a live run included, must not stop the run that is tidying up.
        with suppress(Exception):
            with FileLock(mark.with_suffix(".lock"), timeout=0):
                if _end(UUID(mark.stem)) or time.time() - mark.stat().st_mtime > KEEP_UNKNOWN_S:
                    mark.unlink()
            mark.with_suffix(".lock").unlink()


def _end(flow_run_id: UUID) -> bool:
    """False if the server does not know the run."""
    from prefect.client.orchestration import get_client
    from prefect.exceptions import ObjectNotFound
    from prefect.states import Cancelled, Crashed

    from pileline.catalogue import say

    with get_client(sync_client=True) as client:
        try:
            state = client.read_flow_run(flow_run_id).state
        except ObjectNotFound:
            return False
        if state and not state.is_final():
            ended: Any = Cancelled if state.is_cancelling() else Crashed
            client.set_flow_run_state(flow_run_id, ended(message=str(say("prefect.killed"))), force=True)
    return True


def outlive_parent() -> None:
    """Returns once the parent is gone, and has been reported if it was killed. PREFECT_API_URL names the server."""
    if not os.read(0, 1) and any(running_folder().glob("*.run")):
        time.sleep(DYING_S)
        report_orphans()


def outliving_process(module: str, *arguments: str, env: dict[str, str], **streams: Any) -> "subprocess.Popen[bytes]":
    """A process of this room that calls `outlive_parent`. Anything written to it says that all is well."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.{module}", *arguments],
        stdin=subprocess.PIPE,
        env=os.environ | env,
        # Its own group, so that Ctrl-C reaches the run first and the run can still report.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **streams,
    )


if __name__ == "__main__":
    outlive_parent()
