"""Measures a large shipper's night of routes and of parcels, from files to published tables."""

from pathlib import Path

import duckdb

from .measure import MEGABYTE, PROGRAM, Measured, measure, report
from .parcel_workload import write_parcels
from .rate_book_workload import POSTCODES, write_rate_book
from .workloads import FIRST_DAY, orders, write_network

LOCATIONS = 500
SERVICES = 5000
PAIRS = 2000

# The baseline is a tenth of the work, so a ratio above 10 shows a time that grows faster than the orders.
_BASELINE_ORDERS = 10_000
_ORDERS = 100_000


def run(folder: Path) -> None:
    _route_night(folder / "spare", 1)  # This compiles the search and makes Prefect's database.
    few_routes = _route_night(folder / "tenth", _BASELINE_ORDERS)
    report(f"baseline: {_BASELINE_ORDERS:,} route orders", few_routes)
    routes = _route_night(folder / "routes", _ORDERS)
    report(f"{_ORDERS:,} route orders", routes, few_routes)
    _print_size_of_results(folder / "routes/published")
    by_zone = _rate_book_night(folder / "zones")
    report(f"{_ORDERS:,} route orders to {POSTCODES:,} postcodes, by zone", by_zone, routes)
    _print_size_of_results(folder / "zones/published")

    few_parcels = _parcel_night(folder / "few", _BASELINE_ORDERS, rated=False)
    report(f"baseline: {_BASELINE_ORDERS:,} parcel orders", few_parcels)
    parcels = _parcel_night(folder / "parcels", _ORDERS, rated=False)
    report(f"{_ORDERS:,} parcel orders", parcels, few_parcels)
    rated_parcels = _parcel_night(folder / "rated", _ORDERS, rated=True)
    report(f"{_ORDERS:,} parcel orders, priced from a rate card", rated_parcels, few_parcels)


def _route_night(workspace: Path, order_count: int) -> Measured:
    """Writes a new workspace with so many route orders on one date, and measures the run that plans them."""
    write_network(workspace / "inputs", LOCATIONS, SERVICES)
    night_orders = orders(first=0, count=order_count, a_day=order_count, locations=LOCATIONS, pairs=PAIRS)
    night_orders.write_csv(workspace / "inputs/orders.csv")
    return measure(PROGRAM, "run", workspace, "--date", FIRST_DAY)


def _rate_book_night(workspace: Path) -> Measured:
    """Writes a new workspace with a large rate book of zones and surcharges, and measures the run that plans it."""
    write_rate_book(workspace / "inputs", _ORDERS)
    return measure(PROGRAM, "run", workspace, "--date", FIRST_DAY)


def _parcel_night(workspace: Path, order_count: int, rated: bool) -> Measured:
    """Writes a new workspace with so many parcel orders on one date, and measures the run that plans them."""
    write_parcels(workspace / "inputs", order_count, rated)
    return measure(PROGRAM, "run", workspace, "--date", FIRST_DAY)


def _print_size_of_results(published: Path) -> None:
    """Prints how long the frontiers and chains were, which says how hard the work was, and the report's size."""
    with duckdb.connect(published / "plans.duckdb", read_only=True) as plans:
        [(points,)] = plans.sql("select count(*) from route_frontier").fetchall()
        [(legs,)] = plans.sql("select count(*) from route_legs").fetchall()
    report_megabytes = (published / "report.html").stat().st_size / MEGABYTE
    print(
        f"    {points / _ORDERS:.1f} points an order, {legs / points:.1f} legs a point; "
        f"the report has {report_megabytes:.1f} MB"
    )
