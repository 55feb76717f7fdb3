"""A large shipper's night of routes and of parcels, from files to published tables."""

from pathlib import Path

import duckdb

from .measure import PROGRAM, Measured, measure, report
from .workloads import FIRST_DAY, orders, write_network, write_parcels

LOCATIONS, SERVICES, PAIRS = 500, 5000, 2000


def _night(workspace: Path) -> Measured:
    return measure(PROGRAM, "run", workspace, "--date", FIRST_DAY)


def _routes(folder: Path, count: int) -> Measured:
    write_network(folder / "inputs", LOCATIONS, SERVICES)
    orders(0, count, count, LOCATIONS, PAIRS).write_csv(folder / "inputs/orders.csv")
    return _night(folder)


def run(folder: Path) -> None:
    _routes(folder / "spare", 1)  # Compiles the search and makes Prefect's database.
    tenth = report("baseline: 10,000 route orders", _routes(folder / "tenth", 10_000))
    report("100,000 route orders", _routes(folder / "routes", 100_000), tenth)
    with duckdb.connect(folder / "routes/published/plans.duckdb", read_only=True) as plans:
        points, legs = (
            plans.sql(f"select count(*) from {t}").fetchall()[0][0] for t in ("route_frontier", "route_legs")
        )
    size = (folder / "routes/published/report.html").stat().st_size / 2**20
    print(f"    {points / 100_000:.1f} points an order, {legs / points:.1f} legs a point; the report has {size:.1f} MB")
    for name, count, rated in (("few", 10_000, False), ("parcels", 100_000, False), ("rated", 100_000, True)):
        write_parcels(folder / name / "inputs", count, rated)
        label = f"{'baseline: ' * (name == 'few')}{count:,} parcel orders{', priced from a rate card' * rated}"
        measured = report(label, _night(folder / name), None if name == "few" else tenth)
        tenth = measured if name == "few" else tenth
