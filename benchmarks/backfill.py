"""A year of route orders in daily files, and one more night on top of it."""

from datetime import timedelta
from pathlib import Path

import duckdb

from .measure import PROGRAM, measure, report
from .workloads import FIRST_DAY, orders, write_network

DAYS, A_DAY, LOCATIONS, SERVICES, PAIRS = 365, 1000, 100, 1000, 200


def _write_day(workspace: Path, day: int) -> None:
    orders(day * A_DAY, A_DAY, A_DAY, LOCATIONS, PAIRS).write_csv(
        workspace / f"inputs/orders-{FIRST_DAY + timedelta(day)}.csv"
    )


def run(folder: Path) -> None:
    spare, empty, history = (folder / name for name in ("spare", "empty", "history"))
    night, year = (
        ("--date", FIRST_DAY + timedelta(DAYS)),
        ("--from", FIRST_DAY, "--to", FIRST_DAY + timedelta(DAYS - 1)),
    )
    for workspace, days in ((spare, [DAYS]), (empty, [DAYS]), (history, range(DAYS))):
        write_network(workspace / "inputs", LOCATIONS, SERVICES)
        for day in days:
            _write_day(workspace, day)
    measure(PROGRAM, "run", spare, *night)  # Compiles the search and makes Prefect's database.

    first = report("baseline: one night on an empty warehouse", measure(PROGRAM, "run", empty, *night))
    report(f"backfill of {DAYS} days of {A_DAY:,} orders", measure(PROGRAM, "backfill", history, *year), first)
    with duckdb.connect(history / "published/plans.duckdb", read_only=True) as plans:
        counts = [
            plans.sql(f"select count(*) from {t}").fetchall()[0][0]
            for t in ("order_plans", "route_frontier", "route_legs")
        ]
    plans, points, legs = counts
    print(f"    {plans:,} orders, {points / plans:.1f} points an order, {legs / points:.1f} legs a point")
    report("the same backfill again", measure(PROGRAM, "backfill", history, *year), first)
    _write_day(history, DAYS)
    report("one more night on that history", measure(PROGRAM, "run", history, *night), first)
