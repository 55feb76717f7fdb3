"""Opens the warehouse, at the current format. The caller holds the workspace's lock."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
import polars as pl
from duckdb import DuckDBPyConnection as Connection

from .. import sql
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .swap import replacing

_OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}
_ROWS_INSERTED_AT_ONCE = 500_000
"""Each insert copies its rows to Arrow first, so a larger one would only take more memory."""
_MEGABYTES_FOR_A_COPYING_THREAD = 125
"""The least that DuckDB's manual asks for."""


def connect(path: Path | str, read_only: bool = False) -> Connection:
    """A connection that downloads no extension and works in UTC, whatever the machine. Each thread needs its own."""
    connection = duckdb.connect(str(path), read_only=read_only, config=_OFFLINE)
    connection.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    return connection


def fetch_frame(connection: Connection, query: str, *parameters: object) -> pl.DataFrame:
    """The rows of a query, as a Polars frame."""
    return pl.DataFrame(connection.sql(query, params=parameters or None).to_arrow_table())


def insert_rows(connection: Connection, table: str, rows: pl.DataFrame) -> None:
    """Appends rows by the names of their columns. A column that they lack is null."""
    for rows_slice in rows.iter_slices(_ROWS_INSERTED_AT_ONCE):
        connection.register("frame", rows_slice.to_arrow())
        connection.execute(f"insert into {table} by name from frame")
        connection.unregister("frame")


def literal(text: object) -> str:
    """A value as a quoted SQL string, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


@contextmanager
def transaction(connection: Connection) -> Iterator[None]:
    """Commits the block's statements together, or none of them if it fails or is interrupted."""
    connection.begin()
    try:
        yield
    except BaseException:
        connection.rollback()
        raise
    connection.commit()


@contextmanager
def small_cache(connection: Connection) -> Iterator[None]:
    """Limits DuckDB's memory for a block that only copies rows, while nothing else uses the database.

    DuckDB keeps all that it reads or writes until its limit is reached, so memory would grow with the history.
    """
    settings = connection.execute("select current_setting('memory_limit'), current_setting('threads')")
    [(usual_limit, threads)] = settings.fetchall()
    connection.execute(f"set memory_limit = '{threads * _MEGABYTES_FOR_A_COPYING_THREAD}MB'")
    try:
        yield
    finally:
        with suppress(duckdb.Error):  # After a failure the connection may refuse all work, and that failure matters.
            connection.execute(f"set memory_limit = {literal(usual_limit)}")


@contextmanager
def storage_errors() -> Iterator[None]:
    """Turns a full disk, a missing permission or a file in use into an error that tells the user what to do."""
    try:
        yield
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        raise FreightplanError(
            f"A file could not be written or read: {str(error).splitlines()[0]}\n"
            "Check the free space and the permissions, then run again. The published tables are whole."
        ) from None


def open_warehouse(workspace: Workspace) -> Connection:
    """Opens the warehouse for writing, after creating it or migrating it to the current format."""
    workspace.require_writable_path()
    if workspace.warehouse.exists():
        require_known_format(workspace)
    else:
        _create_warehouse(workspace)
    connection = _open_or_explain(workspace, read_only=False)
    migrate(connection, _format_version(connection))
    return connection


def _create_warehouse(workspace: Workspace) -> None:
    """Makes an empty warehouse. It is made aside, because a file with a half-written header could never be opened."""
    Path(f"{workspace.warehouse}.wal").unlink(missing_ok=True)  # The log of a warehouse that was moved away.
    with replacing(workspace.warehouse) as new_file, connect(new_file) as connection:
        migrate(connection, from_version=0)
        connection.checkpoint()


def require_known_format(workspace: Workspace) -> None:
    """Refuses a warehouse that a newer release wrote. It looks without writing, so that one is left as it is."""
    with _open_or_explain(workspace, read_only=True) as connection:
        try:
            version = _format_version(connection)
        except (duckdb.CatalogException, duckdb.BinderException):
            raise FreightplanError(f"{workspace.warehouse} is not a freightplan warehouse. Move it away.") from None
    if version > len(sql.migrations()):
        raise FreightplanError(
            f"{workspace.warehouse} is from a newer release (format {version}; this one reads up to "
            f"{len(sql.migrations())}). Upgrade freightplan. Nothing was changed."
        )


def _open_or_explain(workspace: Workspace, read_only: bool) -> Connection:
    """Connects to the warehouse, or raises an error that says whether it is in use or unreadable, and what to do."""
    try:
        return connect(workspace.warehouse, read_only)
    except duckdb.Error as error:
        if "lock" in str(error) or isinstance(error, duckdb.ConnectionException):
            advice = "Another program has it open. Close that, and point BI tools at published/plans.duckdb."
        else:
            advice = "If a newer release wrote it, upgrade freightplan. If it is damaged, move it away and backfill."
        raise FreightplanError(
            f"{workspace.warehouse} cannot be opened. {advice} ({str(error).splitlines()[0]})"
        ) from None


def _format_version(connection: Connection) -> int:
    return connection.execute("select max(version) from main.format").fetchall()[0][0] or 0


def migrate(connection: Connection, from_version: int) -> None:
    """Runs each later migration in a transaction of its own, so that one that fails leaves the format before it."""
    for version, migration in enumerate(sql.migrations()[from_version:], start=from_version + 1):
        with transaction(connection):
            for statement in migration.values():
                connection.execute(statement)
            connection.execute(f"update main.format set version = {version}")


def get_state(connection: Connection, name: str) -> str | None:
    """A note that an earlier run left, such as the digest of the loaded inputs. It is None if there is none."""
    return dict(connection.execute("select name, value from main.state").fetchall()).get(name)


def set_state(connection: Connection, name: str, value: str) -> None:
    """Leaves a note for later runs, in the place of any of the same name."""
    connection.execute(f"delete from main.state where name = {literal(name)}")
    connection.execute(f"insert into main.state values ({literal(name)}, {literal(value)})")
