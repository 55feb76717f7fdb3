"""Puts the validated inputs into the warehouse. These schemas are rebuilt from the files, so they need no migration."""

from collections.abc import Mapping

import polars as pl

from .. import sql
from .store import Connection, set_state, transaction


def store_inputs(
    connection: Connection, tables: Mapping[str, pl.DataFrame], reports: Mapping[str, pl.DataFrame], digest: str
) -> None:
    """raw has every typed row with its rejection, clean the sound ones, and staging what planning starts from."""
    with transaction(connection):
        for schema in ("staging", "clean", "raw"):
            connection.execute(f"drop schema if exists {schema} cascade; create schema {schema}")
        for name, frame in tables.items():
            _create_table(connection, f"raw.{name}", frame)
            connection.execute(
                f"create view clean.{name} as select * exclude (rejection) from raw.{name} where rejection is null"
            )
        for name, frame in reports.items():
            _create_table(connection, f"staging.{name}", frame)
        for name, query in sql.statements("staging").items():
            connection.execute(f"create table staging.{name} as {query}")
        set_state(connection, "inputs", digest)


def _create_table(connection: Connection, name: str, frame: pl.DataFrame) -> None:
    # Polars has times in nanoseconds, a type that DuckDB 1.1 could not read in the published file.
    columns = (
        f'"{column}"{"::time" if kind == pl.Time else ""} as "{column}"' for column, kind in frame.schema.items()
    )
    connection.register("frame", frame.to_arrow())
    connection.execute(f"create table {name} as select {', '.join(columns)} from frame")
    connection.unregister("frame")
