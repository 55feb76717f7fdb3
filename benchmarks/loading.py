"""Reading, validating and storing orders, beside DuckDB reading the same file with no checks."""

import re
import sys
from dataclasses import replace
from pathlib import Path

from .measure import measure, report
from .workloads import orders, write_network

_LOAD = """
import sys, time
from freightplan.expectations.engine import library
from freightplan.tasks.inputs import current_inputs
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace
library()
workspace, started = Workspace.open(sys.argv[1]), time.perf_counter()
with current_inputs(workspace, load_settings(workspace)) as connection:
    assert connection.execute("select count(*) from staging.order_lines").fetchall() == [(int(sys.argv[2]),)]
print(f"after imports: {time.perf_counter() - started}")
"""
_PLAIN = "import duckdb, sys; duckdb.connect(sys.argv[1]).execute('create table t as from read_csv(?)', [sys.argv[2]])"


def run(folder: Path) -> None:
    work = []
    for rows in (100_000, 1_000_000):
        inputs = folder / str(rows) / "inputs"
        write_network(inputs, 100, 1000)
        orders(0, rows, rows // 365 + 1, 100, 200).write_csv(inputs / "orders.csv")
        plain = measure(sys.executable, "-c", _PLAIN, folder / f"{rows}.duckdb", inputs / "orders.csv")
        report(f"baseline: DuckDB reads {rows:,} rows unchecked", plain)
        loaded = report(
            f"{rows:,} order rows, with imports", measure(sys.executable, "-c", _LOAD, inputs.parent, rows), plain
        )
        work.append(replace(loaded, seconds=float(re.findall(r"after imports: (.*)", loaded.output)[0])))
    report("100,000 rows, after imports", work[0])
    report("1,000,000 rows, after imports, against 100,000", work[1], work[0])
