"""The demo command writes the example workspace, plans it, and shows a few results and what to try next."""

from datetime import date
from functools import partial
from pathlib import Path

import polars as pl

from ..examples import demo_files
from ..flows.summary import RunDetails
from ..warehouse.store import Connection, fetch_frame
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .init import write_example
from .output import say, tell
from .plans import show_frontier, show_packing
from .query import open_published
from .run_summary import show_totals
from .runs import call_flow, ready_to_run

# The orders of all the examples lie between these dates.
_FIRST_DATE = date(2015, 1, 1)
_LAST_DATE = date(2026, 1, 11)
_WHAT_IF_DATE = date(2026, 1, 5)

_ROUTE_ORDER = "MON"
_PARCEL_ORDER = "S04"


def run_demo(folder: Path) -> None:
    """Makes and plans the demo workspace in the folder, and prints one frontier, one packing slip and the totals."""
    write_example(folder, demo_files())
    tell(f"Wrote the example workspace to {folder}", "dim")
    run = _plan_examples(folder)
    with open_published(Workspace.open(folder)) as connection:
        _show_route_order(connection, run.currency)
        _show_parcel_order(connection, run.currency)
    say("\nAll jobs (only the parcels are real)", "bold")
    show_totals(run)
    _show_next_steps(folder, run.published)


def _plan_examples(folder: Path) -> RunDetails:
    """Plans one date of a what-if and every date of base, and returns the summary of base.

    Base runs last, because the report shows the scenario of the last run and compares the others with it.
    """
    with ready_to_run("backfill", folder, "base", []) as workspace:
        backfill = partial(call_flow, "backfill", workspace)
        what_if = backfill(from_date=_WHAT_IF_DATE, to_date=_WHAT_IF_DATE, scenario="slow-border")
        base = backfill(from_date=_FIRST_DATE, to_date=_LAST_DATE)
    failures = what_if.failures + base.failures
    if failures:
        raise FreightplanError(*failures)
    return base


def _show_route_order(connection: Connection, currency: str) -> None:
    say("\nA container from Metz to Toluca, ready on Monday 2026-01-05 (made-up rates)", "bold")
    say("Each point is the cheapest way to arrive that soon.")
    show_frontier(_rows_of_order(connection, "route_frontier", _ROUTE_ORDER), currency)


def _show_parcel_order(connection: Connection, currency: str) -> None:
    """Prints the packing slip of one real order, with its saving against what was paid."""
    order = _rows_of_order(connection, "order_plans", _PARCEL_ORDER).row(0, named=True)
    boxes = _rows_of_order(connection, "packing_plans", _PARCEL_ORDER)
    solve = _rows_of_order(connection, "solves", _PARCEL_ORDER, order_column="subject").row(0, named=True)
    say(f"\nOrder {_PARCEL_ORDER}, samples sent from Toluca on {order['order_date']} (a real order)", "bold")
    show_packing(boxes, currency, solve["status"], order["actual_cost"])


def _rows_of_order(connection: Connection, table: str, order_id: str, order_column: str = "order_id") -> pl.DataFrame:
    """Returns a published table's rows for one order in the base scenario."""
    query = f"from {table} where scenario = 'base' and {order_column} = ? order by all"
    return fetch_frame(connection, query, order_id)


def _show_next_steps(folder: Path, plans_file: Path) -> None:
    """Prints where the results are, and three commands to try on them."""
    say(f"\nThe tables are in {plans_file} and {plans_file.with_name('parquet')}. Try:")
    say(f'  freightplan query {folder} "select month, sum(saving) from savings group by all order by all"')
    say(f"  freightplan route {folder} Metz Toluca --date 2026-01-08")
    say(f'  freightplan pack {folder} "tall sample=30"')
    say(f"\nOpen the report: {plans_file.with_name('report.html')}", "bold")
