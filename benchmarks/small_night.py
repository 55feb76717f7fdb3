"""What a night of one order, with new files, adds to an empty Prefect flow."""

import itertools
import os
import socket
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from .measure import PROGRAM, Measured, measure, report

EMPTY_FLOW = (sys.executable, "-c", "import freightplan.flows, prefect; prefect.flow(lambda: None, name='empty')()")
_REPEATS = 3


def run(folder: Path) -> None:
    names = (folder / str(number) for number in itertools.count())

    def night() -> Measured:
        measure(PROGRAM, "init", workspace := next(names), "--example", "metz-toluca")
        return measure(PROGRAM, "run", workspace, "--date", "2026-01-05")

    def compare(server: str) -> None:
        empty, nights = zip(*((measure(*EMPTY_FLOW), night()) for _ in range(_REPEATS)), strict=True)
        empty, own = (replace(runs[0], seconds=statistics.median(r.seconds for r in runs)) for runs in (empty, nights))
        report(f"a small night, {server}", own, report(f"baseline: an empty Prefect flow, {server}", empty))

    night()  # Compiles the search and makes Prefect's database.
    compare("temporary server")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command, quiet = [sys.executable, "-m", "freightplan.flows.server.process", str(port), "full"], subprocess.DEVNULL
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet) as server:
        while server.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        os.environ["PREFECT_API_URL"] = f"http://127.0.0.1:{port}/api"
        compare("running server")
        del os.environ["PREFECT_API_URL"]
