"""Puts the validated inputs into the warehouse. These schemas are rebuilt from the files, so they need no migration.

`raw` has every typed row with its rejection, `clean` the sound ones, and `staging` what planning starts from.
"""

from collections.abc import Mapping

import polars as pl

from .. import sql
from .store import Connection, get_state, set_state, transaction


def holds_inputs(connection: Connection, digest: str) -> bool:
    """Whether the inputs that were last stored are the ones with this digest."""
    return get_state(connection, "inputs") == digest


def store_inputs(
    connection: Connection, tables: Mapping[str, pl.DataFrame], reports: Mapping[str, pl.DataFrame], digest: str
) -> None:
    """Replaces all inputs in one transaction. `reports` are the tables about them, such as rejected_rows."""
    with transaction(connection):
        for schema in ("staging", "clean", "raw"):
            connection.execute(f"drop schema if exists {schema} cascade; create schema {schema}")
        for name, rows in tables.items():
            create_table(connection, f"raw.{name}", rows)
            connection.execute(
                f"create view clean.{name} as select * exclude (rejection) from raw.{name} where rejection is null"
            )
        for name, rows in reports.items():
            create_table(connection, f"staging.{name}", rows)
        for name, query in sql.statements("staging").items():
            connection.execute(f"create table staging.{name} as {query}")
        set_state(connection, "inputs", digest)


def create_table(connection: Connection, name: str, rows: pl.DataFrame) -> None:
    """Stores a frame as a table, in the place of any table of that name."""
    columns = []
    for column, dtype in rows.schema.items():
        # Polars has times in nanoseconds, a type that DuckDB 1.1 could not read in the published file.
        cast = "::time" if dtype == pl.Time else ""
        columns.append(f'"{column}"{cast} as "{column}"')
    connection.register("frame", rows.to_arrow())
    connection.execute(f"create or replace table {name} as select {', '.join(columns)} from frame")
    connection.unregister("frame")
