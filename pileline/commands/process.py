"""Tunes the process for a command. The Python API does none of this, since the process is then the user's."""

import atexit
import ctypes
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress

# glibc's names, from malloc.h.
M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD = -1, -2, -3
MEGABYTE = 1 << 20


def tune_process() -> None:
    """It must come before numpy and Arrow are imported."""
    # The chunks already use every core, and their matrices are too small to share out.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package for them
    gc.set_threshold(200_000)
    # A thread that comes back from DuckDB or Arrow would wait 5 ms each time for one that is busy in Python.
    sys.setswitchinterval(0.0005)
    _keep_freed_memory()


def ending_quickly(command: Callable[[], None]) -> None:
    """Runs the process's one command. After the exit handlers, it spares the time to take every module apart."""
    status: list[int] = []

    def leave() -> None:
        with suppress(OSError, ValueError, AttributeError):  # a closed or missing stream is left to Python
            sys.stdout.flush()
            sys.stderr.flush()
            if status:
                os._exit(status[0])

    atexit.register(leave)  # the first to be registered is the last to run
    try:
        command()
    except SystemExit as ending:
        status += [ending.code] if isinstance(ending.code, int) else []
        raise


def _keep_freed_memory() -> None:
    """Each chunk needs what the last one freed, and fresh memory from the system costs more than the arithmetic."""
    os.environ.setdefault("MIMALLOC_PURGE_DELAY", "2000")  # Arrow's allocator, in milliseconds
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(M_MMAP_THRESHOLD, 8 * MEGABYTE)  # a long line's columns are larger, and still go back at once
        set_option(M_TRIM_THRESHOLD, 128 * MEGABYTE)
        set_option(M_TOP_PAD, 16 * MEGABYTE)
