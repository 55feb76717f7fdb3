"""Builds the next plans.duckdb beside the published one, and then swaps it in.

BI tools get this copy and never the warehouse, because even a read-only connection would block DuckDB's writer.
"""

import shutil
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from .. import sql
from ..workspace.paths import Workspace
from ..workspace.version import version
from .catalogue import TableComments, input_tables, mart_tables, result_tables
from .column_limits import with_room_for_totals
from .overbooking import IS_OVERBOOKING, update_overbooking_warnings
from .published_inputs import select_list
from .store import Connection, get_state, literal, set_state, small_cache, transaction
from .swap import discard_staged, stage, swap_in

_READ_BY_DUCKDB_1_1 = "v1.0.0"


class DatedRun(NamedTuple):
    """Identifies the rows that one run gave one plan date.

    They never change: a new run replaces them. The overbooking warnings alone can come and go with other dates' runs.
    """

    plan_date: date
    run_id: str


def stage_plans(connection: Connection, workspace: Workspace) -> Path:
    """Writes the next plans.duckdb, with the results, the clean inputs and the marts, and returns its path.

    If the published file is still the one that this code last wrote, a copy of it is brought up to date. That saves
    writing a long history again.
    """
    update_overbooking_warnings(connection)
    workspace.published.mkdir(exist_ok=True)
    staged = stage(workspace.plans)
    try:
        if workspace.plans.exists() and get_state(connection, "published") == _file_stamp(workspace.plans):
            shutil.copyfile(workspace.plans, staged)
        connection.execute(f"attach {literal(staged)} as plans (storage_version {literal(_READ_BY_DUCKDB_1_1)})")
        connection.execute("use plans")
        with small_cache(connection), transaction(connection):
            _update_results(connection)
        with transaction(connection):
            _copy_inputs(connection)
            _build_marts(connection)
        connection.execute("checkpoint plans; use warehouse; detach plans")
    except BaseException:
        discard_staged(workspace.plans)
        raise
    return staged


def publish_plans(connection: Connection, workspace: Workspace, staged: Path) -> None:
    """Puts the staged file in the place of plans.duckdb."""
    try:
        # The stamp comes first. After a kill from here on it fits no file, which leads to a full rebuild.
        with transaction(connection):
            set_state(connection, "published", _file_stamp(staged))
        # A tool that wrote to the old file leaves its log, which DuckDB would replay on the new one.
        Path(f"{workspace.plans}.wal").unlink(missing_ok=True)
        swap_in(staged, workspace.plans)
    finally:
        discard_staged(workspace.plans)


def dated_runs(connection: Connection, runs_table: str) -> set[DatedRun]:
    """The runs that a copy of the table `runs` lists."""
    rows = connection.execute(f"select plan_date, run_id from {runs_table}").fetchall()
    return {DatedRun(*row) for row in rows}


def _file_stamp(file: Path) -> str:
    """Changes when anything writes to the file, or when the code that would write it changes."""
    return f"{version()} {file.stat().st_size} {file.stat().st_mtime_ns}"


def _update_results(connection: Connection) -> None:
    """Deletes the runs that have been replaced from the staged file, and copies in those that it lacks."""
    is_new_file = not connection.execute("from duckdb_tables() where database_name = 'plans'").fetchall()
    if is_new_file:
        for name in result_tables():
            connection.execute(f"create table {name} as from warehouse.results.{name}")
        _write_comments(connection, result_tables())
        return
    published_runs = dated_runs(connection, "runs")
    current_runs = dated_runs(connection, "warehouse.results.runs")
    replaced_runs = published_runs - current_runs
    new_runs = current_runs - published_runs
    for name in result_tables():
        if replaced_runs:
            connection.execute(f"delete from {name} where {_belongs_to(replaced_runs)}")
        if new_runs:
            connection.execute(f"insert into {name} from warehouse.results.{name} where {_belongs_to(new_runs)}")
    connection.execute(f"delete from warnings where {IS_OVERBOOKING}")
    connection.execute(f"insert into warnings from warehouse.results.warnings where {IS_OVERBOOKING}")


def _belongs_to(runs: set[DatedRun]) -> str:
    """An SQL condition for the rows of these runs. Its range of dates lets DuckDB skip the rest of a long history."""
    first_date = literal(min(runs).plan_date)
    last_date = literal(max(runs).plan_date)
    run_ids = ", ".join(literal(run.run_id) for run in runs)
    return f"plan_date between {first_date} and {last_date} and run_id in ({run_ids})"


def _copy_inputs(connection: Connection) -> None:
    """Replaces the staged file's input tables with today's sound rows."""
    for name in input_tables():
        connection.execute(f"create or replace table {name} as select {select_list(name)} from warehouse.clean.{name}")
    _write_comments(connection, input_tables())


def _build_marts(connection: Connection) -> None:
    """Builds every mart of sql/marts again, from the staged file's tables."""
    for name, script in with_room_for_totals(connection, sql.statements("marts")).items():
        connection.execute(f"drop table if exists {name}; {script}")
    _write_comments(connection, mart_tables())


def _write_comments(connection: Connection, tables: Mapping[str, TableComments]) -> None:
    """Stores the description of each table and column, which BI tools show."""
    for name, table in tables.items():
        statements = [f"comment on table {name} is {literal(table.about)}"]
        for column, about in table.columns.items():
            statements.append(f'comment on column {name}."{column}" is {literal(about)}')
        connection.execute(";".join(statements))
