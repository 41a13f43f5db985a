"""The temporary folder for what does not fit in a long line's budget of memory."""

import atexit
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

PREFIX, LOCK = "pileline-spill-", ".lock"
# It is written once the lock is held, so that a folder that is just being made does not look deserted.
MARK = ".in-use"


def spill_folder() -> Path:
    """It goes when this process ends. A killed process leaves gigabytes, so the next one removes those."""
    from filelock import FileLock  # queries need none

    for left in Path(tempfile.gettempdir()).glob(f"{PREFIX}*"):
        with suppress(OSError):  # a live process holds the lock, or the folder is another user's
            if not left.is_symlink() and (left / MARK).exists():
                with FileLock(left / LOCK, timeout=0):
                    (left / MARK).unlink()
                shutil.rmtree(left)
    folder = Path(tempfile.mkdtemp(prefix=PREFIX))
    lock = FileLock(folder / LOCK, thread_local=False)
    lock.acquire()
    (folder / MARK).touch()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    atexit.register(lock.release)
    return folder
