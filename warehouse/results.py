"""Writes results, and says which dates have them."""

from collections.abc import Mapping, Sequence
from datetime import date

import polars as pl

from .catalogue import result_tables
from .store import Connection, fetch_frame, transaction

_ROWS_AT_ONCE = 500_000


def replace_results(
    connection: Connection, scenario: str, dates: Sequence[date], tables: Mapping[str, pl.DataFrame]
) -> None:
    """Replaces these dates of the scenario in every result table, all or nothing."""
    earlier = sorted(set(dates) & set(planned_dates(connection, scenario)))
    with transaction(connection):
        for name in result_tables() if earlier else ():
            connection.execute(f"delete from results.{name} where scenario = ? and plan_date in ?", [scenario, earlier])
        for name, frame in tables.items():
            for part in frame.iter_slices(_ROWS_AT_ONCE):
                connection.register("frame", part.to_arrow())
                connection.execute(f"insert into results.{name} by name from frame")
                connection.unregister("frame")


def planned_dates(connection: Connection, scenario: str) -> dict[date, str | None]:
    """The fingerprint of each date that has results, or None where the run was partial and must be made again."""
    query = "select plan_date, if(status = 'complete', input_fingerprint, null) from results.runs where scenario = ?"
    return dict(connection.execute(query, [scenario]).fetchall())


def dates_with_orders(connection: Connection, first: date, last: date) -> set[date]:
    query = """
        with spans as (
            select distinct
                greatest(order_date, $first) as first, least(greatest(order_date, open_until - 1), $last) as last
            from staging.order_lines
        )
        select distinct first + unnest(range(last - first + 1))::integer from spans where first <= last
    """
    return {day for (day,) in connection.execute(query, {"first": first, "last": last}).fetchall()}


def dates_with_forecasts(connection: Connection, first: date, last: date, from_the_start: bool) -> set[date]:
    """The days on which a forecast's period starts. `from_the_start` adds the first day, if it has forecasts ahead."""
    starts = {day for (day,) in connection.execute("select distinct period_start from clean.forecasts").fetchall()}
    ahead = from_the_start and any(-31 < (start - first).days <= 366 for start in starts)
    return {day for day in starts if first <= day <= last} | ({first} if ahead else set())


def earlier_results(connection: Connection, job: str, fingerprint: str) -> dict[str, pl.DataFrame] | None:
    """A job's rows in the latest run that solved it with this fingerprint. Its own tables are named for it."""
    query = """
        select run_id from results.solves join results.runs using (run_id)
        where job = ? and solves.input_fingerprint = ?
        group by run_id having bool_and(solves.status <> 'failed') order by max(finished_at) desc limit 1
    """
    if not (runs := connection.execute(query, [job, fingerprint]).fetchall()):
        return None
    tables = {}
    for name, table in result_tables().items():
        if name.startswith(f"{job}_") or "job" in table.columns:
            own = f"select * exclude (plan_date, scenario, run_id) from results.{name} where run_id = ?"
            frame = fetch_frame(connection, own, runs[0][0])
            tables[name] = frame.filter(job=job) if "job" in table.columns else frame
    return {name: frame for name, frame in tables.items() if len(frame)}


def dates_with_known_orders(connection: Connection, scenario: str, first: date, last: date) -> set[date]:
    """The dates whose results hold an order that is still in the inputs."""
    query = """
        select distinct plan_date from results.order_plans semi join raw.orders using (order_id)
        where scenario = ? and plan_date between ? and ?
    """
    return {day for (day,) in connection.execute(query, [scenario, first, last]).fetchall()}


def totals(connection: Connection, scenario: str, dates: Sequence[date]) -> pl.DataFrame:
    """By handling, over these dates. An order counts once, by its latest plan among them."""
    query = """
        with latest as (
            from results.order_plans where scenario = ? and plan_date in ?::date[]
            qualify plan_date = max(plan_date) over (partition by order_id)
        )
        select
            handling, count(*) as orders, count(reason) as unplanned,
            sum(planned_cost) as planned_cost,
            sum(actual_cost) filter (saving is not null) as paid, sum(saving) as saving
        from latest group by all order by all
    """
    return fetch_frame(connection, query, scenario, list(dates))


def last_imports(connection: Connection, scenario: str, dates: Sequence[date]) -> pl.DataFrame:
    query = """
        select plan_date, status, objective, gap from results.solves
        where scenario = ? and plan_date in ?::date[] and job = 'consolidation' and objective is not null
        order by plan_date desc limit 1
    """
    return fetch_frame(connection, query, scenario, list(dates))


def needs_attention(connection: Connection, scenario: str, dates: Sequence[date], most: int) -> pl.DataFrame:
    """The commonest warnings and reasons for no plan on these dates, each with an example and a count."""
    query = """
        with remarks as (
            select plan_date, scenario, 'warning' as kind, subject, message from results.warnings
            union all
            select plan_date, scenario, 'unplanned', order_id, reason from results.order_plans where reason is not null
        )
        select
            kind, min(subject) as subject, count(distinct subject) as subjects, message,
            count(*) over (partition by kind) as messages
        from remarks where scenario = ? and plan_date in ?::date[]
        group by kind, message
        qualify row_number() over (partition by kind order by count(*) desc, message) <= ?
        order by kind, subjects desc, message
    """
    return fetch_frame(connection, query, scenario, list(dates), most)
