"""Usage: python -m benchmarks [NAME...]"""

import os
import platform
import sys
import tempfile
from pathlib import Path

from . import backfill, border, commands, loading

BENCHMARKS = {"commands": commands.run, "loading": loading.run, "border": border.run, "backfill": backfill.run}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"No benchmark is called {unknown.pop()}. There are: {', '.join(BENCHMARKS)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n{name}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PREFECT_HOME"] = str(Path(folder, "prefect"))
        BENCHMARKS[name](Path(folder))
