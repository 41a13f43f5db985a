"""The offline folder's two command files start here: `start.py MODULE:FUNCTION ARGUMENTS`."""

import pkgutil
import sys
from pathlib import Path

from pileline.catalogue import say
from pileline.warehouse.long_paths import length_of, longest_path


def fault_of(folder: Path) -> object:
    """Why the folder cannot work where it is, if so. Unpacking skips a file whose path is too long."""
    deepest = (folder / "python" / "deepest.txt").read_text(encoding="utf-8")
    limit = longest_path()
    if limit and length_of(folder / deepest) > limit:
        most = limit - length_of(deepest) - 1
        return say("windows.unpacked_too_deep", folder=folder, length=length_of(folder), most=most)
    return None if (folder / deepest).exists() else say("windows.not_unpacked")


if __name__ == "__main__":
    if fault := fault_of(Path(__file__).absolute().parents[1]):
        sys.exit(str(fault))
    pkgutil.resolve_name(sys.argv.pop(1))()
