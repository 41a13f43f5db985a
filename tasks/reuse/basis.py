"""What all piers' results rest on beside their own input. Results are reused only on the same basis."""

import hashlib
import json
import os
from functools import cache
from importlib import import_module
from pathlib import Path

import duckdb
import numpy as np

from pileline.version import VERSION
from pileline.warehouse.schema.settings import Settings

ONLY_FOR_REPORTS = {"language", "project_name"}
ROOMS = ("solvers", "rules", "tasks", "warehouse.schema", "warehouse.intake.checking", "warehouse.store", "catalogue")


def basis(settings: Settings) -> str:
    shared = [settings.model_dump(exclude=ONLY_FOR_REPORTS), VERSION, np.__version__, duckdb.__version__, _program()]
    return hashlib.sha256(json.dumps(shared).encode()).hexdigest()


@cache
def _program() -> str:
    """A corrected rule or message must count even where nobody has raised the version."""
    digest = hashlib.sha256()
    for room in ROOMS:
        for folder, _, names in sorted(os.walk(import_module(f"pileline.{room}").__path__[0])):
            for name in sorted(name for name in names if name.endswith((".py", ".sql", ".toml", ".csv"))):
                digest.update(Path(folder, name).read_bytes())
    return digest.hexdigest()
