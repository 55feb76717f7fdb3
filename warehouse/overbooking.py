"""Warns of the departures that a scenario's plans overbook, over all its jobs and plan dates.

No plan depends on these warnings. They are worked out afresh before each publication, so the order in which dates were
planned does not matter. That makes them the only stored results that can change after their run.
"""

from collections.abc import Mapping
from typing import Any

import polars as pl

from .. import sql
from ..models.money import figure
from .store import Connection, fetch_frame, insert_rows, transaction

IS_OVERBOOKING = "first_plan_date is not null"
"""The condition, in DuckDB and in PostgreSQL, that picks these rows of `warnings`."""


def update_overbooking_warnings(connection: Connection) -> None:
    """Replaces the warehouse's overbooking warnings. A departure's belongs to the last plan date that uses it."""
    departures = _overbooked_departures(connection)
    with transaction(connection):
        connection.execute(f"delete from results.warnings where {IS_OVERBOOKING}")
        if departures.is_empty():
            return
        rows = overbooking_warnings(departures).with_columns(
            plan_date=departures["last_plan_date"], scenario=departures["scenario"], run_id=departures["last_run_id"]
        )
        insert_rows(connection, "results.warnings", rows)


def overbooking_warnings(departures: pl.DataFrame) -> pl.DataFrame:
    """A row of `warnings` for each departure, given as in sql/overbooking/overbooked_departures.sql."""
    return departures.select(
        "first_plan_date",
        job="last_job",
        subject=pl.format("{}, {} to {}", "carrier", "origin", "destination"),
        message=pl.Series([_message(departure) for departure in departures.iter_rows(named=True)], dtype=pl.String),
    )


def _overbooked_departures(connection: Connection) -> pl.DataFrame:
    """The overbooked departures of all scenarios. The history is not read if no service has ever had a capacity."""
    any_capacity = """
        (select 1 from results.capacity_use limit 1)
        union all
        (select 1 from clean.timetables where capacity_units is not null limit 1)
    """
    if not connection.execute(any_capacity).fetchall():
        return pl.DataFrame()
    connection.execute(f"create or replace temp view import_use as {sql.statement('overbooking/import_use')}")
    connection.execute(sql.statement("totals/same_line"))
    return fetch_frame(connection, sql.statement("overbooking/overbooked_departures"))


def _message(departure: Mapping[str, Any]) -> str:
    return (
        f"the departure on {departure['departure_date']} is overbooked: the recommended chains put "
        f"{figure(departure['total_units'])} units on a capacity of {figure(departure['capacity'])} "
        f"({_vehicle(departure)}; {_cargo(departure)})"
    )


def _vehicle(departure: Mapping[str, Any]) -> str:
    """Tells the departure from the carrier's others of that day, as in "ship at 08:00, voyage 12W"."""
    clock = departure["departure_time"]
    parts = [f"{departure['mode']} at {clock}" if clock else f"{departure['mode']} on demand"]
    parts += [f"{column} {departure[column]}" for column in ("service", "voyage") if departure[column]]
    return ", ".join(parts)


def _cargo(departure: Mapping[str, Any]) -> str:
    """Says what is on board, as in "order A and 2 more, with imports"."""
    if not departure["orders"]:
        return "imports"
    words = f"order {departure['first_order_id']}"
    if departure["orders"] > 1:
        words += f" and {departure['orders'] - 1:,} more"
    return f"{words}, with imports" if departure["has_imports"] else words
