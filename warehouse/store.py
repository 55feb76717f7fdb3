"""Opens the warehouse, at the current format. The caller holds the workspace's lock."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import polars as pl
from duckdb import DuckDBPyConnection as Connection

from .. import sql
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace

_OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def connect(path: Path | str, read_only: bool = False) -> Connection:
    connection = duckdb.connect(str(path), read_only=read_only, config=_OFFLINE)
    connection.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    return connection


def fetch_frame(connection: Connection, query: str, *parameters: object) -> pl.DataFrame:
    return pl.DataFrame(connection.sql(query, params=parameters or None).to_arrow_table())


def literal(text: object) -> str:
    """Text as SQL, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


@contextmanager
def transaction(connection: Connection) -> Iterator[None]:
    connection.begin()
    try:
        yield
    except BaseException:
        connection.rollback()
        raise
    connection.commit()


@contextmanager
def storage_errors() -> Iterator[None]:
    """A full disk, a missing permission or a file in use is for the user to mend."""
    try:
        yield
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        raise FreightplanError(
            f"A file could not be written or read: {str(error).splitlines()[0]}\n"
            "Check the free space and the permissions, then run again. The published tables are whole."
        ) from None


def open_warehouse(workspace: Workspace) -> Connection:
    """Creates or migrates it as needed, and discards what an interrupted run left."""
    if workspace.warehouse.exists():
        read_format(workspace)
    shutil.rmtree(workspace.scratch, ignore_errors=True)
    workspace.scratch.mkdir()
    if not workspace.warehouse.exists():  # Made aside, as a half-written header could never be opened.
        with connect(workspace.scratch / workspace.warehouse.name) as fresh:
            migrate(fresh, 0)
            fresh.checkpoint()
        Path(f"{workspace.warehouse}.wal").unlink(missing_ok=True)
        (workspace.scratch / workspace.warehouse.name).rename(workspace.warehouse)
    connection = _opened(workspace, read_only=False)
    migrate(connection, _version(connection))
    return connection


def read_format(workspace: Workspace) -> int:
    """Looks without writing, so that a warehouse from a newer release is left as it is."""
    with _opened(workspace, read_only=True) as connection:
        try:
            found = _version(connection)
        except (duckdb.CatalogException, duckdb.BinderException):
            raise FreightplanError(f"{workspace.warehouse} is not a freightplan warehouse. Move it away.") from None
    if found > len(sql.migrations()):
        raise FreightplanError(
            f"{workspace.warehouse} is from a newer release (format {found}; this one reads up to "
            f"{len(sql.migrations())}). Upgrade freightplan. Nothing was changed."
        )
    return found


def _opened(workspace: Workspace, read_only: bool) -> Connection:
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


def _version(connection: Connection) -> int:
    return connection.execute("select max(version) from main.format").fetchall()[0][0] or 0


def migrate(connection: Connection, found: int) -> None:
    for version, migration in enumerate(sql.migrations()[found:], found + 1):
        with transaction(connection):
            for statement in migration.values():
                connection.execute(statement)
            connection.execute(f"update main.format set version = {version}")


def get_state(connection: Connection, name: str) -> str | None:
    return dict(connection.execute("select name, value from main.state").fetchall()).get(name)


def set_state(connection: Connection, name: str, value: str) -> None:
    connection.execute(f"delete from main.state where name = {literal(name)}")
    connection.execute(f"insert into main.state values ({literal(name)}, {literal(value)})")
