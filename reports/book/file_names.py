"""A file name for each pier's book, and each bridge's volume."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from pileline.reports.book.reading import PierName

PREFIX = "pier-"  # also keeps clear of the names that Windows reserves
VOLUME_PREFIX = "volume"
# Windows allows a path 260 letters, and other systems a name 255 bytes.
LONGEST_NAME = 56


def file_stems(names: Iterable[PierName]) -> dict[PierName, str]:
    """They differ even where a file system ignores case or accents' spelling, and none leads out of its folder."""
    stems = {name: _escaped(" ".join(name).strip()) for name in names}
    uses = Counter(map(_folded, stems.values()))
    return {
        name: PREFIX + (stem if uses[_folded(stem)] == 1 and len(stem) <= LONGEST_NAME else _made_distinct(stem, name))
        for name, stem in stems.items()
    }


def volume_stems(names: Sequence[PierName]) -> dict[PierName, str]:
    """Each pier's is that of its bridge."""
    stems = file_stems({(bridge, "") for bridge, _ in names})
    return {name: VOLUME_PREFIX + f"-{stems[name[0], ''].removeprefix(PREFIX)}" * bool(name[0]) for name in names}


def _escaped(text: str) -> str:
    return re.sub(r'[\x00-\x1f<>:"/\\|?*%.]', lambda found: f"%{ord(found[0]):02X}", text)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).upper().casefold()


def _made_distinct(stem: str, name: PierName) -> str:
    # No plain stem holds a point.
    digest = hashlib.sha256("\0".join(name).encode()).hexdigest()[:10]
    return f"{stem[: LONGEST_NAME - len(digest)]}.{digest}"
