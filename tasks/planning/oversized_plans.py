"""Sets aside the orders whose plans have a number that the published tables cannot hold.

Inputs that each fit can multiply to one that does not, as a placeholder such as 999999999999 soon does.
"""

from dataclasses import replace

import polars as pl

from ...warehouse.column_limits import Excess, excesses
from ..jobs.result_tables import Tables, plans_table, warnings_table
from .day import Day


def oversized_results(tables: Tables) -> list[Excess]:
    """The numbers of a job's results that are too large to store. `solves` is last, as it only sums up the others."""
    names = sorted(tables, key=lambda name: name == "solves")
    return [excess for name in names for excess in excesses(name, tables[name])]


def orders_to_set_aside(day: Day, job_name: str, found: list[Excess]) -> list[str]:
    """The job's orders that have such a number in a row of their own, or else all of them."""
    order_ids = day.job_input(job_name).tables["lines"]["order_id"].unique(maintain_order=True).to_list()
    named = {order_id for excess in found if "order_id" in excess.rows.columns for order_id in excess.rows["order_id"]}
    return [order_id for order_id in order_ids if order_id in named] or order_ids


def day_without(day: Day, order_ids: list[str]) -> Day:
    """The day as it would be if these orders had not been placed."""
    tables = {
        name: rows.filter(~pl.col("order_id").is_in(order_ids)) if "order_id" in rows.columns else rows
        for name, rows in day.tables.items()
    }
    return replace(day, tables=tables)


def set_aside_tables(job_name: str, order_ids: list[str], found: list[Excess]) -> Tables:
    """Lists the orders as unplanned, with a warning that also serves a job that has no orders."""
    table_name, column, rows = found[0]
    advice = "look for a placeholder such as 999999999999 among the quantities and prices"
    reason = f"its plan has a number too large to publish in {table_name}.{column}: {advice}"
    warning = f"a plan is left out, as {table_name}.{column} cannot hold {rows[column][0]:,.0f}: {advice}"
    return {
        "order_plans": plans_table({"order_id": order_id, "reason": reason} for order_id in order_ids),
        "warnings": warnings_table(job_name, [(job_name, warning)]),
    }
