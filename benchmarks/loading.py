"""Measures reading, validating and storing orders, beside DuckDB reading the same file with no checks."""

import re
import sys
from dataclasses import replace
from pathlib import Path

from .measure import Measured, measure, report
from .workloads import orders, write_network

_LOCATIONS = 100
_SERVICES = 1000
_PAIRS = 200
_DAYS = 365

# Each script runs in a process of its own, so that its memory can be measured.
# This one takes a workspace and the number of order rows that it must find there.
_CHECKED_LOAD = """
import sys, time
from freightplan.expectations.engine import data_context
from freightplan.tasks.planning.direct import current_inputs
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace

data_context()  # Great Expectations is imported before the clock starts.
workspace = Workspace.open(sys.argv[1])
started = time.perf_counter()
with current_inputs(workspace, load_settings(workspace)) as connection:
    assert connection.execute("select count(*) from staging.order_lines").fetchall() == [(int(sys.argv[2]),)]
print(f"after imports: {time.perf_counter() - started}")
"""

# This one takes a new database file and a CSV file.
_UNCHECKED_LOAD = """
import duckdb, sys

duckdb.connect(sys.argv[1]).execute("create table orders as from read_csv(?)", [sys.argv[2]])
"""


def run(folder: Path) -> None:
    """Loads two sizes, and compares them without the imports, to show how the time grows with the rows."""
    small = _measure_load(folder, 100_000)
    large = _measure_load(folder, 1_000_000)
    report("100,000 rows, after imports", small)
    report("1,000,000 rows, after imports, against 100,000", large, small)


def _measure_load(folder: Path, row_count: int) -> Measured:
    """Reports the whole time to load a year of so many orders, beside the baseline. Returns the time after imports."""
    workspace = folder / str(row_count)
    orders_file = workspace / "inputs/orders.csv"
    write_network(workspace / "inputs", _LOCATIONS, _SERVICES)
    orders_a_day = row_count // _DAYS + 1
    orders(first=0, count=row_count, a_day=orders_a_day, locations=_LOCATIONS, pairs=_PAIRS).write_csv(orders_file)

    unchecked = measure(sys.executable, "-c", _UNCHECKED_LOAD, folder / f"{row_count}.duckdb", orders_file)
    report(f"baseline: DuckDB reads {row_count:,} rows unchecked", unchecked)
    checked = measure(sys.executable, "-c", _CHECKED_LOAD, workspace, row_count)
    report(f"{row_count:,} order rows, with imports", checked, unchecked)
    [seconds_after_imports] = re.findall(r"after imports: (.*)", checked.output)
    return replace(checked, seconds=float(seconds_after_imports))
