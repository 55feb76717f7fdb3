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
