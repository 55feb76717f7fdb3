"""Times a command, and samples the memory of it and all its children."""

import contextlib
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

PROGRAM = Path(sys.executable).with_name("freightplan")
MEGABYTE = 2**20

_SECONDS_BETWEEN_SAMPLES = 0.25  # Sampling more often would take a tenth of a core from the command.


@dataclass(frozen=True)
class Measured:
    """This is a command's time by the clock, its peak memory, and all that it printed."""

    seconds: float
    megabytes: float
    output: str


def measure(*command: object, repeats: int = 1) -> Measured:
    """Runs a command so many times, and returns the median time, the greatest memory and the last output."""
    arguments = [str(part) for part in command]
    runs = [_measure_once(arguments) for _ in range(repeats)]
    return Measured(
        seconds=statistics.median(run.seconds for run in runs),
        megabytes=max(run.megabytes for run in runs),
        output=runs[-1].output,
    )


def timed(module: str, *arguments: object) -> Measured:
    """Runs a module that times its own work and prints the seconds last, so that its imports are not counted."""
    measured = measure(sys.executable, "-m", module, *arguments)
    output, _, last_line = measured.output.strip().rpartition("\n")
    return Measured(float(last_line), measured.megabytes, output)


def report(label: str, measured: Measured, baseline: Measured | None = None) -> Measured:
    """Prints a line of results, with the ratio to a baseline's time. It returns `measured`, to serve as a baseline."""
    ratio = f"{measured.seconds / baseline.seconds:7.2f} x" if baseline else ""
    print(f"  {label:<58}{measured.seconds:8.1f} s{measured.megabytes:7,.0f} MB{ratio}", flush=True)
    return measured


def _measure_once(command: list[str]) -> Measured:
    """Runs a command to its end. If it fails, the benchmarks stop, because the time of a failure means nothing."""
    with tempfile.TemporaryFile("w+") as output_file:  # A pipe could fill up and stall the command.
        started = time.perf_counter()
        process = psutil.Popen(command, stdout=output_file, stderr=subprocess.STDOUT)
        peak_bytes = _sample_memory_until_exit(process)
        seconds = time.perf_counter() - started
        output_file.seek(0)
        output = output_file.read()
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{output}")
    return Measured(seconds, peak_bytes / MEGABYTE, output)


def _sample_memory_until_exit(process: psutil.Popen) -> int:
    """Waits for a process to end, and returns the most bytes that it and its children were seen to hold together."""
    peak_bytes = 0
    while process.poll() is None:
        # psutil raises when a child ends while it is sampled, and whenever the wait times out.
        with contextlib.suppress(psutil.Error):
            process_tree = [process, *process.children(recursive=True)]
            resident_bytes = sum(member.memory_info().rss for member in process_tree)
            peak_bytes = max(peak_bytes, resident_bytes)
            process.wait(_SECONDS_BETWEEN_SAMPLES)
    return peak_bytes
