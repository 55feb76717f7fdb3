"""Sums up the stored results of some dates, for the command line and for Prefect's artifacts."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from .store import Connection, fetch_frame


def totals(connection: Connection, scenario: str, dates: Sequence[date]) -> pl.DataFrame:
    """The orders, costs and savings of each handling. An order counts once, by its latest plan on these dates."""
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
