"""Which rows of a run's Parquet parts count, and under which keys.

A run shares the parts of unchanged piers with an earlier run. Such a part may also hold piers that have since been
replaced, and its keys are those of the run that wrote it. So a table is read as spans of parts, in the line's order.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any

from pileline.warehouse.engine import quoted, quoted_name
from pileline.warehouse.schema.columns import KEYS

# Every span of every table of a run, for the views over many runs.
SPANS_TABLE = "_spans"
MOST_PIERS = 2**31 - 1
NO_SHIFT = (0,) * len(KEYS)


@dataclass(frozen=True)
class Span:
    part: int
    first: int | None = None  # the stored `_pier`; None from the part's start
    last: int | None = None  # None to its end
    shift: tuple[int, ...] = NO_SHIFT  # added to each of KEYS

    def continues(self, before: "Span") -> bool:
        return before.last is None and self.first is None and self.shift == before.shift


@dataclass(frozen=True)
class Layout:
    """How a run's mapped tables lie in their parts. Any other table or part is read whole."""

    key_columns: Mapping[str, list[str]] = field(default_factory=dict)  # by mapped table
    spans: Sequence[Span] = ()

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> "Layout":
        spans = [Span(**span | {"shift": tuple(span["shift"])}) for span in content.get("spans", ())]
        return cls(content.get("key_columns", {}), spans)

    @property
    def parts(self) -> int:
        return max((span.part + 1 for span in self.spans), default=0)

    def is_plain(self, table: str) -> bool:
        return table not in self.key_columns or all(span == Span(span.part) for span in self.spans)

    def spans_of(self, table: str, files: Sequence[Path]) -> list[tuple[Path, Span]]:
        numbered = {part_number(file): file for file in files}
        spans = [span for span in self.spans if span.part in numbered] if table in self.key_columns else []
        rest = sorted(numbered.keys() - {span.part for span in spans})
        return [(numbered[span.part], span) for span in (*spans, *map(Span, rest))]

    def as_rows(self, table: str, files: Sequence[Path]) -> list[dict[str, Any]]:
        """For SPANS_TABLE."""
        return [
            {"table_name": table, "span_file": file.name, "span_number": number}
            | {"first_pier": span.first or 0, "last_pier": MOST_PIERS if span.last is None else span.last}
            | {f"shift{key}": by for key, by in zip(KEYS, span.shift, strict=True)}
            for number, (file, span) in enumerate(self.spans_of(table, files))
        ]

    def relation(self, table: str, files: Sequence[Path]) -> str:
        if self.is_plain(table):
            return scan(files)
        joined: list[tuple[list[Path], Span]] = []
        for file, span in self.spans_of(table, files):
            if joined and span.part < self.parts and span.continues(joined[-1][1]):
                joined[-1] = [*joined[-1][0], file], replace(joined[-1][1], last=span.last)
            else:
                joined.append(([file], span))
        selects = (_select(group, span, self.key_columns[table]) for group, span in joined)
        return f"({' union all by name '.join(selects)})"


def _select(files: Sequence[Path], span: Span, key_columns: Iterable[str]) -> str:
    shifts = {key: by for key, by in zip(KEYS, span.shift, strict=True) if by}
    bounds = [f"_pier {sign} {bound}" for sign, bound in ((">=", span.first), ("<=", span.last)) if bound is not None]
    where = f"where {' and '.join(bounds)}" if bounds else ""
    return f"select * {shifted(key_columns, shifts)} from {scan(files)} {where}"


def shifted(key_columns: Iterable[str], shifts: Mapping[str, object]) -> str:
    """The clause after `select *` that adds these to the keys."""
    columns = [(quoted_name(column), shifts[key]) for column in key_columns if (key := key_of(column)) in shifts]
    return f"replace ({', '.join(f'{name} + {by} as {name}' for name, by in columns)})" if columns else ""


def key_of(column: str, keys: Iterable[str] = KEYS) -> str:
    """The key that a column holds, if any: `_n_min_load` holds a `_load`."""
    return next((key for key in keys if column.startswith("_") and column.endswith(key)), "")


def part_path(run_folder: Path, table: str, index: int = 0) -> Path:
    return run_folder / table / f"part-{index:05}.parquet"


def part_number(file: PurePath) -> int:
    return int(file.stem.removeprefix("part-"))


def without_wildcards(path: PurePath) -> str:
    """In the system's own form, since DuckDB knows a Windows share only by its backslashes."""
    return re.sub(r"([*?\[])", r"[\1]", str(path))


def scan(parts: Iterable[PurePath], with_run_id: bool = False, with_part: bool = False) -> str:
    """A relation over these files and no others, so that a missing part is an error."""
    files = f"[{', '.join(quoted(without_wildcards(part)) for part in parts)}], hive_partitioning = false"
    if not with_run_id:
        return f"(from read_parquet({files}))"
    folders = r"string_split(replace(filename, '\', '/'), '/')"
    named = f"{folders}[-3] as run_id" + f", {folders}[-1] as _file" * with_part
    files += ", file_row_number = true" * with_part
    return f"(select {named}, * exclude (filename) from read_parquet({files}, filename = true))"
