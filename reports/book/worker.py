"""The start of a process that writes books. It imports little, so that it runs before the slow imports do."""

import os
import signal
from multiprocessing import parent_process
from threading import Thread


def end_with_the_command() -> None:
    """At once and without a traceback, on Ctrl-C or when the command is killed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=_wait_for_parent, daemon=True).start()


def _wait_for_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
