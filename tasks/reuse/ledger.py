"""A run's account of its piers: which are solved, which are reused, and the parts that hold them in the end."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.solvers.ragged import Ints
from pileline.tasks.chunk.chunks import SCRATCH, Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.prepare.dividing import CHUNK_WORK, WORK
from pileline.tasks.reuse.earlier import LEDGER, NOT_FOUND, STEP_FINDINGS, EarlierRun
from pileline.tasks.reuse.repacking import Moves, repack
from pileline.tasks.reuse.whereabouts import Whereabouts
from pileline.warehouse.files import link_or_copy, rename
from pileline.warehouse.intake.checking.findings import FINDING, rejects_pier
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.parquet import parquet_shape, write_parquet
from pileline.warehouse.schema.columns import KEYS
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.store.spans import Layout, key_of, part_number, part_path

Files = dict[str, dict[int, Path]]  # by table and part
SOUND_PIERS = """
select _pier, _pier in (from spared) as spared,
    _pier not in (select _pier from findings where _pier is not null) as faultless
from sound_piers order by _pier
"""


class Ledger:
    def __init__(self, model: Model, earlier: EarlierRun | None) -> None:
        self.earlier = earlier
        self.checksums: dict[Path, int] = {}  # of the parts that are shared with the earlier run
        sound = Frame(model.table(SOUND_PIERS))
        entries = model.fingerprints.take(Frame(model.fingerprints).rows_of("_pier", sound))
        self._piers = Frame(entries.append_column("faultless", sound.table["faultless"]))
        rows, findings = earlier.match(self._piers) if earlier else (np.full(len(sound), NOT_FOUND), [])
        self._earlier_rows = rows
        self.findings: list[dict[str, Any]] = findings  # of the mapped steps
        self.unsolved: Ints = sound["_pier"][rows == NOT_FOUND]
        if sound["spared"][rows == NOT_FOUND].any():
            raise AssertionError("A spared pier can only come from the run in which it passed.")

    @property
    def piers_reused(self) -> int:
        """A pier that is rejected again has no results to count."""
        reused = self._piers["_pier"][self._earlier_rows != NOT_FOUND]
        return len(np.setdiff1d(reused, [finding["_pier"] for finding in self.findings if rejects_pier(finding)]))

    def close(self, folder: Path, chunks: Sequence[Chunk]) -> Layout:
        """Puts the solved and the reused piers' parts together, and writes what the next run needs."""
        self.findings += [finding for chunk in chunks for finding in chunk.findings()]
        piers, work = self._piers, self._work(chunks)
        found = self._whereabouts(piers, chunks)
        files, schemas = self._parts_with_rows(folder, len(chunks))

        # A stretch is as much of the line as would make one chunk. Where its piers lie scattered over many parts,
        # they move to one new part; all other parts are kept as they are, under new numbers.
        stretch = (np.cumsum(work) - work) // CHUNK_WORK
        moved = found.scattered(stretch)
        final = found.with_piers_moved(moved, Whereabouts.in_new_parts(found.part.max() + 1 + stretch[moved]))
        final = replace(final, part=_in_order_of_appearance(final.part))
        kept = dict(zip(found.part[~moved].tolist(), final.part[~moved].tolist(), strict=True))
        moves = Moves(piers["_pier"][moved], found.part[moved], found.shift[moved], final.part[moved])
        key_columns = {table: list(filter(key_of, schema.names)) for table, schema in schemas.items()}
        layout = Layout(key_columns, final.spans(piers["_pier"]))

        def assemble(table: str) -> None:
            (folder / table).mkdir()
            repack(table, files[table], moves, folder, folder / SCRATCH)
            for part in files[table].keys() & kept.keys():
                self._take(files[table][part], part_path(folder, table, kept[part]))
            if not any((folder / table).iterdir()):
                write_parquet(part_path(folder, table, layout.parts), schemas[table].empty_table())

        with ThreadPoolExecutor(2) as pool:
            list(pool.map(assemble, schemas))
        entries = dict(zip(piers.table.column_names, piers.table.columns, strict=True))
        write_parquet(part_path(folder, LEDGER), pa.table(entries | {"work": work} | final.columns()))
        write_parquet(part_path(folder, STEP_FINDINGS), pa.Table.from_pylist(self.findings, FINDING))
        return layout

    def _work(self, chunks: Sequence[Chunk]) -> Ints:
        work = self.earlier.ledger["work"][self._earlier_rows] if self.earlier else np.zeros_like(self._earlier_rows)
        work[self._earlier_rows == NOT_FOUND] = [each for chunk in chunks for each in chunk.read(WORK)[WORK].tolist()]
        return work

    def _parts_with_rows(self, folder: Path, solved_parts: int) -> tuple[Files, dict[str, pa.Schema]]:
        """And each table's columns, which an empty part may have only in outline."""
        solved, earlier = _set_aside(folder), self.earlier.files() if self.earlier else {}
        filled, schemas = {}, {}
        for table in solved | earlier:
            files = solved.get(table, {})
            shapes = {part: parquet_shape(file) for part, file in files.items()}
            if kept := {solved_parts + part: file for part, file in earlier.get(table, {}).items()}:
                # A run keeps an empty part only for a table that has no other, so one speaks for all.
                shapes |= dict.fromkeys(kept, parquet_shape(min(kept.values())))
            if shapes:
                filled[table] = {part: file for part, file in (files | kept).items() if shapes[part][0]}
                schemas[table] = max(shapes.values(), key=lambda shape: shape[0])[1]
        return filled, schemas

    def _whereabouts(self, piers: Frame, chunks: Sequence[Chunk]) -> Whereabouts:
        """The chunks' parts keep their numbers here, and the earlier run's follow them."""
        solved = Whereabouts.in_new_parts(np.repeat(np.arange(len(chunks)), [chunk.piers for chunk in chunks]))
        if not self.earlier:
            return solved
        before = self.earlier.ledger.take(np.maximum(self._earlier_rows, 0))
        reused, since = Whereabouts.from_ledger(before), np.stack([piers[key] - before[key] for key in KEYS], axis=1)
        reused = replace(reused, part=len(chunks) + reused.part, shift=reused.shift + since)
        return reused.with_piers_moved(self._earlier_rows == NOT_FOUND, solved)

    def _take(self, source: Path, target: Path) -> None:
        if self.earlier and source.is_relative_to(self.earlier.run.folder):
            link_or_copy(source, target)
            self.checksums[target] = self.earlier.run.checksum_of(source)
        else:
            rename(source, target)


def _set_aside(folder: Path) -> Files:
    """Whatever the mapped steps stored. It must make way, since the parts get new numbers."""
    tables = [path for path in folder.iterdir() if path.name not in (*INPUTS, SCRATCH)]
    aside = [rename(table, folder / SCRATCH / table.name) for table in tables]
    return {table.name: {part_number(file): file for file in table.glob("part-*.parquet")} for table in aside}


def _in_order_of_appearance(part: Ints) -> Ints:
    _, first, index = np.unique(part, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[index]
