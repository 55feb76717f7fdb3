"""Usage: python -m benchmarks [NAME...]"""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

BENCHMARKS = (
    "commands",
    "small_night",
    "loading",
    "matrix",
    "border",
    "backfill",
    "knapsack",
    "flows",
    "cordeau",
    "consolidation",
    "boxes",
    "new_york",
    "methods",
    "night",
)

os.environ.pop("PREFECT_API_URL", None)  # The benchmarks start servers of their own.
if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"No benchmark is called {unknown.pop()}. There are: {', '.join(BENCHMARKS)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n{name}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PREFECT_HOME"] = str(Path(folder, "prefect"))
        importlib.import_module(f"benchmarks.{name}").run(Path(folder))
