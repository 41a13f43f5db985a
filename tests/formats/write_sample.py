"""Writes the sample of today's format: python tests/formats/write_sample.py. A released one is never written again."""

import shutil
import tempfile
from pathlib import Path

import pandas as pd

import pileline
from pileline.warehouse.store.runs import FORMAT_VERSION

HERE = Path(__file__).parent

with tempfile.TemporaryDirectory() as folder:
    example, warehouse = HERE.parents[1] / "examples" / "railway_line", Path(folder)
    # As DataFrames, so that the runs record no path.
    tables = {path.stem: pd.read_csv(path) for path in example.glob("*.csv") if path.stem != "expected"}
    pileline.run(tables, warehouse, direct=True, code="railway")
    tables["loads"].loc[0, "v_kn"] *= 1.01
    pileline.run(tables, warehouse, direct=True, code="railway")
    for name in ("report.html", "warehouse.duckdb", ".lock"):
        (warehouse / name).unlink(missing_ok=True)
    shutil.make_archive(str(HERE / str(FORMAT_VERSION)), "zip", warehouse)
