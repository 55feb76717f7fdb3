"""Sums up the stored results of some dates, for the command line and for Prefect's artifacts."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from .. import sql
from .store import Connection, fetch_frame


def totals(connection: Connection, scenario: str, dates: Sequence[date]) -> pl.DataFrame:
    """The orders, costs and savings of each handling on these dates. They are the report's totals."""
    with connection.cursor() as cursor:  # The search path and the temporary tables end with it.
        cursor.execute("set search_path = 'results,clean'")
        cursor.execute(
            "create temp table shown_runs as from runs where scenario = ? and plan_date in ?::date[]",
            [scenario, list(dates)],
        )
        cursor.execute(sql.statement("totals/from_warehouse"))
        columns = "handling, orders, unplanned, planned_cost, paid, saving"
        return fetch_frame(cursor, f"select {columns} from ({sql.statement('report/totals')}) order by handling")


def last_imports(connection: Connection, scenario: str, dates: Sequence[date]) -> pl.DataFrame:
    """The cost and gap of the latest import plan on these dates. Each covers all periods, so they are not added up."""
    query = """
        select plan_date, status, objective, gap from results.solves
        where scenario = ? and plan_date in ?::date[] and job = 'consolidation' and objective is not null
        order by plan_date desc limit 1
    """
    return fetch_frame(connection, query, scenario, list(dates))


def needs_attention(connection: Connection, scenario: str, dates: Sequence[date], most: int) -> pl.DataFrame:
    """The commonest warnings and reasons for no plan on these dates, each with an example and a count.

    An overbooked departure comes first, and concerns every date from the first that uses it to the last.
    """
    query = """
        with dates as (select unnest($2::date[]) as day),

        remarks as (
            select 'warning' as kind, subject, message, first_plan_date is not null as is_overbooking
            from results.warnings
            semi join dates on day between coalesce(first_plan_date, plan_date) and plan_date
            where scenario = $1
            union all
            select 'unplanned', order_id, reason, false from results.order_plans
            where reason is not null and scenario = $1 and plan_date in $2::date[]
        )
        select
            kind, min(subject) as subject, count(distinct subject) as subjects, message,
            count(*) over (partition by kind) as messages
        from remarks
        group by kind, message, is_overbooking
        qualify row_number() over (partition by kind order by is_overbooking desc, count(*) desc, message) <= $3
        order by kind, is_overbooking desc, subjects desc, message
    """
    return fetch_frame(connection, query, scenario, list(dates), most)
