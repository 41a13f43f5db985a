"""Rows as a text table, CSV or JSON, on standard output or in a file."""

import codecs
import csv
import json
import math
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TextIO, cast

from pileline.catalogue import say
from pileline.warehouse.errors import UsageError
from pileline.warehouse.file_faults import HeldError
from pileline.warehouse.files import RENAME_DELAYS_S, draft_excess, replacing
from pileline.warehouse.long_paths import require_room
from pileline.warehouse.sheets import shown_width
from pileline.warehouse.spelling import spelled
from pileline.warehouse.store.runs import DATABASE_FILE, REPORT_FILE, RUN_FILE, STAMP_FILE

Rows = Iterable[Sequence[Any]]
MOST_TABLE_ROWS = 100_000
BLOCK = 1 << 20
FORMULA = re.compile(r"\s*[=@]|\s*[-+](?![\d.]+$)|[\t\r]")


def chosen_format(kind: str | None, output: Path | None) -> str:
    suffix = output.suffix.lower().lstrip(".") if output else ""
    if suffix in ("xlsx", "xls"):
        raise UsageError(say("commands.writes_text"))
    return kind or (suffix if suffix in ("csv", "json") else "table")


def write_rows(names: Sequence[str], rows: Rows, kind: str | None, output: Path | None) -> None:
    kind = chosen_format(kind, output)
    write = {"table": _write_table, "csv": _write_csv, "json": _write_json}[kind]
    if output is None:
        (_print_csv if kind == "csv" and not _holds_any_text(sys.stdout) else write)(sys.stdout, names, rows)
        return
    # A CSV file is for Excel, which needs the mark to see UTF-8 and would run a formula.
    with output_file(output) as draft, draft.open("w", encoding="utf-8-sig" if kind == "csv" else "utf-8") as file:
        if kind == "csv":
            names, rows = list(map(_inert, names)), (list(map(_inert, row)) for row in rows)
        write(file, names, rows)


@contextmanager
def output_file(path: Path, delays: Sequence[float] = RENAME_DELAYS_S) -> Iterator[Path]:
    """A draft that replaces `path` once it is whole. A warehouse's own files are never replaced."""
    path = path.resolve()
    require_room(path, draft_excess(path))
    in_run = any(
        (folder / RUN_FILE).exists() and (folder.parent.parent / STAMP_FILE).exists() for folder in path.parents
    )
    if in_run or (path.name in (DATABASE_FILE, REPORT_FILE, STAMP_FILE) and (path.parent / STAMP_FILE).exists()):
        raise UsageError(say("commands.of_warehouse", path=path))
    if path.exists() and not path.is_file():
        raise UsageError(say("commands.not_a_file", path=path))
    path.parent.mkdir(parents=True, exist_ok=True)
    is_whole = False
    try:
        with replacing(path, delays=delays) as draft:
            yield draft
            is_whole = True
    except PermissionError as error:
        if is_whole:
            raise HeldError(path) from error
        raise


def file_in(output: Path, name: str, suffix: str) -> Path:
    """`output` itself, or a file in it if it is a folder. The name cannot lead out of that folder."""
    if output.suffix and not output.is_dir():
        return output
    # Escapes keep different ids apart; the prefix keeps clear of names that Windows reserves.
    safe = re.sub(r'[\x00-\x1f<>:"/\\|?*%.]', lambda found: f"%{ord(found[0]):02X}", name)
    return output / f"pier-{safe}{suffix}"


def _inert(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value


def _holds_any_text(file: TextIO) -> bool:
    return codecs.lookup(file.encoding or "utf-8").name.startswith("utf")


def _print_csv(pipe: TextIO, names: Sequence[str], rows: Rows) -> None:
    """In the pipe's code page if that has every character, and else in UTF-8 with the mark by which Excel knows it."""
    with SpooledTemporaryFile(16 * BLOCK, "w+", encoding="utf-8", newline="") as whole:
        _write_csv(whole, names, rows)
        whole.seek(0)
        try:
            while block := whole.read(BLOCK):
                block.encode(pipe.encoding)
        except UnicodeEncodeError:
            print(say("commands.as_utf8", encoding=pipe.encoding), file=sys.stderr)
            pipe.flush()
            pipe = cast(TextIO, codecs.getwriter("utf-8-sig")(pipe.buffer))
        whole.seek(0)
        shutil.copyfileobj(whole, pipe)


def _write_csv(file: IO[str], names: Sequence[str], rows: Rows) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(names)
    writer.writerows([str(v).lower() if isinstance(v, bool) else v for v in row] for row in rows)


def _write_json(file: TextIO, names: Sequence[str], rows: Rows) -> None:
    def plain(value: Any) -> Any:
        value = float(value) if isinstance(value, Decimal) else value
        return None if isinstance(value, float) and not math.isfinite(value) else value

    ascii_only = not _holds_any_text(file)
    file.write("[")
    for index, row in enumerate(rows):
        record = dict(zip(names, map(plain, row), strict=True))
        file.write(",\n" * (index > 0) + json.dumps(record, ensure_ascii=ascii_only, default=str))
    file.write("]\n")


def _write_table(file: TextIO, names: Sequence[str], rows: Rows) -> None:
    shown = list(islice(rows, MOST_TABLE_ROWS + 1))
    if len(shown) > MOST_TABLE_ROWS:
        raise UsageError(say("commands.too_many_rows", most=MOST_TABLE_ROWS))
    lines: list[list[str]] = [[] for _ in range(len(shown) + 2)]
    for index, name in enumerate(names):
        numeric = any(type(row[index]) in (int, float, Decimal) for row in shown)
        cells = [spelled(cell, file.encoding) for cell in (name, "", *(_cell(row[index]) for row in shown))]
        widths = list(map(shown_width, cells))
        widest = max(widths)
        for number, (line, cell, width) in enumerate(zip(lines, cells, widths, strict=True)):
            gap = ("-" if number == 1 else " ") * (widest - width)
            line.append(gap + cell if numeric else cell + gap)
    file.write("".join("  ".join(line).rstrip() + "\n" for line in lines))


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.7g}"
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return text if text.isprintable() else re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
