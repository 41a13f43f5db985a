"""Pileline's files in Prefect's home folder. Known without importing Prefect, which takes seconds."""

import os
from pathlib import Path


def prefect_home() -> Path:
    return Path(os.environ.get("PREFECT_HOME", "~/.prefect")).expanduser()


def server_log() -> Path:
    return prefect_home() / "pileline-server.log"


def running_folder() -> Path:
    """It holds a locked file for each flow run that is under way."""
    return prefect_home() / "pileline-running"
