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


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    output: str


def measure(*command: object, repeats: int = 1) -> Measured:
    """The median time and the greatest memory."""
    runs = [_once([str(part) for part in command]) for _ in range(repeats)]
    return Measured(statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs), runs[-1].output)


def timed(module: str, *arguments: object) -> Measured:
    """Runs a module that times its own work, without the imports, and prints the seconds last."""
    measured = measure(sys.executable, "-m", module, *arguments)
    output, _, seconds = measured.output.strip().rpartition("\n")
    return Measured(float(seconds), measured.megabytes, output)


def _once(command: list[str]) -> Measured:
    with tempfile.TemporaryFile("w+") as output:
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        while process.poll() is None:  # Sampling more often would take a tenth of a core from the command.
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
                process.wait(0.25)
        seconds = time.perf_counter() - started
        output.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{output.read()}")
        return Measured(seconds, peak / 2**20, output.read())


def report(label: str, measured: Measured, baseline: Measured | None = None) -> Measured:
    ratio = f"{measured.seconds / baseline.seconds:7.2f} x" if baseline else ""
    print(f"  {label:<58}{measured.seconds:8.1f} s{measured.megabytes:7,.0f} MB{ratio}", flush=True)
    return measured
