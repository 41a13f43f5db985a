"""Sets up a checkout for development: python develop.py, in a virtual environment.

The rooms stand beside `pileline/` but install inside it. Linking them in gives editors, mypy and
import-linter the installed shape, on the very files that are edited.
"""

import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent
ROOMS = ("app", "flows", "reports", "rules", "solvers", "tasks", "warehouse")


def link_rooms() -> None:
    for room in ROOMS:
        link = CHECKOUT / "pileline" / room
        if link.exists():
            continue
        if sys.platform == "win32":
            # A junction, since a symbolic link needs an administrator's rights there.
            subprocess.run(["cmd", "/c", "mklink", "/J", str(link), str(CHECKOUT / room)], check=True)
        else:
            link.symlink_to(Path("..") / room, target_is_directory=True)


if __name__ == "__main__":
    if "--links-only" not in sys.argv:
        subprocess.run([sys.executable, "-m", "pip", "install", "-e", f"{CHECKOUT}[dev]"], check=True)
    link_rooms()
