"""The demo command."""

from datetime import date
from pathlib import Path

import polars as pl

from ..examples import demo_files
from ..warehouse.store import fetch_frame
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .init import require_no_other_inputs, write_files
from .output import say, tell
from .plans import show_frontier, show_packing
from .query import published
from .runs import running, show_totals

_ROUTE_ORDER, _PARCEL_ORDER = "MON", "S04"


def run_demo(folder: Path) -> None:
    require_no_other_inputs(folder, demo_files())
    write_files(folder, demo_files())
    tell(f"Wrote the example workspace to {folder}", "dim")
    with running("backfill", folder, "base", []) as backfill:
        what_if = backfill(from_date=date(2026, 1, 5), to_date=date(2026, 1, 5), scenario="slow-border")
        run = backfill(from_date=date(2015, 1, 1), to_date=date(2026, 1, 11))
    if failures := what_if.failures + run.failures:
        raise FreightplanError(*failures)
    with published(Workspace.open(folder)) as connection:

        def rows(table: str, order: str) -> pl.DataFrame:
            key = "subject" if table == "solves" else "order_id"
            return fetch_frame(connection, f"from {table} where scenario = 'base' and {key} = ? order by all", order)

        say("\nA container from Metz to Toluca, ready on Monday 2026-01-05 (made-up rates)", "bold")
        say("Each point is the cheapest way to arrive that soon.")
        show_frontier(rows("route_frontier", _ROUTE_ORDER), run.currency)

        order = rows("order_plans", _PARCEL_ORDER).row(0, named=True)
        say(f"\nOrder {_PARCEL_ORDER}, samples sent from Toluca on {order['order_date']} (a real order)", "bold")
        boxes, solve = (rows(table, _PARCEL_ORDER) for table in ("packing_plans", "solves"))
        show_packing(boxes, run.currency, solve["status"][0], order["actual_cost"])
    say("\nAll jobs (only the parcels are real)", "bold")
    show_totals(run)
    say(f"\nThe tables are in {run.published} and {run.published.with_name('parquet')}. Try:")
    say(f'  freightplan query {folder} "select month, sum(saving) from savings group by all order by all"')
    say(f"  freightplan route {folder} Metz Toluca --date 2026-01-08")
    say(f'  freightplan pack {folder} "tall sample=30"')
    say(f"\nOpen the report: {run.published.with_name('report.html')}", "bold")
