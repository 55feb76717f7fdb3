"""Stores results, and finds earlier ones that can be used again."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

import polars as pl

from .catalogue import result_tables
from .store import Connection, fetch_frame, insert_rows, small_cache, transaction


def replace_results(
    connection: Connection, scenario: str, dates: Sequence[date], tables: Mapping[str, pl.DataFrame]
) -> None:
    """Replaces these dates of the scenario in every result table, all or nothing."""
    planned_before = sorted(set(dates) & set(stored_fingerprints(connection, scenario)))
    with small_cache(connection), transaction(connection):
        if planned_before:
            for name in result_tables():
                _delete_dates(connection, f"results.{name}", scenario, planned_before)
        for name, rows in tables.items():
            insert_rows(connection, f"results.{name}", rows)


def replace_validations(connection: Connection, scenario: str, dates: Sequence[date], rows: pl.DataFrame) -> None:
    """Replaces what the audit found on these dates of the scenario."""
    with transaction(connection):
        _delete_dates(connection, "main.result_validations", scenario, dates)
        insert_rows(connection, "main.result_validations", rows)


def stored_fingerprints(connection: Connection, scenario: str) -> dict[date, str | None]:
    """The fingerprint of each date that has results, or None where a job failed and the date must be planned again."""
    query = "select plan_date, if(status = 'complete', input_fingerprint, null) from results.runs where scenario = ?"
    return dict(connection.execute(query, [scenario]).fetchall())


def as_stored(connection: Connection, name: str, rows: pl.DataFrame | None) -> pl.DataFrame:
    """A result table's rows with the columns and types that storing would give them, where a job leaves some out."""
    connection.execute(f"create or replace temp table as_stored as from results.{name} limit 0")
    if rows is not None:
        insert_rows(connection, "temp.as_stored", rows)
    return fetch_frame(connection, "from temp.as_stored")


def earlier_results(
    connection: Connection, job: str, fingerprint: str, not_before: datetime | None
) -> dict[str, pl.DataFrame] | None:
    """A job's rows in the latest run that solved it with this fingerprint, or None if no run has.

    Its rows are those of the tables that are named for it, and those that name it in a column `job`.
    """
    query = """
        select run_id
        from results.solves
        join results.runs using (run_id)
        where job = ? and solves.input_fingerprint = ? and coalesce(started_at >= ?::timestamptz, true)
        group by run_id
        having bool_and(solves.status <> 'failed')
        order by max(finished_at) desc
        limit 1
    """
    latest_runs = connection.execute(query, [job, fingerprint, not_before]).fetchall()
    if not latest_runs:
        return None
    [(run_id,)] = latest_runs
    tables = {}
    for name, table in result_tables().items():
        rows_of_run = f"select * exclude (plan_date, scenario, run_id) from results.{name} where run_id = ?"
        if "job" in table.columns:
            tables[name] = fetch_frame(connection, f"{rows_of_run} and job = ?", run_id, job)
        elif name.startswith(f"{job}_"):
            tables[name] = fetch_frame(connection, rows_of_run, run_id)
    return {name: rows for name, rows in tables.items() if len(rows)}


def _delete_dates(connection: Connection, table: str, scenario: str, dates: Sequence[date]) -> None:
    connection.execute(f"delete from {table} where scenario = ? and plan_date in ?::date[]", [scenario, list(dates)])
