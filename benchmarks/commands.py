"""The demo and the quick commands, beside what the libraries alone take."""

import os
import sys
from pathlib import Path

from .measure import PROGRAM, measure, report
from .small_night import EMPTY_FLOW


def run(folder: Path) -> None:
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "numba")
    first = measure(PROGRAM, "demo", folder / "first")
    empty = report("baseline: an empty Prefect flow, temporary server", measure(*EMPTY_FLOW))
    report("demo, first time: compiles, and makes Prefect's database", first, empty)
    report("demo, in another new folder", measure(PROGRAM, "demo", folder / "demo"), empty)
    imports = report(
        "baseline: importing DuckDB, Polars and Numba",
        measure(sys.executable, "-c", "import duckdb, polars, numba", repeats=5),
    )
    report(
        "route",
        measure(PROGRAM, "route", folder / "demo", "Metz", "Toluca", "--date", "2026-01-05", repeats=5),
        imports,
    )
    report("pack", measure(PROGRAM, "pack", folder / "demo", "tall sample=57", "short sample=12", repeats=5), imports)
    del os.environ["NUMBA_CACHE_DIR"]
