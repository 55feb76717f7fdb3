"""Measures loading a matrix of 2,000 by 50 rates in xlsx, beside the same 100,000 tariffs as plain CSV."""

import csv
import re
import sys
from dataclasses import replace
from pathlib import Path
from random import Random

import xlsxwriter

from .measure import Measured, measure, report

_LANES = 2000
_LANES_OF_AN_ORIGIN = 50
_WEIGHT_BREAKS = range(10, 510, 10)

_MAPPING = """
[sources.tariffs]
file = "rates.xlsx"
header_row = 3
fill_down = ["ORG"]
unpivot = { "+{min_kg}" = { basis = "kg" } }
columns = { origin = "ORG", destination = "DEST", transit_days = "T/T" }
cells = { carrier = "A1" }
constants = { mode = "air" }
"""

# This runs in a process of its own. It takes a workspace and the number of tariffs that it must find there.
_CHECKED_LOAD = """
import sys, time
from freightplan.expectations.engine import data_context
from freightplan.tasks.planning.direct import current_inputs
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace

data_context()  # Great Expectations is imported before the clock starts.
workspace = Workspace.open(sys.argv[1])
started = time.perf_counter()
cpu_at_start = time.process_time()
with current_inputs(workspace, load_settings(workspace)) as connection:
    assert connection.execute("select count(*) from clean.tariffs").fetchall() == [(int(sys.argv[2]),)]
print(f"after imports: {time.perf_counter() - started} {time.process_time() - cpu_at_start}")
"""

Lane = tuple[str, str, list[float]]
"""An origin, a destination, and a rate for each weight break."""


def run(folder: Path) -> None:
    """Reads, validates and stores the same tariffs in both forms. The matrix should take at most 3 times as long."""
    lanes = _lanes()
    _write_plain(folder / "plain", lanes)
    _write_matrix(folder / "matrix", lanes)
    plain, plain_cpu_seconds = _measure_load(folder / "plain")
    matrix, matrix_cpu_seconds = _measure_load(folder / "matrix")
    report("baseline: 100,000 tariffs as CSV, after imports", plain)
    report("the same as a 2,000 x 50 matrix in xlsx", matrix, plain)
    print(f"  CPU time: {matrix_cpu_seconds:.2f} s for the matrix, {plain_cpu_seconds:.2f} s for the CSV")


def _lanes() -> list[Lane]:
    random = Random(0)
    lanes = []
    for number in range(_LANES):
        origin, destination = divmod(number, _LANES_OF_AN_ORIGIN)
        rates = [round(random.uniform(2, 9), 2) for _ in _WEIGHT_BREAKS]
        lanes.append((f"From {origin}", f"To {destination}", sorted(rates, reverse=True)))
    return lanes


def _write_plain(workspace: Path, lanes: list[Lane]) -> None:
    (workspace / "inputs").mkdir(parents=True)
    with (workspace / "inputs/tariffs.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["carrier", "mode", "origin", "destination", "transit_days", "basis", "min_kg", "rate"])
        for origin, destination, rates in lanes:
            for min_kg, rate in zip(_WEIGHT_BREAKS, rates, strict=True):
                writer.writerow(["Kestrel", "air", origin, destination, 3, "kg", min_kg, rate])


def _write_matrix(workspace: Path, lanes: list[Lane]) -> None:
    """Writes the sheet as a carrier would: with a title, each origin once, and a format on every rate."""
    (workspace / "inputs").mkdir(parents=True)
    (workspace / "freightplan.toml").write_text(_MAPPING)
    with xlsxwriter.Workbook(workspace / "inputs/rates.xlsx") as book:
        sheet = book.add_worksheet()
        in_dollars = book.add_format({"num_format": "[$$-409]#,##0.00"})
        sheet.write_row(0, 0, ["Kestrel"])
        sheet.write_row(2, 0, ["ORG", "DEST", "T/T", *(f"+{min_kg}" for min_kg in _WEIGHT_BREAKS)])
        for number, (origin, destination, rates) in enumerate(lanes):
            is_first_of_origin = number % _LANES_OF_AN_ORIGIN == 0
            sheet.write_row(number + 3, 0, [origin if is_first_of_origin else None, destination, 3])
            sheet.write_row(number + 3, 3, rates, in_dollars)


def _measure_load(workspace: Path) -> tuple[Measured, float]:
    """Returns the load's time after imports, and its seconds of CPU time."""
    measured = measure(sys.executable, "-c", _CHECKED_LOAD, workspace, _LANES * len(_WEIGHT_BREAKS))
    [(seconds, cpu_seconds)] = re.findall(r"after imports: (\S+) (\S+)", measured.output)
    return replace(measured, seconds=float(seconds)), float(cpu_seconds)
