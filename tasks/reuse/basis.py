"""What all piers' results rest on beside their own input. Results are reused only on the same basis."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import duckdb
import numpy as np

from pileline.version import VERSION
from pileline.warehouse.schema.settings import ONLY_FOR_REPORTS, Settings

# No step that makes a result imports these. Every other room counts, so a new one cannot be forgotten.
ROOMS_WITHOUT_EFFECT = {"app", "commands", "generated", "reports"}


def basis(settings: Settings) -> str:
    shared = [settings.model_dump(exclude=ONLY_FOR_REPORTS), VERSION, np.__version__, duckdb.__version__, _program()]
    return hashlib.sha256(json.dumps(shared).encode()).hexdigest()


def program_files(package_path: Iterable[str]) -> list[Path]:
    """The code and data of every room that can change a result."""
    rooms = [start.parent for folder in package_path for start in sorted(Path(folder).glob("*/__init__.py"))]
    return [
        Path(folder, name)
        for room in rooms
        if room.name not in ROOMS_WITHOUT_EFFECT
        for folder, _, names in sorted(os.walk(room))
        if Path(folder).name != "__pycache__"
        for name in sorted(names)
        if not name.startswith(".")
    ]


@cache
def _program() -> str:
    """A corrected rule or message must count even where nobody has raised the version."""
    digest = hashlib.sha256()
    for file in program_files(sys.modules["pileline"].__path__):
        digest.update(file.read_bytes())
    return digest.hexdigest()
