"""A command's process ends quickly, but not before its work is done."""

import subprocess
import sys

SCRIPT = """
import atexit, sys, threading, time
from pileline.commands.process import ending_quickly

def command():
    atexit.register(print, "handler", end="")
    threading.Thread(target=lambda: (time.sleep(0.1), print("thread", end=" "))).start()
    {ending}

ending_quickly(command)
"""


def test_threads_exit_handlers_output_and_status_all_survive():
    for ending, status in (("sys.exit(3)", 3), ("sys.exit(0)", 0), ("sys.exit('why')", 1), ("1 / 0", 1)):
        ran = subprocess.run([sys.executable, "-P", "-c", SCRIPT.format(ending=ending)], capture_output=True, text=True)
        assert (ran.stdout, ran.returncode) == ("thread handler", status), ending
