"""The user's own computer: its folders, its programs, and what the workbench remembers there."""

import json
import os
import string
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError
from pileline.warehouse.files import replacing

DOCUMENTS = 5  # Windows' CSIDL_PERSONAL
MOST_RECENT = 8


def documents() -> Path:
    if sys.platform == "win32":
        import ctypes

        # Users often move it to another drive.
        found = ctypes.create_unicode_buffer(260)
        if ctypes.windll.shell32.SHGetFolderPathW(None, DOCUMENTS, None, 0, found) == 0:
            return Path(found.value)
    return Path.home()


def drives() -> list[Path]:
    letters = string.ascii_uppercase[2:] if sys.platform == "win32" else ""
    return [drive for letter in letters if os.path.isdir(drive := Path(f"{letter}:/"))]  # noqa: PTH112


def open_in_its_program(path: Path) -> None:
    """As a double-click would, so it must never be given a program."""
    try:
        if sys.platform == "win32":
            if path.suffix == ".toml":  # Windows knows no program for it
                os.startfile(Path(os.environ["SYSTEMROOT"], "notepad.exe"), arguments=f'"{path}"')
            else:
                os.startfile(path)
            return
        opener = subprocess.Popen(["open" if sys.platform == "darwin" else "xdg-open", path], start_new_session=True)
        with suppress(subprocess.TimeoutExpired):
            if opener.wait(2):
                raise OSError
    except OSError:
        raise UsageError(say("windows.not_opened", path=path)) from None


class Preferences:
    """The language and the recent projects. A file that cannot be read or written loses only those."""

    def __init__(self) -> None:
        self.path = Path.home() / ".pileline" / "workbench.json"

    @property
    def language(self) -> str | None:
        language = self._read().get("language")
        return language if language in ("zh", "en") else None

    @property
    def recent(self) -> list[Path]:
        paths = self._read().get("recent")
        return [Path(path) for path in paths if isinstance(path, str)] if isinstance(paths, list) else []

    def opened(self, project: Path) -> None:
        self.save(recent=list(map(str, dict.fromkeys([project, *self.recent])))[:MOST_RECENT])

    def save(self, **values: Any) -> None:
        with suppress(OSError):
            self.path.parent.mkdir(exist_ok=True)
            with replacing(self.path) as draft:
                draft.write_text(json.dumps(self._read() | values), encoding="utf-8")

    def _read(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self.path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}
