"""Writing several files of a user's folder as one step, by one process at a time.

No file is ever absent, since each new one is renamed over the old. A journal and copies of the old files stand until
the last rename, so whoever comes next can undo a step that was cut off.
"""

import hashlib
import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import AcquireReturnProxy, BaseFileLock, FileLock

from pileline.warehouse.files import flush_to_disk, rename, replacing

LOCK, WORK, JOURNAL = ".pileline-lock", ".pileline-writing", "journal.json"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Waits for any other writer. A folder that is made here goes again if nothing is written in it."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with _acquired(FileLock(folder / LOCK), folder):
            try:
                _clear_up(folder)
                yield
            finally:
                with suppress(OSError):  # Windows removes it on release
                    (folder / LOCK).unlink()
    finally:
        with suppress(OSError):
            for path in made:
                path.rmdir()


def _acquired(lock: BaseFileLock, folder: Path) -> AcquireReturnProxy:
    try:
        return lock.acquire()
    except OSError as error:  # it is the folder that the user can do something about
        raise OSError(error.errno, error.strerror, str(folder)) from error


def settle(folder: Path) -> None:
    """For a reader: waits for a step that is under way, or undoes one that was cut off."""
    if (folder / WORK / JOURNAL).exists():
        with locked(folder):
            pass


def write_together(folder: Path, files: Mapping[str, bytes]) -> None:
    """The caller holds the folder `locked`. An OSError names the user's file, and nothing has then changed."""
    work, path = folder / WORK, folder
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    digests = {name: digest for name, digest in digests.items() if digest != _digest(folder / name)}
    try:
        for part in ("new", "old"):
            (work / part).mkdir(parents=True)
        for name in digests:
            path, draft = folder / name, work / "new" / name
            draft.write_bytes(files[name])
            flush_to_disk(draft)
            if path.exists():
                shutil.copymode(path, draft)
                flush_to_disk(Path(shutil.copy2(path, work / "old" / name)))
        with replacing(work / JOURNAL) as draft:
            draft.write_text(json.dumps(digests), encoding="ascii")
            flush_to_disk(draft)
        for name in digests:
            rename(work / "new" / name, path := folder / name)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        _clear_up(folder)


def _clear_up(folder: Path) -> None:
    """Undoes a step that has drafts left. A file that its user has saved since then stays."""
    work = folder / WORK
    if (work / JOURNAL).exists():
        digests = json.loads((work / JOURNAL).read_bytes()) if any((work / "new").iterdir()) else {}
        for path in [path for path in folder.iterdir() if path.name in digests and _digest(path) == digests[path.name]]:
            if (old := work / "old" / path.name).exists():
                rename(old, path)
            else:
                path.unlink()
        (work / JOURNAL).unlink()
    shutil.rmtree(work, ignore_errors=True)


def _digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
