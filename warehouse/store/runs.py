"""A warehouse folder and the published runs in it."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pileline.catalogue import Text, say
from pileline.warehouse.errors import PilelineError, UsageError, near_names
from pileline.warehouse.files import checksum
from pileline.warehouse.long_paths import too_deep
from pileline.warehouse.store.spans import Layout

FORMAT_VERSION = 3
STAMP_FILE = "warehouse.json"
RUN_FILE = "run.json"
REPORT_FILE = "report.html"
DATABASE_FILE = "warehouse.duckdb"
RUN_ID = re.compile(r"(\d{4,})-\d{8}T\d{6}Z")


class DamagedError(PilelineError):
    def __init__(self, path: Path, fault: Text) -> None:
        # In a warehouse that was moved too deep, sound files seem to be missing.
        super().__init__(too_deep(path) or say("store.damaged", path=path, fault=fault))
        self.path, self.fault = path, fault

    def __reduce__(self) -> tuple[type, tuple[Path, Text]]:
        """So that it can come back from a worker process."""
        return DamagedError, (self.path, self.fault)


@dataclass(frozen=True)
class Run:
    folder: Path

    @property
    def run_id(self) -> str:
        return self.folder.name

    @property
    def number(self) -> int:
        return int(self.run_id.split("-")[0])

    @cached_property
    def manifest(self) -> dict[str, Any]:
        """The run's `record`, the size and checksum of each of its `files`, and from format 2 their `layout`."""
        return _read_versioned(self.folder / RUN_FILE, "record", "files")

    @property
    def record(self) -> dict[str, Any]:
        return self.manifest["record"]

    @property
    def format_version(self) -> int:
        return self.record.get("format_version", 1)

    @cached_property
    def layout(self) -> Layout:
        return Layout.from_json(self.manifest.get("layout", {}))

    def parts(self, table: str) -> list[Path]:
        return self._parts_by_table.get(table, [])

    @cached_property
    def _parts_by_table(self) -> dict[str, list[Path]]:
        parts = defaultdict(list)
        for name in self.manifest["files"]:
            parts[name.partition("/")[0]].append(self.folder / name)
        return parts

    def listing(self, tables: Iterable[str] | None = None) -> dict[Path, list[int]]:
        tables = self._parts_by_table if tables is None else tables
        return {part: self._entry(part) for table in tables for part in self.parts(table)}

    def verify(self, tables: Iterable[str] | None = None, contents: bool = True) -> None:
        for path in self.listing(tables):
            if fault := self.fault_of(path, contents):
                raise DamagedError(path, fault)

    def fault_of(self, part: Path, contents: bool = True) -> Text | None:
        size, crc = self._entry(part)
        try:
            changed = part.stat().st_size != size or (contents and checksum(part) != crc)
        except OSError as error:
            return say("store.missing" if isinstance(error, FileNotFoundError) else "store.unreadable")
        return say("store.changed") if changed else None

    def checksum_of(self, part: Path) -> int:
        """As it was published."""
        return self._entry(part)[1]

    def _entry(self, part: Path) -> list[int]:
        return self.manifest["files"]["/".join(part.parts[-2:])]

    def is_whole(self, contents: bool = True) -> bool:
        try:
            self.verify(contents=contents)
        except DamagedError:
            return False
        return True


@dataclass(frozen=True)
class Warehouse:
    folder: Path

    @classmethod
    def open(cls, path: Path) -> "Warehouse":
        """The warehouse at a path, which may also be its database file or its project."""
        path = path.resolve()
        near = [path.parent, path.parent / "results"] if path.is_file() else [path, path / "results"]
        for folder in near:
            if (folder / STAMP_FILE).is_file():
                _read_versioned(folder / STAMP_FILE)
                return cls(folder)
        raise UsageError(say("store.no_warehouse", path=path))

    @property
    def format_version(self) -> int:
        return _read_versioned(self.folder / STAMP_FILE)["format_version"]

    def runs(self) -> list[Run]:
        """The oldest first."""
        folder = self.folder / "runs"
        found = folder.iterdir() if folder.is_dir() else ()
        runs = (Run(path) for path in found if RUN_ID.fullmatch(path.name) and path.is_dir())
        return sorted(runs, key=lambda run: (run.number, run.run_id))

    def run(self, name: str | None = None) -> Run:
        """The latest run, or the one with this id or number, or the latest with this label."""
        runs = self.runs()
        if not runs:
            raise UsageError(say("store.no_runs", path=self.folder))
        if name is None:
            return runs[-1]
        for run in runs:
            if name == run.run_id or (name.isdecimal() and int(name) == run.number):
                return run
        for run in reversed(runs):
            if name == run.record["label"]:
                return run
        hint = near_names(name, (run.run_id for run in runs))
        raise UsageError(say("store.no_run", name=name, hint=hint))


def _read_versioned(path: Path, *keys: str) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            raise UsageError(
                say("store.newer_format", path=path, found=content["format_version"], known=FORMAT_VERSION)
            )
        return content | {key: dict(content[key]) for key in keys}
    except UsageError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        raise DamagedError(path, say("store.unreadable")) from None
