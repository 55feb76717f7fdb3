"""Brings the tables of a PostgreSQL schema into line with the published ones. It needs the postgres extra."""

from dataclasses import dataclass

import polars as pl
import psycopg
from duckdb import DuckDBPyRelation
from psycopg.sql import SQL, Identifier, Literal

from ..workspace.errors import FreightplanError
from .catalogue import TableComments, published_tables, result_tables
from .overbooking import IS_OVERBOOKING
from .store import Connection

_POSTGRES_TYPES = {"VARCHAR": "text", "DOUBLE": "double precision"}  # DuckDB's other types have the same names there.
_ROWS_IN_A_BATCH = 100_000  # So many rows make a few tens of megabytes of CSV, however long the history is.


@dataclass(frozen=True)
class PostgresMirror:
    """Copies from the published DuckDB file to one schema, inside the transaction that the caller holds open.

    The schema's table freightplan_tables lists the tables that we made, and no other table is ever changed.
    Old rows are deleted, not truncated, because deleting never blocks a dashboard that is reading them.
    """

    published: Connection
    postgres: psycopg.Connection
    schema: str

    def update(self) -> None:
        """Gives every published table its columns and its rows."""
        self._lock_schema()
        self._enter_schema()
        our_tables = self._tables_made_by_us()
        for name, table in published_tables().items():
            existing_columns = self._existing_columns(name)
            if existing_columns and name not in our_tables:
                raise FreightplanError(
                    f"PostgreSQL already has a table {self.schema}.{name} that freightplan did not make. "
                    "Nothing was changed there. Set publish.postgres_schema to a schema of its own."
                )
            self._update_table(name, table, existing_columns)

    def _lock_schema(self) -> None:
        """Waits until no other run is publishing to the schema. No lock is waited for longer than a minute."""
        self.postgres.execute("set local lock_timeout = '60s'")
        self.postgres.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"freightplan {self.schema}"])

    def _enter_schema(self) -> None:
        """Makes the schema the default for table names, and creates it if it is missing.

        "create schema if not exists" will not do, as it needs the right to create schemas even when this one exists.
        """
        exists = self.postgres.execute("select from pg_namespace where nspname = %s", [self.schema]).rowcount
        if not exists:
            self.postgres.execute(SQL("create schema {}").format(Identifier(self.schema)))
        self.postgres.execute(SQL("set local search_path = {}").format(Identifier(self.schema)))

    def _tables_made_by_us(self) -> set[str]:
        """Returns the names in freightplan_tables, which starts empty in a new schema."""
        self.postgres.execute("create table if not exists freightplan_tables (name text primary key)")
        return {name for (name,) in self.postgres.execute("select name from freightplan_tables")}

    def _existing_columns(self, name: str) -> set[str]:
        """Returns the columns that PostgreSQL's table of this name has, or none if there is no such table."""
        query = "select column_name from information_schema.columns where table_schema = %s and table_name = %s"
        return {column for (column,) in self.postgres.execute(query, [self.schema, name])}

    def _update_table(self, name: str, table: TableComments, existing_columns: set[str]) -> None:
        """Adds what the table lacks, and sends its rows.

        A result table only gains and loses whole runs, so just those are sent. But a new column must be filled in
        every row, and any other table is rebuilt by each run, so then all rows are sent.
        """
        published_columns = self.published.execute(f"describe {name}").fetchall()
        missing_types = {column: kind for column, kind, *_ in published_columns if column not in existing_columns}
        if missing_types:
            self._create_table_if_missing(name, table)
            self._add_columns(name, table, missing_types)
        if missing_types or name not in result_tables():
            self._replace_all_rows(name, table)
        else:
            self._replace_changed_runs(name, table)
            if name == "warnings":
                self._replace_overbooking_warnings(table)

    def _create_table_if_missing(self, name: str, table: TableComments) -> None:
        """Creates the table with no columns yet, records that it is ours, and gives it its comment."""
        self.postgres.execute(SQL("create table if not exists {} ()").format(Identifier(name)))
        self.postgres.execute("insert into freightplan_tables values (%s) on conflict do nothing", [name])
        self.postgres.execute(SQL("comment on table {} is {}").format(Identifier(name), Literal(table.about)))

    def _add_columns(self, name: str, table: TableComments, duckdb_types: dict[str, str]) -> None:
        """Adds each column with the PostgreSQL type that matches its DuckDB type, and with its comment."""
        for column, duckdb_type in duckdb_types.items():
            column_type = SQL(_POSTGRES_TYPES.get(duckdb_type, duckdb_type))  # pyright: ignore[reportArgumentType]
            add = SQL("alter table {} add column {} {}").format(Identifier(name), Identifier(column), column_type)
            comment = SQL("comment on column {} is {}").format(Identifier(name, column), Literal(table.columns[column]))
            self.postgres.execute(add)
            self.postgres.execute(comment)

    def _replace_all_rows(self, name: str, table: TableComments) -> None:
        self.postgres.execute(SQL("delete from {}").format(Identifier(name)))
        self._copy_rows(name, table, self.published.sql(f"from {name}"))

    def _replace_changed_runs(self, name: str, table: TableComments) -> None:
        """Deletes the runs that are no longer published, and sends those that PostgreSQL lacks.

        Runs are compared with their row counts, so one whose rows someone deleted in PostgreSQL is sent again.
        """
        count_by_run = SQL("select run_id, count(*) from {} group by run_id").format(Identifier(name))
        mirrored_runs = set(self.postgres.execute(count_by_run))
        published_runs = set(self.published.execute(count_by_run.as_string()).fetchall())
        stale_run_ids = [run_id for run_id, _ in mirrored_runs - published_runs]
        new_run_ids = [run_id for run_id, _ in published_runs - mirrored_runs]
        if stale_run_ids:
            delete = SQL("delete from {} where run_id = any(%s)").format(Identifier(name))
            self.postgres.execute(delete, [stale_run_ids])
        new_rows = self.published.sql(f"from {name} where run_id in ?::varchar[]", params=[new_run_ids])
        self._copy_rows(name, table, new_rows)

    def _replace_overbooking_warnings(self, table: TableComments) -> None:
        """Sends these rows again, as the runs of other dates can change them and leave their count the same."""
        self.postgres.execute(f"delete from warnings where {IS_OVERBOOKING}")
        self._copy_rows("warnings", table, self.published.sql(f"from warnings where {IS_OVERBOOKING}"))

    def _copy_rows(self, name: str, table: TableComments, rows: DuckDBPyRelation) -> None:
        """Streams the rows into the table as CSV. All text is quoted, so that COPY tells an empty text from a null."""
        columns = SQL(", ").join(map(Identifier, table.columns))
        statement = SQL("copy {} ({}) from stdin (format csv)").format(Identifier(name), columns)
        with self.postgres.cursor().copy(statement) as copy:
            for batch in rows.to_arrow_reader(_ROWS_IN_A_BATCH):
                frame = pl.DataFrame(batch).select(*table.columns)
                copy.write(frame.write_csv(include_header=False, quote_style="non_numeric"))
