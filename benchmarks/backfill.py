"""Measures a year of route orders in daily files, and one more night on top of it."""

from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path

import duckdb

from .measure import PROGRAM, Measured, measure, report
from .workloads import FIRST_DAY, orders, write_network

DAYS = 365
ORDERS_A_DAY = 1000
LOCATIONS = 100
SERVICES = 1000
PAIRS = 200

_DAYS_IN_A_QUARTER = 91
"""A backfill of a quarter, from the same files, shows whether memory grows with the number of dates."""


def run(folder: Path) -> None:
    _night(_workspace(folder / "spare", days=[DAYS]))  # This compiles the search and makes Prefect's database.
    first_night = _night(_workspace(folder / "empty", days=[DAYS]))
    report("baseline: one night on an empty warehouse", first_night)

    quarter = _backfill(_workspace(folder / "quarter", days=range(DAYS)), _DAYS_IN_A_QUARTER)
    report(f"backfill of {_DAYS_IN_A_QUARTER} days of {ORDERS_A_DAY:,} orders", quarter, first_night)
    history = _workspace(folder / "history", days=range(DAYS))
    report(f"backfill of {DAYS} days", _backfill(history, DAYS), first_night)
    _print_size_of_results(history / "published/plans.duckdb")
    report("the same backfill again", _backfill(history, DAYS), first_night)
    _write_orders(history, day=DAYS)
    report("one more night on that history", _night(history), first_night)


def _workspace(workspace: Path, days: Iterable[int]) -> Path:
    """Writes a new workspace, with a file of orders for each of these days. The first day is 0."""
    write_network(workspace / "inputs", LOCATIONS, SERVICES)
    for day in days:
        _write_orders(workspace, day)
    return workspace


def _write_orders(workspace: Path, day: int) -> None:
    days_orders = orders(day * ORDERS_A_DAY, ORDERS_A_DAY, ORDERS_A_DAY, LOCATIONS, PAIRS)
    days_orders.write_csv(workspace / f"inputs/orders-{FIRST_DAY + timedelta(day)}.csv")


def _night(workspace: Path) -> Measured:
    """Measures the run for the day after the year."""
    return measure(PROGRAM, "run", workspace, "--date", FIRST_DAY + timedelta(DAYS))


def _backfill(workspace: Path, day_count: int) -> Measured:
    return measure(PROGRAM, "backfill", workspace, "--from", FIRST_DAY, "--to", FIRST_DAY + timedelta(day_count - 1))


def _print_size_of_results(plans_file: Path) -> None:
    """Prints how long the frontiers and chains were, which says how hard the work was."""
    with duckdb.connect(plans_file, read_only=True) as plans:
        [(order_count,)] = plans.sql("select count(*) from order_plans").fetchall()
        [(points,)] = plans.sql("select count(*) from route_frontier").fetchall()
        [(legs,)] = plans.sql("select count(*) from route_legs").fetchall()
    print(f"    {order_count:,} orders, {points / order_count:.1f} points an order, {legs / points:.1f} legs a point")
