"""The Prefect flows. `dag` wires the tasks together, and `nightly` and `backfill` choose the dates to run it on.

Importing this package turns off the libraries' tracking before they load, unless the user has said otherwise.
"""

import os

os.environ.setdefault("DO_NOT_TRACK", "1")
os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
# The temporary server's first start can take longer than the usual limit of 20 s.
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "180")
# It would print tracebacks as it stops.
os.environ.setdefault("PREFECT_SERVER_LOGGING_LEVEL", "CRITICAL")
