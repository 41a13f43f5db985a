"""The package is declared in pyproject.toml. This only keeps an earlier build's files out of the next."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class FreshBuild(build_py):
    """Pileline runs every SQL file of some folders, so one that an upgrade has removed must not linger in `build/`."""

    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "pileline"), ignore_errors=True)
        super().run()


setup(cmdclass={"build_py": FreshBuild})
