"""Finds the dates of a range on which there is something to plan."""

from datetime import date

from .store import Connection

_LONGEST_PERIOD_DAYS = 31
_FORECAST_HORIZON_DAYS = 366


def open_line_counts(connection: Connection, first: date, last: date) -> dict[date, dict[str, int]]:
    """For each date on which orders are to be planned, the number of their lines by handling."""
    query = """
        with spans as (
            select
                greatest(order_date, $first) as first_date,
                least(greatest(order_date, open_until - 1), $last) as last_date,
                handling,
                count(*) as lines
            from staging.order_lines
            group by all
        ),

        days as (
            select first_date + unnest(range(last_date - first_date + 1))::integer as plan_date, handling, lines
            from spans
            where first_date <= last_date
        )

        select plan_date, handling, sum(lines) from days group by all
    """
    counts: dict[date, dict[str, int]] = {}
    for plan_date, handling, lines in connection.execute(query, {"first": first, "last": last}).fetchall():
        counts.setdefault(plan_date, {})[handling] = lines
    return counts


def forecast_period_starts(connection: Connection) -> set[date]:
    rows = connection.execute("select distinct period_start from clean.forecasts").fetchall()
    return {period_start for (period_start,) in rows}


def has_forecasts_ahead(period_starts: set[date], plan_date: date) -> bool:
    """Whether a forecast's period may be under way on a date, or starts within a year of it."""
    return any(-_LONGEST_PERIOD_DAYS < (start - plan_date).days <= _FORECAST_HORIZON_DAYS for start in period_starts)


def dates_with_known_orders(connection: Connection, scenario: str, first: date, last: date) -> set[date]:
    """The dates whose stored results hold an order that is still in the inputs."""
    query = """
        select distinct plan_date
        from results.order_plans
        semi join raw.orders using (order_id)
        where scenario = ? and plan_date between ? and ?
    """
    return {plan_date for (plan_date,) in connection.execute(query, [scenario, first, last]).fetchall()}
