"""Measures what a night of one order, with new files, adds to an empty Prefect flow."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .measure import PROGRAM, Measured, measure, report

EMPTY_FLOW = (sys.executable, "-c", "import freightplan.flows, prefect; prefect.flow(lambda: None, name='empty')()")
_REPEATS = 3


def run(folder: Path) -> None:
    _night(folder)  # This compiles the search and makes Prefect's database.
    _compare_with_an_empty_flow(folder, "temporary server")
    with _running_server():
        _compare_with_an_empty_flow(folder, "running server")


def _night(folder: Path) -> Measured:
    """Measures the first run of a new workspace."""
    workspace = tempfile.mkdtemp(dir=folder)
    measure(PROGRAM, "init", workspace, "--example", "metz-toluca")
    return measure(PROGRAM, "run", workspace, "--date", "2026-01-05")


def _compare_with_an_empty_flow(folder: Path, server: str) -> None:
    """Runs the two in turns, so that a change in the machine's speed falls on both."""
    empty_flows = []
    nights = []
    for _ in range(_REPEATS):
        empty_flows.append(measure(*EMPTY_FLOW))
        nights.append(_night(folder))
    baseline = report(f"baseline: an empty Prefect flow, {server}", _with_median_time(empty_flows))
    report(f"a small night, {server}", _with_median_time(nights), baseline)


def _with_median_time(runs: list[Measured]) -> Measured:
    return replace(runs[0], seconds=statistics.median(run.seconds for run in runs))


@contextmanager
def _running_server() -> Iterator[None]:
    """Starts a full Prefect server on any free port, and points the commands of the block at it."""
    command = [sys.executable, "-m", "freightplan.flows.server.process", "0", "full"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        port = int(server.stdout.readline())
        os.environ["PREFECT_API_URL"] = f"http://127.0.0.1:{port}/api"
        try:
            yield
        finally:
            del os.environ["PREFECT_API_URL"]
