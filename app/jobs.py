"""A command in a process of its own, so that it outlasts the browser's tab and can be cancelled at any moment."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from threading import Thread
from typing import Any

from pileline.catalogue import console_language
from pileline.warehouse.file_faults import fault_of
from pileline.warehouse.files import rename

DONE = (0, 3)  # 3: some piers were rejected
COUNT = re.compile(r"  (\d+)/(\d+)")


def python(module: str, *arguments: str) -> dict[str, Any]:
    """What `subprocess` needs to start one of Pileline's modules, which then speaks the workbench's language."""
    variables = {"PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1", "PILELINE_LANGUAGE": console_language()}
    command = [sys.executable, "-P", "-m", module, *arguments]
    return {"args": command, "env": os.environ | variables, "encoding": "utf-8", "errors": "replace"}


class Job:
    def __init__(
        self, name: str, arguments: Sequence[str], scratch: Path | None = None, output: Path | None = None
    ) -> None:
        """`scratch` is a file or folder that goes at the end, or becomes `output` if the command succeeds.

        So books that were cut short, even by closing the workbench's window, never look like a whole set.
        """
        self.name, self.output, self._scratch = name, output, scratch
        self.status = "running"
        self.lines: list[str] = []
        self.count: tuple[int, int] | None = None
        self.crashed = self._cancelled = False
        self._process = subprocess.Popen(
            **python("pileline", *arguments), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        self._follower = Thread(target=self._follow, daemon=True)
        self._follower.start()

    @property
    def state(self) -> str:
        """Changes whenever there is something new to show."""
        return f"{self._process.pid} {self.status} {len(self.lines)} {self.count}"

    def cancel(self) -> None:
        """A run is published by one rename, so ending its process loses nothing."""
        if self._process.poll() is None:
            self._cancelled = True
            self._process.terminate()
        self._follower.join(10)

    def _follow(self) -> None:
        assert self._process.stdout
        with self._process:
            for line in map(str.rstrip, self._process.stdout):
                if count := COUNT.fullmatch(line):
                    self.count = int(count[1]), int(count[2])
                elif line.startswith("Traceback") or self.crashed:
                    self.crashed = True
                    print(line, file=sys.stderr)
                else:
                    self.count = None
                    self.lines.append(line)
        is_done = self._process.returncode in DONE
        try:
            if self._scratch and self._scratch.exists():
                self._settle(self._scratch, is_done)
        except OSError as error:
            self.lines.append(str(fault_of(error)))
            is_done = False
        self.status = "done" if is_done else "cancelled" if self._cancelled else "failed"

    def _settle(self, scratch: Path, is_done: bool) -> None:
        if is_done and self.output:
            rename(scratch, self.output)
            self.lines = [line.replace(scratch.name, self.output.name) for line in self.lines]
        elif scratch.is_dir():
            shutil.rmtree(scratch, ignore_errors=True)
        else:
            scratch.unlink()
