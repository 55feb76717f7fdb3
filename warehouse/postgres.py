"""Copies the published tables to PostgreSQL in one transaction. Tables are kept, so views and grants on them last."""

from pathlib import Path
from typing import Any

import polars as pl

from ..workspace.errors import FreightplanError
from .catalogue import Described, published_tables, result_tables
from .store import Connection, connect

_TYPES = {"VARCHAR": "text", "DOUBLE": "double precision"}
_OURS = "freightplan_tables"
_ROWS_IN_A_BATCH = 100_000


def publish_to_postgres(plans: Path, url: str, schema: str) -> None:
    try:
        import psycopg
        from psycopg.conninfo import conninfo_to_dict
    except ImportError:
        raise FreightplanError("Publishing to PostgreSQL needs freightplan's postgres extra. Install it.") from None
    try:
        parts: dict[str, Any] = {"connect_timeout": 15, **conninfo_to_dict(url)}
    except psycopg.Error:  # Its message quotes the address.
        parts = {}
    # An unescaped @ or / in a password puts the rest of it into a field that error messages show.
    if not parts or any("@" in str(parts.get(field, "")) for field in ("host", "port", "dbname")):
        raise FreightplanError(
            "publish.postgres_url is not an address like postgresql://user:password@host/database. "
            "In a password, write @ as %40, / as %2F and % as %25."
        )
    try:
        with psycopg.connect(**parts) as remote, connect(plans, read_only=True) as local:
            _Mirror(local, remote, schema).run()
    except psycopg.Error as error:
        message = " ".join(str(error).split())
        message = message.replace(parts["password"], "***") if parts.get("password") else message
        raise FreightplanError(f"PostgreSQL keeps its earlier tables, as publishing failed: {message}") from None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


class _Mirror:
    def __init__(self, local: Connection, remote: Any, schema: str) -> None:
        self.local, self.remote, self.schema = local, remote, schema

    def run(self) -> None:
        remote = self.remote
        remote.execute("set local lock_timeout = '60s'")
        remote.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"freightplan {self.schema}"])
        if not remote.execute("select from pg_namespace where nspname = %s", [self.schema]).rowcount:
            remote.execute(f"create schema {_quoted(self.schema)}")
        remote.execute(f"set local search_path = {_quoted(self.schema)}")
        remote.execute(f"create table if not exists {_OURS} (name text primary key)")
        ours = {name for (name,) in remote.execute(f"select name from {_OURS}")}
        for name, table in published_tables().items():
            found = "select column_name from information_schema.columns where table_schema = %s and table_name = %s"
            columns = {column for (column,) in remote.execute(found, [self.schema, name])}
            if columns and name not in ours:
                raise FreightplanError(
                    f"PostgreSQL already has a table {self.schema}.{name} that freightplan did not make. "
                    "Nothing was changed there. Set publish.postgres_schema to a schema of its own."
                )
            self._rows(name, table, whole=self._shaped(name, table, columns) or name not in result_tables())

    def _shaped(self, name: str, table: Described, present: set[str]) -> bool:
        """Adds the table or its missing columns, and says whether there were any."""
        from psycopg.sql import quote

        missing = [row[:2] for row in self.local.execute(f"describe {name}").fetchall() if row[0] not in present]
        if missing:
            self.remote.execute(f"create table if not exists {name} ()")
            self.remote.execute(f"insert into {_OURS} values (%s) on conflict do nothing", [name])
            self.remote.execute(f"comment on table {name} is {quote(table.about)}")
        for column, kind in missing:
            self.remote.execute(f"alter table {name} add column {_quoted(column)} {_TYPES.get(kind, kind)}")
            self.remote.execute(f"comment on column {name}.{_quoted(column)} is {quote(table.columns[column])}")
        return bool(missing)

    def _rows(self, name: str, table: Described, whole: bool) -> None:
        """Of a result table, only the runs that differ are sent. Deleting, unlike truncating, never blocks a reader."""
        columns = ", ".join(map(_quoted, table.columns))
        if whole:
            self.remote.execute(f"delete from {name}")
            rows = self.local.sql(f"select {columns} from {name}")
        else:
            counts = f"select run_id, count(*) from {name} group by run_id"
            there, here = set(self.remote.execute(counts)), set(self.local.execute(counts).fetchall())
            if there - here:
                self.remote.execute(f"delete from {name} where run_id = any(%s)", [[run for run, _ in there - here]])
            new = [run for run, _ in here - there]
            rows = self.local.sql(f"select {columns} from {name} where run_id in ?::varchar[]", params=[new])
        with self.remote.cursor().copy(f"copy {name} ({columns}) from stdin (format csv)") as copy:
            for batch in rows.to_arrow_reader(_ROWS_IN_A_BATCH):
                copy.write(pl.DataFrame(batch).write_csv(include_header=False, quote_style="non_numeric"))
