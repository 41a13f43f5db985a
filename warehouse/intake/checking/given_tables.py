"""Puts the tables as they were read into DuckDB, with what can be found in them before any SQL."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from pileline.rules.m_method.concrete import RAILWAY_MODULI_KPA
from pileline.warehouse.engine import Connection, quoted_name
from pileline.warehouse.intake.checking.duplicates import duplicate_findings, repeated_rows
from pileline.warehouse.intake.checking.findings import FINDING, Finding, rows_name
from pileline.warehouse.intake.checking.references import resolve_references
from pileline.warehouse.intake.checking.sizes import refuse_too_large
from pileline.warehouse.intake.checking.strays import Strays
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.project import ReadProject
from pileline.warehouse.memory import release_memory
from pileline.warehouse.parquet import ARROW_TYPES, empty_table
from pileline.warehouse.schema.columns import SQL_TYPES
from pileline.warehouse.schema.inputs.checks import COMBINATIONS, kind_spellings
from pileline.warehouse.schema.results.findings import SOURCES
from pileline.warehouse.schema.settings import Settings
from pileline.warehouse.schema.vocabulary import MODULI_KPA, SOIL_RANGES

CLASS_SHARES = {"lower": 0.0, "middle": 0.5, "upper": 1.0}
TEXT, NUMBER, ROW = pa.string(), pa.float64(), pa.int64()
TYPE_IN_SQL = {ARROW_TYPES[kind]: name for kind, name in SQL_TYPES.items()} | {pa.int32(): "integer"}


def load_given(project: ReadProject, settings: Settings, database: Connection) -> None:
    """Makes `given_<table>` of each, and starts the table `findings`."""
    tables = {name: replace(given, columns=dict(given.columns)) for name, given in project.tables.items()}
    found = resolve_references(tables)
    refuse_too_large(tables)
    tables["loads"].columns["_load"] = _numbered_by_pier(tables["loads"].columns["_pier"])
    release_memory()
    given = {f"given_{name}": pa.table(table.columns) for name, table in tables.items() if name != "loads"}
    with database.cursor() as cursor, ThreadPoolExecutor(1) as pool:
        # The tables are copied while they are searched for repeats and strays.
        copies = pool.submit(_create_loads, cursor, tables["loads"]), pool.submit(_create, cursor, given)
        _create(database, _findings(tables, found) | _account(project) | _vocabulary(settings))
        for copy in copies:
            copy.result()


def _findings(tables: Mapping[str, Given], found: list[Finding]) -> dict[str, pa.Table]:
    unlisted = []
    for name, given in tables.items():
        if not len(given):
            continue
        repeats = repeated_rows(given)
        found += duplicate_findings(given, repeats)
        if given.table.names_pier and name != "piers":
            strays = Strays(given, tables["piers"], repeats)
            found += strays.findings
            for pier, rows in strays.unlisted.items():
                unlisted += [(rows_name(name), row, *pier) for row in given.columns["_row"].take(rows).to_pylist()]
    findings = [finding.as_row() for finding in found]
    findings += [vars(p) | {"tbl": rows_name(name)} for name, given in tables.items() for p in given.problems]
    return {
        "findings": pa.Table.from_pylist(findings, FINDING),
        "unlisted_piers": _of_rows(unlisted, tbl=TEXT, row=ROW, bridge=TEXT, pier_id=TEXT),
    }


def _numbered_by_pier(piers: pa.Array) -> pa.Array:
    """Each pier's cases get consecutive numbers, however the rows are sorted."""
    order = np.argsort(piers.fill_null(np.iinfo(np.int32).max).to_numpy(), kind="stable")
    numbers = np.empty(len(order), np.int32)
    numbers[order] = np.arange(1, len(order) + 1, dtype=np.int32)
    return pa.array(numbers)


def _account(project: ReadProject) -> dict[str, pa.Table]:
    """Where each row and column came from, and the findings on files that belong to no table."""
    parts, headers = [], []
    for name, given in project.tables.items():
        parts += [(rows_name(name), part.row_offset, part.source) for part in given.parts]
        headers += [(rows_name(name), part.row_offset, *pair) for part in given.parts for pair in part.headers.items()]
    fields = dict.fromkeys(("severity", "code", "file", "field", "header", "message", "message_zh"), TEXT)
    return {
        "parts": _of_rows(parts, tbl=TEXT, row_offset=ROW, file=TEXT),
        "headers": _of_rows(headers, tbl=TEXT, row_offset=ROW, field=TEXT, header=TEXT),
        "file_problems": _of_records(project.problems, pa.schema(fields | {"row": ROW})),
        "sources": _of_records(project.sources, empty_table(SOURCES).select(SOURCES.names).schema),
    }


def _vocabulary(settings: Settings) -> dict[str, pa.Table]:
    share = CLASS_SHARES[settings.soil_class_bound]
    classes = [(name, low + share * (high - low)) for (low, high), names in SOIL_RANGES.items() for name in names]
    # A grade that the railway's table lacks does not get the highway's modulus.
    moduli = {**RAILWAY_MODULI_KPA, "steel": MODULI_KPA["steel"]} if settings.code == "railway" else MODULI_KPA
    kinds = [(kind, aliases.split()[0]) for kind, aliases in COMBINATIONS.get(settings.code, {}).items()]
    return {
        "soil_classes": _of_rows(classes, soil_class=TEXT, class_m=NUMBER),
        "materials": _of_rows(list(moduli.items()), material=TEXT, e_kpa=NUMBER),
        "combination_kinds": _of_rows(list(kind_spellings(settings.code).items()), spelling=TEXT, kind=TEXT),
        "kind_names": _of_rows(kinds, kind=TEXT, chinese=TEXT),
    }


def _of_records(records: Sequence[Any], schema: pa.Schema) -> pa.Table:
    return pa.Table.from_pylist([vars(record) for record in records], schema)


def _of_rows(rows: Sequence[tuple[Any, ...]], **types: pa.DataType) -> pa.Table:
    named: list[Mapping[str, Any]] = [dict(zip(types, row, strict=True)) for row in rows]
    return pa.Table.from_pylist(named, pa.schema(types))


def _create_loads(database: Connection, loads: Given) -> None:
    """A column of blanks would cost as much to hold and to scan as a full one, so a view stands in for those."""
    blank = {c.name: SQL_TYPES[c.kind] for c in loads.table.shown if loads.columns[c.name].null_count == len(loads)}
    _create(database, {"filled_loads": pa.table(loads.columns).drop_columns(list(blank))})
    columns = (f"null::{blank[name]} as {name}" if name in blank else name for name in loads.columns)
    database.execute(f"create view given_loads as select {', '.join(columns)} from filled_loads")


def _create(database: Connection, tables: Mapping[str, pa.Table]) -> None:
    for name, table in tables.items():
        if len(table):
            database.from_arrow(table).create(name)
        else:  # most tables are empty in most projects, and declaring one is much quicker than copying it
            columns = ", ".join(f"{quoted_name(field.name)} {TYPE_IN_SQL[field.type]}" for field in table.schema)
            database.execute(f"create table {name} ({columns})")
