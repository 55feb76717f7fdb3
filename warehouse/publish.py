"""Publishes the warehouse as plans.duckdb and Parquet. Both are built aside, then swapped in by rename."""

import shutil
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from .. import sql
from ..workspace.paths import Workspace
from ..workspace.version import version
from .catalogue import Described, input_tables, mart_tables, result_tables
from .parquet import write_parquet
from .store import Connection, get_state, literal, set_state, transaction
from .swap import flush, swap_in_folder

_READ_BY_DUCKDB_1_1 = "v1.0.0"


def publish(connection: Connection, workspace: Workspace) -> None:
    """If the published file is the one that this code last wrote, a copy of it is brought up to date."""
    stage = workspace.published / ".staging"  # On the file system of its target, even if that is a mount.
    shutil.rmtree(stage, ignore_errors=True)
    stage.mkdir(parents=True)
    for unfinished in workspace.published.glob(f".{workspace.report.name}.*"):
        unfinished.unlink(missing_ok=True)
    file = stage / "next"
    try:
        if workspace.plans.exists() and get_state(connection, "published") == _stamp(workspace.plans):
            shutil.copyfile(workspace.plans, file)
        connection.execute(
            f"attach {literal(file)} as plans (storage_version {literal(_READ_BY_DUCKDB_1_1)}); use plans"
        )
        with transaction(connection):
            unchanged = _update_results(connection)
            _rebuild_the_rest(connection)
        write_parquet(connection, stage / "parquet", workspace.parquet, unchanged)
        connection.execute("checkpoint plans; use warehouse; detach plans")
        flush(file)
        with transaction(connection):  # First, so that a kill from here on leads to a full rebuild.
            set_state(connection, "published", _stamp(file))
        swap_in_folder(stage / "parquet", workspace.parquet)
        Path(f"{workspace.plans}.wal").unlink(missing_ok=True)  # A tool that wrote to the old file left this.
        file.replace(workspace.plans)
        flush(workspace.published)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _stamp(file: Path) -> str:
    return f"{version()} {file.stat().st_size} {file.stat().st_mtime_ns}"


def _update_results(connection: Connection) -> set[date]:
    """Copies the runs that the file lacks, and gives the dates that stay as they were."""
    if not connection.execute("from duckdb_tables() where database_name = 'plans'").fetchall():
        for name in result_tables():
            connection.execute(f"create table {name} as from warehouse.results.{name} limit 0")
        _comment(connection, result_tables())
    old, new = (
        set(connection.execute(f"select plan_date, run_id from {runs}").fetchall())
        for runs in ("runs", "warehouse.results.runs")
    )
    for name in result_tables():
        if old - new:
            connection.execute(f"delete from {name} where {_among(old - new)}")
        if new - old:
            connection.execute(
                f"insert into {name} from warehouse.results.{name} where {_among(new - old) if old else 'true'}"
            )
    return {day for day, _ in old} - {day for day, _ in old ^ new}


def _among(runs: set[tuple[date, str]]) -> str:
    """The range of dates lets DuckDB skip the rest of a long history."""
    dates = f"plan_date between {literal(min(runs)[0])} and {literal(max(runs)[0])}"
    return f"{dates} and run_id in ({', '.join(literal(run_id) for _, run_id in runs)})"


def _rebuild_the_rest(connection: Connection) -> None:
    for name, table in input_tables().items():
        columns = ", ".join(f'"{column}"' for column in table.columns)
        connection.execute(f"create or replace table {name} as select {columns} from warehouse.clean.{name}")
    for name, script in sql.statements("marts").items():
        connection.execute(f"drop table if exists {name}; {script}")
    _comment(connection, input_tables() | mart_tables())


def _comment(connection: Connection, tables: Mapping[str, Described]) -> None:
    for name, table in tables.items():
        columns = (
            f'comment on column {name}."{column}" is {literal(about)}' for column, about in table.columns.items()
        )
        connection.execute(";".join([f"comment on table {name} is {literal(table.about)}", *columns]))
