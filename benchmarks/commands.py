"""Measures the demo and the quick commands, beside what the libraries alone take."""

import os
import sys
from pathlib import Path

from .measure import PROGRAM, measure, report
from .small_night import EMPTY_FLOW

_QUICK_COMMAND_REPEATS = 5  # These take about a second, so one slow start would distort a single run.


def run(folder: Path) -> None:
    """Runs with an empty Numba cache, so that the first demo compiles as it does on a new machine."""
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "numba")
    _measure_demos(first_workspace=folder / "first", second_workspace=folder / "demo")
    _measure_quick_commands(folder / "demo")
    del os.environ["NUMBA_CACHE_DIR"]


def _measure_demos(first_workspace: Path, second_workspace: Path) -> None:
    """Reports a first and a later demo. The first runs before the baseline, so that it makes Prefect's database."""
    first_demo = measure(PROGRAM, "demo", first_workspace)
    empty_flow = measure(*EMPTY_FLOW)
    report("baseline: an empty Prefect flow, temporary server", empty_flow)
    report("demo, first time: compiles, and makes Prefect's database", first_demo, empty_flow)
    second_demo = measure(PROGRAM, "demo", second_workspace)
    report("demo, in another new folder", second_demo, empty_flow)


def _measure_quick_commands(workspace: Path) -> None:
    """Reports `route` and `pack` on the demo's workspace, beside the imports that they cannot do without."""
    imports = measure(sys.executable, "-c", "import duckdb, polars, numba", repeats=_QUICK_COMMAND_REPEATS)
    report("baseline: importing DuckDB, Polars and Numba", imports)
    arguments_by_command = {
        "route": ("Metz", "Toluca", "--date", "2026-01-05"),
        "pack": ("tall sample=57", "short sample=12"),
    }
    for command, arguments in arguments_by_command.items():
        measured = measure(PROGRAM, command, workspace, *arguments, repeats=_QUICK_COMMAND_REPEATS)
        report(command, measured, imports)
