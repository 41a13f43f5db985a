"""Tables in and out: reading, checking, DuckDB, Parquet and publishing."""
