"""Changing a warehouse: one writer at a time, and a run appears by one rename."""

import json
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

import duckdb
from filelock import FileLock, Timeout

from pileline.catalogue import Text, say
from pileline.warehouse.engine import memory_database, quoted, with_two_callers
from pileline.warehouse.errors import PilelineError, UsageError
from pileline.warehouse.file_faults import cause_of
from pileline.warehouse.files import checksum, flush_to_disk, rename, replacing
from pileline.warehouse.long_paths import require_room
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.store.runs import (
    DATABASE_FILE,
    FORMAT_VERSION,
    REPORT_FILE,
    RUN_FILE,
    STAMP_FILE,
    DamagedError,
    Run,
    Warehouse,
)
from pileline.warehouse.store.spans import Layout
from pileline.warehouse.store.views import view_statements

STAGING = ".staging"
# The most characters that a run adds to the warehouse's path.
DEEPEST_IN_WAREHOUSE = 84
# On Windows a folder cannot be renamed while a virus scanner holds any file in it.
FOLDER_RENAME_DELAYS_S = [0.25] * 40
# A disk takes flushes that wait together as one.
FLUSHES_AT_A_TIME = 16
# The views are created in so many transactions. Each costs time, but fewer would load two threads unevenly.
VIEW_SHARES = 4


@contextmanager
def writing(folder: Path, on_wait: Callable[[], None]) -> Iterator[Warehouse]:
    """The warehouse, locked and cleared of what a killed run left. The lock dies with its process."""
    folder = folder.resolve()
    require_room(folder, DEEPEST_IN_WAREHOUSE)
    # The stamp is written first, so it is looked for last.
    taken = [name for name in (REPORT_FILE, DATABASE_FILE, "runs") if (folder / name).exists()]
    if folder.is_file() or (taken and not (folder / STAMP_FILE).exists()):
        raise UsageError(say("store.would_overwrite", path=folder))
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        on_wait()
        lock.acquire()
    staging = folder / STAGING
    try:
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(exist_ok=True)
        if not (folder / STAMP_FILE).exists():
            _write_json(folder / STAMP_FILE, {}, staging)
        yield Warehouse.open(folder)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        lock.release()


def stage_run(warehouse: Warehouse, started: datetime) -> Run:
    number = max((run.number for run in warehouse.runs()), default=0) + 1
    folder = warehouse.folder / STAGING / f"{number:04}-{started:%Y%m%dT%H%M%SZ}"
    folder.mkdir()
    return Run(folder)


def scratch_folder(warehouse: Warehouse) -> Path:
    """For work beside the staged run. It goes when the lock is released."""
    folder = warehouse.folder / STAGING / "scratch"
    folder.mkdir()
    return folder


def seal(staged: Run, record: dict[str, Any], layout: Layout, known_checksums: Mapping[Path, int]) -> Run:
    """Lists the run's tables, after which it can be opened."""
    parts = sorted(staged.folder.glob("*/part-*.parquet"))
    with ThreadPoolExecutor(2) as pool:
        sums = list(pool.map(lambda part: known_checksums.get(part) or checksum(part), parts))
    files = {
        part.relative_to(staged.folder).as_posix(): [part.stat().st_size, crc]
        for part, crc in zip(parts, sums, strict=True)
    }
    _write_json(staged.folder / RUN_FILE, {"record": record, "files": files, "layout": asdict(layout)}, staged.folder)
    return Run(staged.folder)


def flush_all(paths: Iterable[Path]) -> None:
    with ThreadPoolExecutor(FLUSHES_AT_A_TIME) as pool:
        list(pool.map(flush_to_disk, paths))


def publish(warehouse: Warehouse, staged: Run) -> Run:
    """All of the run is on the disk before its name is, so that a power cut leaves it whole or absent."""
    flush_all([*staged.folder.rglob("*"), staged.folder])
    if warehouse.format_version < FORMAT_VERSION:
        _write_json(warehouse.folder / STAMP_FILE, {}, warehouse.folder / STAGING)
    runs = warehouse.folder / "runs"
    runs.mkdir(exist_ok=True)
    published = Run(rename(staged.folder, runs / staged.run_id, FOLDER_RENAME_DELAYS_S))
    flush_to_disk(runs)
    return published


