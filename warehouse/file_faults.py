"""The system's refusals of a file, in the user's language and with what to do."""

import errno
from pathlib import Path

from pileline.catalogue import Text, say
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.long_paths import too_deep

CAUSES = {
    errno.EACCES: "denied",
    errno.EPERM: "denied",
    errno.EROFS: "read_only",
    errno.ENOSPC: "disk_full",
    errno.ENOENT: "not_there",
}


class HeldError(PilelineError):
    """A user's file could not be replaced, and is as it was."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)

    def __str__(self) -> str:
        return str(say("files.held", path=self.args[0]))


def cause_of(error: Exception) -> Text:
    """Without the file's name, where the error keeps that apart."""
    if not isinstance(error, OSError) or error.errno is None:
        return Text.verbatim(str(error))
    return say(f"files.{CAUSES[error.errno]}") if error.errno in CAUSES else Text.verbatim(str(error.strerror))


def fault_of(error: OSError) -> Text:
    if not isinstance(error.filename, str):
        return say("commands.system_error", error=cause_of(error))
    return too_deep(Path(error.filename)) or say("files.fault", path=error.filename, cause=cause_of(error))
