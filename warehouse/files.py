"""Files that appear whole or not at all."""

import os
import shutil
import sys
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pileline.warehouse.file_faults import HeldError

# On Windows a virus scanner or an indexer holds a new file for a moment, and it cannot be renamed until then.
RENAME_DELAYS_S = [0.05, 0.1, 0.2, 0.4, 0.8, 1.5]


@contextmanager
def replacing(path: Path, drafts: Path | None = None, delays: Sequence[float] = RENAME_DELAYS_S) -> Iterator[Path]:
    """A draft to write, which then takes the place of `path`. `drafts` must be on the same disk."""
    draft = _hidden_name(path, drafts or path.parent, "tmp")
    try:
        yield draft
        rename(draft, path, delays)
    except OSError as error:
        if error.filename in (draft, str(draft)):  # the draft's name means nothing to a user
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def replacing_together(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """A draft for each path. If one file cannot be replaced, as when Excel holds it, all stay as they were.

    A draft that is left unwritten removes its file.
    """
    drafts = [_hidden_name(path, path.parent, "tmp") for path in paths]
    set_aside = {path: _hidden_name(path, path.parent, "old") for path in paths if path.is_file()}
    done: list[tuple[Path, Path]] = []
    try:
        yield drafts
        # Every old file goes before any new one comes, so that not even a kill leaves a mixture.
        written = [(draft, path) for draft, path in zip(drafts, paths, strict=True) if draft.exists()]
        for source, target in [*set_aside.items(), *written]:
            try:
                rename(source, target)
            except PermissionError as error:
                raise HeldError(source if source in set_aside else target) from error
            done.append((source, target))
    except BaseException as error:
        for source, target in reversed(done):
            rename(target, source)
        if isinstance(error, OSError) and (path := dict(zip(map(str, drafts), paths, strict=True)).get(error.filename)):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    for old in set_aside.values():
        with suppress(OSError):
            old.unlink()


def draft_excess(path: Path) -> int:
    """By how many characters a draft's path is longer than the file's own."""
    return max(len(_hidden_name(path, path.parent, "tmp").name) - len(path.name), 0)


def _hidden_name(path: Path, folder: Path, kind: str) -> Path:
    return folder / f".{os.urandom(4).hex()}.{kind}{path.suffix}"


def rename(source: Path, target: Path, delays: Sequence[float] = RENAME_DELAYS_S) -> Path:
    for delay in delays:
        with suppress(PermissionError):
            return source.replace(target)
        time.sleep(delay)
    return source.replace(target)


def link_or_copy(source: Path, target: Path) -> None:
    """The same bytes under a second name, which costs no space where the disk has hard links."""
    target.parent.mkdir(exist_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def flush_to_disk(path: Path) -> None:
    """A file's contents, or a folder's names. Windows needs a file open for writing, and cannot flush a folder."""
    is_folder = path.is_dir()
    if is_folder and sys.platform == "win32":
        return
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError:
        if not is_folder:  # some shares refuse it for folders
            raise
    finally:
        os.close(descriptor)


def checksum(path: Path) -> int:
    crc = 0
    with path.open("rb", buffering=0) as file:
        while block := file.read(1 << 20):
            crc = zlib.crc32(block, crc)
    return crc