def refresh(warehouse: Warehouse) -> list[str]:
    """Points the report and the database file at the latest run. Says what could not be done."""
    latest = warehouse.run()
    whole, notes = _whole_runs(warehouse.runs())
    writers: dict[str, Callable[[Path], object]] = {
        DATABASE_FILE: lambda draft: _write_database(draft, latest, whole),
        REPORT_FILE: lambda draft: shutil.copyfile(latest.folder / REPORT_FILE, draft),
    }
    for name, write in writers.items():
        try:
            with replacing(warehouse.folder / name, warehouse.folder / STAGING) as draft:
                write(draft)
        except (OSError, duckdb.Error) as error:
            notes.append(say("store.not_replaced", file=name, error=cause_of(error)))
    return list(map(str, notes))


def _whole_runs(runs: list[Run]) -> tuple[list[Run], list[Text]]:
    """Those that the database file can show, and a note on each of the others."""
    whole = [run for run in runs if run.is_whole(contents=False)]
    return whole, [say("store.left_out_of_file", run=r.run_id, file=DATABASE_FILE) for r in runs if r not in whole]


def prune(warehouse: Warehouse, keep: int) -> tuple[list[str], list[str]]:
    """Removes all but the latest runs. Returns the ids of those removed, and notes."""
    if keep < 1:
        raise UsageError(say("store.keep_one"))
    runs = warehouse.runs()
    if runs:
        runs[-1].verify()
    old = [run for run in runs[:-keep] if _holds_only_a_run(run)]
    notes = [str(say("store.kept", path=run.folder)) for run in runs[:-keep] if run not in old]
    if old:
        # The views let go of the runs first, so that neither a crash nor a full disk leaves any that point at nothing.
        whole, left_out = _whole_runs([run for run in runs if run not in old])
        notes += map(str, left_out)
        try:
            with replacing(warehouse.folder / DATABASE_FILE, warehouse.folder / STAGING) as draft:
                _write_database(draft, runs[-1], whole)
                flush_to_disk(draft)
        except (OSError, duckdb.Error) as error:
            raise PilelineError(say("store.not_pruned", file=DATABASE_FILE, error=cause_of(error))) from error
    for run in old:
        shutil.rmtree(rename(run.folder, warehouse.folder / STAGING / run.run_id))
    return [run.run_id for run in old], notes


def _holds_only_a_run(run: Run) -> bool:
    try:
        own = {*run.listing(), run.folder / RUN_FILE, run.folder / REPORT_FILE}
    except DamagedError:
        return False
    files = {path for path in run.folder.rglob("*") if not path.is_dir()}
    return not run.folder.is_symlink() and run.record["run_id"] == run.run_id and files <= own


def _write_database(path: Path, latest: Run, history: list[Run]) -> None:
    # DuckDB takes a `?` in the path of a file that it writes for the start of options, so it writes elsewhere.
    with tempfile.TemporaryDirectory(prefix="pileline-") as folder, memory_database() as database:
        draft = Path(folder) / DATABASE_FILE
        database.execute(
            f"attach {quoted(str(draft))} as front (storage_version 'v1.0.0', recovery_mode no_wal_writes); use front"
        )
        database.execute("create schema history; set global parquet_metadata_cache = true")

        def create(names: list[str]) -> None:
            statements = view_statements(latest, history, names)
            with database.cursor() as cursor:
                cursor.execute(f"use front; begin; {';'.join(statements)}; commit")

        # DuckDB opens the parts of each view that it creates, on one core.
        with with_two_callers(database), ThreadPoolExecutor(2) as pool:
            list(pool.map(create, (list(VIEWS)[share::VIEW_SHARES] for share in range(VIEW_SHARES))))
        database.execute(f"create view format_version as select {FORMAT_VERSION} as format_version")
        database.execute("use memory; detach front")
        shutil.copyfile(draft, path)


def _write_json(path: Path, content: dict[str, Any], drafts: Path) -> None:
    with replacing(path, drafts) as draft:
        text = json.dumps({"format_version": FORMAT_VERSION} | content, ensure_ascii=False, indent=1, default=str)
        draft.write_text(text, encoding="utf-8")
        flush_to_disk(draft)
