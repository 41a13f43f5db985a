"""Windows' limit on the length of a path. Past it, errors say that files are missing, so work is refused beforehand."""

import sys
from functools import cache
from pathlib import Path

from pileline.catalogue import Text, say
from pileline.warehouse.errors import UsageError

MAX_PATH = 259  # without the closing NUL


@cache
def longest_path() -> int | None:
    """None on other systems, and where an administrator has lifted the limit."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
                return None if winreg.QueryValueEx(key, "LongPathsEnabled")[0] else MAX_PATH
        except OSError:
            return MAX_PATH
    return None


def length_of(path: Path | str) -> int:
    """As Windows counts: a rare Chinese character takes two."""
    return len(str(path).encode("utf-16-le", "surrogatepass")) // 2


def too_deep(path: Path, more: int = 0) -> Text | None:
    """What to do if the path, with so many more characters, is too long."""
    most, length = longest_path(), length_of(path.absolute()) + more
    if most is None or length <= most:
        return None
    return say("windows.path_too_long", path=path, length=length, most=most, excess=length - most)


def require_room(path: Path, more: int = 0) -> None:
    if fault := too_deep(path, more):
        raise UsageError(fault)
